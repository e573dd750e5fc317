// Sums between the bodies of two trees of clusters (numerics/cluster-tree.ts).
import { f64Address, f64At, i32At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';
import { addProduct, mul, splat, sub } from '../../../numerics/simd/assembly/lib/lanes';
import { alongVector, pointField, twoOf } from './lib/point-field';
import { workspace } from '../../../numerics/simd/assembly/lib/workspace';

@unmanaged
class Cluster {
  start: i32;
  end: i32;
  /** -1 at the root. */
  parent: i32;
  isLeaf: i32;
  /** Its first proxy among the bodies, or 0 if no sum uses them; then their count along each axis. */
  proxies: i32;
  nu: i32;
  nv: i32;
  nw: i32;
}

// @inline
function clusterAt(clusters: usize, index: i32): Cluster {
  return changetype<Cluster>(clusters + (index as usize) * offsetof<Cluster>());
}

/** For each node, the product of the differences of `at` from the others, times its scale. */
// @inline
function lagrange(nodes: usize, count: i32, at: f64, scales: usize, shares: usize): void {
  let product: f64 = 1;
  for (let k = 0; k < count; k++) {
    setF64(shares, k, product * f64At(scales, k));
    product *= at - f64At(nodes, k);
  }
  product = 1;
  for (let k = count - 1; k >= 0; k--) {
    setF64(shares, k, f64At(shares, k) * product);
    product *= at - f64At(nodes, k);
  }
}

/**
 * Spreads the values of some points to a cluster's proxies, or interpolates the other way. `axes`
 * holds `most` nodes for each axis, and then the denominators of their polynomials likewise.
 */
// @inline
function exchange(
  cluster: Cluster,
  axes: usize,
  most: i32,
  start: i32,
  end: i32,
  uvw: usize,
  values: usize,
  toProxies: bool,
): void {
  const nu = cluster.nu,
    nv = cluster.nv,
    nw = cluster.nw;
  const a = workspace(),
    b = f64Address(a, most),
    c = f64Address(b, most);
  for (let i = start; i < end; i++) {
    lagrange(axes, nu, f64At(uvw, 3 * i), f64Address(axes, 3 * most), a);
    lagrange(f64Address(axes, most), nv, f64At(uvw, 3 * i + 1), f64Address(axes, 4 * most), b);
    lagrange(f64Address(axes, 2 * most), nw, f64At(uvw, 3 * i + 2), f64Address(axes, 5 * most), c);
    const value = f64At(values, i);
    let sum: f64 = 0,
      line = f64Address(values, cluster.proxies);
    for (let r = 0; r < nw; r++) {
      for (let q = 0; q < nv; q++, line = f64Address(line, nu)) {
        const share = f64At(b, q) * f64At(c, r);
        if (toProxies)
          for (let p = 0; p < nu; p++)
            setF64(line, p, f64At(line, p) + share * value * f64At(a, p));
        else {
          let along: f64 = 0;
          for (let p = 0; p < nu; p++) along += f64At(a, p) * f64At(line, p);
          sum += share * along;
        }
      }
    }
    if (!toProxies) setF64(values, i, value + sum);
  }
}

/** An item is a cluster: its own proxies, or if it is a leaf, its points. The workspace is 3 `most` doubles. */
export function exchangeWithProxies(
  from: i32,
  to: i32,
  clusters: usize,
  axes: usize,
  most: i32,
  uvw: usize,
  values: usize,
  toProxies: bool,
): void {
  for (let index = from; index < to; index++) {
    const own = clusterAt(clusters, index);
    if (toProxies) {
      if (own.proxies)
        exchange(
          own,
          f64Address(axes, 6 * most * index),
          most,
          own.start,
          own.end,
          uvw,
          values,
          true,
        );
    } else {
      for (let above = index; own.isLeaf && above >= 0; above = clusterAt(clusters, above).parent) {
        const cluster = clusterAt(clusters, above);
        if (cluster.proxies)
          exchange(
            cluster,
            f64Address(axes, 6 * most * above),
            most,
            own.start,
            own.end,
            uvw,
            values,
            false,
          );
      }
    }
  }
}

// @inline
function sumOfRuns(
  x: v128,
  y: v128,
  z: v128,
  runs: usize,
  first: i32,
  last: i32,
  xyz: usize,
  verticals: usize,
  values: usize,
  derivative: i32,
  squared: bool,
): v128 {
  let sum = splat(0);
  for (let run = first; run < last; run++) {
    for (let j = i32At(runs, 2 * run), end = i32At(runs, 2 * run + 1); j < end; j++) {
      const at = f64Address(xyz, 3 * j);
      const dx = sub(v128.load64_splat(at), x),
        dy = sub(v128.load64_splat(at, 8), y),
        dz = sub(v128.load64_splat(at, 16), z);
      const below = derivative ? alongVector(dx, dy, dz, f64Address(verticals, 3 * j)) : splat(0);
      const field = pointField(
        derivative,
        addProduct(addProduct(mul(dx, dx), dy, dy), dz, dz),
        below,
      );
      sum = addProduct(
        sum,
        v128.load64_splat(f64Address(values, j)),
        squared ? mul(field, field) : field,
      );
    }
  }
  return sum;
}

/**
 * An item is four integers of `groups`: a run of targets, and its range of the `runs` of sources.
 * To each target it adds the sources' values times `pointField`, taken along their verticals.
 */
export function sumClusterPairs(
  from: i32,
  to: i32,
  groups: usize,
  runs: usize,
  places: usize,
  sums: usize,
  xyz: usize,
  verticals: usize,
  values: usize,
  derivative: i32,
  squared: bool,
): void {
  for (let group = from; group < to; group++) {
    const end = i32At(groups, 4 * group + 1),
      first = i32At(groups, 4 * group + 2),
      last = i32At(groups, 4 * group + 3);
    for (let i = i32At(groups, 4 * group); i < end; i += 2) {
      const next = min(i + 1, end - 1);
      const x = twoOf(places, 0, i, next),
        y = twoOf(places, 1, i, next),
        z = twoOf(places, 2, i, next);
      const sum =
        derivative || squared
          ? sumOfRuns(x, y, z, runs, first, last, xyz, verticals, values, derivative, squared)
          : sumOfRuns(x, y, z, runs, first, last, xyz, verticals, values, 0, false);
      setF64(sums, i, f64At(sums, i) + f64x2.extract_lane(sum, 0));
      if (next > i) setF64(sums, next, f64At(sums, next) + f64x2.extract_lane(sum, 1));
    }
  }
}
