import { existsSync, rmSync } from 'node:fs';
import { InputError } from '../../../src-common/data/errors';
import { sameFile } from '../../paths';
import { checkRecipe, replaceable, withFiles } from '../../workflow/recipe/check';
import { readRecipe } from '../../workflow/recipe/format';
import { runRecipe } from '../../workflow/recipe/run';
import { saveRecipe } from '../../workflow/recipe/save';
import type { Flags } from './flags';
import { withProjectCopy } from './project-copy';
import { parseReplacements, repeatIn, replacementReading } from './repeated';
import { sayRemarks } from './terminal';

export function writeRecipe(path: string, out: string): Promise<void> {
  if (sameFile(path, out))
    throw new InputError(`"${out}" is the project itself; write to another file.`, 'out');
  return withProjectCopy(path, async (project) =>
    sayRemarks({ notes: await saveRecipe(project, out) }),
  );
}

export async function replayRecipe(
  path: string,
  { project, replace = [], json }: { project: string; replace?: string[]; json?: boolean },
  flags: Flags,
): Promise<void> {
  const written = await readRecipe(path);
  const files = [...parseReplacements(replace, replaceable(written))].map(
    ([{ step }, file]) => [step, file] as const,
  );
  const recipe = withFiles(written, new Map(files), replacementReading(flags, replace));
  const isNew = !existsSync(project);
  if (isNew) checkRecipe(recipe, []);
  let isOurs = false;
  try {
    await repeatIn(project, json, (work) => {
      isOurs = isNew;
      return runRecipe(work, recipe);
    });
  } catch (error) {
    if (isOurs) rmSync(project, { force: true });
    throw error;
  }
}
