import type { ReadOptions } from '../../../src-common/data/reading';
import { MODEL_CONSTANTS } from '../../../src-common/data/harmonics';
import type { Reading, Source } from '../format';
import { textOf } from '../grids/text';
import { Terms, eachRow } from './rows';
import { TABLE_REMARK, wordsOf } from './signatures';

/** Rows of n m C S, with or without two standard deviations, and no header. */
export async function readCoefficientTable(source: Source, options: ReadOptions): Promise<Reading> {
  const text = await textOf(source.bytes, options);
  let maxDegree = 0;
  for (const [, degree] of text.matchAll(/^[ \t]*(\d[\d.e+]*)/gim)) {
    maxDegree = Math.max(maxDegree, Number(degree) || 0);
  }
  const terms = new Terms(maxDegree, text);
  eachRow(text, 0, (line) => TABLE_REMARK.test(line) || terms.set(wordsOf(line)));
  const { gm, radius } = MODEL_CONSTANTS;
  const notes = [
    `The file has no header, so it is taken as fully normalised, with GM ${gm.toExponential()} m³/s² and radius ${radius} m; for others, convert it to .gfc and edit that header.`,
  ];
  const { name } = source;
  return { dataset: { kind: 'harmonics', name, gm, radius, ...terms.finish(notes) }, notes };
}
