import { longitudeNear } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Frame,
  cellCentres,
  centreRegion,
  columnsAround,
} from '../../../src-common/data/lattice';
import { type Transform, transformBetween } from '../../../src-common/data/projection';
import { quantilesOf } from '../../../src-common/data/statistics';
import { fillBlanks } from '../filters/fill';
import { type Interpolation, samplerOf } from './interpolate';

/** Cells that grow by less than this factor are interpolated without smoothing. */
const COARSER = 1.2;

/** Lobes of the Lanczos window on each side. */
const LOBES = 4;

/** Widens the window so that its gain has died away, not merely halved, at two new cells. */
const WIDENING = 1.3;

/** The smoothed copy keeps this many samples for each new cell, enough for cubic interpolation. */
const SAMPLES_PER_CELL = 3;

const sinc = (t: number): number => (t ? Math.sin(Math.PI * t) / (Math.PI * t) : 1);

interface Taps {
  cells: Int32Array;
  weights: Float64Array;
}

/** Low-pass weights about a fractional cell, adjusted to keep ramps exact where an edge cuts them. */
function tapsAt(centre: number, ratio: number, count: number, around?: number): Taps {
  const scale = WIDENING * ratio;
  let [first, last] = [Math.ceil(centre - LOBES * scale), Math.floor(centre + LOBES * scale)];
  if (!around) [first, last] = [Math.max(first, 0), Math.min(last, count - 1)];
  const offsets = new Float64Array(last - first + 1).map((_, k) => (first + k - centre) / scale);
  const raw = offsets.map((t) => sinc(t) * sinc(t / LOBES));
  const moment = (weights: Float64Array, power: number): number =>
    weights.reduce((sum, weight, k) => sum + weight * offsets[k] ** power, 0);
  const bell = offsets.map((t) => Math.exp(-t * t));
  const bellMean = moment(bell, 1) / moment(bell, 0);
  const tilt = bell.map((weight, k) => weight * (offsets[k] - bellMean));
  const [lean, total] = [moment(raw, 1) / moment(tilt, 1), moment(raw, 0)];
  const period = around ?? count;
  return {
    cells: Int32Array.from(offsets, (_, k) => (((first + k) % period) + period) % period),
    weights: raw.map((weight, k) => (weight - lean * tilt[k]) / total),
  };
}

/** The taps for a smoothed axis over the same span, and its spacing in old cells. */
function smoothAxis(count: number, ratio: number, around?: number): { taps: Taps[]; step: number } {
  if (ratio < COARSER || count < 2) {
    const same = (cell: number): Taps => ({
      cells: Int32Array.of(cell),
      weights: Float64Array.of(1),
    });
    return { taps: Array.from({ length: count }, (_, cell) => same(cell)), step: 1 };
  }
  const span = around ?? count - 1;
  const steps = Math.ceil(span / Math.max(1, ratio / SAMPLES_PER_CELL));
  const step = span / steps;
  return {
    taps: Array.from({ length: steps + 1 }, (_, k) => tapsAt(k * step, ratio, count, around)),
    step,
  };
}

/** The grid, with blanks filled, less the detail that cells `ratios` times as large cannot hold. */
function withoutDetail(grid: Grid, ratios: number[]): Grid {
  const { lattice } = grid;
  const filled = fillBlanks(grid.values, lattice);
  const across = smoothAxis(lattice.nx, ratios[0], columnsAround(grid));
  const up = smoothAxis(lattice.ny, ratios[1]);
  const [nx, ny] = [across.taps.length, up.taps.length];
  const [values, line] = [new Float64Array(nx * ny), new Float64Array(lattice.nx)];
  up.taps.forEach((rows, row) => {
    line.fill(0);
    rows.weights.forEach((weight, k) => {
      const start = rows.cells[k] * lattice.nx;
      for (let i = 0; i < line.length; i++) line[i] += weight * filled[start + i];
    });
    across.taps.forEach(({ cells, weights }, column) => {
      let sum = 0;
      for (let k = 0; k < cells.length; k++) sum += weights[k] * line[cells[k]];
      values[row * nx + column] = sum;
    });
  });
  const [dx, dy] = [lattice.dx * across.step, lattice.dy * up.step];
  return { ...grid, lattice: { ...lattice, nx, ny, dx, dy }, values };
}

const PROBES_A_SIDE = 9;

/** How many of the grid's columns, and rows, a cell of the frame usually spans. */
function cellRatios(grid: Grid, { lattice }: Frame, back: Transform): number[] {
  const { west, east, south, north } = centreRegion(lattice);
  const [dx, dy] = [(east - west) / PROBES_A_SIDE, (north - south) / PROBES_A_SIDE];
  const probes = cellCentres({
    nx: PROBES_A_SIDE,
    ny: PROBES_A_SIDE,
    x0: west + dx / 2,
    y0: south + dy / 2,
    dx,
    dy,
  });
  return [grid.lattice.dx, grid.lattice.dy].map((size, axis) => {
    const spans = probes.x.map((x, i) => {
      const y = probes.y[i];
      const steps = [back(x + lattice.dx, y), back(x, y + lattice.dy)].map(
        (to) => to[axis] - back(x, y)[axis],
      );
      const longitudes = axis === 0 && grid.crs.kind === 'geographic';
      return (
        Math.hypot(...steps.map((step) => (longitudes ? longitudeNear(step, 0) : step))) / size
      );
    });
    return quantilesOf(spans, [0.5])[0] || 1;
  });
}

/**
 * The grid on another frame, in any coordinate system. Detail too fine for the new cells is
 * removed first so that it cannot alias, unless the nearest value is asked for.
 */
export async function resampleGrid(
  grid: Grid,
  frame: Frame,
  interpolation: Interpolation,
): Promise<Grid> {
  const back = await transformBetween(frame.crs, grid.crs);
  const ratios = cellRatios(grid, frame, back);
  const smooth = interpolation !== 'nearest' && Math.max(...ratios) >= COARSER;
  const sample = samplerOf(smooth ? withoutDetail(grid, ratios) : grid, interpolation);
  const cellValue = samplerOf(grid, 'nearest');
  const { nx, ny, x0, y0, dx, dy } = frame.lattice;
  const values = new Float64Array(nx * ny).map((_, cell) => {
    const [x, y] = back(x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy);
    return smooth && Number.isNaN(cellValue(x, y)) ? NaN : sample(x, y);
  });
  return { ...grid, crs: frame.crs, lattice: frame.lattice, values };
}
