import { InputError } from '../../../../src-common/data/errors';
import { type Region, cellCentres } from '../../../../src-common/data/lattice';
import type { Positions } from '../../../../src-common/data/projection';
import { type Metric, metric } from '../../../../src-common/data/run';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { formatMeasure, formatNumber } from '../../../../src-common/data/units';
import { clip } from '../../../inverse/core/bounds';
import { misfitsAt, samplingAt } from '../../../inverse/interface/control';
import { bootstrap } from '../../../inverse/interface/uncertainty/bootstrap';
import {
  type Area,
  type Bound,
  boundOver,
} from '../../../inverse/interface/uncertainty/error-bound';
import { addTo, plus, times } from '../../../numerics/vectors';
import type { Answer, Job } from './job';

export interface Uncertainty {
  deviation: Float64Array;
  top: Float64Array;
  bottom: Float64Array;
  figures: Metric[];
}

/** Standard deviations either side of the model that hold 95% of a normal distribution. */
const BAND = 1.96;

/** Student's t exceeds that by about this over the samples, for the deviation is itself estimated. */
const STUDENT = 2.4;

/** The bound needs the whole spectrum of the area's Jacobian, and a product for each of its cells. */
const MAX_BOUND_CELLS = 600;

/** Among this many control points or more, fewer than this share in the band is no accident. */
const POOR_COVER = { points: 10, share: 0.75 };

/** The area of the error bound, which is checked before the inversion is run. */
export function areaOf({ data }: Job, { west, east, south, north }: Region): Area {
  const { frame, stations } = data;
  const turn = (degrees: number): number => ((degrees % 360) + 360) % 360;
  const across = (x: number): boolean =>
    frame.crs.kind === 'geographic'
      ? east - west >= 360 || turn(x - west) <= turn(east - west)
      : x >= west && x <= east;
  const inside = ({ x, y }: Positions): Int32Array =>
    Int32Array.from(x.keys()).filter(
      (i) => across(x[i]) && (frame.profile || (y[i] >= south && y[i] <= north)),
    );
  const area = { cells: inside(cellCentres(frame.lattice)), stations: inside(stations) };
  if (area.cells.length === 0 || area.stations.length === 0)
    throw new InputError(
      "The area for the error bound holds no station or no cell; give it in the data's coordinates.",
      'region',
    );
  if (area.cells.length > MAX_BOUND_CELLS)
    throw new InputError(
      `The area for the error bound holds ${area.cells.length} cells; choose one of ${MAX_BOUND_CELLS} or fewer.`,
      'region',
    );
  return area;
}

function boundFigures({ bound, condition }: Bound, { context }: Job): Metric[] {
  const holds = condition < 1;
  if (!holds)
    context.warn(
      `Liu's error bound does not apply to this area: its condition must be below 1 and is ${formatNumber(condition, 3)}. The problem is too nonlinear there for the size of the errors; a smaller area may do.`,
    );
  return [
    metric(
      'errorBound',
      "Liu's bound on the area's RMS error",
      holds ? bound : 'condition fails',
      'length',
    ),
    metric('errorBoundCondition', 'Its condition, which must be below 1', condition),
  ];
}

/** The share of the control points that the band holds, allowing for their own errors. */
function coverFigures(
  { points, problem, context }: Job,
  answer: Answer,
  deviation: Float64Array,
): Metric[] {
  if (points.length === 0) return [];
  const misfits = answer.withheld ?? misfitsAt(problem.frame, points, answer.solution.depths);
  const spread = samplingAt(problem.frame, points).apply(deviation);
  const held = points.filter(
    (point, i) => Math.abs(misfits[i]) <= BAND * Math.hypot(spread[i], point.uncertainty),
  );
  const share = held.length / points.length;
  if (points.length >= POOR_COVER.points && share < POOR_COVER.share)
    context.warn(
      `The 95% band holds only ${Math.round(100 * share)}% of the control points. It leaves out gravity from other sources; either that is the larger error here, or the points are less certain than stated.`,
    );
  return [metric('controlInBand', 'Control points within the band, %', 100 * share)];
}

export function uncertaintyOf(
  job: Job,
  answer: Answer,
  given: { contrast?: number; area?: Area },
): Uncertainty {
  const { values, data, quantity, context } = job;
  const { solution } = answer;
  const problem = { ...answer.problem, noise: job.problem.noise };
  const contrast = given.contrast ?? answer.spread?.contrast ?? 0;
  const reference = values.referenceUncertainty ?? answer.spread?.reference ?? 0;
  const squares = new Float64Array(solution.depths.length);
  const errors: Float64Array[] = [];
  const settings = {
    ...values,
    contrast,
    reference,
    control: values.constrain ? job.points : [],
    progress: (fraction: number) =>
      context.progress({ fraction, message: 'Drawing bootstrap samples' }),
  };
  const noise = bootstrap(problem, solution, settings, (error) => {
    addTo(squares, times(error, error));
    if (given.area) errors.push(error);
  });
  context.note(
    `The band allows for ${formatMeasure(noise, quantity, 2)} of noise, ${formatNumber(100 * contrast, 2)}% in the contrast, ${formatMeasure(reference, 'length', 2)} in the reference depth, and relief too fine for the data to show.`,
  );
  const deviation = squares.map((sum) => Math.sqrt(sum / values.samples));
  const reach = BAND + STUDENT / values.samples;
  const [top, bottom] = [-reach, reach].map((side) =>
    clip(problem, plus(solution.depths, deviation, side)),
  );
  const { mean, max } = statisticsOf(data.blanked(deviation));
  const figures = [
    metric('meanStandardDeviation', 'Standard deviation of depth, mean', mean, 'length'),
    metric('maxStandardDeviation', 'Standard deviation of depth, maximum', max, 'length'),
    ...coverFigures(job, answer, deviation),
    ...(given.area
      ? boundFigures(boundOver(problem, solution, given.area, noise, errors), job)
      : []),
  ];
  return { deviation, top, bottom, figures };
}
