import type { Grid } from '../../../src-common/data/grid';
import { columnsAround } from '../../../src-common/data/lattice';
import type { Arena } from '../../numerics/simd/arena';

/** Densities in kg/m³. Water fills every cell that lies below sea level. */
export interface Densities {
  rock: number;
  water: number;
}

/** What a column from sea level to `height` weighs: rock above, rock less water missing below. */
function columnDensity({ rock, water }: Densities, height: number): number {
  return height < 0 ? rock - water : rock;
}

/** The three Gauss-Legendre nodes on -1..1 are at 0 and at plus and minus this. */
const NODE = Math.sqrt(0.6);

/** Each of a block's 3 x 3 posts holds its area, its area times density, and three masses. */
const POST_LENGTH = 5;
const BLOCK_LENGTH = 9 * POST_LENGTH;

/** Cells along the side of the smallest block. */
const LEAF_SPAN = 4;

/**
 * Square blocks of `span` cells a side, cut short at the grid's east and north edges.
 *
 * Seen from afar a block is nine posts at its Gauss nodes. Each is a column up to the block's
 * lowest height, `floor`, and three point masses between there and its `ceiling`. They share the
 * block's moments up to the second power of each coordinate. Areas are counted in cells.
 */
interface Level {
  span: number;
  nx: number;
  ny: number;
  /** Infinite for a block of blanks. */
  floor: Float64Array;
  ceiling: Float64Array;
  posts: Float32Array;
}

export interface TerrainTree {
  grid: Grid;
  /** The grid's columns, less a meridian that is stored twice. */
  columns: number;
  densities: Densities;
  /** From the smallest blocks to the one that holds the whole grid. */
  levels: Level[];
}

/** The three Lagrange polynomials at `t`. */
function basis(t: number, out: Float64Array): Float64Array {
  const s = t / NODE;
  out[0] = (s * (s - 1)) / 2;
  out[1] = 1 - s * s;
  out[2] = (s * (s + 1)) / 2;
  return out;
}

/** Their means from `from` to `to`. */
function meanBasis(from: number, to: number, out: Float64Array): Float64Array {
  const mean = (from + to) / (2 * NODE);
  const meanSquare = (from * from + from * to + to * to) / (3 * NODE * NODE);
  out[0] = (meanSquare - mean) / 2;
  out[1] = 1 - meanSquare;
  out[2] = (meanSquare + mean) / 2;
  return out;
}

/** Gathers cells, or the posts of smaller blocks, into the posts of one block. */
class Gatherer {
  readonly sums = new Float64Array(BLOCK_LENGTH);
  readonly east = new Float64Array(3);
  readonly north = new Float64Array(3);
  private readonly up = new Float64Array(3);
  private readonly post = new Float64Array(POST_LENGTH);
  private floor = 0;
  private scale = 0;

  start(floor: number, ceiling: number): void {
    this.sums.fill(0);
    this.floor = floor;
    this.scale = ceiling > floor ? 2 / (ceiling - floor) : 0;
  }

  /** Starts a post with a column that reaches `height`. */
  column(area: number, weight: number, height: number): void {
    const { post, up } = this;
    const rise = height - this.floor;
    meanBasis(-1, rise * this.scale - 1, up);
    post[0] = area;
    post[1] = weight;
    for (let k = 0; k < 3; k++) post[2 + k] = weight * rise * up[k];
  }

  mass(mass: number, height: number): void {
    basis((height - this.floor) * this.scale - 1, this.up);
    for (let k = 0; k < 3; k++) this.post[2 + k] += mass * this.up[k];
  }

  /** Shares the post among the block's nine by the weights `east` and `north`. */
  spread(): void {
    const { sums, post, east, north } = this;
    for (let j = 0, at = 0; j < 3; j++) {
      for (let i = 0; i < 3; i++) {
        const share = north[j] * east[i];
        for (let k = 0; k < POST_LENGTH; k++) sums[at++] += share * post[k];
      }
    }
  }
}

/** The cells along one side of the block at `index`, of `cells` in all. */
function sideOf(index: number, span: number, cells: number): number {
  return Math.min(span, cells - index * span);
}

/** Heights of the cells or blocks that a level is made of, `ratio` to a side of its own blocks. */
interface Parts extends Pick<Level, 'nx' | 'ny' | 'floor' | 'ceiling'> {
  stride: number;
  ratio: number;
}

function boundedLevel(span: number, parts: Parts, arena: Arena): Level {
  const [nx, ny] = [Math.ceil(parts.nx / parts.ratio), Math.ceil(parts.ny / parts.ratio)];
  const floor = arena.unsetF64(nx * ny).fill(Infinity);
  const ceiling = arena.unsetF64(nx * ny).fill(-Infinity);
  for (let row = 0; row < parts.ny; row++) {
    for (let column = 0; column < parts.nx; column++) {
      const block = Math.floor(row / parts.ratio) * nx + Math.floor(column / parts.ratio);
      const part = row * parts.stride + column;
      if (parts.floor[part] < floor[block]) floor[block] = parts.floor[part];
      if (parts.ceiling[part] > ceiling[block]) ceiling[block] = parts.ceiling[part];
    }
  }
  return { span, nx, ny, floor, ceiling, posts: arena.f32(nx * ny * BLOCK_LENGTH) };
}

function gatherCells(tree: TerrainTree, into: Gatherer, bx: number, by: number): void {
  const { values, lattice } = tree.grid;
  const width = sideOf(bx, LEAF_SPAN, tree.columns),
    depth = sideOf(by, LEAF_SPAN, lattice.ny);
  for (let j = 0; j < depth; j++) {
    meanBasis((2 * j) / depth - 1, (2 * j + 2) / depth - 1, into.north);
    for (let i = 0; i < width; i++) {
      const height = values[(by * LEAF_SPAN + j) * lattice.nx + bx * LEAF_SPAN + i];
      if (Number.isNaN(height)) continue;
      meanBasis((2 * i) / width - 1, (2 * i + 2) / width - 1, into.east);
      into.column(1, columnDensity(tree.densities, height), height);
      into.spread();
    }
  }
}

/** Where a block's node (-1, 0 or 1) lies in its parent, on -1..1. */
function inParent(index: number, node: number, span: number, cells: number): number {
  const offset = (index & 1) * span + (sideOf(index, span, cells) * (1 + node * NODE)) / 2;
  return (2 * offset) / sideOf(index >> 1, 2 * span, cells) - 1;
}

function gatherBlocks(tree: TerrainTree, into: Gatherer, bx: number, by: number): void {
  const { span, nx, ny, floor, ceiling, posts } = tree.levels[tree.levels.length - 1];
  for (let child = 0; child < 4; child++) {
    const cx = 2 * bx + (child & 1),
      cy = 2 * by + (child >> 1),
      block = cy * nx + cx;
    if (cx >= nx || cy >= ny || floor[block] === Infinity) continue;
    const half = (ceiling[block] - floor[block]) / 2;
    for (let post = 0; post < 9; post++) {
      const at = block * BLOCK_LENGTH + post * POST_LENGTH;
      basis(inParent(cx, (post % 3) - 1, span, tree.columns), into.east);
      basis(inParent(cy, Math.floor(post / 3) - 1, span, tree.grid.lattice.ny), into.north);
      into.column(posts[at], posts[at + 1], floor[block]);
      for (let k = 0; k < 3; k++) {
        into.mass(posts[at + 2 + k], floor[block] + half * (1 + (k - 1) * NODE));
      }
      into.spread();
    }
  }
}

/** Condenses an elevation grid into blocks of every size, in time linear in its cells. */
export function buildTerrainTree(grid: Grid, densities: Densities, arena: Arena): TerrainTree {
  const { values, lattice } = grid;
  const columns = columnsAround(grid) ?? lattice.nx;
  const tree: TerrainTree = { grid, columns, densities, levels: [] };
  const into = new Gatherer();
  const cells = { nx: columns, ny: lattice.ny, floor: values, ceiling: values };
  let level = boundedLevel(LEAF_SPAN, { ...cells, stride: lattice.nx, ratio: LEAF_SPAN }, arena);
  for (let gather = gatherCells; ; gather = gatherBlocks) {
    for (let block = 0; block < level.floor.length; block++) {
      into.start(level.floor[block], level.ceiling[block]);
      gather(tree, into, block % level.nx, Math.floor(block / level.nx));
      level.posts.set(into.sums, block * BLOCK_LENGTH);
    }
    tree.levels.push(level);
    if (level.floor.length === 1) return tree;
    level = boundedLevel(2 * level.span, { ...level, stride: level.nx, ratio: 2 }, arena);
  }
}
