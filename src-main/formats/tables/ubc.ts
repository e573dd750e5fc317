import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { textSheet } from './delimited';
import type { Sheet } from './sheet';
import { UBC_COUNT } from '../signatures';
import { SPACES, eachLine, isComment } from './split';
import { decodeRows } from './text';

/** UBC-GIF's order and units. A file of locations or topography stops after the height. */
const HEADER = ['easting_m', 'northing_m', 'height_m', 'gravity_mgal', 'sd_mgal'];

export async function ubcSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const whole = await decodeRows(source.bytes, notes, options.encoding);
  const text = whole.replace(/!.*/g, '');
  const promised = Number(UBC_COUNT.exec(text)?.[1]);
  const body = text.replace(UBC_COUNT, '');
  let rows = 0;
  eachLine(body, undefined, (line) => {
    if (!isComment(line)) rows++;
  });
  const finding = `promises ${counted(promised, 'point')} but holds ${rows}`;
  if (rows < promised) {
    throw new InputError(
      `It looks truncated: it ${finding}; copy it again, or mend its first line.`,
    );
  }
  if (rows > promised) notes.push(`The file ${finding}; all are read.`);
  const sheet = textSheet(body, { separator: SPACES }, notes);
  return { ...sheet, header: sheet.header.map((_, i) => HEADER[i] ?? ''), stations: true };
}
