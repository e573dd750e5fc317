import type Proj4 from 'proj4';
import { DEGREE } from '../../../src-common/data/constants';
import { type Crs, GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { type EpsgSystem, epsgSystem, searchEpsg } from '../../../src-common/data/projection';
import type { Vector } from './raster';

/** What a file says of its coordinate system; any part may be missing. */
export interface StatedSystem {
  kind?: 'geographic' | 'local';
  code?: number;
  name?: string;
  datum?: string;
  /** A PROJ string or WKT. */
  definition?: string;
  /** Metres in the unit of the file's coordinates. */
  unitLength?: number;
}

/** A coordinate system, and how a file's coordinates relate to those we hold. */
export interface FileSystem {
  crs: Crs;
  unitLength: number;
  /** Where the file's x and y point, in PROJ's letters: `en`, or `ws` for a South African Lo. */
  axes: string;
  note?: string;
}

/** The parts of a proj4 projection that its typings leave out. */
export interface Projection {
  a: number;
  es: number;
  long0?: number;
  longc?: number;
  lat0?: number;
  lat1?: number;
  from_greenwich?: number;
  forward(point: { x: number; y: number }): { x: number; y: number } | null;
}

/** Two definitions are one system when they place points within this many metres. */
const SAME_PLACE = 0.05;

export async function projectionOf(definition: string): Promise<Projection | undefined> {
  const { default: proj4 } = await import('proj4');
  return parseWith(proj4, definition);
}

function parseWith(proj4: typeof Proj4, text: string): Projection | undefined {
  try {
    // A datum grid is never loaded, and makes no difference to the projection itself.
    return new proj4.Proj(text.replace(/\+nadgrids=\S+/, ''));
  } catch {
    return undefined;
  }
}

export function fileSystemOf(system: EpsgSystem): FileSystem {
  if (system.geographic) return { crs: GEOGRAPHIC, unitLength: 1, axes: 'en' };
  const axes = /\+axis=(\w\w)/.exec(system.definition)?.[1] ?? 'en';
  return { crs: { kind: 'epsg', code: system.code }, unitLength: system.unitLength, axes };
}

/** From a file's coordinates to metres east and north. */
export function toHeld({ unitLength, axes }: FileSystem, [x, y]: Vector): Vector {
  const [u, v] = [x, y].map((value, i) => value * unitLength * ('ws'.includes(axes[i]) ? -1 : 1));
  return 'ew'.includes(axes[0]) ? [u, v] : [v, u];
}

/** The inverse of `toHeld`, whose turns and flips are each their own inverse. */
export function toFile(system: FileSystem, vector: Vector): Vector {
  const [x, y] = toHeld({ ...system, unitLength: 1 }, vector);
  return [x / system.unitLength, y / system.unitLength];
}

/** Words alike in EPSG's and ESRI's spellings: `WGS_1984_UTM_Zone_35S`, `WGS 84 / UTM zone 35S`. */
function wordsOf(name = ''): string[] {
  const spelt = name
    .toLowerCase()
    .replace(/north.american(.datum)?/, 'nad')
    .replace(/^(d|gcs)_/, '');
  return (spelt.match(/[a-z]+|\d+/g) ?? []).map((word) => word.replace(/^19(?=\d\d$)/, ''));
}

/** Three points about the origin, in radians, and where the projection puts them. */
function probe(projection: Projection, about: Projection): number[] {
  const longitude = about.longc ?? about.long0 ?? 0;
  const latitude = Math.max(-1.4, Math.min(1.4, about.lat0 || about.lat1 || 0));
  try {
    return [-1, 0.5, 2].flatMap((step) => {
      const at = { x: longitude + step * DEGREE, y: latitude + step * step * DEGREE };
      const point = projection.forward(at);
      return [point?.x ?? NaN, point?.y ?? NaN];
    });
  } catch {
    return [NaN];
  }
}

/** The systems that put points where `stated` does, whatever their datum. */
async function alike(stated: Projection, systems: EpsgSystem[]): Promise<EpsgSystem[]> {
  const { default: proj4 } = await import('proj4');
  const expected = probe(stated, stated);
  return systems.filter(({ definition, geographic }) => {
    const other = geographic ? undefined : parseWith(proj4, definition);
    if (!other || Math.abs(other.a - stated.a) > SAME_PLACE) return false;
    if (Math.abs((other.from_greenwich ?? 0) - (stated.from_greenwich ?? 0)) > 1e-7) return false;
    const found = probe(other, stated);
    return expected.every((value, i) => Math.abs(value - found[i]) < SAME_PLACE);
  });
}

/** Of systems that differ in datum or unit alone, the one that the file's names point to. */
function likeliest(stated: StatedSystem, systems: EpsgSystem[]): EpsgSystem | undefined {
  const said = new Set([...wordsOf(stated.name), ...wordsOf(stated.datum)]);
  const datumFit = ({ name }: EpsgSystem): number => {
    const words = wordsOf(name.split(' / ')[0]);
    return words.filter((word) => said.has(word)).length / words.length;
  };
  const score = (system: EpsgSystem): number =>
    8 * datumFit(system) +
    (Math.abs(system.unitLength / (stated.unitLength ?? 1) - 1) < 1e-7 ? 1 : 0) +
    (system.definition.includes('+datum=WGS84') ? 0.5 : 0) +
    (system.unitLength === 1 ? 0.25 : 0) +
    wordsOf(system.name).filter((word) => said.has(word)).length / 100;
  const best = systems.toSorted((a, b) => score(b) - score(a)).at(0);
  if (!best) return undefined;
  // Datums on these two ellipsoids agree to about a metre; older ones differ by hundreds.
  const modern = /=(WGS84|GRS80)/.test(best.definition);
  return modern || systems.length === 1 || datumFit(best) >= 0.5 ? best : undefined;
}

async function findProjected(stated: StatedSystem): Promise<FileSystem | undefined> {
  if (!stated.name && !stated.definition) return undefined;
  const systems = await searchEpsg('', Infinity);
  const name = wordsOf(stated.name).join(' ');
  const named = systems.filter((system) => wordsOf(system.name).join(' ') === name);
  const projection = stated.definition ? await projectionOf(stated.definition) : undefined;
  if (!projection) return named.length ? fileSystemOf(named[0]) : undefined;
  const confirmed = (await alike(projection, named)).at(0);
  const match = confirmed ?? likeliest(stated, await alike(projection, systems));
  if (!match) return undefined;
  const note = `The file's coordinate system has the parameters of EPSG:${match.code}, ${match.name}, and is taken for it.`;
  return { ...fileSystemOf(match), axes: 'en', note: confirmed ? undefined : note };
}

/** The system by its code, else its parameters, else its name; undefined if none is known. */
export async function identifySystem(stated: StatedSystem): Promise<FileSystem | undefined> {
  const coded = stated.code ? await epsgSystem(stated.code).catch(() => undefined) : undefined;
  if (stated.kind === 'geographic') return { crs: GEOGRAPHIC, unitLength: 1, axes: 'en' };
  const local = stated.kind === 'local' ? { crs: LOCAL, unitLength: 1, axes: 'en' } : undefined;
  const found = coded ? fileSystemOf(coded) : (local ?? (await findProjected(stated)));
  if (!found || found.crs.kind === 'geographic' || !stated.unitLength) return found;
  const restated = Math.abs(stated.unitLength / found.unitLength - 1) > 1e-9;
  return restated ? { ...found, unitLength: stated.unitLength } : found;
}
