import type { Cluster, ClusterTree, Run } from './cluster-tree';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';

/** Boxes act through their proxies when their radii add up to less than this share of their distance. */
const OPENING = 0.7;

type Vector = Float64Array;

const sumClusterPairs =
  parallelKernel<
    [
      groups: Int32Array,
      runs: Int32Array,
      places: Vector,
      sums: Vector,
      xyz: Vector,
      verticals: Vector,
      values: Vector,
      derivative: number,
      squared: boolean,
    ]
  >('sumClusterPairs');

/** Arithmetic operations for one source at one target. */
const PAIR_OPERATIONS = 20;

/** In place of 1 / distance: its derivative down each source's vertical, or the square of that. */
export interface PointField {
  /** A unit vector for each of the sources' bodies. */
  verticals: Vector;
  derivative: 0 | 1 | 2;
  squared: boolean;
}

function leavesOf(cluster: Cluster): Run[] {
  return cluster.children.length ? cluster.children.flatMap(leavesOf) : [cluster.box];
}

function proxiesOf({ proxies }: Cluster): Run | undefined {
  if (proxies) proxies.used = true;
  return proxies;
}

/** Which sources act on which targets. Targets are leaves or proxies, so no two overlap. */
export class Pairs {
  private readonly sources: ClusterTree;
  private readonly runsAt = new Map<Run, number[]>();
  private operations = 0;

  constructor(sources: ClusterTree) {
    this.sources = sources;
  }

  /** A cluster that is `far` acts through its proxies, if it has any. */
  add(target: Cluster, targetIsFar: boolean, source: Cluster, sourceIsFar: boolean): void {
    const { start, end } = (sourceIsFar && proxiesOf(source)) || source.box;
    const proxies = targetIsFar && proxiesOf(target);
    for (const run of proxies ? [proxies] : leavesOf(target)) {
      if (!this.runsAt.has(run)) this.runsAt.set(run, []);
      this.runsAt.get(run)?.push(start, end);
      this.operations += PAIR_OPERATIONS * (end - start) * (run.end - run.start);
    }
  }

  /** Adds to the `sums` of the bodies at `places` the fields of the sources' `values`. */
  sum(places: Vector, sums: Vector, values: Vector, arena: Arena, field?: PointField): void {
    const count = this.runsAt.size;
    const groups = arena.i32(4 * count);
    const runs = arena.i32([...this.runsAt.values()].reduce((sum, own) => sum + own.length, 0));
    let [group, filled] = [0, 0];
    for (const [{ start, end }, own] of this.runsAt) {
      groups.set([start, end, filled / 2, (filled + own.length) / 2], 4 * group++);
      runs.set(own, filled);
      filled += own.length;
    }
    const { verticals = [], derivative = 0, squared = false } = field ?? {};
    const [at, xyz, up] = [places, this.sources.xyz, verticals].map((each) => arena.f64(each));
    const loop = { count, grain: grainFor(this.operations / count) };
    sumClusterPairs(loop, groups, runs, at, sums, xyz, up, values, derivative, squared);
  }
}

function pairUp(target: Cluster, source: Cluster, pairs: Pairs): void {
  const [p, q] = [target.centre, source.centre];
  const distance = Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
  if (target.radius + source.radius < OPENING * distance) {
    pairs.add(target, true, source, true);
  } else if (target.children.length && (target.radius > source.radius || !source.children.length)) {
    for (const child of target.children) pairUp(child, source, pairs);
  } else if (source.children.length) {
    for (const child of source.children) pairUp(target, child, pairs);
  } else pairs.add(target, false, source, false);
}

/**
 * The function from the strengths of each set of sources to Σ strength / distance at each target. Distant boxes
 * act through polynomial interpolation, so time and memory grow as n log n.
 */
export function potentialSum(
  targets: ClusterTree,
  sets: ClusterTree[],
): (strengths: Float64Array[]) => Float64Array {
  const pairs = sets.map((sources) => new Pairs(sources));
  sets.forEach((sources, set) => pairUp(targets.root, sources.root, pairs[set]));
  return (strengths) =>
    withScratch((scratch) => {
      const sums = scratch.f64(targets.xyz.length / 3);
      sets.forEach((sources, set) =>
        withScratch((own) =>
          pairs[set].sum(targets.xyz, sums, sources.spread(strengths[set], own), own),
        ),
      );
      return targets.collect(sums, scratch);
    });
}
