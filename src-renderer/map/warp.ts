import type { Region } from '../../src-common/data/lattice';
import type { Box, Point } from '../../src-common/graphics/pen';
import { type Placement, boxAround, copyNear } from './plane';

/** Columns and rows of the mesh. Mercator bends only north to south, and local metres not at all. */
const DIVISIONS = { geographic: [4, 512], epsg: [48, 48], local: [4, 1] };

/** Two triangles, as corners of a mesh cell: bit 0 is east and bit 1 north. */
const CORNERS = [0, 1, 2, 1, 3, 2];

/**
 * A mesh that carries a rectangle of any coordinate system to its true place on the map.
 * An image stretched between four corners would be hundreds of kilometres out on a continent.
 */
export class Warp {
  readonly box: Box | undefined;
  readonly #columns: number;
  readonly #rows: number;
  readonly #nodes: Float64Array;

  constructor(
    { crs, toWorld }: Placement,
    readonly region: Region,
  ) {
    const { west, east, south, north } = region;
    [this.#columns, this.#rows] = DIVISIONS[crs.kind];
    this.#nodes = new Float64Array(2 * (this.#columns + 1) * (this.#rows + 1));
    const [middle] = toWorld((west + east) / 2, (south + north) / 2);
    for (let j = 0, at = 0; j <= this.#rows; j++) {
      for (let i = 0; i <= this.#columns; i++, at += 2) {
        const [u, v] = [i / this.#columns, j / this.#rows];
        const [x, y] = toWorld(west + u * (east - west), south + v * (north - south));
        this.#nodes[at] = crs.kind === 'epsg' ? copyNear(x, middle || 0.5) : x;
        this.#nodes[at + 1] = y;
      }
    }
    this.box = boxAround(this.#nodes);
  }

  #indexOf(column: number, row: number): number {
    return 2 * (row * (this.#columns + 1) + column);
  }

  /** A cell's corner, on the same side of the date line as its first. */
  #corner(i: number, j: number, corner: number): Point {
    const first = this.#indexOf(i, j);
    const at = first + this.#indexOf(corner & 1, corner >> 1);
    return [copyNear(this.#nodes[at], this.#nodes[first]), this.#nodes[at + 1]];
  }

  /** A line in the rectangle's coordinates, in world units. Far cheaper than projecting each point. */
  carry(pairs: Float64Array): Float64Array {
    const { west, east, south, north } = this.region;
    const world = new Float64Array(pairs.length);
    for (let k = 0; k < pairs.length; k += 2) {
      const u = ((pairs[k] - west) / (east - west)) * this.#columns;
      const v = ((pairs[k + 1] - south) / (north - south)) * this.#rows;
      const first = this.#indexOf(Math.floor(u), Math.floor(v));
      for (let corner = 0; corner < 4; corner++) {
        const weight = (corner & 1 ? u % 1 : 1 - (u % 1)) * (corner & 2 ? v % 1 : 1 - (v % 1));
        const at = first + this.#indexOf(corner & 1, corner >> 1);
        world[k] += weight * copyNear(this.#nodes[at], this.#nodes[first]);
        world[k + 1] += weight * this.#nodes[at + 1];
      }
      if (k > 0 && !Number.isNaN(world[k - 2])) world[k] = copyNear(world[k], world[k - 2]);
    }
    return world;
  }

  /** Triangles: world units from `origin`, and shares of the rectangle from its south-west corner. */
  triangles(origin: Point): { places: Float32Array; shares: Float32Array } {
    const [places, shares]: number[][] = [[], []];
    for (let j = 0; j < this.#rows; j++) {
      for (let i = 0; i < this.#columns; i++) {
        const nodes = [0, 1, 2, 3].map((corner) => this.#corner(i, j, corner));
        // A cell round a pole has no shape in Mercator.
        if (!nodes.every(([x, y]) => Math.abs(x - nodes[0][0]) < 0.26 && !Number.isNaN(y)))
          continue;
        for (const corner of CORNERS) {
          places.push(nodes[corner][0] - origin[0], nodes[corner][1] - origin[1]);
          shares.push((i + (corner & 1)) / this.#columns, (j + (corner >> 1)) / this.#rows);
        }
      }
    }
    return { places: Float32Array.from(places), shares: Float32Array.from(shares) };
  }
}
