import { BoxTree } from '../../numerics/box-tree';
import type { Places } from './observations';

/** Which stations lie near which. */
export interface Neighbours {
  /** All stations, in an order in which those that follow one another lie close together. */
  order: Int32Array;
  /** The `count` stations nearest to one, nearest first and without itself. */
  around(station: number, count: number): number[];
}

/** The nearest 20 nodes of a lattice lie within this many rows and columns, in a corner too. */
const REACH = 4;

/** The length of the rows, if the places are a whole lattice of fairly square cells, row by row. */
function rowLength({ x, y }: Pick<Places, 'x' | 'y'>): number | undefined {
  const nx = y?.findIndex((north) => north !== y[0]) ?? 0;
  if (!y || nx <= REACH || x.length % nx || x.length <= REACH * nx) return undefined;
  const [dx, dy] = [x[1] - x[0], y[nx] - y[0]];
  for (let i = 0; i < x.length; i++) {
    const [east, north] = [(x[i] - x[0]) / dx, (y[i] - y[0]) / dy];
    if (!(Math.abs(east - (i % nx)) + Math.abs(north - Math.floor(i / nx)) < 0.01))
      return undefined;
  }
  return Math.abs(Math.log2(Math.abs(dx / dy))) <= 1 ? nx : undefined;
}

const WINDOW = Array.from({ length: (2 * REACH + 1) ** 2 }, (_, k) => [
  (k % (2 * REACH + 1)) - REACH,
  Math.floor(k / (2 * REACH + 1)) - REACH,
])
  .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
  .slice(1);

/** A lattice needs no tree, which on a large grid would cost as much as an iteration. */
function onLattice(nx: number, size: number): Neighbours {
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) order[i] = Math.floor(i / nx) % 2 ? i + nx - 1 - 2 * (i % nx) : i;
  return {
    order,
    around(station, count) {
      const found: number[] = [];
      for (let k = 0; k < WINDOW.length && found.length < count; k++) {
        const column = (station % nx) + WINDOW[k][0];
        const other = station + WINDOW[k][1] * nx + WINDOW[k][0];
        if (column >= 0 && column < nx && other >= 0 && other < size) found.push(other);
      }
      return found;
    },
  };
}

export function findNeighbours({ x, y }: Pick<Places, 'x' | 'y'>): Neighbours {
  const nx = rowLength({ x, y });
  if (nx) return onLattice(nx, x.length);
  const zeros = new Float64Array(x.length);
  const tree = new BoxTree([x, y ?? zeros, zeros]);
  return {
    order: tree.order,
    around: (station, count) =>
      tree
        .nearest([x[station], y?.[station] ?? 0, 0], count + 1)
        .indices.filter((other) => other !== station),
  };
}
