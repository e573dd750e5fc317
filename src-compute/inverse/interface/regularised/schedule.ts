import { rms } from '../../../numerics/vectors';
import { modeGains } from '../modes';
import type { Signal } from '../signal';
import type { Method, MethodContext } from './method';
import type { ScheduleName } from './settings';

/** α at each iteration over α at the first (Meadows 2013, section 2.4). */
export function scheduleOf(name: ScheduleName, exponent: number): (iteration: number) => number {
  if (name === 'logarithmic') return (n) => 1 / Math.log(Math.E + n);
  return name === 'power' ? (n) => (1 + n) ** -exponent : (n) => Math.exp(-n);
}

/** A few steps before the α that is needed let the nonlinearity settle. */
const RUN_UP = 3;

/** However good the data, a Newton-type run first fits them to this share of their RMS, lest it go astray. */
const FIRST_FIT = 0.02;

/** The α at which the method would leave a residual as large as the noise, were all modes independent. */
function neededAlpha(
  { problem, modes, unit }: MethodContext,
  method: Method,
  signal: Signal,
): number {
  const gains = modeGains(problem, modes, problem.guess);
  const noise = (signal.noise ** 2 * gains.length) / problem.observed.length;
  const loosest = method.margin ? 0 : FIRST_FIT * rms(problem.observed);
  const allowed = noise * gains.length * Math.max(1, loosest / signal.noise) ** 2;
  let [low, high] = [1e-16, 1];
  while (high > 1.2 * low) {
    const alpha = Math.sqrt(low * high);
    let left = 0;
    for (let mode = 0; mode < gains.length; mode++) {
      const power = gains[mode] ** 2 * signal.variances[mode] + noise;
      left += power * method.leaves(mode, gains[mode] / unit, alpha) ** 2;
    }
    if (left > allowed) high = alpha;
    else low = alpha;
  }
  return low;
}

/** The α from which a schedule soon comes to fit the data to their noise. */
export function firstAlpha(
  context: MethodContext,
  method: Method,
  signal: Signal,
  schedule: (iteration: number) => number,
): number {
  const needed = neededAlpha(context, method, signal);
  return Math.min(needed / schedule(RUN_UP) / (method.margin ?? 1), method.ceiling ?? 1);
}
