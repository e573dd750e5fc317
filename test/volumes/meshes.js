import { LOCAL } from '../../src-common/data/crs';
import { centresOf } from '../../src-common/data/mesh';

export const evenEdges = (start, step, cells) =>
  Array.from({ length: cells + 1 }, (_, i) => start + i * step);

/** A density mesh on these edges; `valueAt` gets a cell's centre. Without `y` it is a section. */
export function meshOf({ x, y, z }, valueAt) {
  const axes = Object.entries({ x, ...(y && { y }), z }).map(([key, edges]) => [
    key,
    Float64Array.from(edges),
  ]);
  const {
    x: east,
    y: north = [0],
    z: up,
  } = Object.fromEntries(axes.map(([key, edges]) => [key, [...centresOf(edges)]]));
  const values = up.flatMap((h) => north.flatMap((n) => east.map((e) => valueAt(e, n, h))));
  const about = { kind: 'mesh', name: 'model', crs: LOCAL, quantity: 'density' };
  return { ...about, ...Object.fromEntries(axes), values: Float64Array.from(values) };
}

/** The volume inside triangles, by the divergence theorem. It is positive if they face outwards. */
export function enclosedVolume({ positions, indices }) {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      [0, 1, 2].map((axis) => positions[3 * indices[i + corner] + axis] - positions[axis]),
    );
    for (let k = 0; k < 3; k++) {
      sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
    }
  }
  return sum / 6;
}

/** Whether each edge is run exactly once in each direction. */
export function isWatertight({ indices }) {
  const edges = Array.from(indices, (from, i) => [from, indices[i % 3 === 2 ? i - 2 : i + 1]]);
  const known = new Set(edges.map(String));
  return known.size === edges.length && edges.every(([a, b]) => known.has(`${b},${a}`));
}
