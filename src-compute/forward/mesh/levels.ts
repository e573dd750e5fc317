import { widthsOf } from '../../../src-common/data/mesh-cells';
import { quantilesOf } from '../../../src-common/data/statistics';
import { lagrangeWeights } from '../../numerics/chebyshev';
import { gaussLegendre } from '../../numerics/quadrature';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Scene, Triple } from './kernel';

/** The smallest blocks are about this many cells across; smaller ones would save nothing. */
const FIRST_BLOCK = 4;

/** Point masses along each axis of a block; `passAlong` is written out for this many. */
const ORDER = 3;

/** One axis of a level: runs of the blocks of the level below, each with its Gauss nodes. */
export interface LevelAxis {
  edges: Float64Array;
  /** Each block's first block in the level below, and one past the last. */
  children: number[];
  /** Nodes to a block. */
  order: number;
  nodes: Float64Array;
  /** For each node of the level below: the first node of its block here, and its shares of them. */
  firsts: Int32Array;
  shares: Float64Array;
}

/** The mesh as point masses on a coarser lattice, which start at `offset` among those of all levels. */
export interface Level {
  axes: Triple<LevelAxis>;
  offset: number;
  size: number;
}

/** Points and weights that integrate what one cell or node holds. */
type Source = { at: number; weight: number }[];

function gaussPoints(from: number, to: number): Source {
  const { nodes, weights } = gaussLegendre(ORDER);
  const half = (to - from) / 2;
  return Array.from(nodes, (node, i) => ({
    at: from + half * (1 + node),
    weight: half * weights[i],
  }));
}

function coarsen(below: Float64Array, sources: Source[], width: number): LevelAxis {
  const children = [0];
  for (let i = 1; i < below.length; i++) {
    const start = below[children[children.length - 1]];
    if (i === below.length - 1 || below[i + 1] - start > 1.1 * width) children.push(i);
  }
  const edges = Float64Array.from(children, (child) => below[child]);
  const nodes = Float64Array.from(
    children.slice(1).flatMap((_, b) => gaussPoints(edges[b], edges[b + 1]).map(({ at }) => at)),
  );
  const firsts = new Int32Array(sources.length);
  const shares = new Float64Array(sources.length * ORDER);
  const weights = new Float64Array(ORDER);
  let block = 0;
  sources.forEach((source, i) => {
    while (source[0].at > edges[block + 1]) block++;
    firsts[i] = block * ORDER;
    for (const { at, weight } of source) {
      lagrangeWeights(weights, nodes.subarray(firsts[i], firsts[i] + ORDER), at);
      weights.forEach((each, node) => (shares[i * ORDER + node] += weight * each));
    }
  });
  return { edges, children, order: ORDER, nodes, firsts, shares };
}

/** The axis along strike under a profile. */
const ENDLESS: LevelAxis = {
  edges: Float64Array.of(0, 1),
  children: [0, 1],
  order: 1,
  nodes: Float64Array.of(0),
  firsts: Int32Array.of(0),
  shares: Float64Array.of(1),
};

/** Nested blocks, as near to cubes as the cells allow, that double until one holds the mesh. */
export function coarsenMesh({ edges, cells, profile }: Scene): Level[] {
  const widths = (profile ? [edges[0], edges[2]] : edges).map(
    (axis) => quantilesOf(widthsOf(axis), [0.5])[0],
  );
  const levels: Level[] = [];
  for (let width = FIRST_BLOCK * Math.max(...widths), offset = cells; ; width *= 2) {
    const axes = edges.map((own, axis) => {
      if (profile && axis === 1) return ENDLESS;
      const below = levels.at(-1)?.axes[axis];
      const sources = below
        ? Array.from(below.nodes, (at) => [{ at, weight: 1 }])
        : Array.from(own.subarray(1), (edge, i) => gaussPoints(own[i], edge));
      return coarsen(below?.edges ?? own, sources, width);
    }) as Triple<LevelAxis>;
    const size = axes.reduce((product, { nodes }) => product * nodes.length, 1);
    levels.push({ axes, offset, size });
    offset += size;
    if (axes.every((axis) => axis.edges.length === 2)) return levels;
  }
}

type Axis = [firsts: Int32Array, shares: Float64Array, count: number, coarseCount: number];

const passAlong =
  parallelKernel<[...Axis, stride: number, fine: Float64Array, coarse: Float64Array, up: boolean]>(
    'passAlong',
  );

interface Pass {
  axis: Axis;
  stride: number;
  fine: Float64Array;
  coarse: Float64Array;
  /** `coarse` lies between two levels, and is no part of the pyramid's values. */
  between: boolean;
}

function run({ axis, stride, fine, coarse }: Pass, up: boolean): void {
  const size = axis[2] * stride;
  const loop = { count: fine.length / size, grain: grainFor(ORDER * size) };
  passAlong(loop, ...axis, stride, fine, coarse, up);
}

/** The cells' densities and every level's point masses in one array, and the passes between them. */
export class Pyramid {
  readonly values: Float64Array;
  private readonly passes: Pass[] = [];

  constructor(levels: Level[], arena: Arena) {
    const top = levels[levels.length - 1];
    this.values = arena.f64(top.offset + top.size);
    let fine = this.values.subarray(0, levels[0].offset);
    for (const { axes, offset, size } of levels) {
      const [nx, ny] = axes.map(({ firsts }) => firsts.length);
      for (const index of [2, 1, 0]) {
        if (axes[index] === ENDLESS) continue;
        const { firsts, shares, nodes } = axes[index];
        const axis: Axis = [arena.i32(firsts), arena.f64(shares), firsts.length, nodes.length];
        const coarse = index
          ? arena.f64((fine.length / firsts.length) * nodes.length)
          : this.values.subarray(offset, offset + size);
        const stride = [1, nx, nx * ny][index];
        this.passes.push({ axis, stride, fine, coarse, between: index > 0 });
        fine = coarse;
      }
    }
  }

  /** Fills the levels from the cells. */
  gather(): void {
    for (const pass of this.passes) {
      pass.coarse.fill(0);
      run(pass, true);
    }
  }

  /** The transpose of `gather`: adds the levels to the cells. */
  spread(): void {
    for (const { coarse, between } of this.passes) if (between) coarse.fill(0);
    for (const pass of this.passes.toReversed()) run(pass, false);
  }
}
