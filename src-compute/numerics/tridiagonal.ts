/** A symmetric tridiagonal matrix, in which `beside[i]` joins rows i and i + 1. */
export interface Tridiagonal {
  diagonal: ArrayLike<number>;
  beside: ArrayLike<number>;
}

/** Rotations by their cosines and sines in turn: of rows `last` - 1 and `last`, and so upward. */
export interface Sweep {
  last: number;
  turns: Float64Array;
}

/** QL needs two or three sweeps for an eigenvalue; this many means that the input was not finite. */
const MOST_SWEEPS = 100;

/** One QL sweep with Wilkinson's shift over rows `first` to `last`. Returns the `turns` it filled. */
function sweep(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  turns: Float64Array,
): number {
  const slope = (d[first + 1] - d[first]) / (2 * e[first]);
  let g = d[last] - d[first] + e[first] / (slope + (slope < 0 ? -1 : 1) * Math.hypot(slope, 1));
  let s = 1,
    c = 1,
    p = 0,
    filled = 0;
  for (let i = last - 1; i >= first; i--) {
    const f = s * e[i];
    const b = c * e[i];
    const length = (e[i + 1] = Math.sqrt(f * f + g * g));
    if (length === 0) {
      d[i + 1] -= p;
      e[last] = 0;
      return filled;
    }
    turns[filled++] = c = g / length;
    turns[filled++] = s = f / length;
    g = d[i + 1] - p;
    const r = (d[i] - g) * s + 2 * c * b;
    p = s * r;
    d[i + 1] = g + p;
    g = c * r - b;
  }
  d[first] -= p;
  e[first] = g;
  e[last] = 0;
  return filled;
}

/**
 * The eigenvalues, in no order. The sweeps, applied to the identity, make its rows the
 * eigenvectors; each one's `turns` last only until the next.
 */
export function diagonalise(
  { diagonal, beside }: Tridiagonal,
  take?: (sweep: Sweep) => void,
): Float64Array {
  const n = diagonal.length;
  const d = Float64Array.from(diagonal);
  const e = d.map((_, i) => (i < n - 1 ? beside[i] : 0));
  const turns = new Float64Array(2 * n);
  const size = d.reduce((most, value, i) => Math.max(most, Math.abs(value) + Math.abs(e[i])), 0);
  for (let first = 0; first < n; first++) {
    for (let sweeps = 0; ; sweeps++) {
      let last = first;
      while (last < n - 1 && !(Math.abs(e[last]) <= Number.EPSILON * size)) last++;
      if (last === first) break;
      if (sweeps === MOST_SWEEPS)
        throw new RangeError('The matrix holds values that are not finite.');
      const filled = sweep(d, e, first, last, turns);
      take?.({ last, turns: turns.subarray(0, filled) });
    }
  }
  return d;
}

export function largestFirst(values: Float64Array): number[] {
  return Array.from(values.keys()).sort((i, j) => values[j] - values[i]);
}

function rotate(vector: Float64Array, { last, turns }: Sweep): void {
  for (let k = 0, i = last; k < turns.length; k += 2, i--) {
    const upper = vector[i - 1];
    vector[i - 1] = turns[k] * upper - turns[k + 1] * vector[i];
    vector[i] = turns[k + 1] * upper + turns[k] * vector[i];
  }
}

function rotateBack(vector: Float64Array, { last, turns }: Sweep): void {
  for (let k = turns.length - 2, i = last - k / 2; k >= 0; k -= 2, i++) {
    const upper = vector[i - 1];
    vector[i - 1] = turns[k] * upper + turns[k + 1] * vector[i];
    vector[i] = turns[k] * vector[i] - turns[k + 1] * upper;
  }
}

/** The eigenvalues, largest first, and the first element of each one's eigenvector. */
export function leadingElements(matrix: Tridiagonal): {
  values: Float64Array;
  firsts: Float64Array;
} {
  const firsts = new Float64Array(matrix.diagonal.length).fill(1, 0, 1);
  const values = diagonalise(matrix, (each) => rotate(firsts, each));
  const order = largestFirst(values);
  const sorted = (all: Float64Array): Float64Array => all.map((_, i) => all[order[i]]);
  return { values: sorted(values), firsts: sorted(firsts) };
}

/** The first column of f(T). It never forms the eigenvectors, so its work grows only as n². */
export function firstColumnOf(
  f: (eigenvalue: number) => number,
  matrix: Tridiagonal,
): Float64Array {
  const column = new Float64Array(matrix.diagonal.length).fill(1, 0, 1);
  const sweeps: Sweep[] = [];
  const values = diagonalise(matrix, ({ last, turns }) =>
    sweeps.push({ last, turns: turns.slice() }),
  );
  for (const each of sweeps) rotate(column, each);
  values.forEach((value, i) => (column[i] *= f(value)));
  for (const each of sweeps.reverse()) rotateBack(column, each);
  return column;
}
