/** What `update` and `run` share: `--replace`, all or nothing, and the account of what was done. */
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Batch } from '../../project/history';
import type { Project } from '../../project/project';
import { type Named, findNamed, requireNamed } from '../../workflow/names';
import type { Updated } from '../../workflow/update';
import type { Work } from '../../workflow/work';
import { storedRunJson } from './describe-run';
import type { Flags } from './flags';
import { blaming, readOptionsOf } from './reading';
import { withProject } from './stored';
import { printJson, printRows, sayRemarks } from './terminal';

/** The files of `--replace LAYER=FILE` by layer. Both may hold an equals sign themselves. */
export function parseReplacements<T extends Named>(texts: string[], layers: T[]): Map<T, string> {
  const files = new Map<T, string>();
  for (const text of texts) {
    blaming('replace', () => {
      const signs = [...text.matchAll(/=(?=.)/gs)].map(({ index }) => index);
      const at = signs.findLast((index) => findNamed(layers, text.slice(0, index))) ?? signs.at(0);
      if (!at) throw new InputError(`"${text}" is not LAYER=FILE.`);
      const layer = requireNamed(layers, text.slice(0, at), 'imported layer');
      if (files.has(layer)) throw new InputError(`"${layer.name}" is given two files.`);
      files.set(layer, text.slice(at + 1));
    });
  }
  return files;
}

export function replacementReading(flags: Flags, texts: string[]): ReadOptions {
  const [stray] = flags.keys();
  if (stray && texts.length === 0)
    throw new InputError('It says how to read a file of --replace, which is not given.', stray);
  return readOptionsOf(flags);
}

type Account = Updated & { warnings?: string[] };

function printAccount(project: Project, account: Account, json = false): void {
  const state = project.state();
  const runs = state.runs.filter(({ id }) => account.runs.includes(id));
  const warnings = [
    ...(account.warnings ?? []),
    ...runs.flatMap(
      ({ id, tool, report }) =>
        report?.warnings.map((each) => `Run ${id} (${tool}): ${each}`) ?? [],
    ),
  ];
  const notes = [...new Set(account.notes)];
  sayRemarks({ notes, warnings });
  const layers = [...new Set(account.layers.map(({ name }) => name))];
  if (json) return printJson({ runs: runs.map(storedRunJson), layers, notes, warnings });
  if (layers.length + runs.length === 0) return printRows([['Nothing is out of date.']]);
  if (runs.length === 0) return printRows([['Layer'], ...layers.map((name) => [name])]);
  printRows([
    ['Run', 'Tool', 'Layer', runs.some(({ report }) => report?.verdict) ? 'Verdict' : ''],
    ...runs.map(({ id, tool, report }) => [
      String(id),
      tool,
      account.layers.find(({ source }) => source?.run === id)?.name ?? '',
      report?.verdict?.grade ?? '',
    ]),
  ]);
}

/** A command has no Undo, so work that fails or is cancelled is taken back whole. */
export function repeatIn(
  path: string,
  json: boolean | undefined,
  repeat: (work: Work & { batch: Batch }) => Promise<Account>,
): Promise<void> {
  return withProject(path, async (work) => {
    const batch = { label: 'Update' };
    const account = await repeat({ ...work, batch }).catch((error: unknown) => {
      work.project.revert(batch);
      throw error;
    });
    printAccount(work.project, account, json);
  });
}
