import { type Frame, columnsAround, edgeRegion } from '../../../src-common/data/lattice';
import { moveRun } from '../../../src-common/data/move';
import { signedArea } from '../../../src-common/data/ring';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Outline } from './outlines';

/** A share of a cell below this is rounding. */
const NEGLIGIBLE = 1e-9;

/** Columns and rows of a lattice; each end is one past the last. */
interface Window {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

function windowOver(ring: Float64Array, columns: number, rows: number): Window {
  const [u, v] = [0, 1].map((axis) => statisticsOf(ring.filter((_, i) => i % 2 === axis)));
  return {
    left: Math.max(Math.floor(u.min), 0),
    right: Math.min(Math.ceil(u.max), columns),
    bottom: Math.max(Math.floor(v.min), 0),
    top: Math.min(Math.ceil(v.max), rows),
  };
}

/**
 * Adds the part of a side that lies in one row, from `a` to `b` cells along it and `rise` high.
 * The row's running sum is then the area to the right of the side in each cell.
 */
function addInRow(row: Float64Array, a: number, b: number, rise: number): void {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const shareBetween = (from: number, to: number): number =>
    high > low ? (to - from) / (high - low) : 1;
  if (low < 0) row[0] += rise * shareBetween(low, Math.min(high, 0));
  for (let cell = Math.max(Math.floor(low), 0); cell <= high && cell < row.length; cell++) {
    const [from, to] = [Math.max(low, cell), Math.min(high, cell + 1)];
    const [part, before] = [rise * shareBetween(from, to), (from + to) / 2 - cell];
    row[cell] += part * (1 - before);
    if (cell + 1 < row.length) row[cell + 1] += part * before;
  }
}

/** The exact share of each of the window's cells that lies inside the rings, which are in cells. */
function sharesIn({ left, right, bottom, top }: Window, rings: Float64Array[]): Float64Array {
  const width = right - left;
  const shares = new Float64Array(width * (top - bottom));
  rings.forEach((ring, index) => {
    // Anticlockwise, the sides on the left run down.
    const sign = Math.sign(signedArea(ring)) * (index === 0 ? -1 : 1);
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const [low, high] = [Math.min(ring[i + 1], ring[j + 1]), Math.max(ring[i + 1], ring[j + 1])];
      if (low === high) continue;
      const slope = (ring[i] - ring[j]) / (ring[i + 1] - ring[j + 1]);
      const along = (v: number): number => ring[j] + slope * (v - ring[j + 1]) - left;
      const way = sign * Math.sign(ring[i + 1] - ring[j + 1]);
      for (let row = Math.max(Math.floor(low), bottom); row < Math.min(high, top); row++) {
        const [from, to] = [Math.max(low, row), Math.min(high, row + 1)];
        const start = (row - bottom) * width;
        addInRow(shares.subarray(start, start + width), along(from), along(to), way * (to - from));
      }
    }
  });
  for (let i = 0; i < shares.length; i++) if (i % width > 0) shares[i] += shares[i - 1];
  return shares;
}

/**
 * Calls `visit` with the share of each cell that lies inside the outline, and returns the outline's
 * whole area in cells. A meridian that is stored twice is visited once.
 */
export function eachCovered(
  frame: Frame,
  outline: Outline,
  visit: (cell: number, share: number) => void,
): number {
  const { nx, ny, dx, dy } = frame.lattice;
  const { west, south } = edgeRegion(frame.lattice);
  const inCells = (turns: number): Float64Array[] =>
    outline.rings.map((ring) =>
      moveRun(ring, (x, y) => [(x + 360 * turns - west) / dx, (y - south) / dy]),
    );
  for (const turns of frame.crs.kind === 'geographic' ? [-2, -1, 0, 1, 2] : [0]) {
    const rings = inCells(turns);
    const window = windowOver(rings[0], columnsAround(frame) ?? nx, ny);
    const width = window.right - window.left;
    if (width <= 0 || window.top <= window.bottom) continue;
    sharesIn(window, rings).forEach((share, i) => {
      const cell = (window.bottom + Math.floor(i / width)) * nx + window.left + (i % width);
      if (share > NEGLIGIBLE) visit(cell, Math.min(share, 1));
    });
  }
  const [edge, ...holes] = inCells(0).map((ring) => Math.abs(signedArea(ring)));
  return holes.reduce((area, hole) => area - hole, edge);
}
