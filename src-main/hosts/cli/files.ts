import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { ReadResult } from '../../../src-common/data/reading';
import { readDataset, writeDataset } from '../../formats';
import { isProjectPath } from '../../paths';
import { summaryJson, summaryRows } from './describe';
import type { Flags } from './flags';
import { readOptionsOf, readingNotes } from './reading';
import { checkTarget } from './targets';
import { printJson, printRows, sayRemarks } from './terminal';

async function read(path: string, flags: Flags): Promise<ReadResult> {
  if (isProjectPath(path)) {
    throw new InputError(`"${path}" is a project, not a data file; isogal list describes it.`);
  }
  const result = await readDataset(path, readOptionsOf(flags));
  sayRemarks({ notes: readingNotes(result) });
  return result;
}

export async function info(path: string, flags: Flags, json = false): Promise<void> {
  const { dataset, format, notes, roles } = await read(path, flags);
  const summary = summarise(dataset);
  if (json) printJson({ ...summaryJson(summary), format, roles, notes });
  else printRows([['Format', format], ...summaryRows(summary)]);
}

export async function convert(from: string, to: string, flags: Flags): Promise<void> {
  checkTarget(to, [from]);
  const { dataset } = await read(from, flags);
  sayRemarks(await writeDataset(dataset, to, { inputs: [from] }));
}
