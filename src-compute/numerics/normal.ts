/** A normal variable lies within this many standard deviations of its mean 95 times in 100. */
export const NORMAL_95 = 1.96;

/** φ(z) / Φ(z): the mean of a standard normal variable that is known to exceed −z. */
export function inverseMillsRatio(z: number): number {
  if (z < -2) {
    // Laplace's continued fraction.
    let ratio = -z;
    for (let k = 80; k > 0; k--) ratio = k / ratio - z;
    return ratio;
  }
  let [sum, term] = [Math.sqrt(Math.PI / 2) * Math.exp((z * z) / 2), z];
  for (let k = 3; Math.abs(term) > 1e-16 * sum; k += 2) {
    sum += term;
    term *= (z * z) / k;
  }
  return 1 / sum;
}
