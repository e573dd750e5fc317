import { type Crs, GEOGRAPHIC, crsLabel, sameCrs } from './crs';
import { InputError } from './errors';

/** Takes a position to another coordinate system; NaN where that system does not reach. */
export type Transform = (x: number, y: number) => [x: number, y: number];

export interface EpsgSystem {
  code: number;
  name: string;
  /** PROJ string in the system's own unit and axis directions. */
  definition: string;
  geographic: boolean;
  /** Metres in the system's own unit of length. */
  unitLength: number;
}

const UNIT_LENGTHS: Record<string, number> = { ft: 0.3048, 'us-ft': 1200 / 3937, link: 0.201168 };

function describe(code: number, [name, definition]: [string, string]): EpsgSystem {
  const unitName = /\+units=(\S+)/.exec(definition)?.[1] ?? 'm';
  const stated = /\+to_meter=(\S+)/.exec(definition)?.[1];
  const unitLength = stated ? Number(stated) : (UNIT_LENGTHS[unitName] ?? 1);
  return { code, name, definition, geographic: definition.includes('=longlat'), unitLength };
}

export async function epsgSystem(code: number): Promise<EpsgSystem> {
  const entry = (await import('#epsg')).default[code];
  if (!entry) throw new InputError(`EPSG:${code} is not a known map coordinate system.`);
  return describe(code, entry);
}

/** The systems whose code or name holds every word of `query`. */
export async function searchEpsg(query: string, limit = 30): Promise<EpsgSystem[]> {
  const words = query.toLowerCase().split(/[\s:/]+/);
  const found: EpsgSystem[] = [];
  for (const [code, entry] of Object.entries((await import('#epsg')).default)) {
    const text = `epsg ${code} ${entry?.[0] ?? ''}`.toLowerCase();
    if (entry && words.every((word) => text.includes(word))) found.push(describe(+code, entry));
    if (found.length === limit) break;
  }
  return found;
}

/** Checks an EPSG code, and turns one that means longitude and latitude into `geographic`. */
export async function resolveCrs(crs: Crs): Promise<Crs> {
  return crs.kind === 'epsg' && (await epsgSystem(crs.code)).geographic ? GEOGRAPHIC : crs;
}

/** The definition as coordinates are held: metres, east and north, with no datum grid to load. */
async function heldDefinition(crs: Crs): Promise<string> {
  if (crs.kind !== 'epsg') return '+proj=longlat +datum=WGS84';
  const { definition } = await epsgSystem(crs.code);
  return `${definition.replace(/\+(units|to_meter|axis|nadgrids)=\S+/g, '')} +units=m`;
}

export async function transformBetween(from: Crs, to: Crs): Promise<Transform> {
  if (sameCrs(from, to)) return (x, y) => [x, y];
  if (from.kind === 'local' || to.kind === 'local') {
    throw new InputError(
      `Data in "${crsLabel(from)}" cannot be matched with data in "${crsLabel(to)}", ` +
        'because local metres have no place on the Earth; give them their EPSG code.',
    );
  }
  const { default: proj4 } = await import('proj4');
  const definitions = [await heldDefinition(from), await heldDefinition(to)] as const;
  let converter: { forward(point: number[]): number[] };
  try {
    converter = proj4(...definitions);
  } catch {
    throw new InputError(`There is no conversion from ${crsLabel(from)} to ${crsLabel(to)}.`);
  }
  return (x, y) => {
    try {
      const [east, north] = converter.forward([x, y]);
      return Number.isFinite(east + north) ? [east, north] : [NaN, NaN];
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
