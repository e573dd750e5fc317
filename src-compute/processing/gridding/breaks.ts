/** Faults on a lattice: which nodes they part. Positions are fractional columns and rows. */
import type { Positions } from '../../../src-common/data/projection';

type Point = [x: number, y: number];

/** Three nodes along one axis from `first`, with a weight on each. */
export interface Taps {
  first: number;
  weights: number[];
}

/** Moves the faults off any node or station that they pass through, which then has one side. */
const NUDGE: Point = [1e-6, Math.SQRT2 * 1e-6];

/** In cells: no point further than this from a fault reads a node beyond it. */
const REACH = 3;

function turn([ax, ay]: Point, [bx, by]: Point, [x, y]: Point): boolean {
  return (bx - ax) * (y - ay) > (by - ay) * (x - ax);
}

const cross = (a: Point, b: Point, c: Point, d: Point): boolean =>
  turn(a, b, c) !== turn(a, b, d) && turn(c, d, a) !== turn(c, d, b);

/** `weights` from node `start`, among three nodes that lie within the `count`. */
export function tapsFrom(start: number, weights: number[], count: number): Taps {
  const first = Math.min(start, count - 3);
  return { first, weights: [0, 1, 2].map((k) => weights[k - (start - first)] ?? 0) };
}

/** The weights of the polynomial through `count` nodes from `start`, at `at`. */
function lagrange(start: number, count: number, at: number): number[] {
  const nodes = Array.from({ length: count }, (_, k) => start + k);
  return nodes.map((own) =>
    nodes.reduce(
      (weight, other) => (other === own ? weight : (weight * (at - other)) / (own - other)),
      1,
    ),
  );
}

export class Breaks {
  /** For each node near a fault, the fault's segments that are near. */
  private readonly near = new Map<number, [Point, Point][]>();
  readonly nx: number;
  readonly ny: number;

  constructor(traces: Positions[], { nx, ny }: { nx: number; ny: number }) {
    [this.nx, this.ny] = [nx, ny];
    for (const { x, y } of traces) {
      const vertex = (i: number): Point => [x[i] + NUDGE[0], y[i] + NUDGE[1]];
      for (let i = 1; i < x.length; i++) this.add([vertex(i - 1), vertex(i)]);
    }
  }

  private add(segment: [Point, Point]): void {
    const [[ax, ay], [bx, by]] = segment;
    const span = (a: number, b: number, count: number): Point => [
      Math.max(Math.ceil(Math.min(a, b) - REACH), 0),
      Math.min(Math.max(a, b) + REACH, count - 1),
    ];
    const xAt = (y: number): number =>
      ax + (bx - ax) * Math.min(Math.max((y - ay) / (by - ay), 0), 1);
    for (let [row, top] = span(ay, by, this.ny); row <= top; row++) {
      const [from, to] = ay === by ? [ax, bx] : [xAt(row - REACH), xAt(row + REACH)];
      for (let [column, last] = span(from, to, this.nx); column <= last; column++) {
        const node = row * this.nx + column;
        if (!this.near.get(node)?.push(segment)) this.near.set(node, [segment]);
      }
    }
  }

  private segmentsAt([x, y]: Point): [Point, Point][] | undefined {
    const [column, row] = [Math.round(x), Math.round(y)];
    return column >= 0 && column < this.nx ? this.near.get(row * this.nx + column) : undefined;
  }

  /** The nodes within reach of a fault. */
  get nodes(): Point[] {
    return Array.from(this.near.keys(), (node) => [node % this.nx, Math.floor(node / this.nx)]);
  }

  /** Whether a fault passes between two points that are at most two cells apart along each axis. */
  private parts(from: Point, to: Point): boolean {
    return this.segmentsAt(from)?.some(([a, b]) => cross(a, b, from, to)) ?? false;
  }

  /** Whether a fault passes between any neighbours among the nodes up to `east` and `north` of one. */
  spans([column, row]: Point, east: number, north: number): boolean {
    for (let x = column; x <= column + east; x++) {
      for (let y = row; y <= row + north; y++) {
        if (x > column && this.parts([x - 1, y], [x, y])) return true;
        if (y > row && this.parts([x, y - 1], [x, y])) return true;
      }
    }
    return false;
  }

  /** The first corner of the nearest square of `size` × `size` nodes that are all on a point's side. */
  private nearestSquare(point: Point, size: number): Point | undefined {
    const middle = (size - 1) / 2;
    const [x, y] = point.map((at) => Math.round(at - middle));
    const steps = size === 3 ? [0] : [0, -1, 1];
    const offsets = Array.from({ length: size * size }, (_, k) => [k % size, Math.floor(k / size)]);
    const gap = ([column, row]: Point): number =>
      Math.hypot(column + middle - point[0], row + middle - point[1]);
    return steps
      .flatMap((east) => steps.map((north): Point => [x + east, y + north]))
      .filter(
        ([column, row]) =>
          column >= 0 && row >= 0 && column + size <= this.nx && row + size <= this.ny,
      )
      .sort((a, b) => gap(a) - gap(b))
      .find(([column, row]) =>
        offsets.every(([i, j]) => !this.parts(point, [column + i, row + j])),
      );
  }

  /** The node that each point belongs to: the nearest on its own side. */
  nodesOf({ x, y }: Positions): Positions {
    const nodes = { x: x.map(Math.round), y: y.map(Math.round) };
    x.forEach((east, i) => {
      const node = this.segmentsAt([east, y[i]]) && this.nearestSquare([east, y[i]], 1);
      if (node) [nodes.x[i], nodes.y[i]] = node;
    });
    return nodes;
  }

  /** How a point near a fault reads the nodes on its own side, along each axis. Undefined for any other. */
  tapsAt(point: Point): Taps[] | undefined {
    if (!this.segmentsAt(point)) return undefined;
    for (const size of [3, 2, 1]) {
      const corner = this.nearestSquare(point, size);
      if (!corner) continue;
      return corner.map((start, axis) =>
        tapsFrom(start, lagrange(start, size, point[axis]), axis ? this.ny : this.nx),
      );
    }
    return undefined;
  }

  /** The value at a point near a fault, from its own side. */
  sample(values: Float64Array, point: Point): number | undefined {
    const [across, up] = this.tapsAt(point) ?? [];
    if (!across) return undefined;
    let sum = 0;
    for (let k = 0; k < 9; k++) {
      const [i, j] = [k % 3, Math.floor(k / 3)];
      const weight = across.weights[i] * up.weights[j];
      if (weight) sum += weight * values[(up.first + j) * this.nx + across.first + i];
    }
    return sum;
  }

  /** 1 for each node that can be reached from one of the points without crossing a fault. */
  reachedFrom(points: Positions): Uint8Array {
    const reached = new Uint8Array(this.nx * this.ny);
    const waiting: number[] = [];
    const visit = (column: number, row: number): void => {
      const node = row * this.nx + column;
      if (column < 0 || column >= this.nx || reached[node] !== 0) return;
      reached[node] = 1;
      waiting.push(node);
    };
    const { x, y } = this.nodesOf(points);
    x.forEach((column, i) => visit(column, y[i]));
    for (let node; (node = waiting.pop()) !== undefined;) {
      const [column, row] = [node % this.nx, Math.floor(node / this.nx)];
      const near = this.near.has(node);
      for (let side = 0; side < 4; side++) {
        const step = side & 1 ? 1 : -1;
        const next: Point = side < 2 ? [column + step, row] : [column, row + step];
        if (!near || !this.parts([column, row], next)) visit(next[0], next[1]);
      }
    }
    return reached;
  }
}
