import type Proj4 from 'proj4';
import {
  type Crs,
  GEOGRAPHIC,
  WGS84,
  crsLabel,
  epsgCode,
  longitudeNear,
  sameCrs,
  stretchOf,
} from './crs';
import { type Tied, shiftAt } from './datum';
import { InputError } from './errors';

/** Takes a position to another coordinate system; NaN where that system does not reach. */
export type Transform = (x: number, y: number) => [x: number, y: number];

export interface EpsgSystem extends Tied {
  code: number;
  /** As ArcGIS writes it in a .prj file; empty if it has none. */
  esriName: string;
  /** PROJ string in the system's own unit and axis directions, without a datum shift. */
  definition: string;
  geographic: boolean;
  /** Metres in the system's own unit of length; 1 for a geographic system. */
  unitLength: number;
}

const UNIT_LENGTHS: Record<string, number | undefined> = {
  ft: 0.3048,
  'us-ft': 1200 / 3937,
  link: 0.201168,
  ch: 20.1168,
  'ind-yd': 0.91439523,
};
export const DEGREES_PER_GRAD = 0.9;

async function findSystem(code: number): Promise<EpsgSystem | undefined> {
  const { systems, datums } = (await import('#epsg')).default;
  const entry = systems[code];
  if (!entry) return undefined;
  const [name, esriName, definition, area, datum] = entry;
  const unitName = /\+units=(\S+)/.exec(definition)?.[1] ?? 'm';
  const stated = /\+to_meter=(\S+)/.exec(definition)?.[1];
  const unitLength = stated ? Number(stated) : (UNIT_LENGTHS[unitName] ?? 1);
  const geographic = definition.includes('=longlat');
  const shifts = datums[datum] ?? [];
  return { code, name, esriName, definition, geographic, unitLength, area, datum, shifts };
}

export async function epsgSystem(code: number): Promise<EpsgSystem> {
  const system = await findSystem(code);
  if (!system) throw new InputError(`EPSG:${code} is not a known map coordinate system.`);
  return system;
}

/** The systems whose code or name holds every word of `query`. */
export async function searchEpsg(query: string, limit = 30): Promise<EpsgSystem[]> {
  const words = query.toLowerCase().split(/[\s:/]+/);
  const found = Object.entries((await import('#epsg')).default.systems).filter(([code, entry]) => {
    const text = `epsg ${code} ${entry?.[0] ?? ''}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return Promise.all(found.slice(0, limit).map(([code]) => epsgSystem(Number(code))));
}

/** Whether a geographic system counts in grads, or from a meridian other than Greenwich's. */
export function hasOwnAngles({ geographic, definition }: EpsgSystem): boolean {
  return geographic && /\+(pm=|units=grad)/.test(definition);
}

export function systemCrs(system: EpsgSystem): Crs {
  if (!system.geographic) return { kind: 'epsg', code: system.code };
  const plain = system.datum === WGS84 && !hasOwnAngles(system);
  return plain ? GEOGRAPHIC : { kind: 'geographic', code: system.code };
}

/** Checks an EPSG code, and turns one that means longitude and latitude into `geographic`. */
export async function resolveCrs(crs: Crs): Promise<Crs> {
  return crs.kind === 'epsg' ? systemCrs(await epsgSystem(crs.code)) : crs;
}

/**
 * The system in which data given in `crs` are held. Longitudes are always degrees from Greenwich:
 * on the same datum if EPSG lists such a system, and otherwise on WGS 84.
 */
export async function heldCrs(given: Crs): Promise<Crs> {
  const crs = await resolveCrs(given);
  if (crs.kind !== 'geographic' || !crs.code) return crs;
  const system = await epsgSystem(crs.code);
  if (!hasOwnAngles(system)) return crs;
  const base = await epsgSystem(system.datum);
  return hasOwnAngles(base) ? GEOGRAPHIC : systemCrs(base);
}

interface Conversion {
  forward: Transform;
  inverse: Transform;
}

/** Degrees from Greenwich on the system's ellipsoid. */
function ellipsoidDegrees({ definition }: EpsgSystem): string {
  const shape = definition.match(/\+(ellps|a|b|rf|R)=\S+/g) ?? ['+ellps=WGS84'];
  return `+proj=longlat ${shape.join(' ')}`;
}

function conversion(proj4: typeof Proj4, from: string, to: string, unit = 1): Conversion {
  const converter = proj4(from, to);
  return {
    forward: (x, y) => converter.forward([x, y]).map((value) => value / unit) as [number, number],
    inverse: (x, y) => converter.inverse([x * unit, y * unit]),
  };
}

/** From degrees on the system's own datum to its coordinates: metres east and north, or angles. */
function projection(proj4: typeof Proj4, system: EpsgSystem): Conversion {
  const held = system.definition.replace(/\+(units|to_meter|axis|nadgrids)=\S+/g, '');
  const unit = system.definition.includes('+units=grad') ? DEGREES_PER_GRAD : 1;
  return conversion(proj4, ellipsoidDegrees(system), held, unit);
}

/** From degrees on the system's datum to degrees on WGS 84, by the shift that suits each place. */
function datumShift(proj4: typeof Proj4, system: EpsgSystem): Conversion {
  const conversions = new Map<unknown, Conversion>(
    system.shifts.map((shift) => {
      const shifted = `${ellipsoidDegrees(system)} +towgs84=${shift.terms.join()}`;
      return [shift, conversion(proj4, shifted, 'WGS84')];
    }),
  );
  const move =
    (way: keyof Conversion): Transform =>
    (x, y) =>
      conversions.get(shiftAt(system, x, y))?.[way](x, y) ?? [x, y];
  return { forward: move('forward'), inverse: move('inverse') };
}

/** Without `shift`, longitudes and latitudes are carried between datums unchanged. */
export async function transformBetween(
  from: Crs,
  to: Crs,
  { shift = true } = {},
): Promise<Transform> {
  if (sameCrs(from, to)) return (x, y) => [x, y];
  const [fromCode, toCode] = [epsgCode(from), epsgCode(to)];
  if (!fromCode || !toCode) {
    throw new InputError(
      `Data in "${crsLabel(from)}" cannot be matched with data in "${crsLabel(to)}", ` +
        'because local metres have no place on the Earth; give them their EPSG code ' +
        "(in the layer's properties, or with --crs).",
    );
  }
  const { default: proj4 } = await import('proj4');
  const [source, target] = [await epsgSystem(fromCode), await epsgSystem(toCode)];
  const [before, after] = [stretchOf(from), stretchOf(to)];
  const steps: Transform[] = before ? [(x, y) => [x / before[0], y / before[1]]] : [];
  try {
    if (source.code !== WGS84) steps.push(projection(proj4, source).inverse);
    if (shift && source.datum !== target.datum) {
      if (source.shifts.length) steps.push(datumShift(proj4, source).forward);
      if (target.shifts.length) steps.push(datumShift(proj4, target).inverse);
    }
    if (target.code !== WGS84) steps.push(projection(proj4, target).forward);
  } catch {
    throw new InputError(`There is no conversion from ${crsLabel(from)} to ${crsLabel(to)}.`);
  }
  if (after) steps.push((x, y) => [x * after[0], y * after[1]]);
  // Between datums a longitude stays as it is written: 350 does not become -10.
  const keepsTurn = source.geographic && target.geographic;
  return (x, y) => {
    try {
      let [east, north] = [x, y];
      for (const step of steps) [east, north] = step(east, north);
      if (!Number.isFinite(east + north)) return [NaN, NaN];
      return [keepsTurn ? longitudeNear(east, x) : east, north];
    } catch {
      return [NaN, NaN];
    }
  };
}

export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

export async function transformPositions(
  positions: Positions,
  from: Crs,
  to: Crs,
): Promise<Positions> {
  if (sameCrs(from, to)) return { x: positions.x, y: positions.y };
  const transform = await transformBetween(from, to);
  const x = new Float64Array(positions.x.length);
  const y = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = transform(positions.x[i], positions.y[i]);
  return { x, y };
}
