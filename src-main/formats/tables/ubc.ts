import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import {
  type InducingField,
  NANOTESLA,
  directionCosines,
} from '../../../src-common/data/inducing-field';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { textSheet } from './delimited';
import type { Sheet } from './sheet';
import { UBC_COUNT, ubcFieldLines } from '../signatures';
import { SPACES, eachLine, isComment } from './split';
import { decodeRows } from './text';

/** UBC-GIF's order and units. A file of locations or topography stops after the height. */
const HEADER = ['easting_m', 'northing_m', 'height_m', 'gravity_mgal', 'sd_mgal'];

const MAGNETIC_HEADER = [...HEADER.slice(0, 3), 'total_field_anomaly_nt', 'sd_nt'];

/** The cosine of a degree, within which the anomaly's direction is that of the main field. */
const ALIGNED = 0.99985;

function statedField(lines: string[]): InducingField {
  const [[inclination, declination, strength], [dip, azimuth, shared = 1]] = lines.map((line) =>
    line
      .trim()
      .split(/\s+/)
      .map((word) => Number(word.replace(/d/i, 'e'))),
  );
  if (shared === 0) {
    throw new InputError(
      'Each reading has a direction of its own, as in a borehole; only total-field anomalies are read.',
    );
  }
  const along = directionCosines({ inclination: dip, declination: azimuth });
  const cosine = directionCosines({ inclination, declination }).reduce(
    (sum, part, a) => sum + part * along[a],
    0,
  );
  if (!(cosine > ALIGNED)) {
    throw new InputError(
      `Its anomaly is the component at inclination ${dip}° and declination ${azimuth}°, not along the main field; only total-field anomalies are read.`,
    );
  }
  return { strength: strength * NANOTESLA, inclination, declination };
}

export async function ubcSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const whole = await decodeRows(source.bytes, notes, options.encoding);
  const text = whole.replace(/!.*/g, '');
  const promised = Number(UBC_COUNT.exec(text)?.[1]);
  const fieldLines = ubcFieldLines(text);
  const inducingField = fieldLines && statedField(fieldLines);
  // The lines before the count are emptied, so that rows keep their numbers.
  const start = text.search(UBC_COUNT);
  const body = text.slice(0, start).replace(/.+/g, '') + text.slice(start).replace(UBC_COUNT, '');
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
  const names = inducingField ? MAGNETIC_HEADER : HEADER;
  return {
    ...sheet,
    header: sheet.header.map((_, i) => names[i] ?? ''),
    stations: true,
    inducingField,
  };
}
