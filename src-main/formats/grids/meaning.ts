import {
  ALL_QUANTITIES,
  type Quantity,
  findUnit,
  quantityLabel,
  standardUnit,
} from '../../../src-common/data/units';
import { quantityOfUnit } from '../tables/header-units';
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
const DERIVED = /\b(error|sigma|uncertainty|std|count|mask|flag|ratio|derivative|tilt|slope)\b/;

/** The unit that ends a label, as in `elevation (m)` or `depth_km`. */
function unitIn(label: string): string | undefined {
  const { unit } = meaningOfHeader(label);
  return unit && quantityOfUnit(unit) ? unit : undefined;
}

export function meaningOf(description: Description): Meaning {
  const labels = (description.labels ?? []).flatMap((label) => label?.trim().slice(0, 200) || []);
  const stated = ALL_QUANTITIES.find((quantity) => quantity === description.quantity);
  const given = description.unit?.trim() || undefined;
  if (stated === 'number') return { quantity: stated, factor: 1, unit: given };
  const unit = given ?? labels.map(unitIn).find(Boolean);
  const words = labels.map((label) => wordsOf(label).join(' '));
  const named = words.flatMap((text) =>
    NAMES.filter(([name]) => name.test(text)).map(([, q]) => q),
  );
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
  return { quantity: 'number', factor: 1, unit };
}
