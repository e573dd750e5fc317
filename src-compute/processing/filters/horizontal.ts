import { EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import { cellSize, columnsAround } from '../../../src-common/data/lattice';
import { FILL_TENSION, checkFilterable } from './extend';
import { fillBlanks } from './fill';
import { rowWidth } from './radial-filter';
import { radiusOf } from './vertical';

/** Cells used on each side by the widest central difference. */
const REACH = 4;

/** The slope per cell at `line[i]`, by the highest order that its known neighbours allow. */
function slopeAt(line: Float64Array, i: number): number {
  const a = line[i + 1] - line[i - 1];
  if (Number.isNaN(a)) {
    const side = Number.isNaN(line[i + 1]) ? -1 : 1;
    const [near, far] = [line[i + side] - line[i], line[i + 2 * side] - line[i]];
    return side * (Number.isNaN(far) ? near : 2 * near - far / 2);
  }
  const b = line[i + 2] - line[i - 2];
  if (Number.isNaN(b)) return a / 2;
  const c = line[i + 3] - line[i - 3];
  if (Number.isNaN(c)) return (8 * a - b) / 12;
  const d = line[i + 4] - line[i - 4];
  return Number.isNaN(d) ? (45 * a - 9 * b + c) / 60 : (672 * a - 168 * b + 32 * c - 3 * d) / 840;
}

/** Carries a column of a global grid on over each pole that it reaches, down the opposite meridian. */
function crossPoles(line: Float64Array, grid: Grid, values: Float64Array, column: number): void {
  const { nx, ny, y0, dy } = grid.lattice;
  const around = columnsAround(grid);
  if (!around || around % 2) return;
  const opposite = (column + around / 2) % around;
  for (let k = 0; k < 2 * REACH; k++) {
    const [row, pole] = k < REACH ? [k - REACH, -90] : [ny + k - REACH, 90];
    const place = (2 * (pole - y0)) / dy - row;
    const mirrored = Math.round(place);
    const found = Math.abs(place - mirrored) < 0.01 && mirrored >= 0 && mirrored < ny;
    line[row + REACH] = found ? values[mirrored * nx + opposite] : NaN;
  }
}

function slopesOf(grid: Grid, values: Float64Array, axis: 'east' | 'north'): Float64Array {
  const { nx, ny } = grid.lattice;
  const east = axis === 'east';
  const [lines, count, lineStep, step] = east ? [ny, nx, nx, 1] : [nx, ny, 1, nx];
  const around = east ? columnsAround(grid) : undefined;
  const line = new Float64Array(count + 2 * REACH).fill(NaN);
  const slopes = new Float64Array(values.length);
  for (let k = 0; k < lines; k++) {
    const start = k * lineStep;
    for (let i = 0; i < count; i++) line[i + REACH] = values[start + i * step];
    if (!east) crossPoles(line, grid, values, k);
    for (let i = 0; around && i < REACH; i++) {
      line[i] = line[i + around];
      line[count + REACH + i] = line[count + REACH + i - around];
    }
    for (let i = 0; i < count; i++) slopes[start + i * step] = slopeAt(line, i + REACH);
  }
  return slopes;
}

/** A row within this many degrees of a pole lies on it. */
const POLE = 1e-4;

/** On a pole of a global grid, east is the way north along the meridian a quarter turn off. */
function turnAtPoles(east: Float64Array, grid: Grid): void {
  const { nx, ny, y0, dy } = grid.lattice;
  const around = columnsAround(grid);
  const poles = [0, ny - 1].filter((row) => Math.abs(y0 + row * dy) > 90 - POLE);
  if (!around || poles.length === 0) return;
  const north = horizontalDerivative(grid, 'north');
  for (const row of poles) {
    const turn = Math.round(around * (row ? 0.75 : 0.25));
    for (let column = 0; column < nx; column++) {
      const slope = north[row * nx + ((column + turn) % around)];
      if (!Number.isNaN(slope + east[row * nx + column])) east[row * nx + column] = slope;
    }
  }
}

/** The derivative towards the east or the north, per metre at the grid's height. */
export function horizontalDerivative(grid: Grid, axis: 'east' | 'north'): Float64Array {
  checkFilterable(grid);
  const { values, lattice } = grid;
  const { nx, ny, y0, dy } = lattice;
  const slopes = slopesOf(grid, values, axis);
  const geographic = grid.crs.kind === 'geographic';
  const lift = geographic ? radiusOf(grid) / EARTH_RADIUS : 1;
  let ofFilled: Float64Array | undefined;
  // A cell with no known neighbour along the axis takes its slope from the filled grid.
  const slopeOf = (cell: number): number =>
    Number.isNaN(slopes[cell])
      ? (ofFilled ??= slopesOf(grid, fillBlanks(values, lattice, FILL_TENSION), axis))[cell]
      : slopes[cell];
  const derivative = values.slice();
  for (let row = 0; row < ny; row++) {
    // A pole has no width, so it takes the eastward slope of the row beside it.
    const onPole = axis === 'east' && geographic && Math.abs(y0 + row * dy) > 90 - POLE;
    const from = onPole ? (row ? row - 1 : 1) : row;
    const length = lift * (axis === 'east' ? rowWidth(grid, from, 90) : cellSize(grid).height);
    for (let column = 0; column < nx; column++) {
      if (Number.isNaN(values[row * nx + column])) continue;
      derivative[row * nx + column] = slopeOf(from * nx + column) / length;
    }
  }
  if (axis === 'east' && geographic) turnAtPoles(derivative, grid);
  return derivative;
}
