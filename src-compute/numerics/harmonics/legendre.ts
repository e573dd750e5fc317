import { DEGREE } from '../../../src-common/data/constants';
import { termCount } from '../../../src-common/data/harmonics';
import type { Lattice } from '../../../src-common/data/lattice';
import { type Arena, withScratch } from '../simd/arena';
import { grainFor, parallelKernel, serialKernel } from '../simd/kernel';
import type { Coefficients } from './coefficients';

/** Circles of latitude, on each of which degree n is multiplied by `ratio`ⁿ. */
export interface Circles {
  /** Geocentric, in degrees. */
  latitudes: Float64Array;
  /** R/r, for a field outside its sources. Left out, it is 1. */
  ratios?: Float64Array;
}

export function rowsOf({ ny, y0, dy }: Lattice): Circles {
  return { latitudes: Float64Array.from({ length: ny }, (_, row) => y0 + row * dy) };
}

/** A circle and, where there is one, its mirror image in the equator: they share their functions. */
export interface Ring {
  circle: number;
  mirror?: number;
  latitude: number;
  ratio: number;
}

/** From the equator to the poles, for rings that are summed together should be alike. */
export function ringsOf({ latitudes, ratios }: Circles): Ring[] {
  const rings: Ring[] = [];
  const single = new Map<string, Ring>();
  latitudes.forEach((latitude, circle) => {
    const ratio = ratios?.[circle] ?? 1;
    const keyAt = (place: number): string => `${Math.round(place * 1e11)} ${ratio.toFixed(14)}`;
    const opposite = single.get(keyAt(-latitude));
    if (opposite) {
      opposite.mirror = circle;
      single.delete(keyAt(-latitude));
    } else {
      rings.push({ circle, latitude, ratio });
      single.set(keyAt(latitude), rings[rings.length - 1]);
    }
  });
  return rings.sort((a, b) => Math.abs(a.latitude) - Math.abs(b.latitude) || 0);
}

type Vector = Float64Array;
type Series = [maxDegree: number, c: Vector, s: Vector];
type Rings = [rings: Vector, count: number];

const nextSectorals =
  serialKernel<[...Rings, first: number, orders: number, sectorals: Vector]>('nextSectorals');
const legendreOrders =
  parallelKernel<
    [first: number, ...Series, ...Rings, sectorals: Vector, parts: Vector, spreading: boolean]
  >('legendreOrders');

/** Orders handed to the threads at a time. */
const BATCH = 128;

/** The kernel takes rings this many at a time, and each as this many numbers. */
const GROUP = 4;
const RING_LENGTH = 5;

/**
 * Shown one order's parts, four to a ring: the cosine and sine parts of the terms even about the
 * equator, then those of the odd ones.
 */
type Visit = (order: number, parts: Float64Array) => void;

function eachOrder(
  series: Series,
  rings: Ring[],
  visit: Visit,
  spreading: boolean,
  scratch: Arena,
): void {
  const [maxDegree] = series;
  const count = GROUP * Math.ceil(rings.length / GROUP);
  const table = scratch.f64(RING_LENGTH * count);
  for (let i = 0; i < count; i++) {
    const { latitude, ratio } = rings[Math.min(i, rings.length - 1)];
    table.set([Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE), ratio], RING_LENGTH * i);
  }
  const most = Math.min(BATCH, maxDegree + 1);
  const [sectorals, parts] = [2, 4].map((each) => scratch.f64(each * count * most));
  const workspace = 8 * (36 + 6 * (maxDegree + 3));
  for (let first = 0; first <= maxDegree; first += BATCH) {
    const orders = Math.min(BATCH, maxDegree + 1 - first);
    const visitAll = (): void => {
      for (let i = 0; i < orders; i++)
        visit(first + i, parts.subarray(4 * count * i, 4 * (count * i + rings.length)));
    };
    if (spreading) visitAll();
    nextSectorals(table, count, first, orders, sectorals);
    const loop = { count: orders, grain: grainFor(8 * count * (maxDegree - first)), workspace };
    legendreOrders(loop, first, ...series, table, count, sectorals, parts, spreading);
    if (!spreading) visitAll();
  }
}

/** Sums the terms of each order, with their Legendre functions, on some rings. */
export function sumOnRings({ maxDegree, c, s }: Coefficients, rings: Ring[], take: Visit): void {
  withScratch((scratch) =>
    eachOrder([maxDegree, scratch.f64(c), scratch.f64(s)], rings, take, false, scratch),
  );
}

/** The transpose of `sumOnRings`. `fill` writes all of each order's parts. */
export function spreadFromRings(maxDegree: number, rings: Ring[], fill: Visit): Coefficients {
  return withScratch((scratch) => {
    const [c, s] = [0, 1].map(() => scratch.unsetF64(termCount(maxDegree)));
    eachOrder([maxDegree, c, s], rings, fill, true, scratch);
    return { maxDegree, c: c.slice(), s: s.slice() };
  });
}
