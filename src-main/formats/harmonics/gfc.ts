/** ICGEM's format for models, versions 1 and 2. */
import { DAY } from '../../../src-common/data/calendar';
import { InputError } from '../../../src-common/data/errors';
import {
  type Harmonics,
  VARIATION_KINDS,
  type Variation,
  packVariations,
} from '../../../src-common/data/harmonics';
import type { ReadOptions } from '../../../src-common/data/reading';
import { ALL_QUANTITIES } from '../../../src-common/data/units';
import type { Reading, Source } from '../format';
import { truncated } from '../grids/checks';
import { headerNumber, textOf } from '../grids/text';
import { parseDate } from '../tables/dates';
import { Terms, eachRow, numberIn, refuseUnnormalised, timeIn } from './rows';
import { wordsOf } from './signatures';

type Lookup = (key: string) => string | undefined;

/** Prose may come first and begin a line with a key's word, so the last such line counts. */
function lookupIn(header: string): Lookup {
  const keys = header.slice(Math.max(0, header.search(/^[ \t]*begin_of_head/im)));
  return (key) => [...keys.matchAll(new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, 'gim'))].at(-1)?.[1];
}

/** From the header's period, or else from a name in the manner of GRACE or of ITSG. */
function spanOf(header: string, names: string, notes: string[]): Harmonics['span'] {
  const dayOf = (digits: string): number => parseDate(digits.replace(/(....)(..)/, '$1-$2-'));
  const period = /time_period_of_data:?\s+(\d{8})\s*-\s*(\d{8})/i.exec(header);
  const [start, last] = period?.slice(1).map(dayOf) ?? [];
  if (last >= start) return { start, end: last + DAY };
  const days = /(?<!\d)(20\d\d)([0-3]\d\d)-(20\d\d)([0-3]\d\d)(?!\d)/.exec(names)?.map(Number);
  const month = /(?<!\d)(20\d\d)[-_](0[1-9]|1[0-2])(?![-_]?\d)/.exec(names)?.map(Number);
  const ends = days
    ? [Date.UTC(days[1], 0, days[2]), Date.UTC(days[3], 0, days[4] + 1)]
    : month && [Date.UTC(month[1], month[2] - 1), Date.UTC(month[1], month[2])];
  if (ends) notes.push('The dates that it covers are taken from its name.');
  return ends && { start: ends[0] / 1000, end: ends[1] / 1000 };
}

/**
 * After the numbers, version 1 has the epoch on a `gfct` row and the period on a cycle's row.
 * Version 2 has a start and an end on every row, then any period.
 */
function readRows(text: string, start: number, terms: Terms, version2: boolean): Variation[] {
  const variations: Variation[] = [];
  const epochs = new Map<number, number>();
  eachRow(text, start, (line) => {
    const [key, ...words] = wordsOf(line);
    const name = key.toLowerCase();
    if (name === 'gfc') return terms.set(words);
    const kind = VARIATION_KINDS.find((each) => each === (name === 'dot' ? 'trnd' : name));
    if (!kind) throw new InputError(`begins with the unknown key "${key.slice(0, 30)}"`);
    const period = kind === 'acos' || kind === 'asin' ? numberIn(words.pop()) : NaN;
    if (period <= 0) throw new InputError('has a period that is not above zero');
    const end = version2 ? timeIn(words.pop()) : NaN;
    const own = version2 || kind === 'gfct' ? timeIn(words.pop()) : undefined;
    if (!version2 && /^\d{8}(\.\d+)?$/.test(words.at(-1) ?? '')) {
      throw new InputError('has the dates of version 2, but the header lacks "format icgem2.0"');
    }
    const [degree, order, c, s] = [0, 1, 2, 3].map((i) => numberIn(words[i]));
    const index = terms.indexOf(degree, order);
    const epoch = own ?? epochs.get(index);
    if (epoch === undefined) throw new InputError('has no gfct row before it to give its epoch');
    if (kind === 'gfct' && epoch >= (epochs.get(index) ?? -Infinity)) {
      terms.set(words, version2);
      epochs.set(index, epoch);
    }
    variations.push({ kind, degree, order, c, s, start: epoch, end, period });
  });
  return variations;
}

export async function readGfc(source: Source, options: ReadOptions): Promise<Reading> {
  const text = await textOf(source.bytes, options);
  const mark = /^[ \t]*end_of_head.*/im.exec(text);
  const start = mark ? mark.index + mark[0].length : text.search(/^[ \t]*gfct?\s+\d/im);
  if (start < 0) throw truncated('it has neither an end_of_head line nor coefficients');
  const header = text.slice(0, start);
  const [valueOf, notes] = [lookupIn(header), new Array<string>()];
  if (/^un/i.test(valueOf('norm') ?? '')) refuseUnnormalised();
  const product = valueOf('product_type')?.toLowerCase();
  const surface =
    product === 'topography'
      ? 'height'
      : ALL_QUANTITIES.find((q) => `surface_${q}`.toLowerCase() === product);
  const gm = headerNumber(
    valueOf('\\w*gravity_constant') ?? (surface && '1'),
    'earth_gravity_constant',
  );
  const radius = headerNumber(valueOf('radius'), 'radius');
  if (!(gm > 0 && radius > 0)) {
    throw new InputError('Its gravity constant and radius must be above zero; correct the header.');
  }
  const terms = new Terms(headerNumber(valueOf('max_degree'), 'max_degree'), text);
  const variations = readRows(text, start, terms, /^icgem2/i.test(valueOf('format') ?? ''));
  const { name } = source;
  const dataset: Harmonics = { kind: 'harmonics', name, gm, radius, ...terms.finish(notes) };
  const span = spanOf(header, `${valueOf('modelname')} ${name}`, notes);
  const tideSystem = /^(zero_tide|tide_free|mean_tide)$/.exec(valueOf('tide_system') ?? '')?.[0];
  if (variations.length > 0) {
    dataset.variations = packVariations(variations);
    notes.push(
      `Its ${variations.length} time-variable rows are kept, and apply at a date you give.`,
    );
  }
  const stated = { ...(span && { span }), ...(tideSystem && { tideSystem }) };
  return { dataset: { ...dataset, ...stated, ...(surface && { surface }) }, notes };
}
