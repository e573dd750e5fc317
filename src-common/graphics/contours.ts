import { tickStep } from 'd3-array';
import type { Grid } from '../data/grid';
import type { ColourScale } from './colour-scale';
import { formatToStep } from './ticks';

export interface Contour {
  /** In SI: a whole multiple of the interval. */
  level: number;
  /** Drawn heavier, and labelled first. */
  major: boolean;
  /** x, y pairs. A closed line ends on its first point. */
  points: Float64Array;
}

/** Work that can be paused between its steps. */
type Steps<Result> = Generator<void, Result>;

const USUAL_LEVELS = 12;

/** More than this across the colour scale would be solid ink. */
export const MAX_LEVELS = 200;

/** Contours are clutter once they cross a line across the grid more often than this. */
const MAX_CROSSINGS = 60;

/** The interval (SI): the one chosen, or a multiple of it if that is far too fine, or a round one. */
export function contourInterval({ min, max, unit }: ColourScale, chosen?: number): number {
  if (chosen && chosen > 0) return chosen * Math.ceil((max - min) / chosen / MAX_LEVELS);
  const { factor } = unit;
  return tickStep(min / factor, max / factor, USUAL_LEVELS) * factor;
}

/** A level as a number in the unit of the scale's legend. */
export function contourLabel(level: number, interval: number, scale: ColourScale): string {
  const { factor } = scale.unit;
  return formatToStep(level / factor, interval / factor);
}

/** Whether the grid is smooth enough for contours at this interval to be legible. */
export function suitsContours({ lattice: { nx, ny }, values }: Grid, interval: number): boolean {
  const rows = Math.min(ny, 24);
  let travel = 0;
  for (let k = 0; k < rows; k++) {
    const start = Math.floor(((k + 0.5) * ny) / rows) * nx;
    for (let i = start + 1; i < start + nx; i++) travel += Math.abs(values[i] - values[i - 1]) || 0;
  }
  return travel / rows / interval <= MAX_CROSSINGS;
}

/**
 * Marching squares for every level in one pass. For each level, the cell edge at which a line
 * leaves a square, by the edge at which it enters; higher ground is on its left. Edge `2 n` runs
 * east from node `n`, and `2 n + 1` north. (d3-contour would close lines round blanks and borders.)
 */
function* linkEdges(
  { lattice, values }: Grid,
  interval: number,
): Steps<Map<number, Map<number, number>>> {
  const { nx, ny } = lattice;
  const bands = new Float64Array(values.length);
  for (let n = 0; n < bands.length; n++) bands[n] = Math.floor(values[n] / interval);
  const levels = new Map<number, Map<number, number>>();
  for (let j = 0; j < ny - 1; j++) {
    yield;
    for (let n = j * nx; n < (j + 1) * nx - 1; n++) {
      const a = bands[n];
      if (Number.isNaN(a)) continue;
      if (a === bands[n + 1] && a === bands[n + nx] && a === bands[n + nx + 1]) continue;
      const corners = [a, bands[n + 1], bands[n + nx + 1], bands[n + nx]];
      const [low, high] = [Math.min(...corners), Math.max(...corners)];
      if (!(high - low <= MAX_LEVELS)) continue;
      const edges = [2 * n, 2 * n + 3, 2 * (n + nx), 2 * n + 1];
      const middle = (values[n] + values[n + 1] + values[n + nx] + values[n + nx + 1]) / 4;
      for (let level = low + 1; level <= high; level++) {
        const links = levels.get(level) ?? new Map<number, number>();
        levels.set(level, links);
        // At a saddle, the middle decides which pair of corners is joined.
        const turn = middle >= level * interval ? 1 : 3;
        for (let side = 0; side < 4; side++) {
          if (corners[side] < level || corners[(side + 1) % 4] >= level) continue;
          let exit = (side + turn) % 4;
          while (corners[exit] >= level || corners[(exit + 1) % 4] < level)
            exit = (exit + turn) % 4;
          links.set(edges[side], edges[exit]);
        }
      }
    }
  }
  return levels;
}

function chainEdges(links: Map<number, number>): number[][] {
  const entered = new Set(links.values());
  const starts = [...links.keys()];
  const chains: number[][] = [];
  for (const start of [...starts.filter((edge) => !entered.has(edge)), ...starts]) {
    if (!links.has(start)) continue;
    const chain: number[] = [];
    for (let edge: number | undefined = start; edge !== undefined;) {
      chain.push(edge);
      const next = links.get(edge);
      links.delete(edge);
      edge = next;
    }
    chains.push(chain);
  }
  return chains;
}

function pointsOn({ lattice, values }: Grid, chain: number[], level: number): Float64Array {
  const { nx, x0, y0, dx, dy } = lattice;
  const points = new Float64Array(2 * chain.length);
  chain.forEach((edge, k) => {
    const [node, north] = [edge >> 1, edge & 1];
    const share = (level - values[node]) / (values[node + (north ? nx : 1)] - values[node]);
    points[2 * k] = x0 + ((node % nx) + (north ? 0 : share)) * dx;
    points[2 * k + 1] = y0 + (Math.floor(node / nx) + (north ? share : 0)) * dy;
  });
  return points;
}

/** Lines at every multiple of `interval`, in the grid's coordinates. They stop at blanks. */
export function* traceContours(grid: Grid, interval: number): Steps<Contour[]> {
  const leadingDigit = interval.toExponential(3)[0];
  const majorEvery = leadingDigit === '5' ? 2 : 5;
  const contours: Contour[] = [];
  for (const [multiple, links] of yield* linkEdges(grid, interval)) {
    const [level, major] = [multiple * interval, multiple % majorEvery === 0];
    for (const chain of chainEdges(links)) {
      contours.push({ level, major, points: pointsOn(grid, chain, level) });
    }
    yield;
  }
  return contours;
}

/** `traceContours` without a pause. */
export function findContours(grid: Grid, interval: number): Contour[] {
  const steps = traceContours(grid, interval);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** False at the data's own ends, where a plateau such as a basin's rim would scribble. */
export function isInnerLevel({ min, max, clipped }: ColourScale, level: number): boolean {
  return (clipped[0] || level > min) && (clipped[1] || level < max);
}
