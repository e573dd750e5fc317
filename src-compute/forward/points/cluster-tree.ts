import { type Cuboid, BoxTree, type Cloud } from '../../numerics/box-tree';
import { chebyshevNodes } from '../../numerics/chebyshev';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';

/** Takes coordinates, all scaled to about metres, smoothly to Cartesian x, y, z. */
export type Embedding = (u: number, v: number, w: number) => [number, number, number];

/** Each further node along the longest side divides the error by about this. */
const GAIN_PER_NODE = 5;

const LEAF_SIZE = 96;

/** Some of a tree's bodies, which are its points in `order` and then all its proxies. */
export interface Run {
  start: number;
  end: number;
}

export interface Cluster {
  box: Cuboid;
  centre: number[];
  radius: number;
  parent: number;
  children: Cluster[];
  /** Chebyshev points that stand for the box from afar; absent when they would not be fewer. */
  proxies?: Run & { nodes: Float64Array[]; used: boolean };
}

/** The records that it reads are laid out in `assembly/clusters.ts`. */
const exchangeWithProxies =
  parallelKernel<
    [
      clusters: Int32Array,
      axes: Float64Array,
      most: number,
      uvw: Float64Array,
      values: Float64Array,
      toProxies: boolean,
    ]
  >('exchangeWithProxies');

const RECORD_LENGTH = 8;

function proxyNodes({ low, high }: Cuboid, order: number): Float64Array[] {
  const sides = high.map((top, axis) => top - low[axis]);
  const longest = Math.max(...sides);
  return sides.map((side, axis) => {
    // A shorter side reaches the same accuracy with fewer nodes.
    const count = side
      ? Math.ceil(order / (1 + Math.log(longest / side) / Math.log(GAIN_PER_NODE)))
      : 1;
    return chebyshevNodes(count).map((node) => low[axis] + (side * (1 + node)) / 2);
  });
}

/** One over the denominator of each node's Lagrange polynomial. */
function lagrangeScales(nodes: Float64Array): Float64Array {
  return nodes.map((node, k) =>
    nodes.reduce((scale, other, j) => (j === k ? scale : scale / (node - other)), 1),
  );
}

/** Points in a tree of clusters: one side of a sum. */
export class ClusterTree {
  readonly root: Cluster;
  /** The bodies, as x, y, z triples. */
  readonly xyz: Float64Array;
  private readonly order: Int32Array;
  /** The points before they were embedded, as triples. */
  private readonly uvw: Float64Array;
  private readonly clusters: Cluster[] = [];
  private readonly mostNodes: number;
  /** For each cluster, its nodes along the three axes and then their scales. */
  private readonly axes: Float64Array;

  /** Six proxies along a box's longest side give sums good to about 3e-5. */
  constructor(cloud: Cloud, embed: Embedding, mostNodes: number) {
    const { order, root } = new BoxTree(cloud, LEAF_SIZE);
    [this.order, this.mostNodes] = [order, mostNodes];
    this.uvw = new Float64Array(3 * order.length).map(
      (_, i) => cloud[i % 3][order[Math.floor(i / 3)]],
    );
    const xyz: number[] = [];
    for (const point of order)
      xyz.push(...embed(cloud[0][point], cloud[1][point], cloud[2][point]));
    this.root = this.gather(root, -1, xyz, embed);
    this.xyz = Float64Array.from(xyz);
    this.axes = new Float64Array(6 * mostNodes * this.clusters.length);
    this.clusters.forEach(({ proxies }, index) =>
      proxies?.nodes.forEach((nodes, axis) => {
        this.axes.set(nodes, (6 * index + axis) * mostNodes);
        this.axes.set(lagrangeScales(nodes), (6 * index + 3 + axis) * mostNodes);
      }),
    );
  }

  private gather(box: Cuboid, parent: number, xyz: number[], embed: Embedding): Cluster {
    const { start, end, low, high } = box;
    const [u, v, w] = low.map((bottom, axis) => (bottom + high[axis]) / 2);
    const radius = Math.hypot(...high.map((top, axis) => top - low[axis])) / 2;
    const cluster: Cluster = { box, centre: embed(u, v, w), radius, parent, children: [] };
    const index = this.clusters.push(cluster) - 1;
    const nodes = proxyNodes(box, this.mostNodes);
    const count = nodes[0].length * nodes[1].length * nodes[2].length;
    if (count < end - start) {
      cluster.proxies = { start: xyz.length / 3, end: xyz.length / 3 + count, nodes, used: false };
      for (const c of nodes[2])
        for (const b of nodes[1]) for (const a of nodes[0]) xyz.push(...embed(a, b, c));
    }
    cluster.children = box.children.map((child) => this.gather(child, index, xyz, embed));
    return cluster;
  }

  /** A value for each body: the points' strengths, and what they come to at the proxies in use. */
  spread(strengths: Float64Array, arena: Arena): Float64Array {
    const { order } = this;
    const values = arena.f64(this.xyz.length / 3);
    for (let i = 0; i < order.length; i++) values[i] = strengths[order[i]];
    this.exchange(values, true, arena);
    return values;
  }

  /** The transpose of `spread`: each point's sum, with what its clusters' proxies have gathered. */
  collect(values: Float64Array, arena: Arena): Float64Array {
    const { order } = this;
    this.exchange(values, false, arena);
    const sums = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) sums[order[i]] = values[i];
    return sums;
  }

  private exchange(values: Float64Array, toProxies: boolean, arena: Arena): void {
    const { clusters, mostNodes } = this;
    const records = arena.i32(RECORD_LENGTH * clusters.length);
    clusters.forEach(({ box, parent, children, proxies }, index) => {
      const own = proxies?.used
        ? [proxies.start, ...proxies.nodes.map(({ length }) => length)]
        : [];
      records.set(
        [box.start, box.end, parent, Number(!children.length), ...own],
        RECORD_LENGTH * index,
      );
    });
    const grain = grainFor(LEAF_SIZE * mostNodes ** 3);
    const loop = { count: clusters.length, grain, workspace: 8 * 3 * mostNodes };
    const [axes, uvw] = [arena.f64(this.axes), arena.f64(this.uvw)];
    exchangeWithProxies(loop, records, axes, mostNodes, uvw, values, toProxies);
  }
}
