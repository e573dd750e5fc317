import { DEGREE, MGAL } from './constants';
import { InputError } from './errors';
import { spelling, splitScale } from './unit-spelling';

export interface Unit {
  /** As printed in labels: `kg/m³`. */
  symbol: string;
  /** As written at the end of a column name: `kg_m3`. */
  slug: string;
  /** Multiplies a value in this unit to give the stored value: SI, or degrees for angles. */
  factor: number;
  aliases: readonly string[];
}

function unit(symbol: string, slug: string, factor: number, ...aliases: string[]): Unit {
  return { symbol, slug, factor, aliases };
}

type Units = readonly [Unit, ...Unit[]];

// The first unit of each list is that of a bare number, and of exported files.
const LENGTH: Units = [
  unit('m', 'm', 1, 'metre', 'metres', 'meter', 'meters', 'metros', 'metri', 'mts', 'м', '米'),
  unit(
    'km',
    'km',
    1000,
    'kilometre',
    'kilometres',
    'kilometer',
    'kilometers',
    'kms',
    'км',
    '千米',
    '公里',
  ),
  unit('ft', 'ft', 0.3048, 'foot', 'feet', 'intl ft', 'international feet', 'pies', 'pieds'),
];
const ANGLE: Units = [
  unit(
    '°',
    'deg',
    1,
    'degree',
    'degrees',
    'degrees_east',
    'degrees_north',
    'dd',
    'degs',
    'decdeg',
    'grados',
    'graus',
    'degres',
    'град',
    '度',
  ),
  unit('rad', 'rad', 1 / DEGREE, 'radian', 'radians'),
];
const NO_UNIT: Units = [unit('', '', 1)];

const QUANTITIES = {
  longitude: { label: 'Longitude', units: ANGLE },
  latitude: { label: 'Latitude', units: ANGLE },
  easting: { label: 'Easting', units: LENGTH },
  northing: { label: 'Northing', units: LENGTH },
  /** Along a profile. */
  distance: { label: 'Distance', units: LENGTH },
  /** Positive up from sea level. */
  height: { label: 'Height', units: LENGTH },
  /** Positive down from sea level. */
  depth: { label: 'Depth', units: LENGTH },
  thickness: { label: 'Thickness', units: LENGTH },
  length: { label: 'Length', units: LENGTH },
  /** Positive down, so excess mass gives a positive anomaly. */
  gravity: {
    label: 'Gravity',
    units: [
      unit('mGal', 'mgal', MGAL, 'mgl', 'мГал', '毫伽'),
      unit('µGal', 'ugal', 1e-8, 'мкГал', '微伽'),
      unit('µm/s²', 'um_s2', 1e-6, 'gu', 'gravity unit', 'gravity units', 'µN/kg'),
      unit('Gal', 'gal', 1e-2, 'cm/s2'),
      unit('m/s²', 'm_s2', 1, 'м/с2'),
    ],
  },
  potential: { label: 'Potential', units: [unit('J/kg', 'j_kg', 1, 'm2/s2', 'm2 s-2')] },
  gradient: {
    label: 'Gravity gradient',
    units: [
      unit('E', 'eotvos', 1e-9, 'Eo', 'eoetvoes'),
      unit('mGal/km', 'mgal_km', 1e-8),
      unit('mGal/m', 'mgal_m', MGAL),
    ],
  },
  magnetic: {
    label: 'Magnetic field',
    units: [unit('nT', 'nt', 1e-9, 'nanotesla', 'nanoteslas', 'нТл')],
  },
  magnetisation: { label: 'Magnetisation', units: [unit('A/m', 'a_m', 1)] },
  susceptibility: { label: 'Susceptibility', units: [unit('SI', 'si', 1, 'SI units')] },
  density: {
    label: 'Density',
    units: [
      unit('kg/m³', 'kg_m3', 1, 'kg m-3'),
      unit('g/cm³', 'g_cm3', 1000, 'g/cc', 'gm/cc', 'g cm-3', 'g/ml', 't/m3', 'Mg/m3', 'г/см3'),
    ],
  },
  densityGradient: {
    label: 'Density gradient',
    units: [unit('kg/m³/km', 'kg_m3_km', 1e-3), unit('kg/m³/m', 'kg_m3_m', 1)],
  },
  velocity: { label: 'Velocity', units: [unit('m/s', 'm_s', 1), unit('km/s', 'km_s', 1000)] },
  area: { label: 'Area', units: [unit('m²', 'm2', 1), unit('km²', 'km2', 1e6)] },
  volume: { label: 'Volume', units: [unit('m³', 'm3', 1), unit('km³', 'km3', 1e9)] },
  mass: {
    label: 'Mass',
    units: [unit('kg', 'kg', 1), unit('Mt', 'mt', 1e9), unit('Gt', 'gt', 1e12)],
  },
  /** Of a body that has no end along strike. */
  massPerLength: {
    label: 'Mass per length',
    units: [unit('kg/m', 'kg_m', 1), unit('kt/m', 'kt_m', 1e6)],
  },
  angle: { label: 'Angle', units: ANGLE },
  /** Seconds since the start of 1970, UTC. */
  time: { label: 'Time', units: [unit('s', 's', 1)] },
  /** A plain number, or a value whose meaning the file does not state. Stored as it was read. */
  number: { label: 'Value', units: NO_UNIT },
} as const satisfies Record<string, { label: string; units: Units }>;

export type Quantity = keyof typeof QUANTITIES;

/** Units that files use now and then. They are read, but not offered, and tell no quantity. */
const RARE_UNITS = new Map<Units, Unit[]>([
  [
    LENGTH,
    [
      unit('cm', 'cm', 0.01, 'centimetres', 'centimeters', 'см'),
      unit('mm', 'mm', 0.001, 'millimetres', 'millimeters'),
      unit('dm', 'dm', 0.1, 'decimetres', 'decimeters'),
      unit(
        'US ft',
        'usft',
        1200 / 3937,
        'ftUS',
        'sft',
        'US feet',
        'US survey feet',
        'US survey foot',
        'US survey ft',
        'survey feet',
      ),
      unit('in', 'inch', 0.0254, 'inches'),
      unit('yd', 'yd', 0.9144, 'yard', 'yards'),
      unit('fathom', 'fathom', 1.8288, 'fathoms', 'fm', 'fms'),
      unit('mi', 'mi', 1609.344, 'mile', 'miles'),
    ],
  ],
  [
    ANGLE,
    [
      unit('arcmin', 'arcmin', 1 / 60, 'min', 'minutes', 'arcminutes'),
      unit('arcsec', 'arcsec', 1 / 3600, 'seconds', 'arcseconds'),
      unit('gon', 'gon', 0.9, 'gons', 'grads', 'gradians'),
    ],
  ],
  [QUANTITIES.gravity.units, [unit('nm/s²', 'nm_s2', 1e-9), unit('mm/s²', 'mm_s2', 1e-3)]],
  [QUANTITIES.gradient.units, [unit('s⁻²', 's-2', 1, '1/s2'), unit('µGal/m', 'ugal_m', 1e-8)]],
  [QUANTITIES.magnetic.units, [unit('γ', 'gamma', 1e-9, 'gammas'), unit('µT', 'ut', 1e-6)]],
  [QUANTITIES.susceptibility.units, [unit('cgs', 'cgs', 4 * Math.PI, 'emu')]],
  [QUANTITIES.velocity.units, [unit('ft/s', 'ft_s', 0.3048)]],
]);

export const ALL_QUANTITIES = Object.keys(QUANTITIES) as Quantity[];

export function quantityLabel(quantity: Quantity): string {
  return QUANTITIES[quantity].label;
}

export function unitsOf(quantity: Quantity): Units {
  return QUANTITIES[quantity].units;
}

/** The unit of a bare number and of exported files: metres, mGal, kg/m³. */
export function standardUnit(quantity: Quantity): Unit {
  return unitsOf(quantity)[0];
}

export function isLength(quantity: Quantity): boolean {
  return unitsOf(quantity) === LENGTH;
}

/** The unit in which to show values up to `magnitude` (SI): large ones go in km, km³ or Gt. */
export function displayUnit(quantity: Quantity, magnitude = 0): Unit {
  if (['area', 'volume', 'mass', 'massPerLength'].includes(quantity)) {
    const large = unitsOf(quantity).findLast(({ factor }) => Math.abs(magnitude) >= factor / 10);
    return large ?? standardUnit(quantity);
  }
  const kilometres = isLength(quantity) && Math.abs(magnitude) >= 10_000;
  return (kilometres ? findUnit(quantity, 'km') : undefined) ?? standardUnit(quantity);
}

const spellings = new WeakMap<Unit, string[]>();

function spellingsOf(unit: Unit): string[] {
  const known = spellings.get(unit) ?? [unit.symbol, unit.slug, ...unit.aliases].map(spelling);
  spellings.set(unit, known);
  return known;
}

/** Every unit of a quantity that is read, the rare ones last. */
export function readableUnits(quantity: Quantity): Unit[] {
  return [...unitsOf(quantity), ...(RARE_UNITS.get(unitsOf(quantity)) ?? [])];
}

function findAmong(units: readonly Unit[], text: string): Unit | undefined {
  const named = (name: string): Unit | undefined => {
    const wanted = spelling(name);
    return units.find((each) => spellingsOf(each).includes(wanted));
  };
  const { scale = 1, rest = text } = named(text) ? {} : (splitScale(text) ?? {});
  const base = named(rest);
  if (!base?.symbol || scale === 1) return rest === text ? base : undefined;
  const factor = Number((scale * base.factor).toPrecision(15));
  return units.find((each) => each.factor === factor) ?? unit(text.trim(), base.slug, factor);
}

/** The unit that `text` names, however it is spelt, and with any power of ten before it. */
export function findUnit(quantity: Quantity, text: string): Unit | undefined {
  return findAmong(readableUnits(quantity), text);
}

export function isCommonUnit(quantity: Quantity, text: string): boolean {
  return findAmong(unitsOf(quantity), text) !== undefined;
}

/** Splits `35km` into its number and the text after it; undefined when no number leads. */
export function splitMeasure(text: string): { value: number; suffix: string } | undefined {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([^\d.,].*)?$/i.exec(
    text.trim().replace(/^−/, '-'),
  );
  const value = Number(match?.[1]);
  return Number.isFinite(value) ? { value, suffix: match?.[2] ?? '' } : undefined;
}

/** Reads a number with an optional unit, such as `35km`, to SI. */
export function parseMeasure(
  text: string,
  quantity: Quantity,
  bare: Unit = standardUnit(quantity),
): number {
  const parts = splitMeasure(text);
  if (!parts) {
    const hint = /\d,\d/.test(text) ? '; write decimals with a point and no commas' : '';
    throw new InputError(`"${text}" is not a number${hint}.`);
  }
  const found = parts.suffix ? findUnit(quantity, parts.suffix) : bare;
  if (found) return parts.value * found.factor;
  const known = unitsOf(quantity).map((each) => each.symbol);
  const advice = quantity === 'number' ? 'give a plain number' : `use ${known.join(', ')}`;
  throw new InputError(`"${text}" has the unknown unit "${parts.suffix}"; ${advice}.`);
}

/** A number for reading, rounded to `digits` significant digits but never within its whole part. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return value.toExponential(digits - 1);
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** An SI value with its unit, for messages and labels: `35 km`. */
export function formatMeasure(value: number, quantity: Quantity, digits = 4): string {
  // Map coordinates are read in whole metres, however large.
  const coordinate = quantity === 'easting' || quantity === 'northing';
  const { symbol, factor } = displayUnit(quantity, coordinate ? 0 : value);
  const gap = symbol === '' || symbol === '°' ? '' : ' ';
  return `${formatNumber(value / factor, digits)}${gap}${symbol}`;
}
