import {
  type FlightLine,
  type LineSurvey,
  lineLength,
} from '../../../src-common/data/flight-lines';
import { median } from '../../../src-common/data/statistics';
import { chebyshevValues } from '../../numerics/chebyshev';
import { dot } from '../../numerics/dense';
import { conjugateGradients } from '../../numerics/krylov';
import { seededRandom } from '../../numerics/random';
import { minus, norm, rms } from '../../numerics/vectors';
import { type Crossover, type LinePoint, distanceAt, valueOnLine } from './crossovers';

/** Line minus tie, at each crossover. */
export interface Misties {
  before: Float64Array;
  after: Float64Array;
  /** After a levelling that left the crossover out, which shows what is gained between the ties. */
  withheld: Float64Array;
}

export interface Levelling extends Misties {
  /** To be added to each row. */
  corrections: Float64Array;
}

/** Of the Student's t that the misties follow, so that a wild one loses its weight. */
const FREEDOM = 4;
const ROUNDS = 12;
const FOLDS = 10;

/** Slopes, in medians, at which errors of position may start to outweigh the meter's noise. */
const KNEES = [0.25, 0.5, 1, 2, 4, Infinity];

/** No spread is taken as less than this share of the misties' RMS, to keep the equations sound. */
const LEAST_SPREAD = 1e-3;

/** The misties' dependence on the polynomials: `width` columns and factors for each crossover. */
interface Design {
  width: number;
  columns: Int32Array;
  factors: Float64Array;
}

function predict({ width, columns, factors }: Design, model: Float64Array): Float64Array {
  const misties = new Float64Array(columns.length / width);
  for (let i = 0, k = 0; i < misties.length; i++) {
    for (const end = k + width; k < end; k++) misties[i] += factors[k] * model[columns[k]];
  }
  return misties;
}

/** Adds to each unknown its factors, raised to `power`, times the crossovers' values. */
function gather(design: Design, values: Float64Array, sums: Float64Array, power = 1): Float64Array {
  const { width, columns, factors } = design;
  for (let k = 0; k < columns.length; k++) {
    sums[columns[k]] += factors[k] ** power * values[Math.floor(k / width)];
  }
  return sums;
}

/** Minimises Σ w (d − A m)² + Σ p m². */
function solve(
  design: Design,
  misties: Float64Array,
  weights: Float64Array,
  priors: Float64Array,
): Float64Array {
  const weighted = (values: Float64Array): Float64Array => values.map((v, i) => v * weights[i]);
  const diagonal = gather(design, weights, priors.slice(), 2);
  const right = gather(design, weighted(misties), new Float64Array(priors.length));
  const precondition = (r: Float64Array, z: Float64Array, az: Float64Array): void => {
    priors.forEach((prior, j) => (az[j] = prior * (z[j] = r[j] / diagonal[j])));
    gather(design, weighted(predict(design, z)), az);
  };
  const done = (_: number, residual: Float64Array): boolean => norm(residual) < 1e-9 * norm(right);
  return conjugateGradients({ precondition, done, maxIterations: 300 }, right).x;
}

function slopeAt(values: Float64Array, at: LinePoint): number {
  const [from, to] = [0, 1].map((share) => ({ ...at, share }));
  return (
    (valueOnLine(values, to) - valueOnLine(values, from)) / (distanceAt(to) - distanceAt(from))
  );
}

/** How the misties' variance grows with the field's slope, by the knee that is likeliest. */
function relativeVariances(slopes: Float64Array, residuals: Float64Array): Float64Array {
  const usual = median(slopes) || Infinity;
  const [{ variances }] = KNEES.map((knee) => {
    const variances = slopes.map((slope) => 1 + (slope / usual / knee) ** 2);
    const size = residuals.reduce((sum, r, i) => sum + Math.abs(r) / Math.sqrt(variances[i]), 0);
    const widths = variances.reduce((sum, variance) => sum + Math.log(variance) / 2, 0);
    return { variances, cost: slopes.length * Math.log(size) + widths };
  }).sort((a, b) => a.cost - b.cost);
  return variances;
}

/** The weights of the misties and the priors of the unknowns, from the data (MacKay's updates). */
function chooseWeights(
  design: Design,
  misties: Float64Array,
  slopes: Float64Array,
  size: number,
): { weights: Float64Array; priors: Float64Array } {
  const terms = design.width / 2;
  const floor = LEAST_SPREAD ** 2;
  let weights: Float64Array = misties.map(() => 10);
  const priors = new Float64Array(size).fill(1);
  for (let round = 0; round < ROUNDS; round++) {
    const model = solve(design, misties, weights, priors);
    const residuals = minus(misties, predict(design, model));
    // The share of each unknown that the data decide, and not its prior.
    const decided = gather(design, weights, new Float64Array(size), 2).map(
      (held, j) => held / (held + priors[j]),
    );
    for (let term = 0; term < terms; term++) {
      const ofTerm = (_: number, j: number): boolean => j % terms === term;
      const count = decided.filter(ofTerm).reduce((sum, share) => sum + share, floor);
      const variance = Math.max(norm(model.filter(ofTerm)) ** 2 / count, floor);
      for (let j = term; j < size; j += terms) priors[j] = 1 / variance;
    }
    const variances = relativeVariances(slopes, residuals);
    const squares = residuals.map((residual, i) => residual ** 2 / variances[i]);
    const spare = 1 - decided.reduce((sum, share) => sum + share) / misties.length;
    // The median of a squared Gaussian is 0.455 of its variance.
    const noise = Math.max(median(squares) / 0.455 / Math.max(spare, 0.1), floor);
    weights = squares.map((square, i) => (FREEDOM + 1) / (FREEDOM * noise + square) / variances[i]);
  }
  return { weights, priors };
}

/**
 * Gives every line and tie an error that is a polynomial along it, and minimises
 * Σ w (mistie − line's error + tie's error)² + Σ (coefficient / its spread)².
 * The second sum settles what crossovers cannot see, such as a common level, at the least change.
 */
export function levelLines(
  { lines }: LineSurvey,
  crossovers: Crossover[],
  values: Float64Array,
  degree: number,
): Levelling {
  const terms = degree + 1;
  const starts = new Map(lines.map((line, i) => [line, i * terms]));
  const usualLength = median(crossovers.map(({ line }) => lineLength(line.line)));
  /** A short line has had less time to drift. */
  const basis = (line: FlightLine, distance: number): Float64Array => {
    const length = lineLength(line) || 1;
    const polynomials = new Float64Array(terms);
    chebyshevValues(polynomials, (2 * distance) / length - 1);
    return polynomials.map((value, k) => value * Math.min(1, length / usualLength) ** k);
  };
  const points = crossovers.flatMap(({ line, tie }) => [line, tie]);
  const design: Design = {
    width: 2 * terms,
    columns: new Int32Array(points.length * terms),
    factors: new Float64Array(points.length * terms),
  };
  points.forEach((point, i) =>
    basis(point.line, distanceAt(point)).forEach((factor, k) => {
      design.columns[i * terms + k] = (starts.get(point.line) ?? 0) + k;
      design.factors[i * terms + k] = point.line.tie ? -factor : factor;
    }),
  );
  const each = (read: (crossover: Crossover) => number): Float64Array =>
    Float64Array.from(crossovers, read);
  const before = each(({ line, tie }) => valueOnLine(values, line) - valueOnLine(values, tie));
  const slopes = each(({ line, tie }) => Math.hypot(slopeAt(values, line), slopeAt(values, tie)));
  const corrections = new Float64Array(values.length);
  const scale = rms(before);
  if (scale === 0) return { before, after: before, withheld: before, corrections };

  const misties = before.map((mistie) => mistie / scale);
  const { weights, priors } = chooseWeights(design, misties, slopes, lines.length * terms);
  const errorsBy = (some: Float64Array): Float64Array =>
    solve(design, misties, some, priors).map((coefficient) => coefficient * scale);
  const model = errorsBy(weights);
  for (const [line, start] of starts) {
    const own = model.subarray(start, start + terms);
    line.rows.forEach((row, i) => (corrections[row] = -dot(own, basis(line, line.distances[i]))));
  }
  const random = seededRandom(1);
  const folds = before.map(() => Math.floor(FOLDS * random.uniform()));
  const byFold = Array.from({ length: FOLDS }, (_, fold) =>
    predict(design, errorsBy(weights.map((weight, i) => (folds[i] === fold ? 0 : weight)))),
  );
  const withheld = before.map((mistie, i) => mistie - byFold[folds[i]][i]);
  return { before, after: minus(before, predict(design, model)), withheld, corrections };
}
