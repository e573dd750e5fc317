import { chmod } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { writeFileAtomic } from '../../atomic';
import type { Project } from '../../project/project';
import { describeProject } from './describe';
import { recipeText } from './format';
import { recipeScript } from './script';

/** Writes a project's steps as the extension says, and gives notes on what is left out. */
export async function saveRecipe(project: Project, path: string): Promise<string[]> {
  const extension = extname(path).toLowerCase();
  if (extension !== '.json' && extension !== '.sh') {
    throw new InputError(`A recipe is JSON or a script, so "${path}" must end in .json or .sh.`);
  }
  const { recipe, notes } = describeProject(project);
  if (extension === '.json') {
    await writeFileAtomic(path, `${recipeText(recipe)}\n`);
    return notes;
  }
  const { name, layers, datasets } = project.state();
  // A rename, or a step yet to be repeated, may change the names of the results below it.
  const isSettled = !layers.some(({ renamed, outOfDate }) => renamed ?? outOfDate);
  const needsName = (layer: string): boolean =>
    !isSettled ||
    !layers.some((each) => each.name === layer && datasets[each.dataset].name === layer);
  await writeFileAtomic(path, recipeScript(recipe, name, needsName, notes));
  // Some disks have no such permission, and `sh` runs the file without it.
  await chmod(path, 0o755).catch(() => undefined);
  return notes;
}
