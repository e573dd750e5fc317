/** A grid's contours as a dataset of lines, for the contour tool and for vector files. */
import { type Spread, measureSpread } from './colour-scale';
import { findContours } from './contours';
import { InputError } from '../data/errors';
import type { Grid } from '../data/grid';
import { columnsAround } from '../data/lattice';
import { LIMITS, formatCount } from '../data/limits';
import type { Overlay, Shape } from '../data/overlay';
import { formatMeasure, standardUnit } from '../data/units';

type Warn = (sentence: string) => void;

/** Refuses a grid that has no contours at any interval. */
export function requireRelief(grid: Grid): Spread {
  const spread = measureSpread(grid.values, undefined, grid.quantity);
  if (spread && spread.least < spread.greatest) return spread;
  throw new InputError(
    `"${grid.name}" is ${spread ? 'the same' : 'blank'} everywhere, so it has no contours; choose another grid.`,
  );
}

/** A grid that goes round the Earth gets its first column again, so that lines cross the seam. */
function closedRound(grid: Grid): Grid {
  const { nx, ny } = grid.lattice;
  if (columnsAround(grid) !== nx) return grid;
  const values = new Float64Array((nx + 1) * ny);
  for (let row = 0; row < ny; row++) {
    values.set(grid.values.subarray(row * nx, (row + 1) * nx), row * (nx + 1));
    values[row * (nx + 1) + nx] = grid.values[row * nx];
  }
  return { ...grid, lattice: { ...grid.lattice, nx: nx + 1 }, values };
}

/** Each line through a square of four nodes crosses two of its sides. */
function countSegments({ lattice: { nx }, values }: Grid, interval: number): number {
  const between = (a: number, b: number): number =>
    Math.abs(Math.floor(values[a] / interval) - Math.floor(values[b] / interval));
  let crossings = 0;
  for (let n = 0; n + nx + 1 < values.length; n++) {
    if ((n + 1) % nx === 0) continue;
    const far = n + nx + 1;
    crossings +=
      between(n, n + 1) + between(n + 1, far) + between(far, n + nx) + between(n + nx, n) || 0;
  }
  return crossings / 2;
}

/** A line through a node that lies exactly at its level has that point twice. */
function withoutRepeats(points: Float64Array): Float64Array {
  return points.filter((_, i) => {
    const at = i - (i % 2);
    return points[at] !== points[at - 2] || points[at + 1] !== points[at - 1];
  });
}

/** Lines at each multiple of `interval` (SI), lowest first. Their `level` is in their `unit`. */
export function contourOverlay(whole: Grid, interval: number, warn: Warn): Overlay {
  const grid = closedRound(whole);
  const vertices = countSegments(grid, interval);
  if (!(vertices <= LIMITS.vertices)) {
    throw new InputError(
      `Contours every ${formatMeasure(interval, grid.quantity)} would have ${formatCount(vertices)} vertices, ` +
        `above the limit of ${formatCount(LIMITS.vertices)}; use a wider interval, or smooth the grid.`,
    );
  }
  const { factor, symbol } = standardUnit(grid.quantity);
  const lines = findContours(grid, interval);
  if (lines.reduce((sum, { points }) => sum + points.length / 2 - 1, 0) < vertices) {
    warn(
      'Contours are left out of cells that hundreds of them would cross; use a wider interval, or remove the spikes.',
    );
  }
  const shapes = lines
    .sort((a, b) => a.level - b.level)
    .map(({ level, major, points }): Shape => ({
      type: 'line',
      parts: [withoutRepeats(points)],
      properties: {
        level: Number((level / factor).toPrecision(12)),
        unit: grid.unit ?? symbol,
        major,
      },
    }))
    .filter(({ parts }) => parts[0].length >= 4);
  return { kind: 'overlay', name: `${grid.name} contours`, crs: grid.crs, shapes };
}

/** As `contourOverlay`, where a grid without a line is the user's mistake. */
export function requireContours(grid: Grid, interval: number, warn: Warn): Overlay {
  const overlay = contourOverlay(grid, interval, warn);
  if (overlay.shapes.length > 0) return overlay;
  throw new InputError(
    `"${grid.name}" has no contours at an interval of ${formatMeasure(interval, grid.quantity)}; use one that suits its range.`,
  );
}
