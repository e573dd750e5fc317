import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Frame, Region } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import type { Spacing } from '../../../src-common/data/parameter';
import { formatMeasure } from '../../../src-common/data/units';

/** Coordinates that miss a node by less than this share of a cell lie on it. */
export const ON_NODE = 1e-4;

const tidy = (value: number): number => Number(value.toPrecision(13)) + 0;

/** The region with its east edge beyond its west: 170..-170 becomes 170..190, and 350..10, -10..10. */
export function orderedRegion(region: Region, crs: Crs): Region {
  const { west, east, south, north } = region;
  if (crs.kind === 'geographic' && (south < -90 || north > 90)) {
    throw new InputError(
      `The region's latitudes ${south} and ${north} must lie within ±90°; give west/east/south/north in degrees.`,
      'region',
    );
  }
  if (west < east) return region;
  if (crs.kind !== 'geographic' || west === east) {
    throw new InputError(
      `The region's west edge (${west}) must be below its east edge (${east}).`,
      'region',
    );
  }
  return west > 180 ? { ...region, west: west - 360 } : { ...region, east: east + 360 };
}

export function formatSpacing({ value, unit }: Spacing): string {
  return formatMeasure(value, unit === 'm' ? 'length' : 'angle');
}

/** A spacing in metres; degrees are taken along a great circle. */
export function spacingInMetres({ value, unit }: Spacing, crs: Crs, parameter: string): number {
  if (unit === 'm') return value;
  if (crs.kind === 'geographic') return value * METRES_PER_DEGREE;
  throw new InputError(
    `The data are in metres, so ${value}° has no meaning; give a length.`,
    parameter,
  );
}

/** A round spacing near a length, in the system's own unit. */
export function roundSpacing(metres: number, crs: Crs): Spacing {
  const unit = crs.kind === 'geographic' ? 'deg' : 'm';
  const exact = unit === 'm' ? metres : metres / METRES_PER_DEGREE;
  const power = 10 ** Math.floor(Math.log10(exact));
  const miss = (step: number): number => Math.abs(Math.log((step * power) / exact));
  const [step] = [1, 2, 2.5, 5, 10].sort((a, b) => miss(a) - miss(b));
  return { value: tidy(step * power), unit };
}

export interface FrameRequest {
  crs: Crs;
  region: Region;
  /** Metres on geographic data give cells that are square at the middle latitude. */
  spacing: Spacing;
  /**
   * `corner` puts the first node on the region's south-west corner and covers the rest. The others
   * put nodes on multiples of the spacing: all those `inside` the region, or enough to `cover` it.
   */
  fit: 'corner' | 'inside' | 'cover';
  mostCells?: number;
  /** The tool parameter that gave the spacing. */
  parameter?: string;
}

function fitAxis(
  low: number,
  high: number,
  step: number,
  fit: FrameRequest['fit'],
): [start: number, count: number] {
  if (fit === 'corner') return [low, Math.ceil((high - low) / step - ON_NODE) + 1];
  const down = (at: number): number => Math.floor(at / step + ON_NODE);
  const up = (at: number): number => Math.ceil(at / step - ON_NODE);
  const [first, last] = fit === 'cover' ? [down(low), up(high)] : [up(low), down(high)];
  return [tidy(first * step), last - first + 1];
}

/** The lattice for a region. One that is too large is refused before anything is allocated. */
export function frameOver(request: FrameRequest): Frame {
  const { crs, spacing, fit, mostCells = LIMITS.madeGridCells, parameter = 'spacing' } = request;
  const { west, east, south, north } = orderedRegion(request.region, crs);
  const geographic = crs.kind === 'geographic';
  const metres = spacingInMetres(spacing, crs, parameter);
  const converted = geographic && spacing.unit === 'm';
  const dy = converted ? metres / METRES_PER_DEGREE : spacing.value;
  let dx = converted ? dy / Math.cos(((south + north) / 2) * DEGREE) : dy;
  const closes = geographic && east - west > 360 - dx;
  if (closes) dx = 360 / Math.max(1, Math.round(360 / dx));
  const [x0, columns] = fitAxis(west, east, dx, closes && converted ? 'corner' : fit);
  const nx = closes ? Math.min(columns, Math.round(360 / dx) + 1) : columns;
  let [y0, ny] = fitAxis(south, north, dy, fit);
  // A pole that is to be covered gets a row of its own.
  if (geographic && fit === 'cover' && (south === -90 || north === 90)) {
    ny = fitAxis(south, north, dy, 'corner')[1];
    y0 = south === -90 ? -90 : tidy(90 - (ny - 1) * dy);
  }
  if (geographic && y0 < -90 - ON_NODE * dy) [y0, ny] = [y0 + dy, ny - 1];
  if (geographic && y0 + (ny - 1 - ON_NODE) * dy > 90) ny--;

  const makes = `A spacing of ${formatSpacing(spacing)} makes a grid of ${nx} × ${ny} cells`;
  if (nx * ny > mostCells) {
    const hint = converted && metres < 10 ? `; for degrees, write ${spacing.value}deg` : '';
    throw new InputError(
      `${makes}, above the limit of ${mostCells / 1e6} million; use a wider spacing or a smaller region${hint}.`,
      parameter,
    );
  }
  if (Math.min(nx, ny) < (fit === 'inside' ? 2 : 1))
    throw new InputError(`${makes}; use a finer spacing.`, parameter);
  return { crs, lattice: { nx, ny, x0, y0, dx, dy } };
}
