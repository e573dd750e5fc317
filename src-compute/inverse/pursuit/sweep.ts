import { DEGREE } from '../../../src-common/data/constants';
import { unwrapLongitudes } from '../../../src-common/data/crs';
import type { Positions } from '../../../src-common/data/projection';
import { ClusterTree } from '../../forward/points/cluster-tree';
import { Pairs } from '../../forward/points/potential-sum';
import { withScratch } from '../../numerics/simd/arena';
import { type Stations, directionTo } from './functions';

/** The sums only nominate functions, whose scores are then worked out in full; so few nodes do. */
const NODES = 4;

/** Clusters act through proxies when their radii add up to less than this share of their distance. */
const OPENING = 0.8;

/** However near the stations, a sum is smooth over a cluster whose radius is this many times its depth. */
const SMOOTH = 1.4;

function treeOf({ x, y }: Positions, radii: Float64Array): ClusterTree {
  const [east, north] = [unwrapLongitudes(x), y].map((axis) => axis.map((at) => at * DEGREE));
  const embed = (u: number, v: number, r: number): [number, number, number] => {
    const [a, b, c] = directionTo(u / DEGREE, v / DEGREE);
    return [r * a, r * b, r * c];
  };
  return new ClusterTree([east, north, radii], embed, NODES);
}

/** Pairs of masses and stations that together hold every mass with every station once. */
function pairsOf(masses: ClusterTree, stations: ClusterTree, exact: boolean): Pairs {
  const pairs = new Pairs(stations);
  const open = [[masses.root, stations.root]];
  for (const [a, b] of open) {
    const reach = OPENING * Math.hypot(...a.centre.map((at, axis) => at - b.centre[axis]));
    const far = a.radius + b.radius < reach;
    if (exact) pairs.add(a, false, b, false);
    else if (far || a.children.length + b.children.length === 0) {
      const smooth = SMOOTH * (Math.hypot(...b.centre) - Math.hypot(...a.centre));
      pairs.add(a, far || a.radius < smooth, b, far);
    } else if (!b.children.length || (a.children.length && a.radius > b.radius)) {
      open.push(...a.children.map((child) => [child, b]));
    } else open.push(...b.children.map((child) => [a, child]));
  }
  return pairs;
}

/** For each width and centre in turn, Σ weight × field over the stations, or with the field squared. */
export type Sweep = (weights: Float64Array, squared: boolean) => Float64Array;

/** The fields are those of unit masses on the unit ball. Unless `exact`, a tree code sums them. */
export function sweepOf(
  stations: Stations,
  centres: Positions,
  widths: number[],
  exact: boolean,
): Sweep {
  const [sources, count] = [treeOf(stations, stations.radii), centres.x.length];
  const { derivative } = stations;
  const { xyz } = sources;
  const verticals = xyz.map(
    (value, i) => value / Math.hypot(...xyz.subarray(i - (i % 3), i - (i % 3) + 3)),
  );
  const shells = widths.map((h) => {
    const tree = treeOf(centres, new Float64Array(count).fill(h));
    return { tree, pairs: pairsOf(tree, sources, exact) };
  });
  return (weights, squared) =>
    withScratch((scratch) => {
      const values = sources.spread(weights, scratch);
      const sums = new Float64Array(count * widths.length);
      shells.forEach(({ tree, pairs }, shell) => {
        const own = scratch.f64(tree.xyz.length / 3);
        pairs.sum(tree.xyz, own, values, scratch, { verticals, derivative, squared });
        sums.set(tree.collect(own, scratch), shell * count);
      });
      return sums;
    });
}
