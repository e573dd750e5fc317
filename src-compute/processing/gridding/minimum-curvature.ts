import { DEGREE } from '../../../src-common/data/constants';
import { longitudeNear } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Frame, columnsAround } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { fitPolynomial } from '../../numerics/polynomial';
import { ON_NODE } from '../editing/frames';
import { polarPlane } from '../editing/polar';
import { Breaks } from './breaks';
import { type PlateSolution, solvePlate } from './plate';
import { type Points, blockMeans, inCells } from './points';

export interface CurvatureOptions {
  /** From 0, the smoothest surface, to 1, which has no peak away from the data. Default 0. */
  tension?: number;
  /** Lines across which the surface may step. A piece that they cut off from all points is blank. */
  faults?: Positions[];
  /** Told how far the iterations have come, from 0 to 1. */
  progress?: (fraction: number) => void;
}

/**
 * Holds the surface to the data, yet gives way when neighbouring cells disagree at almost
 * one place, where an exact fit would throw up a spike.
 */
const STIFFNESS = 200;

/** The last iteration moves no node by more than this share of the data's spread about a plane. */
const TOLERANCE = 1e-3;

/** Cells added on each side, so that points just outside the region still shape its edge. */
const MARGIN = 4;

/** Cells near a pole count as no narrower than this, in heights, or the equations turn stiff. */
const MIN_ASPECT = 0.1;

/** Repeats the points one turn east and west. */
function repeatAround({ x, y, values }: Points, around: number): Points {
  const thrice = (field: Float64Array, step: number): Float64Array =>
    Float64Array.from(
      { length: 3 * x.length },
      (_, i) => field[Math.floor(i / 3)] + step * ((i % 3) - 1),
    );
  return { x: thrice(x, around), y: thrice(y, 0), values: thrice(values, 0) };
}

type Plane = (column: number, row: number) => number;

/** Nodes enough to tell a surface's usual slope. */
const DIP_SAMPLES = 10_007;

/** The plane with a surface's median slopes, which its few steps do not sway. */
function usualDip(values: Float64Array, nx: number): Plane {
  const nodes = Array.from({ length: DIP_SAMPLES }, (_, k) =>
    Math.floor((k * (values.length - nx)) / DIP_SAMPLES),
  );
  const [east, north] = [1, nx].map((step) =>
    median(nodes.map((node) => values[node + step] - values[node])),
  );
  const tilt: Plane = (column, row) => east * column + north * row;
  const level = median(nodes.map((node) => values[node] - tilt(node % nx, Math.floor(node / nx))));
  return (column, row) => level + tilt(column, row);
}

/** The faults on a frame with `margin` more columns and rows on each side. */
export function breaksOn(faults: Positions[], frame: Frame, [side, top] = [0, 0]): Breaks {
  const { nx, ny, x0, y0, dx, dy } = frame.lattice;
  const geographic = frame.crs.kind === 'geographic';
  const traces = faults.flatMap(({ x, y }) => {
    let before = x0 + (nx * dx) / 2;
    const run = geographic ? x.map((longitude) => (before = longitudeNear(longitude, before))) : x;
    return (geographic ? [-360, 0, 360] : [0]).map((turn) => ({
      x: run.map((east) => (east + turn - x0) / dx + side),
      y: y.map((north) => (north - y0) / dy + top),
    }));
  });
  return new Breaks(traces, { nx: nx + 2 * side, ny: ny + 2 * top });
}

/**
 * The surface of least curvature through scattered points, at the frame's cell centres.
 * Points are in the frame's coordinates. Those that share a cell are averaged, position and all.
 */
export function minimumCurvature(
  points: Points,
  frame: Frame,
  { tension = 0, faults = [], progress }: CurvatureOptions = {},
): PlateSolution {
  const polar = polarPlane(frame);
  if (polar) {
    const flat = minimumCurvature({ ...points, ...polar.project(points) }, polar.frame, {
      tension,
      faults: faults.map((trace) => polar.project(trace)),
      progress,
    });
    return { ...flat, values: polar.restore(flat.values) };
  }
  const { nx, ny, y0, dx, dy } = frame.lattice;
  const around = columnsAround(frame);
  // Round the Earth the two ends overlap by a quarter of a turn, and are blended.
  const side = around ? Math.ceil(around / 8) : MARGIN;
  const size = { nx: nx + 2 * side, ny: ny + 2 * MARGIN };
  const once = inCells(points, frame);
  const all = around ? repeatAround(once, around) : once;
  const cells = { x: all.x.map((x) => x + side), y: all.y.map((y) => y + MARGIN) };
  const breaks = faults.length > 0 ? breaksOn(faults, frame, [side, MARGIN]) : undefined;
  const [columns, rows, means] = blockMeans(breaks?.nodesOf(cells) ?? cells, size, [
    cells.x,
    cells.y,
    all.values,
  ]);
  if (means.length === 0) throw new InputError('No station lies in the region to be gridded.');

  const aspect = (row: number): number =>
    frame.crs.kind === 'geographic'
      ? (dx / dy) * Math.max(Math.cos((y0 + (row - MARGIN) * dy) * DEGREE), MIN_ASPECT)
      : dx / dy;
  const solveAbout = (plane: Plane): PlateSolution => {
    const rest = means.map((value, i) => value - plane(columns[i], rows[i]));
    const tolerance = TOLERANCE * statisticsOf(rest).rms;
    const solution = solvePlate(
      { ...size, aspect, tension, breaks },
      { columns, rows, values: rest, stiffness: STIFFNESS },
      tolerance,
      (change) =>
        progress?.(
          Math.min(1, Math.max(0, 1 + Math.log(change / tolerance) / Math.log(TOLERANCE))),
        ),
    );
    const { values } = solution;
    for (let node = 0; node < values.length; node++)
      values[node] += plane(node % size.nx, Math.floor(node / size.nx));
    return solution;
  };
  let solution = solveAbout(fitPolynomial({ x: columns, y: rows }, means, around ? 0 : 1));
  // Steps tilt the plane through the points, and tension would draw each block towards that tilt.
  if (breaks && tension > 0 && !around) solution = solveAbout(usualDip(solution.values, size.nx));
  breaks?.reachedFrom({ x: columns, y: rows }).forEach((reached, node) => {
    if (!reached) solution.values[node] = NaN;
  });

  const at = (column: number, row: number): number =>
    solution.values[(row + MARGIN) * size.nx + column + side];
  const blended = (column: number, row: number, turn: number): number => {
    const fromSeam = 2 * column < turn ? column : column - turn;
    if (Math.abs(fromSeam) >= side) return at(column, row);
    const share = (1 + Math.sin((Math.PI * fromSeam) / (2 * side))) / 2;
    return share * at(fromSeam, row) + (1 - share) * at(fromSeam + turn, row);
  };
  const values = new Float64Array(nx * ny);
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      values[row * nx + column] = around ? blended(column % around, row, around) : at(column, row);
    }
    const line = values.subarray(row * nx, (row + 1) * nx);
    const onPole = frame.crs.kind === 'geographic' && Math.abs(y0 + row * dy) > 90 - ON_NODE * dy;
    if (onPole) line.fill(statisticsOf(line).mean);
  }
  return { ...solution, values };
}
