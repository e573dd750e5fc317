import { DEGREE, EARTH_RADIUS, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Frame,
  cellSize,
  centreRegion,
  columnsAround,
} from '../../../src-common/data/lattice';
import { fastLength } from '../../numerics/fft';
import { type PolarPlane, polarPlane, poleOf } from '../editing/polar';
import { FILL_TENSION, checkFilterable, extend } from './extend';
import { fillBlanks } from './fill';
import { type Response, fourierFilter } from './fourier-filter';
import { harmonicFilter } from './harmonic-filter';

/** Beyond this latitude, Fourier filters take the cells as no narrower. */
export const POLAR_LATITUDE = 85;

/** In degrees. A global grid with finer rows is filtered as a regional one, without harmonics. */
const FINEST_HARMONIC_ROW = 0.1;

/** The cell width in metres at a row; rows beyond the frame take that of its edge. */
export function rowWidth({ crs, lattice }: Frame, row: number, polar = POLAR_LATITUDE): number {
  const { ny, y0, dx, dy } = lattice;
  if (crs.kind !== 'geographic') return dx;
  const latitude = Math.abs(y0 + Math.min(Math.max(row, 0), ny - 1) * dy);
  return dx * METRES_PER_DEGREE * Math.cos(Math.min(latitude, polar) * DEGREE);
}

/** Whether the frame reaches latitudes at which no way of filtering it holds. */
export function isTooPolar({ crs, lattice }: Frame): boolean {
  const region = centreRegion(lattice);
  if (crs.kind !== 'geographic' || usesHarmonics({ crs, lattice }) || poleOf(crs, region))
    return false;
  return Math.max(-region.south, region.north) > POLAR_LATITUDE;
}

function usesHarmonics(frame: Frame): boolean {
  return columnsAround(frame) !== undefined && frame.lattice.dy >= FINEST_HARMONIC_ROW;
}

/** The wavenumber of a spherical-harmonic degree at sea level, by Jeans's relation. */
function degreeWavenumber(degree: number): number {
  return (degree + 0.5) / EARTH_RADIUS;
}

/** Small grids are padded to twice their size, and large ones by no less than a quarter. */
export function padsFor(count: number): [before: number, after: number] {
  const added = fastLength(count + Math.max(32, Math.min(count, 400), count / 4)) - count;
  return [added >> 1, added - (added >> 1)];
}

function filterGlobe(grid: Grid, response: Response): Float64Array {
  const { south, north } = centreRegion(grid.lattice);
  const rowsIn = (gap: number): number => Math.max(0, Math.floor(gap / grid.lattice.dy + 1e-3));
  const globe = extend(grid, {
    west: 0,
    east: 0,
    south: rowsIn(south + 90),
    north: rowsIn(90 - north),
  });
  const gainOf = (degree: number): number => response(degreeWavenumber(degree));
  return globe.restore(harmonicFilter(globe.values, globe.lattice, gainOf), gainOf(0));
}

/** A polar grid with more rows than this is not refined on the plane, to bound the memory. */
const MAX_REFINED_ROWS = 300;

function filterCap(grid: Grid, plane: PolarPlane, response: Response): Float64Array {
  const flat = plane.flatten(grid);
  const values = fillBlanks(flat.values, flat.lattice, FILL_TENSION);
  const filtered = plane.restore(radialFilter({ ...flat, values }, response));
  return filtered.map((value, i) => (Number.isNaN(grid.values[i]) ? NaN : value));
}

/**
 * The grid's values with each wavelength multiplied by its response, in any direction alike.
 * Blanks stay blank. The trend across the grid counts as the longest wavelength there is.
 */
export function radialFilter(grid: Grid, response: Response): Float64Array {
  checkFilterable(grid);
  if (usesHarmonics(grid)) return filterGlobe(grid, response);
  const plane = polarPlane(grid, grid.lattice.ny > MAX_REFINED_ROWS ? 1 : 2);
  if (plane) return filterCap(grid, plane, response);
  const [west, east] = columnsAround(grid) ? [0, 0] : padsFor(grid.lattice.nx);
  const [south, north] = padsFor(grid.lattice.ny);
  const padded = extend(grid, { west, east, south, north });
  const widths = new Float64Array(padded.lattice.ny).map((_, row) => rowWidth(grid, row - south));
  const filtered = fourierFilter(padded.values, widths, cellSize(grid).height, response);
  return padded.restore(
    filtered,
    response(grid.crs.kind === 'geographic' ? degreeWavenumber(0) : 0),
  );
}
