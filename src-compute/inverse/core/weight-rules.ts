/** The rules for the regularisation parameter: Vatankhah, Renaut and Ardestani (2014), appendix A. */
export type Rule = 'chi2' | 'upre' | 'gcv' | 'discrepancy' | 'l-curve';

/** Squared singular values, largest first, with a weight on each. */
export interface Weighted {
  values: Float64Array;
  weights: Float64Array;
}

/**
 * All that a rule needs to know of min |A x - r|² + α² |x|², for data of unit variance. On a Krylov
 * projection both parts are Gauss quadratures of the true sums. Throughout, `damping` is α².
 */
export interface Spectrum {
  /** Weighted by the squares of the components of r. */
  data: Weighted;
  /** Weighted by how many singular values each stands for. */
  trace: Weighted;
  /** The number of data. */
  count: number;
  /** How many models the stabiliser leaves free, each of which takes a degree of freedom. */
  nullity: number;
}

/** Eigenvalues below this share of the largest are rounding error. */
const MIN_EIGENVALUE = 1e-13;

/** Above this multiple of the largest eigenvalue, damping leaves no step to speak of. */
const MAX_DAMPING = 1e4;

/** A fall in χ² that noise alone often gives when one or two more components are fitted. */
const CHANCE_CHI2_GAIN = 6;

/** Half the width of the χ² interval, in standard deviations. */
const CHI2_INTERVAL = 4;

const SEARCH_POINTS = 200;
const BISECTIONS = 40;

/** The weighted sum of a power of the share of each component that is left unfitted. */
function unfitted({ values, weights }: Weighted, damping: number, power: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const left = damping / (values[i] + damping);
    let term = weights[i];
    for (let factor = 0; factor < power; factor++) term *= left;
    sum += term;
  }
  return sum;
}

/** |A x - r|² (eq. A.4). */
export function squaredMisfit({ data }: Spectrum, damping: number): number {
  return unfitted(data, damping, 2);
}

/** The least value of the whole functional (eq. A.8), whose mean is the degrees of freedom. */
export function functional({ data }: Spectrum, damping: number): number {
  return unfitted(data, damping, 1);
}

/** The degrees of freedom left in the residual (eq. A.3). */
function residualFreedom({ trace }: Spectrum, damping: number): number {
  return unfitted(trace, damping, 1);
}

/** |x|². */
export function squaredSize({ data: { values, weights } }: Spectrum, damping: number): number {
  return values.reduce((sum, value, i) => sum + (weights[i] * value) / (value + damping) ** 2, 0);
}

/** Of the logarithm of |x| against that of |A x - r|; positive at the L's corner. */
function curvature(spectrum: Spectrum, damping: number): number {
  const misfit = squaredMisfit(spectrum, damping);
  const penalty = damping * squaredSize(spectrum, damping);
  // Both norms change with ln(damping) at this rate, in opposite senses.
  const rate = 2 * (misfit - unfitted(spectrum.data, damping, 3));
  const product = misfit * penalty;
  return (product * (product / rate - misfit - penalty)) / Math.hypot(misfit, penalty) ** 3;
}

/** What each rule makes least, or for `chi2` and `discrepancy` equal to `goalOf`. */
export const CRITERIA: Record<Rule, (spectrum: Spectrum, damping: number) => number> = {
  chi2: functional,
  discrepancy: squaredMisfit,
  upre: (s, damping) => squaredMisfit(s, damping) + s.count - 2 * residualFreedom(s, damping),
  gcv: (s, damping) => (s.count * squaredMisfit(s, damping)) / residualFreedom(s, damping) ** 2,
  'l-curve': (s, damping) => -curvature(s, damping),
};

export function goalOf(rule: Rule, { count, nullity }: Spectrum): number | undefined {
  return rule === 'chi2' ? count - nullity : rule === 'discrepancy' ? count : undefined;
}

/** Dampings evenly spaced in logarithm, ascending over the eigenvalues and any in `include`. */
export function dampingsOver({ data: { values } }: Spectrum, ...include: number[]): number[] {
  const least = Math.min(
    Math.max(values[values.length - 1], MIN_EIGENVALUE * values[0]),
    ...include,
  );
  const ratio = Math.max(values[0], ...include) / least;
  return Array.from(
    { length: SEARCH_POINTS },
    (_, i) => least * ratio ** (i / (SEARCH_POINTS - 1)),
  );
}

/** The least damping at which `holds` does, given that it holds for all greater ones. */
function leastWhere(spectrum: Spectrum, holds: (damping: number) => boolean): number {
  const [largest] = spectrum.data.values;
  let [low, high] = [MIN_EIGENVALUE * largest, MAX_DAMPING * largest];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = low * Math.sqrt(high / low);
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The damping at which a rising criterion meets its goal. Where the data hold few components, noise
 * that is above its mean by chance would be fitted with a wild model; so inside the χ² interval
 * (eq. 16) the search ends where each further tenth of α would gain no more than chance does.
 */
export function dampingFor(spectrum: Spectrum, goal: number, criterion = squaredMisfit): number {
  const at = (damping: number): number => criterion(spectrum, damping);
  const root = leastWhere(spectrum, (damping) => at(damping) >= goal);
  const likely = goal + CHI2_INTERVAL * Math.sqrt(2 * spectrum.count);
  let damping = leastWhere(spectrum, (each) => at(each) >= likely);
  while (damping > root && at(damping) - at(damping / 100) > CHANCE_CHI2_GAIN) damping /= 1.5;
  // The curve is also level where nothing has been fitted yet, with the gains still to come.
  const signal = at(MAX_DAMPING * spectrum.data.values[0]) > 2 * likely;
  const tenths = Math.log10(Math.min(damping, spectrum.data.values[0]) / root) / 2;
  const byChance = signal || at(damping) - at(root) < CHANCE_CHI2_GAIN * tenths;
  return byChance ? Math.max(damping, root) : root;
}

export function chooseDamping(rule: Rule, spectrum: Spectrum): number {
  const goal = goalOf(rule, spectrum);
  if (goal !== undefined) return dampingFor(spectrum, goal, CRITERIA[rule]);
  const dampings = dampingsOver(spectrum);
  const scores = dampings.map((damping) => CRITERIA[rule](spectrum, damping));
  // A minimum at less damping must be lower by more than chance, for each tenth of α that it costs.
  const unit = { upre: 1, gcv: Math.min(...scores) / spectrum.count }[rule as string] ?? 0;
  const ranks = scores.map((score, i) =>
    scores[i - 1] < score || scores[i + 1] < score
      ? Infinity
      : score - (unit * CHANCE_CHI2_GAIN * Math.log10(dampings[i])) / 2,
  );
  return dampings[ranks.reduce((best, rank, i) => (rank <= ranks[best] ? i : best), 0)];
}
