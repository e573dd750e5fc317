import { type Mesh, centresOf } from './mesh';
import { type Threshold, within } from './body';
import { CUBE_CASES } from './cube-cases';

export type SolidMesh = Mesh & { y: Float64Array };

export function isSolid(mesh: Mesh): mesh is SolidMesh {
  return mesh.y !== undefined;
}

export interface Triangles {
  /** Easting, northing and height of each vertex in turn, in metres. */
  positions: Float64Array;
  /** Three vertices a triangle, anticlockwise as seen from outside the body. */
  indices: Uint32Array;
  /** The mesh's value at each vertex. */
  values: Float64Array;
}

/** Vertices keep this share of an edge from its ends, so that no two coincide. */
const CLEARANCE = 0.001;

/** A loop this long may cross one face twice; a fan from its rim could then double an edge. */
const LONG_LOOP = 6;

/** Cell centres as the nodes of cubes, with one more node outside each end of each axis. */
class Nodes {
  readonly inside: Uint8Array;
  readonly counts: number[];
  readonly strides: number[];
  readonly positions: number[] = [];
  readonly values: number[] = [];
  readonly #edges: Float64Array[];
  readonly #centres: Float64Array[];
  readonly #vertices = new Map<number, number>();

  constructor(
    private readonly mesh: SolidMesh,
    private readonly threshold: Threshold,
  ) {
    this.#edges = [mesh.x, mesh.y, mesh.z];
    this.#centres = this.#edges.map(centresOf);
    const [nx, ny, nz] = (this.counts = this.#centres.map(({ length }) => length));
    this.strides = [1, nx + 2, (nx + 2) * (ny + 2)];
    this.inside = new Uint8Array(this.strides[2] * (nz + 2));
    for (let row = 0; row < ny * nz; row++) {
      const first = (Math.floor(row / ny) + 1) * this.strides[2] + ((row % ny) + 1) * (nx + 2) + 1;
      for (let i = 0; i < nx; i++) {
        if (within(threshold, mesh.values[row * nx + i])) this.inside[first + i] = 1;
      }
    }
  }

  /** The vertex on the edge that runs from a node along an axis. */
  vertexOn(node: number, axis: number): number {
    const known = this.#vertices.get(3 * node + axis);
    if (known !== undefined) return known;
    const [nx, ny] = this.counts;
    const step = this.inside[node] ? 1 : -1;
    const inner = step > 0 ? node : node + this.strides[axis];
    const at = this.strides.map((stride, a) => {
      return (Math.floor(inner / stride) % (this.counts[a] + 2)) - 1;
    });
    const cell = (at[2] * ny + at[1]) * nx + at[0];
    const { place, value } = this.#crossing(cell, axis, at[axis], step);
    for (let a = 0; a < 3; a++) this.positions.push(a === axis ? place : this.#centres[a][at[a]]);
    this.#vertices.set(3 * node + axis, this.values.length);
    return this.values.push(value) - 1;
  }

  /** Between two values it is interpolated. Against air or the mesh's side it is the cell's face. */
  #crossing(
    cell: number,
    axis: number,
    index: number,
    step: number,
  ): { place: number; value: number } {
    const { values } = this.mesh;
    const [nx, ny] = this.counts;
    const beyond = index + step < 0 || index + step >= this.counts[axis];
    const other = beyond ? NaN : values[cell + step * [1, nx, nx * ny][axis]];
    if (Number.isNaN(other)) {
      return { place: this.#edges[axis][step > 0 ? index + 1 : index], value: values[cell] };
    }
    const level = this.threshold[other < this.threshold[0] ? 0 : 1];
    const share = (level - values[cell]) / (other - values[cell]);
    const [from, to] = [this.#centres[axis][index], this.#centres[axis][index + step]];
    const place = from + Math.min(Math.max(share, CLEARANCE), 1 - CLEARANCE) * (to - from);
    return { place, value: level };
  }

  middleOf(loop: number[]): number {
    for (let a = 0; a < 3; a++) {
      const sum = loop.reduce((total, vertex) => total + this.positions[3 * vertex + a], 0);
      this.positions.push(sum / loop.length);
    }
    return this.values.push(this.values[loop[0]]) - 1;
  }
}

/** The closed surface around the values in a range, by marching cubes between cell centres. */
export function isosurface(mesh: SolidMesh, threshold: Threshold): Triangles {
  const nodes = new Nodes(mesh, threshold);
  const { inside } = nodes;
  const [, row, layer] = nodes.strides;
  const corners = [0, 1, row, row + 1, layer, layer + 1, layer + row, layer + row + 1];
  const indices: number[] = [];
  // Cubes that wrap round a row's end have only outside corners, so they need no test.
  for (let node = 0; node + corners[7] < inside.length; node++) {
    let bits = 0;
    for (let c = 0; c < 8; c++) bits |= inside[node + corners[c]] << c;
    if (bits === 0 || bits === 255) continue;
    for (const edges of CUBE_CASES[bits]) {
      const loop = edges.map((e) => nodes.vertexOn(node + corners[Math.floor(e / 3)], e % 3));
      const fan = loop.length < LONG_LOOP ? loop : [nodes.middleOf(loop), ...loop, loop[0]];
      for (let i = 2; i < fan.length; i++) indices.push(fan[0], fan[i - 1], fan[i]);
    }
  }
  return {
    positions: Float64Array.from(nodes.positions),
    indices: Uint32Array.from(indices),
    values: Float64Array.from(nodes.values),
  };
}
