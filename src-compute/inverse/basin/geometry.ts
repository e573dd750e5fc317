/** The cells of a basin's lattice as columns in space. */
import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import type { Columns } from '../../forward/basin/columns';
import type { FillCells } from './margins';
import type { BasinSite } from './problem';

/** A profile's cells reach this many of its lengths to each side. */
const STRIKE = 300;

/** On the sphere, positions on the azimuthal equidistant plane about the site's origin. */
export function onTruePlane<P extends Positions>({ latitude }: BasinSite, places: P): P {
  if (latitude === undefined) return places;
  const [sin, cos] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  const [x, y] = [places.x.slice(), places.y.slice()];
  for (let i = 0; i < x.length; i++) {
    const [turn, own] = [x[i] / (EARTH_RADIUS * cos), latitude * DEGREE + y[i] / EARTH_RADIUS];
    const east = Math.cos(own) * Math.sin(turn);
    const north = cos * Math.sin(own) - sin * Math.cos(own) * Math.cos(turn);
    const chord = Math.hypot(east, north);
    const scale = chord && (EARTH_RADIUS * Math.asin(chord)) / chord;
    [x[i], y[i]] = [scale * east, scale * north];
  }
  return { ...places, x, y };
}

/** Each cell's width on the ground. */
export function cellWidths(
  { lattice, latitude }: BasinSite,
  { y }: Pick<FillCells, 'y'>,
): Float64Array {
  if (latitude === undefined) return y.map(() => lattice.dx);
  const middle = latitude * DEGREE;
  return y.map(
    (north) => (lattice.dx * Math.cos(middle + north / EARTH_RADIUS)) / Math.cos(middle),
  );
}

/** Cells at the lattice's edge go on outwards for its own size, since a basin may not end there. */
export function fillColumns(site: BasinSite, fill: Pick<FillCells, 'cells' | 'x' | 'y'>): Columns {
  const { nx, ny, dx, dy } = site.lattice;
  const reach = Math.max(nx * dx, ny * dy);
  const outwards = (place: number, count: number): number =>
    (reach * (+(place === count - 1) - +(place === 0))) / 2;
  const east = Float64Array.from(fill.cells, (cell) => outwards(cell % nx, nx));
  const north = Float64Array.from(fill.cells, (cell) => outwards(Math.floor(cell / nx), ny));
  const { x, y } = onTruePlane(site, fill);
  return {
    x: x.map((centre, j) => centre + east[j]),
    y: y.map((centre, j) => centre + north[j]),
    halfWidth: cellWidths(site, fill).map((width, j) => width / 2 + Math.abs(east[j])),
    halfLength: north.map((shift) => (ny === 1 ? STRIKE * reach : dy / 2 + Math.abs(shift))),
    top: Float64Array.from(fill.cells, (cell) => site.ground[cell]),
    curvature: site.latitude === undefined ? 0 : 1 / EARTH_RADIUS,
  };
}

/** The cells round a point, with their bilinear weights. */
export function cellsAround(
  { nx, ny, x0, y0, dx, dy }: Lattice,
  x: number,
  y: number,
): [cell: number, weight: number][] {
  const [across, up] = [
    [(x - x0) / dx, nx],
    [(y - y0) / dy, ny],
  ].map(([at, count]) => {
    const held = Math.min(Math.max(at, 0), count - 1);
    return [
      [Math.floor(held), 1 - (held % 1)],
      [Math.ceil(held), held % 1],
    ];
  });
  return up.flatMap(([row, v]) =>
    across.map(([column, u]): [number, number] => [row * nx + column, u * v]),
  );
}

/** Values of the fill's cells on the whole lattice, with zero on outcrop. */
export function onLattice(
  { nx, ny }: Lattice,
  { cells }: FillCells,
  values: Float64Array,
): Float64Array {
  const all = new Float64Array(nx * ny);
  cells.forEach((cell, j) => (all[cell] = values[j]));
  return all;
}
