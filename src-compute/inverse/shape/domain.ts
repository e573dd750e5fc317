import type { MeshGeometry } from '../../forward/mesh/kernel';
import { centresOf, meshSize } from '../../../src-common/data/mesh';
import type { Centre } from '../bodies/sources';

/** The density contrast at a place, in kg/m³. */
export type Contrast = (at: Centre) => number;

/** Where the body may be. Lengths are metres. */
export interface DomainSpec {
  /** Corners: [easting, northing, height], or [distance, height] under a profile. */
  low: number[];
  high: number[];
  cell: number;
  /** The height that the body stays under, at a place on the map or along the profile. */
  ground(place: number[]): number;
  contrast: Contrast;
}

/** A mesh of cubes or squares, with a rim of one cell that the body never enters. */
export class Domain {
  readonly geometry: MeshGeometry;
  readonly cell: number;
  /** The cells' centres along each axis, height last, and the steps of the index along them. */
  readonly axes: Float64Array[];
  readonly strides: number[];
  /** Zero where the body may not be. */
  readonly contrast: Float64Array;
  /** The distance, in cells, from each centre to where the body may not be; negative there. */
  readonly room: Float64Array;
  /** The cells inside the rim. */
  readonly inner: Int32Array;
  /** Each cell of the rim, and the nearest one inside it. */
  readonly rim: [cell: number, within: number][] = [];

  constructor(spec: DomainSpec) {
    const { low, high, cell } = spec;
    const edges = low.map((from, axis) => {
      const length = Math.max(Math.ceil((high[axis] - from) / cell - 1e-6), 1) + 3;
      const start = axis === low.length - 1 ? high[axis] - (length - 2) * cell : from - cell;
      return Float64Array.from({ length }, (_, i) => start + i * cell);
    });
    const [x, y, z] = edges.length === 3 ? edges : [edges[0], undefined, edges[1]];
    this.geometry = { x, ...(y && { y }), z };
    const { nx, ny, nz } = meshSize(this.geometry);
    this.cell = cell;
    this.axes = edges.map(centresOf);
    this.strides = y ? [1, nx, nx * ny] : [1, nx];
    const [contrast, room] = [0, 1].map(() => new Float64Array(nx * ny * nz));
    const ground = Array.from({ length: nx * ny }, (_, i) => spec.ground(this.centre(i)));
    const inner: number[] = [];
    for (let i = 0; i < room.length; i++) {
      const centre = this.centre(i);
      const walls = edges.map((each, axis) =>
        Math.min(centre[axis] - each[1], each[each.length - 2] - centre[axis]),
      );
      if (Math.min(...walls) > 0) inner.push(i);
      else this.rim.push([i, this.within(i)]);
      room[i] = Math.min(...walls, ground[i % ground.length] - centre[centre.length - 1]) / cell;
      contrast[i] = room[i] > 0 ? spec.contrast(centre) : 0;
    }
    [this.contrast, this.room, this.inner] = [contrast, room, Int32Array.from(inner)];
  }

  private within(index: number): number {
    return this.axes.reduce((sum, { length }, k) => {
      const at = Math.floor(index / this.strides[k]) % length;
      return sum + this.strides[k] * Math.max(1, Math.min(at, length - 2));
    }, 0);
  }

  centre(index: number): Centre {
    return this.axes.map((axis, k) => axis[Math.floor(index / this.strides[k]) % axis.length]);
  }

  /** A function's value at the centre of every cell. */
  sample(at: (centre: Centre) => number): Float64Array {
    return this.room.map((_, i) => at(this.centre(i)));
  }
}
