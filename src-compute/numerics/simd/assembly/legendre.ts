// Legendre functions on rings of latitude, four rings at a time (numerics/harmonics/legendre.ts).
// Within an order m they are Pₙ = normₙ pₙ, scaled so that pₙ = riseₙ x pₙ₋₁ − fall pₙ₋₂; k is n − m.
import { f64Address, f64At, pairAt, setF64, setPair, splatAt } from './lib/arrays';
import { add, addProduct, mul, splat, sub, sumOfLanes } from './lib/lanes';
import { workspace } from './lib/workspace';

// cosᵐφ underflows long before degree 2190, yet the functions that start from it grow to matter.
// A value below FAINT, 2⁻³⁰⁰, is therefore held times powers of LIFT, 2⁶⁰⁰, and counts for nothing
// until it has grown out of them.
const FAINT: f64 = 4.909093465297727e-91;
const LIFT: f64 = 4.149515568880993e180;

/** Degrees between looks at lifted values. Up to order 100,000 they grow by under 2²³⁰ in these. */
const STRETCH = 32;

/** A ring is the sine and cosine of its latitude, its ratio, and its last sectoral and its lifts. */
const RING_LENGTH = 5;

// The state of four rings starts the workspace: four doubles at each of these places.
const X = 0;
const FALL = 4;
const ODD = 8;
const EVEN = 12;
const LIFTS = 16;
/** Even cosine, even sine, odd cosine and odd sine. */
const PARTS = 20;
const STATE_LENGTH = 36;

/** Takes the rings through some orders, writing for each its sectoral function and its lifts. */
export function nextSectorals(
  rings: usize,
  count: i32,
  first: i32,
  orders: i32,
  sectorals: usize,
): void {
  for (let m = first, at = 0; m < first + orders; m++) {
    const growth = Math.sqrt(((2 * m + 1) as f64) / (m === 1 ? 1 : ((2 * m) as f64)));
    for (let i = 0; i < count; i++, at += 2) {
      const ring = f64Address(rings, RING_LENGTH * i);
      const value = m ? f64At(ring, 3) * growth * f64At(ring, 1) * f64At(ring, 2) : 1;
      const faint = abs(value) < FAINT;
      setPair(ring, 3, f64x2(faint ? value * LIFT : value, f64At(ring, 4) + (faint ? 1 : 0)));
      setPair(sectorals, at, pairAt(ring, 3));
    }
  }
}

function writeRecurrence(m: i32, last: i32, rise: usize, norm: usize): void {
  setF64(norm, 0, 1);
  let before: f64 = 0;
  for (let k = 1; k <= last + 2; k++) {
    const n = (m + k) as f64,
      factor = Math.sqrt((4 * n * n - 1) / ((k as f64) * (n + (m as f64))));
    setF64(norm, k, k === 1 ? 1 : (factor / before) * f64At(norm, k - 2));
    setF64(rise, k, (factor * f64At(norm, k - 1)) / f64At(norm, k));
    before = factor;
  }
}

/** The next function on two of the rings. */
// @inline
function step(state: usize, pair: i32, rise: v128, last: v128, before: v128): v128 {
  return sub(
    mul(mul(rise, pairAt(state, X + pair)), last),
    mul(pairAt(state, FALL + pair), before),
  );
}

// @inline
function keep(state: usize, place: i32, one: v128, other: v128): void {
  setPair(state, place, one);
  setPair(state, place + 2, other);
}

/** Adds to the parts the terms from an even k up to `end`, which are C and S by turns. */
function sumStretch(state: usize, k: i32, end: i32, rise: usize, terms: usize): void {
  let odd0 = pairAt(state, ODD),
    odd1 = pairAt(state, ODD + 2),
    even0 = pairAt(state, EVEN),
    even1 = pairAt(state, EVEN + 2);
  let a0 = pairAt(state, PARTS),
    a1 = pairAt(state, PARTS + 2),
    b0 = pairAt(state, PARTS + 4),
    b1 = pairAt(state, PARTS + 6);
  let c0 = pairAt(state, PARTS + 8),
    c1 = pairAt(state, PARTS + 10),
    d0 = pairAt(state, PARTS + 12),
    d1 = pairAt(state, PARTS + 14);
  for (
    let r = f64Address(rise, k), t = f64Address(terms, 2 * k);
    k < end;
    k += 2, r += 16, t += 32
  ) {
    let value = v128.load64_splat(r, 8);
    odd0 = step(state, 0, value, even0, odd0);
    odd1 = step(state, 2, value, even1, odd1);
    a0 = addProduct(a0, even0, (value = v128.load64_splat(t)));
    a1 = addProduct(a1, even1, value);
    b0 = addProduct(b0, even0, (value = v128.load64_splat(t, 8)));
    b1 = addProduct(b1, even1, value);
    even0 = step(state, 0, (value = v128.load64_splat(r, 16)), odd0, even0);
    even1 = step(state, 2, value, odd1, even1);
    c0 = addProduct(c0, odd0, (value = v128.load64_splat(t, 16)));
    c1 = addProduct(c1, odd1, value);
    d0 = addProduct(d0, odd0, (value = v128.load64_splat(t, 24)));
    d1 = addProduct(d1, odd1, value);
  }
  keep(state, ODD, odd0, odd1);
  keep(state, EVEN, even0, even1);
  keep(state, PARTS, a0, a1);
  keep(state, PARTS + 4, b0, b1);
  keep(state, PARTS + 8, c0, c1);
  keep(state, PARTS + 12, d0, d1);
}

// @inline
function addShare(term: usize, state: usize, part: i32, one: v128, other: v128): void {
  v128.store(
    term,
    add(v128.load(term), addProduct(mul(one, pairAt(state, part)), other, pairAt(state, part + 2))),
  );
}

/** The transpose of `sumStretch`, but each term is two lanes, still to be added. */
function spreadStretch(state: usize, k: i32, end: i32, rise: usize, terms: usize): void {
  let odd0 = pairAt(state, ODD),
    odd1 = pairAt(state, ODD + 2),
    even0 = pairAt(state, EVEN),
    even1 = pairAt(state, EVEN + 2);
  for (let t = f64Address(terms, 4 * k); k < end; k += 2, t += 64) {
    const first = splatAt(rise, k + 1),
      second = splatAt(rise, k + 2);
    odd0 = step(state, 0, first, even0, odd0);
    odd1 = step(state, 2, first, even1, odd1);
    addShare(t, state, PARTS, even0, even1);
    addShare(t + 16, state, PARTS + 4, even0, even1);
    even0 = step(state, 0, second, odd0, even0);
    even1 = step(state, 2, second, odd1, even1);
    addShare(t + 32, state, PARTS + 8, odd0, odd1);
    addShare(t + 48, state, PARTS + 12, odd0, odd1);
  }
  keep(state, ODD, odd0, odd1);
  keep(state, EVEN, even0, even1);
}

/** Sets four rings at k = 0. False if order m is below rounding on them all. */
function startRings(state: usize, rings: usize, sectorals: usize, m: i32, maxDegree: i32): bool {
  let matters = false;
  for (let i = 0; i < 4; i++) {
    const ring = f64Address(rings, RING_LENGTH * i),
      ratio = f64At(ring, 2);
    setF64(state, X + i, f64At(ring, 0) * ratio);
    setF64(state, FALL + i, ratio * ratio);
    setF64(state, ODD + i, 0);
    setF64(state, EVEN + i, f64At(sectorals, 2 * i));
    setF64(state, LIFTS + i, f64At(sectorals, 2 * i + 1));
    // Poleward of its turning latitude a function dies quickly; this far, to below rounding.
    if ((m as f64) <= (maxDegree as f64) * (f64At(ring, 1) + 0.02) + 100) matters = true;
  }
  return matters;
}

/**
 * Between stretches: lowers what has grown, and gives each lifted ring parts of zero, or its own
 * `given` ones once it is free. True while any ring is lifted.
 */
function settle(state: usize, given: usize): bool {
  let lifted = false;
  for (let i = 0; i < 4; i++) {
    let lifts = f64At(state, LIFTS + i);
    if (lifts === 0) continue;
    if (max(abs(f64At(state, EVEN + i)), abs(f64At(state, ODD + i))) >= FAINT * LIFT) {
      setF64(state, ODD + i, f64At(state, ODD + i) / LIFT);
      setF64(state, EVEN + i, f64At(state, EVEN + i) / LIFT);
      setF64(state, LIFTS + i, (lifts -= 1));
    }
    for (let part = 0; part < 4; part++)
      setF64(state, PARTS + 4 * part + i, given && lifts === 0 ? f64At(given, 4 * i + part) : 0);
    if (lifts > 0) lifted = true;
  }
  return lifted;
}

/** One order on four rings, between `terms` and their `parts`, ring by ring. */
function throughDegrees(
  state: usize,
  last: i32,
  rise: usize,
  terms: usize,
  parts: usize,
  spreading: bool,
): void {
  for (let i = 0; i < 16; i++)
    setF64(state, PARTS + 4 * (i & 3) + (i >> 2), spreading ? f64At(parts, i) : 0);
  for (let k = 0; ;) {
    const lifted = settle(state, spreading ? parts : 0);
    if (k > last) break;
    const end = lifted ? min(k + STRETCH, last + 1) : last + 1;
    if (spreading) spreadStretch(state, k, end, rise, terms);
    else sumStretch(state, k, end, rise, terms);
    k = end;
  }
  for (let i = 0; !spreading && i < 16; i++)
    setF64(parts, i, f64At(state, PARTS + 4 * (i & 3) + (i >> 2)));
}

/**
 * Sums the coefficients `c` and `s` into four parts on each ring, or if `spreading` does the
 * transpose. Items are orders from `first`, and the rings' `count` is a multiple of four.
 * The workspace is 36 + 6 (maxDegree + 3) doubles.
 */
export function legendreOrders(
  from: i32,
  to: i32,
  first: i32,
  maxDegree: i32,
  c: usize,
  s: usize,
  rings: usize,
  count: i32,
  sectorals: usize,
  parts: usize,
  spreading: bool,
): void {
  const state = workspace(),
    terms = f64Address(state, STATE_LENGTH);
  const rise = f64Address(terms, 4 * (maxDegree + 3)),
    norm = f64Address(rise, maxDegree + 3);
  for (let item = from; item < to; item++) {
    const m = first + item,
      last = maxDegree - m,
      sectoral = (m * (m + 1)) / 2 + m;
    writeRecurrence(m, last, rise, norm);
    for (let i = 0; i < 4 * (last + 2); i += 2) setPair(terms, i, splat(0));
    for (let k = 0, at = sectoral; !spreading && k <= last; at += m + ++k)
      setPair(terms, 2 * k, mul(splatAt(norm, k), f64x2(f64At(c, at), f64At(s, at))));
    for (let i = 0; i < count; i += 4) {
      const own = f64Address(parts, 4 * (item * count + i));
      if (
        startRings(
          state,
          f64Address(rings, RING_LENGTH * i),
          f64Address(sectorals, 2 * (item * count + i)),
          m,
          maxDegree,
        )
      )
        throughDegrees(state, last, rise, terms, own, spreading);
      else for (let j = 0; j < 16; j++) setF64(own, j, 0);
    }
    for (let k = 0, at = sectoral; spreading && k <= last; at += m + ++k) {
      setF64(c, at, f64At(norm, k) * sumOfLanes(pairAt(terms, 4 * k)));
      setF64(s, at, f64At(norm, k) * sumOfLanes(pairAt(terms, 4 * k + 2)));
    }
  }
}

/** A Fourier series, as factors of cos mλ and sin mλ by turns, by Horner's rule in exp(iλ). An item is two longitudes. */
export function seriesAtLongitudes(
  from: i32,
  to: i32,
  series: usize,
  length: i32,
  cosines: usize,
  sines: usize,
  out: usize,
): void {
  for (let at = 2 * from; at < 2 * to; at += 2) {
    const cos = pairAt(cosines, at),
      sin = pairAt(sines, at);
    let real = splat(0),
      imaginary = splat(0);
    for (let i = length - 2; i >= 0; i -= 2) {
      const turned = addProduct(sub(splatAt(series, i), mul(imaginary, sin)), real, cos);
      imaginary = addProduct(sub(mul(real, sin), splatAt(series, i + 1)), imaginary, cos);
      real = turned;
    }
    setPair(out, at, real);
  }
}
