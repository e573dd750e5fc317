import { InputError } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { Neighbourhoods } from '../../inverse/core/outliers';
import { type ResidualNorm, L2_NORM } from '../../inverse/core/residual-norm';
import { StationLayout } from '../../inverse/core/station-layout';
import { Transport } from '../../inverse/core/transport';
import { type FitEvidence, verdictOn } from '../../inverse/core/verdict';
import { type Weighting, pickObservations } from '../../inverse/core/weighting';
import type { Domain } from '../../inverse/shape/domain';
import { type Shape, MAX_STEPS, evolve } from '../../inverse/shape/evolve';
import { BodyField } from '../../inverse/shape/field';
import { ellipseFromData } from '../../inverse/shape/seed';
import type { Start } from '../../inverse/shape/starts';
import { rms, times } from '../../numerics/vectors';
import { convergenceChart } from '../kit/charts';
import { FIT_OUTPUTS, fitEvidence, fitOutputs, fittedRms } from '../kit/fit';
import { type BodySurvey, readBodySurvey } from '../kit/plane-survey';
import { type RunContext, type RunOutcome, type ValuesOf, defineTool } from '../kit/tool';
import { contrastUnder, domainAround } from './model';
import { SHAPE_PARAMETERS } from './parameters';
import { describeBody, outlineChart } from './result';
import { startFrom } from './start';

type Values = ValuesOf<typeof SHAPE_PARAMETERS>;

/** 2 / c in station spacings. Li and Qian (2022) ask for c ≪ 2 / spacing, and use 5 to 33. */
const TRANSPORT_SPACINGS = 10;

const MAX_FITTED = 2500;

const COMPONENTS = { vertical: 'g_z', modulus: 'g_modulus' } as const;

/** A residual is noise up to this many standard deviations, and this correlation between neighbours. */
const NOISE_LIKE = { misfit: 2, correlation: 0.5 };

const MISFIT_LABELS = {
  kr: 'Kantorovich-Rubinstein misfit',
  l1: 'Mean absolute residual',
  l2: 'RMS residual',
};

function misfitOf(
  { misfit, transport }: Values,
  layout: StationLayout,
  context: RunContext,
): ResidualNorm {
  if (misfit === 'l2') return L2_NORM;
  if (misfit === 'l1') return new Transport(layout, Infinity);
  const length = transport ?? TRANSPORT_SPACINGS * layout.spacing;
  if (transport === undefined) {
    context.used('transport', length);
    context.note(
      `The transport length is ${formatMeasure(length, 'length', 3)}, so c is ${formatNumber(2000 / length, 3)} per km.`,
    );
  }
  return new Transport(layout, 2 / length);
}

function evolveUnder(
  values: Values,
  survey: BodySurvey,
  domain: Domain,
  start: Float64Array,
  context: RunContext,
): Shape & { predicted: Float64Array } {
  const { iterations } = values;
  const component = COMPONENTS[values.component];
  const kept = survey.layout.sample(MAX_FITTED);
  const data = pickObservations({ ...survey, component }, kept);
  const chart = outlineChart(domain, start);
  const shape = evolve(data, domain, start, {
    norm: misfitOf(values, new StationLayout(data.stations), context),
    iterations,
    progress: (phi, history) =>
      context.progress({
        fraction: iterations && (history.length - 1) / iterations,
        message: `Step ${history.length - 1}: misfit ${formatMeasure(history[history.length - 1], 'gravity', 3)}`,
        chart: chart(phi),
      }),
  });
  if (kept.length < survey.values.length) {
    context.note(
      `${kept.length} of the stations, taken at random, were fitted; the residual covers all.`,
    );
  }
  context.progress({ message: 'Predicting all stations' });
  return {
    ...shape,
    predicted: new BodyField(domain, survey.stations, component).forward(shape.phi),
  };
}

function stopReason(stop: Shape['stop'], { weights, noise }: Weighting, fit: FitEvidence): string {
  if (stop === 'count') return 'reached the number of iterations';
  const residual = times(fit.residual, weights);
  const isNoise = noise
    ? rms(residual) <= NOISE_LIKE.misfit * noise
    : new Neighbourhoods(fit.stations).correlation(residual) <= NOISE_LIKE.correlation;
  return isNoise ? 'further steps would only fit noise' : 'the fit stopped improving';
}

function startingLevel(domain: Domain, start: Start, values: Values): Float64Array {
  const phi = domain.sample((at) => start.inside(at) / domain.cell);
  if (phi.some((value, cell) => value > 0 && domain.room[cell] > 0)) return phi;
  throw new InputError(
    'The starting body fills no cell below the stations and within the depth limits; widen the limits, use smaller cells, or start from another body.',
    values.start ? 'start' : 'cell',
  );
}

async function invert(
  survey: BodySurvey,
  values: Values,
  context: RunContext,
): Promise<RunOutcome> {
  const contrast = await contrastUnder(survey, values, context);
  const component = COMPONENTS[values.component];
  context.progress({ message: 'Placing the start' });
  const ellipse = (): Start => ellipseFromData({ ...survey, component }, survey.layout, contrast);
  const start = values.start
    ? await startFrom(values.start, { survey, ellipse, threshold: values.threshold }, context)
    : ellipse();
  const domain = domainAround(start, survey, contrast, values, context);
  const first = startingLevel(domain, start, values);
  const { phi, history, stop, predicted } = evolveUnder(values, survey, domain, first, context);
  if (stop === 'vanished') {
    const message =
      'The body shrank to nothing; check the sign of the contrast, or use smaller cells.';
    throw new InputError(message, 'contrast');
  }
  const fit = fitEvidence(survey, predicted, values.noise);
  if (stop === 'count' && values.iterations === undefined) {
    context.warn(
      `The body was still moving after ${MAX_STEPS} steps; start again from this result.`,
    );
  }
  const body = describeBody(domain, phi, { crs: survey.crs, contrast }, context);
  return {
    outputs: { ...body.outputs, ...fitOutputs(survey, predicted) },
    verdict: verdictOn({ fit }),
    figures: [
      metric('rms', 'RMS residual', fittedRms(fit), 'gravity'),
      metric('iterations', 'Iterations', history.length - 1),
      metric('stop', 'Stopped because', stopReason(stop, survey, fit)),
      ...body.figures,
    ],
    charts: [
      outlineChart(domain, first)(phi),
      ...(survey.stations.y ? [outlineChart(domain, first, 'plan')(phi)] : []),
      convergenceChart(history, undefined, 'gravity', MISFIT_LABELS[values.misfit]),
    ],
  };
}

export const invertShape = defineTool({
  name: 'invert-shape',
  title: 'Invert for a shape',
  summary:
    'Finds the sharp edge of a body of known contrast, under a profile or a map, as a level set.',
  group: 'bodies',
  keywords: 'salt dome, intrusion, pluton, outline, inversion',
  manual: 'invert-shape',
  method: () => [
    [
      'The body is where a signed distance is positive, and its surface is moved step by step to lower the chosen misfit (Li and Qian 2022).',
      'Li W. and Qian J. (2022). Kantorovich-Rubinstein metric based level-set methods for inverting modulus of gravity-force data. Inverse Problems and Imaging 16.',
    ],
  ],
  parameters: SHAPE_PARAMETERS,
  outputs: {
    outline: { label: 'Outline' },
    model: { label: 'Contrast' },
    shape: { label: 'Shape' },
    top: { label: 'Depth to top' },
    base: { label: 'Depth to base' },
    thickness: { label: 'Thickness' },
    ...FIT_OUTPUTS,
  },
  async run(values, context) {
    const survey = await readBodySurvey(values, context);
    if (values.component === 'modulus' && survey.values.some((value) => value < 0)) {
      const message = 'A modulus cannot be negative; these data are a vertical component.';
      throw new InputError(message, 'component');
    }
    return invert(survey, values, context);
  },
});
