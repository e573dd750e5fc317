import { DEGREE } from '../../../src-common/data/constants';
import { DEGREES_PER_GRAD, epsgSystem } from '../../../src-common/data/projection';
import type { StatedSystem } from '../crs/system';
import { type Directory, TAG } from './tiff-directory';
import { statedSystemOf } from '../crs/wkt';

/** Key numbers of GeoTIFF 1.1. */
export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicCode: 2048,
  geographicCitation: 2049,
  angularUnit: 2054,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridian: 2061,
  projectedCode: 3072,
  projectedCitation: 3073,
  projectionCode: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
} as const;

export const MODEL = { projected: 1, geographic: 2 };
export const RASTER = { pixelIsArea: 1, pixelIsPoint: 2 };
export const USER_DEFINED = 32767;
export const METRE = 9001;

const UNIT_LENGTHS: Record<number, number | undefined> = {
  [METRE]: 1,
  9002: 0.3048,
  9003: 1200 / 3937,
  9005: 0.3047972654,
  9030: 1852,
  9036: 1000,
  9093: 1609.344,
  9096: 0.9144,
};

/** Degrees in a radian, a degree, an arc minute, an arc second, a grad and a gon. */
const UNIT_ANGLES: Record<number, number | undefined> = {
  9101: 1 / DEGREE,
  9102: 1,
  9103: 1 / 60,
  9104: 1 / 3600,
  9105: DEGREES_PER_GRAD,
  9106: DEGREES_PER_GRAD,
};

/** PROJ's names for the values of the `method` key. */
const METHODS: Record<number, string | undefined> = {
  1: 'tmerc',
  7: 'merc',
  8: 'lcc',
  9: 'lcc',
  10: 'laea',
  11: 'aea',
  15: 'stere',
  16: 'sterea',
  18: 'cass',
  22: 'poly',
  26: 'nzmg',
  27: 'tmerc',
};
const [LAMBERT_ONE_PARALLEL, POLAR_STEREOGRAPHIC, SOUTH_ORIENTED] = [9, 15, 27];

/** The keys that may hold each PROJ parameter: for a natural origin, a false one or a centre. */
const PARAMETER_KEYS = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3080, 3084, 3088, 3095],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k: [3092, 3093],
};

export interface GeoKeys {
  numbers: Map<number, number>;
  texts: Map<number, string>;
}

export function readGeoKeys(directory: Directory): GeoKeys {
  const [entries, doubles] = [directory.numbers('geoKeys'), directory.numbers('geoDoubles')];
  const text = directory.text('geoText');
  const keys: GeoKeys = { numbers: new Map(), texts: new Map() };
  for (let i = 4; i + 3 < entries.length; i += 4) {
    const [key, location, count, value] = entries.subarray(i, i + 4);
    if (location === TAG.geoText) keys.texts.set(key, text.slice(value, value + count - 1));
    else keys.numbers.set(key, location === TAG.geoDoubles ? doubles[value] : value);
  }
  return keys;
}

/** The PROJ terms of a user-defined projection, without its ellipsoid. */
function projectionTerms({ numbers }: GeoKeys, unitLength: number): string | undefined {
  // EPSG numbers the UTM conversions 16001 to 16060 in the north and 16101 to 16160 in the south.
  const utm = /^16([01])([0-6]\d)$/.exec(String(numbers.get(KEY.projectionCode)));
  if (utm) return `+proj=utm +zone=${Number(utm[2])}${utm[1] === '1' ? ' +south' : ''}`;
  const method = numbers.get(KEY.method) ?? 0;
  if (!METHODS[method]) return undefined;
  const terms: Record<string, number> = { lat_0: 0, lon_0: 0, x_0: 0, y_0: 0 };
  for (const [name, keys] of Object.entries(PARAMETER_KEYS)) {
    const value = keys.map((key) => numbers.get(key)).find((each) => each !== undefined);
    if (value !== undefined) terms[name] = /^[xy]/.test(name) ? value * unitLength : value;
  }
  if (method === LAMBERT_ONE_PARALLEL) terms.lat_1 = terms.lat_0;
  if (METHODS[method] === 'merc' && 'lat_1' in terms) terms.lat_ts = terms.lat_1;
  if (method === POLAR_STEREOGRAPHIC && Math.abs(terms.lat_0) !== 90) {
    [terms.lat_ts, terms.lat_0] = [terms.lat_0, Math.sign(terms.lat_0) * 90];
  }
  const listed = Object.entries(terms).map(([name, value]) => `+${name}=${value}`);
  return `+proj=${METHODS[method]} ${listed.join(' ')}`;
}

function unitAngleOf(numbers: GeoKeys['numbers']): number | undefined {
  return UNIT_ANGLES[numbers.get(KEY.angularUnit) ?? 0];
}

async function datumOf({ numbers, texts }: GeoKeys): Promise<{ name?: string; terms?: string }> {
  const known = await epsgSystem(numbers.get(KEY.geographicCode) ?? 0).catch(() => undefined);
  if (known)
    return { name: known.name, terms: known.definition.replace(/\+(proj|units)=\S+/g, '') };
  const [a, rf] = [numbers.get(KEY.semiMajorAxis), numbers.get(KEY.inverseFlattening)];
  const shape = rf ? `+rf=${rf}` : `+b=${numbers.get(KEY.semiMinorAxis) ?? a}`;
  const meridian = (numbers.get(KEY.primeMeridian) ?? 0) * (unitAngleOf(numbers) ?? 1);
  const name = texts
    .get(KEY.geographicCitation)
    ?.replace(/^GCS Name = /, '')
    .split('|')[0];
  return { name, terms: a ? `+a=${a} ${shape}${meridian ? ` +pm=${meridian}` : ''}` : undefined };
}

async function geographicSystem(keys: GeoKeys): Promise<StatedSystem> {
  const { name, terms } = await datumOf(keys);
  const code = keys.numbers.get(KEY.geographicCode);
  const definition = terms && `+proj=longlat ${terms}`;
  return { kind: 'geographic', code, name, definition, unitAngle: unitAngleOf(keys.numbers) };
}

export async function statedByGeoKeys(keys: GeoKeys): Promise<StatedSystem | undefined> {
  const { numbers, texts } = keys;
  const model = numbers.get(KEY.modelType);
  if (model === MODEL.geographic) return geographicSystem(keys);
  const unit = numbers.get(KEY.linearUnit);
  const unitLength = UNIT_LENGTHS[unit ?? 0] ?? numbers.get(KEY.linearUnitSize);
  const unknownUnit = unit && !unitLength ? `EPSG unit ${unit}` : undefined;
  const citation = texts.get(KEY.projectedCitation) ?? texts.get(KEY.citation);
  const name = citation?.replace(/^PCS Name = /, '').split('|')[0];
  const code = numbers.get(KEY.projectedCode);
  if (code && code !== USER_DEFINED) return { code, name, unitLength };
  const esri = /ESRI PE String = (.*)/s.exec([...texts.values()].join('\n'))?.[1];
  if (esri) return statedSystemOf(esri);
  if (model !== MODEL.projected) {
    if (numbers.has(KEY.geographicCode)) return geographicSystem(keys);
    return unit ? { kind: 'local', unitLength, unknownUnit } : undefined;
  }
  const [terms, datum] = [projectionTerms(keys, unitLength ?? 1), await datumOf(keys)];
  const definition = terms && datum.terms && `${terms} ${datum.terms}`;
  const axes = numbers.get(KEY.method) === SOUTH_ORIENTED ? 'ws' : undefined;
  return {
    name: name ?? 'user-defined',
    datum: datum.name,
    definition,
    unitLength,
    unknownUnit,
    axes,
  };
}
