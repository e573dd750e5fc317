// Four singles in one vector, as stored weights are, to and from two pairs of doubles.

// @inline
export function lowPair(singles: v128): v128 {
  return f64x2.promote_low_f32x4(singles);
}

// @inline
export function highPair(singles: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(singles, singles, 1, 1));
}

/** The four doubles at an address, rounded. */
// @inline
export function singlesOf(doubles: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(doubles));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(v128.load(doubles, 16)), 0, 2);
}
