import { InputError } from '../../../src-common/data/errors';
import type { ColumnMeaning } from '../../../src-common/data/reading';
import { stageOfName } from '../../../src-common/data/stage';
import { ALL_QUANTITIES, type Quantity, findUnit } from '../../../src-common/data/units';
import {
  type NameAndUnit,
  innerUnit,
  packedAngleIn,
  quantityOfUnit,
  splitUnit,
  unitIn,
} from './header-units';
import { type Role, referenceOf, roleOfWords, withSense, wordsOf } from './vocabulary';
import { withDatumInName, withWellRole } from './well-headers';

const UNCERTAINTY =
  /^(sigma|σ|sd|std|stdev|stddev|stderr|deviation|err|error|unc|uncertainty|accuracy|precision)$/;

const COUNTER_UNIT = /^(counter|counts|dial|div|scale|c\.?u\.?$|s\.?d\.?u)/i;

/** How a header states a role that its name does not: `residual_as_depth_m`. */
const STATED_ROLE = new RegExp(`^(.*)_as_(text|${ALL_QUANTITIES.join('|')})(_sd)?$`, 's');

const STATED_UNIT = new RegExp(`^(.*_as_(${ALL_QUANTITIES.join('|')})(?:_sd)?)_(\\w+)$`, 's');

/** Longer text is a sentence, and the limit keeps the patterns quick on any input. */
const LONGEST_HEADER = 300;

function nameAndUnit(header: string): NameAndUnit {
  // After a stated role, any of its units counts, even one that alone would say nothing.
  const stated = STATED_UNIT.exec(header);
  const known = stated && findUnit(stated[2] as Quantity, stated[3]);
  return known ? { name: stated[1], unit: stated[3] } : splitUnit(header);
}

/** A unit that is not understood stays as it was written, so that it can be asked about. */
export function withUnit(meaning: ColumnMeaning, text: string | undefined): ColumnMeaning {
  const { quantity } = meaning;
  if (!text || quantity === 'text' || quantity === 'skip') return meaning;
  const unit = quantity === 'number' ? text : unitIn(text, quantity);
  return unit ? { ...meaning, unit } : meaning;
}

export function statesRole(header: string): boolean {
  return header.includes('_as_') && STATED_ROLE.test(nameAndUnit(header).name);
}

/** The role of the name, unless the unit is plainly of something else. */
function quantityOf(name: string, unit = ''): Role {
  const role = roleOfWords(wordsOf(name));
  const own = role && role !== 'text' ? unitIn(unit, role) : unit;
  if (role && role !== 'text' && (!own || findUnit(role, own))) return role;
  // Without a name to say so, `E` and `ms` are east and milliseconds.
  const doubtful = /^ms$/i.test(unit) || (role !== undefined && /^e$/i.test(unit));
  const byUnit = doubtful
    ? undefined
    : (quantityOfUnit(unit) ?? quantityOfUnit(unitIn(unit, 'length') ?? ''));
  return byUnit ?? role ?? 'number';
}

/** The role and unit that a header gives. A name that says nothing is a plain `number`. */
export function meaningOfHeader(header: string): ColumnMeaning {
  if (header.length > LONGEST_HEADER) return { name: header, quantity: 'number' };
  const { name, unit } = nameAndUnit(withDatumInName(header.trim()));
  const stated = STATED_ROLE.exec(name);
  if (stated) {
    const flag = stated[3] ? { uncertainty: true } : {};
    return withUnit({ name: stated[1], quantity: stated[2] as Role, ...flag }, unit);
  }
  const words = wordsOf(name);
  // A meter's own units, which only its calibration turns to gravity.
  if (/reading/i.test(name) && COUNTER_UNIT.test(unit ?? ''))
    return { name, quantity: 'number', unit };
  const phrase = wordsOf(header.replace(/(?<=\b[a-z])\.(?=[a-z]\b)/gi, '')).join(' ');
  const quantity = withSense(quantityOf(name, unit), phrase);
  const uncertain =
    quantity !== 'text' && [words[0], words.at(-1)].some((w) => UNCERTAINTY.test(w ?? ''));
  const reference = referenceOf(quantity, phrase);
  // A stage that the name gives needs no keeping.
  const stage = quantity === 'gravity' && !stageOfName(name) ? stageOfName(header) : undefined;
  const meaning = withWellRole({
    name: name || quantity,
    quantity,
    ...(uncertain && { uncertainty: true }),
    ...(reference && { reference }),
    ...(stage && { stage }),
  });
  const packed = /itude$/.test(quantity) ? packedAngleIn(header) : undefined;
  if (packed) return { ...meaning, unit: packed };
  const ended = withUnit(meaning, unit);
  const inner = ended.unit ? undefined : innerUnit(name, meaning.quantity as Role);
  return inner ? withUnit({ ...meaning, name: inner.name }, inner.unit) : ended;
}

/** Reads `latitude,longitude,_,depth_km`: names by position, where `_` skips a column. */
export function parseColumnList(text: string): ColumnMeaning[] {
  const columns = text.split(',').map((item): ColumnMeaning => {
    const name = item.trim();
    return name === '_' || name === '' ? { name: '_', quantity: 'skip' } : meaningOfHeader(name);
  });
  if (columns.some(({ quantity }) => quantity !== 'skip')) return columns;
  throw new InputError(
    `"${text}" names no column; write a list such as longitude,latitude,_,gravity.`,
  );
}
