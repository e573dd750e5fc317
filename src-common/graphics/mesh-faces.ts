/** A mesh's cells as flat faces, each with its cell's value at all four corners. */
import { centresOf, meshSize } from '../data/mesh';
import { type Threshold, within } from '../data/body';
import type { SolidMesh, Triangles } from '../data/isosurface';

/** Where a face crosses its cell. A `low` face looks down its axis; the others look up it. */
const [LOW, MIDDLE, HIGH] = [0, 1, 2];

/** A square's corners, anticlockwise, and its two triangles. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const TRIANGLES = [0, 1, 2, 0, 2, 3];

/** `faces` holds the cell, the axis and the side of each in turn. */
function triangulateFaces(mesh: SolidMesh, faces: number[]): Triangles {
  const { nx, ny } = meshSize(mesh);
  const edges = [mesh.x, mesh.y, mesh.z];
  const planes = edges.map((along) => [along, centresOf(along), along.subarray(1)]);
  const count = faces.length / 3;
  const [positions, values] = [new Float64Array(12 * count), new Float64Array(4 * count)];
  const indices = new Uint32Array(6 * count);
  for (let face = 0; face < count; face++) {
    const [cell, axis, side] = [faces[3 * face], faces[3 * face + 1], faces[3 * face + 2]];
    const at = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const u = (axis + (side === LOW ? 2 : 1)) % 3;
    const v = 3 - axis - u;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = 4 * face + corner;
      positions[3 * vertex + axis] = planes[axis][side][at[axis]];
      positions[3 * vertex + u] = edges[u][at[u] + CORNERS[corner][0]];
      positions[3 * vertex + v] = edges[v][at[v] + CORNERS[corner][1]];
      values[vertex] = mesh.values[cell];
    }
    for (let i = 0; i < 6; i++) indices[6 * face + i] = 4 * face + TRIANGLES[i];
  }
  return { positions, indices, values };
}

/** The outside of the cells whose values lie in a range. Faces between two of them are left out. */
export function bodyFaces(mesh: SolidMesh, threshold: Threshold): Triangles {
  const { values } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const faces: number[] = [];
  const expose = (cell: number, axis: number, stride: number, length: number): void => {
    const index = Math.floor(cell / stride) % length;
    if (index === 0 || !within(threshold, values[cell - stride])) faces.push(cell, axis, LOW);
    const last = index === length - 1;
    if (last || !within(threshold, values[cell + stride])) faces.push(cell, axis, HIGH);
  };
  for (let cell = 0; cell < values.length; cell++) {
    if (!within(threshold, values[cell])) continue;
    expose(cell, 0, 1, nx);
    expose(cell, 1, nx, ny);
    expose(cell, 2, nx * ny, nz);
  }
  return triangulateFaces(mesh, faces);
}

/** Three planes through the middles of the cells with these indices along x, y and z, less air. */
export function sliceFaces(mesh: SolidMesh, cuts: number[]): Triangles {
  const { nx, ny, nz } = meshSize(mesh);
  const [lengths, strides] = [
    [nx, ny, nz],
    [1, nx, nx * ny],
  ];
  const faces: number[] = [];
  cuts.forEach((cut, axis) => {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (let n = 0; n < lengths[u] * lengths[v]; n++) {
      const offset = (n % lengths[u]) * strides[u] + Math.floor(n / lengths[u]) * strides[v];
      const cell = cut * strides[axis] + offset;
      if (!Number.isNaN(mesh.values[cell])) faces.push(cell, axis, MIDDLE);
    }
  });
  return triangulateFaces(mesh, faces);
}
