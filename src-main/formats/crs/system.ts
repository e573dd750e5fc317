import type Proj4 from 'proj4';
import type { Crs } from '../../../src-common/data/crs';
import { type EpsgSystem, systemCrs } from '../../../src-common/data/projection';
import type { Vector } from '../grids/raster';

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
  /** A unit of the file's coordinates that is stated and not understood. */
  unknownUnit?: string;
  /** Degrees in the unit of a geographic file's coordinates. */
  unitAngle?: number;
  /** As `FileSystem.axes`, where they are not east and north. */
  axes?: string;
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

export async function projectionOf(definition: string): Promise<Projection | undefined> {
  const { default: proj4 } = await import('proj4');
  return parseWith(proj4, definition);
}

export function parseWith(proj4: typeof Proj4, text: string): Projection | undefined {
  try {
    // A datum grid is never loaded, and makes no difference to the projection itself.
    return new proj4.Proj(text.replace(/\+nadgrids=\S+/, ''));
  } catch {
    return undefined;
  }
}

export function fileSystemOf(system: EpsgSystem): FileSystem {
  const axes = /\+axis=(\w\w)/.exec(system.definition)?.[1] ?? 'en';
  return { crs: systemCrs(system), unitLength: system.unitLength, axes };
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
