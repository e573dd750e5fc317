import {
  ALL_QUANTITIES,
  type Quantity,
  findUnit,
  quantityLabel,
  standardUnit,
} from '../../../src-common/data/units';
import { quantityOfUnit, splitUnit, unitIn } from '../tables/header-units';
import { meaningOfHeader } from '../tables/headers';
import { wordsOf } from '../tables/vocabulary';

/** What a file says of its values. */
export interface Description {
  /** Names of the values, the most telling first: a variable's name, a title. */
  labels?: (string | undefined)[];
  unit?: string;
  /** One of our own quantities, as our own files state it. */
  quantity?: string;
  /** The height of observation, in metres. */
  height?: number;
  /** How far gravity has been reduced, where the file states it. */
  stage?: string;
  /** For magnetic data, as `settingText` writes it. */
  mainField?: string;
}

interface Meaning {
  quantity: Quantity;
  /** Takes the file's values to SI. */
  factor: number;
  /** The unit of the file's values: its symbol, or the file's own text for a plain number. */
  unit?: string;
  note?: string;
}

/** Words that name a quantity. The first that fits the unit wins. */
const NAMES: [RegExp, Quantity][] = [
  [/\b(gradient|g[xyz]{2}|second r derivative)\b/, 'gradient'],
  [/\b(gravity|bouguer|free ?air|disturbance|faa)\b/, 'gravity'],
  [/\bpotential\b/, 'potential'],
  [/\b(density|rho)\b/, 'density'],
  [/\b(thickness|isopach)\b/, 'thickness'],
  [/\bdepth\b/, 'depth'],
  [/\b(geoid|height anomaly|water column)\b/, 'length'],
  [/\b(elevation|topography|topo|bathymetry|relief|height|altitude)\b/, 'height'],
];

/** Quantities that their unit alone gives away. Metres may be a height or a depth. */
const BY_UNIT: Quantity[] = ['gravity', 'gradient', 'potential', 'density', 'magnetic', 'velocity'];

/** A name that only mentions a quantity, and so says nothing without a unit. */
const DERIVED =
  /\b(err|error|sigma|uncertainty|std|count|weights?|mask|flag|ratio|deriv|derivative|tilt|slope)\b/;

/** What programs write where they were told no unit. */
const NO_UNIT = /^(unknown|undefined|unspecified|none|n\/a|-)$/i;

/** The unit that ends a label, as in `elevation (m)` or `depth_km`. */
function knownUnit(label: string): string | undefined {
  const { unit } = meaningOfHeader(label);
  return unit && quantityOfUnit(unit) ? unit : undefined;
}

/** What a label has in brackets, if it is no mere remark and so may be a unit. */
function bracketedUnit(label: string, quantity: Quantity): string | undefined {
  const { unit } = splitUnit(label);
  return unit && unitIn(unit, quantity);
}

export function meaningOf(description: Description): Meaning {
  const labels = (description.labels ?? []).flatMap((label) => label?.trim().slice(0, 200) || []);
  const stated = ALL_QUANTITIES.find((quantity) => quantity === description.quantity);
  const given = description.unit?.trim().replace(NO_UNIT, '') || undefined;
  if (stated === 'number') return { quantity: stated, factor: 1, unit: given };
  const words = labels.map((label) => wordsOf(label).join(' '));
  const named = words.flatMap((text) =>
    NAMES.filter(([name]) => name.test(text)).map(([, q]) => q),
  );
  const unit =
    given ??
    labels.map(knownUnit).find(Boolean) ??
    labels.map((label) => named.at(0) && bracketedUnit(label, named[0])).find(Boolean);
  if (unit === undefined) {
    const quantity = stated ?? (words.some((text) => DERIVED.test(text)) ? undefined : named[0]);
    if (!quantity) return { quantity: 'number', factor: 1 };
    const { factor, symbol } = standardUnit(quantity);
    const label = quantityLabel(quantity).toLowerCase();
    const note = `The file gives no unit, so its ${label} is taken to be in ${symbol}.`;
    return { quantity, factor, note };
  }
  for (const quantity of stated ? [stated] : [...named, ...BY_UNIT]) {
    const found = findUnit(quantity, unit);
    if (found) return { quantity, factor: found.factor, unit: found.symbol };
  }
  const note =
    named.length > 0 && !words.some((text) => DERIVED.test(text))
      ? `The file's unit, "${unit}", is not a known unit of ${quantityLabel(named[0]).toLowerCase()}, so its values stay plain numbers; give their quantity and unit to use them.`
      : undefined;
  return { quantity: 'number', factor: 1, unit, note };
}

/** The first variable that holds what is expected, and is not a by-product such as an error. */
export function likeliestVariable(variables: Description[], expected?: Quantity): number {
  const scores = variables.map((variable) => {
    const words = wordsOf(variable.labels?.join(' ').slice(0, 400) ?? '').join(' ');
    return (DERIVED.test(words) ? 0 : 2) + Number(meaningOf(variable).quantity === expected);
  });
  return scores.indexOf(Math.max(...scores));
}
