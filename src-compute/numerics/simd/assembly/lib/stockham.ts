// Fourier transforms of several sequences at once, by Stockham's passes.
//
// A tile holds one point of every sequence after another. A point is `width` bytes: groups of 32,
// each the real parts of two sequences and then their imaginary parts, so no pass shuffles lanes.
// `roots` holds exp(-2πi k / length) for each k.
//
// In a pass, `x` is `radix` blocks of `m` runs of `run` bytes. The pass combines the blocks, turns
// run p by the powers of root number p × `step` / 16, and interleaves the results into `y`.
import { add, addProduct, mul, splat, sub } from './lanes';

// @inline
function re(at: usize): v128 {
  return v128.load(at);
}

// @inline
function im(at: usize): v128 {
  return v128.load(at, 16);
}

// @inline
export function put(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
}

/** Stores a number times the root at `root`. */
// @inline
function putTurned(at: usize, real: v128, imaginary: v128, root: usize, turn: bool): void {
  if (turn) {
    const cos = v128.load64_splat(root);
    const sin = v128.load64_splat(root, 8);
    put(at, sub(mul(real, cos), mul(imaginary, sin)), add(mul(real, sin), mul(imaginary, cos)));
  } else put(at, real, imaginary);
}

// @inline
function butterfly2(a: usize, block: usize, o: usize, run: usize, w: usize, turn: bool): void {
  const ar = re(a),
    ai = im(a),
    br = re(a + block),
    bi = im(a + block);
  put(o, add(ar, br), add(ai, bi));
  putTurned(o + run, sub(ar, br), sub(ai, bi), w, turn);
}

// @inline
function butterfly3(
  a: usize,
  block: usize,
  o: usize,
  run: usize,
  roots: usize,
  w: usize,
  turn: bool,
): void {
  const b = a + block,
    c = b + block;
  const sine = splat(0.8660254037844386),
    half = splat(0.5);
  const sr = add(re(b), re(c)),
    si = add(im(b), im(c));
  const dr = mul(sine, sub(im(b), im(c))),
    di = mul(sine, sub(re(c), re(b)));
  const mr = sub(re(a), mul(half, sr)),
    mi = sub(im(a), mul(half, si));
  put(o, add(re(a), sr), add(im(a), si));
  putTurned(o + run, add(mr, dr), add(mi, di), roots + w, turn);
  putTurned(o + 2 * run, sub(mr, dr), sub(mi, di), roots + 2 * w, turn);
}

// @inline
function butterfly4(
  a: usize,
  block: usize,
  o: usize,
  run: usize,
  roots: usize,
  w: usize,
  turn: bool,
): void {
  const b = a + block,
    c = b + block,
    d = c + block;
  const er = add(re(a), re(c)),
    ei = add(im(a), im(c)),
    fr = sub(re(a), re(c)),
    fi = sub(im(a), im(c));
  const gr = add(re(b), re(d)),
    gi = add(im(b), im(d)),
    hr = sub(im(b), im(d)),
    hi = sub(re(d), re(b));
  put(o, add(er, gr), add(ei, gi));
  putTurned(o + run, add(fr, hr), add(fi, hi), roots + w, turn);
  putTurned(o + 2 * run, sub(er, gr), sub(ei, gi), roots + 2 * w, turn);
  putTurned(o + 3 * run, sub(fr, hr), sub(fi, hi), roots + 3 * w, turn);
}

// @inline
function butterfly5(
  a: usize,
  block: usize,
  o: usize,
  run: usize,
  roots: usize,
  w: usize,
  turn: bool,
): void {
  const b = a + block,
    c = b + block,
    d = c + block,
    e = d + block;
  // The cosines and sines of one and two fifths of a turn.
  const cos1 = splat(0.30901699437494745),
    cos2 = splat(-0.8090169943749475);
  const sin1 = splat(0.9510565162951535),
    sin2 = splat(0.5877852522924731);
  const s1r = add(re(b), re(e)),
    s1i = add(im(b), im(e)),
    d1r = sub(im(b), im(e)),
    d1i = sub(re(e), re(b));
  const s2r = add(re(c), re(d)),
    s2i = add(im(c), im(d)),
    d2r = sub(im(c), im(d)),
    d2i = sub(re(d), re(c));
  const ar = re(a),
    ai = im(a);
  put(o, add(ar, add(s1r, s2r)), add(ai, add(s1i, s2i)));
  const er = add(ar, add(mul(cos1, s1r), mul(cos2, s2r))),
    ei = add(ai, add(mul(cos1, s1i), mul(cos2, s2i)));
  const fr = add(mul(sin1, d1r), mul(sin2, d2r)),
    fi = add(mul(sin1, d1i), mul(sin2, d2i));
  putTurned(o + run, add(er, fr), add(ei, fi), roots + w, turn);
  putTurned(o + 4 * run, sub(er, fr), sub(ei, fi), roots + 4 * w, turn);
  const gr = add(ar, add(mul(cos2, s1r), mul(cos1, s2r))),
    gi = add(ai, add(mul(cos2, s1i), mul(cos1, s2i)));
  const hr = sub(mul(sin2, d1r), mul(sin1, d2r)),
    hi = sub(mul(sin2, d1i), mul(sin1, d2i));
  putTurned(o + 2 * run, add(gr, hr), add(gi, hi), roots + 2 * w, turn);
  putTurned(o + 3 * run, sub(gr, hr), sub(gi, hi), roots + 3 * w, turn);
}

// @inline
function butterfly(
  radix: i32,
  a: usize,
  block: usize,
  o: usize,
  run: usize,
  roots: usize,
  w: usize,
  turn: bool,
): void {
  if (radix === 2) butterfly2(a, block, o, run, roots + w, turn);
  else if (radix === 3) butterfly3(a, block, o, run, roots, w, turn);
  else if (radix === 4) butterfly4(a, block, o, run, roots, w, turn);
  else butterfly5(a, block, o, run, roots, w, turn);
}

/** Inlined once for each radix. The first run needs no turning, and is all of the last pass. */
// @inline
function pass(
  radix: i32,
  x: usize,
  y: usize,
  m: usize,
  run: usize,
  roots: usize,
  step: usize,
): void {
  const block = m * run;
  for (let i: usize = 0; i < run; i += 32)
    butterfly(radix, x + i, block, y + i, run, roots, 0, false);
  for (let p: usize = 1; p < m; p++) {
    const w = p * step;
    for (let a = x + p * run, o = y + p * run * radix, end = a + run; a < end; a += 32, o += 32)
      butterfly(radix, a, block, o, run, roots, w, true);
  }
}

function pass2(x: usize, y: usize, m: usize, run: usize, roots: usize, step: usize): void {
  pass(2, x, y, m, run, roots, step);
}

function pass3(x: usize, y: usize, m: usize, run: usize, roots: usize, step: usize): void {
  pass(3, x, y, m, run, roots, step);
}

function pass4(x: usize, y: usize, m: usize, run: usize, roots: usize, step: usize): void {
  pass(4, x, y, m, run, roots, step);
}

function pass5(x: usize, y: usize, m: usize, run: usize, roots: usize, step: usize): void {
  pass(5, x, y, m, run, roots, step);
}

/** Any odd radix, by pairing each term with its mirror image. The pairs overwrite the input. */
function oddButterfly(
  radix: usize,
  a: usize,
  block: usize,
  o: usize,
  run: usize,
  roots: usize,
  w: usize,
  unit: usize,
): void {
  const half = radix >> 1,
    circle = radix * unit;
  let sumR = re(a),
    sumI = im(a);
  for (let j: usize = 1; j <= half; j++) {
    const b = a + j * block,
      c = a + (radix - j) * block;
    const sr = add(re(b), re(c)),
      si = add(im(b), im(c));
    put(c, sub(im(c), im(b)), sub(re(b), re(c)));
    put(b, sr, si);
    sumR = add(sumR, sr);
    sumI = add(sumI, si);
  }
  put(o, sumR, sumI);
  for (let k: usize = 1; k <= half; k++) {
    let er = re(a),
      ei = im(a),
      dr = splat(0),
      di = splat(0);
    for (let j: usize = 1, angle: usize = 0; j <= half; j++) {
      angle += k * unit;
      if (angle >= circle) angle -= circle;
      const cos = v128.load64_splat(roots + angle),
        sin = v128.load64_splat(roots + angle, 8);
      const b = a + j * block,
        c = a + (radix - j) * block;
      er = addProduct(er, cos, re(b));
      ei = addProduct(ei, cos, im(b));
      dr = addProduct(dr, sin, re(c));
      di = addProduct(di, sin, im(c));
    }
    putTurned(o + k * run, add(er, dr), add(ei, di), roots + k * w, true);
    putTurned(o + (radix - k) * run, sub(er, dr), sub(ei, di), roots + (radix - k) * w, true);
  }
}

function oddPass(
  radix: usize,
  x: usize,
  y: usize,
  m: usize,
  run: usize,
  roots: usize,
  step: usize,
): void {
  for (let p: usize = 0; p < m; p++) {
    for (let a = x + p * run, o = y + p * run * radix, end = a + run; a < end; a += 32, o += 32)
      oddButterfly(radix, a, m * run, o, run, roots, p * step, m * step);
  }
}

function firstRadix(n: usize): usize {
  if (n % 4 === 0) return 4;
  let radix: usize = 2;
  while (n % radix !== 0) radix++;
  return radix;
}

/**
 * X[k] = Σ x[j] exp(-2πi jk / length) for each sequence of the tile `x`, with `y` as room of the
 * same size. Returns whichever of the two holds the result. Exchanging real and imaginary parts
 * before and after gives the inverse, times `length`.
 */
export function transformTile(x: usize, y: usize, length: i32, width: usize, roots: usize): usize {
  for (let m = length as usize, run = width, step: usize = 16; m > 1;) {
    const radix = firstRadix(m);
    m /= radix;
    if (radix === 4) pass4(x, y, m, run, roots, step);
    else if (radix === 2) pass2(x, y, m, run, roots, step);
    else if (radix === 3) pass3(x, y, m, run, roots, step);
    else if (radix === 5) pass5(x, y, m, run, roots, step);
    else oddPass(radix, x, y, m, run, roots, step);
    run *= radix;
    step *= radix;
    const done = y;
    y = x;
    x = done;
  }
  return x;
}
