import { componentQuantity } from '../../../src-common/data/component';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres, centreRegion } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { verdictOn } from '../../inverse/core/verdict';
import { type Weighting, weigh } from '../../inverse/core/weighting';
import { Dictionary, polynomialsOf } from '../../inverse/pursuit/dictionary';
import {
  type Derivative,
  type Stations,
  type Term,
  densityOf,
  fieldOfTerms,
  stationsAt,
} from '../../inverse/pursuit/functions';
import { checkWidths, kernelsFor } from '../../inverse/pursuit/kernel-layout';
import { SHORT_RUN } from '../../inverse/pursuit/l-curve';
import { pursue, startOf } from '../../inverse/pursuit/pursuit';
import { minus, times } from '../../numerics/vectors';
import { FIT_OUTPUTS, fitEvidence, fitOutputs, fittedRms } from '../kit/fit';
import { rangeFigures, requireMainColumn } from '../kit/grids';
import { topDegree } from '../kit/harmonics';
import { PURSUIT } from '../kit/methods';
import { HARMONIC_PART, historyChart, regularisationFor } from '../kit/pursuit';
import { type Survey, readSurvey } from '../kit/survey';
import { type RunContext, type RunOutcome, type ValuesOf, defineTool } from '../kit/tool';
import { parameters } from './parameters';
import { centresTable, termsFrom, termsTable } from './terms-table';

type Values = ValuesOf<typeof parameters>;

/** By their `Derivative`. */
const COMPONENTS = ['potential', 'g_z', 'g_zz'] as const;

/** In SI. No disturbance of these fields has such a mean, and the whole Earth's field is well above it. */
const WHOLE_FIELD = [1e5, 0.05, 1e-6];

/** Refitting stores a field and a row of weights for each step: at most 2 GB. */
const MAX_REFITTED = 2.5e8;

/** A run that leaves more than this share of the data's square has not explained them. */
const POOR_FIT = 0.25;

async function dataOf({ data, height }: Values, context: RunContext): Promise<[Survey, Stations]> {
  if (data.crs.kind !== 'geographic') {
    throw new InputError(
      `"${data.name}" is not in longitude and latitude, as a pursuit on the whole Earth needs; reproject it.`,
      'data',
    );
  }
  const { quantity } = data.kind === 'grid' ? data : requireMainColumn(data, 'data');
  const derivative = COMPONENTS.map(componentQuantity).findIndex(
    (each) => each === quantity,
  ) as Derivative;
  const survey = await readSurvey(
    data,
    { crs: GEOGRAPHIC, height, component: COMPONENTS[derivative] },
    context,
  );
  const { mean, rms: size } = statisticsOf(survey.values);
  if (size === 0) throw new InputError(`"${data.name}" is zero throughout.`, 'data');
  if (!(Math.abs(mean) < WHOLE_FIELD[derivative])) {
    throw new InputError(
      `"${data.name}" averages ${formatMeasure(mean, quantity)}, too much for a disturbance; remove the normal field first, or check its unit.`,
      'data',
    );
  }
  return [survey, stationsAt(survey.stations, survey.stations.height, derivative)];
}

function checkRefitting({ refit, steps }: Values, stations: number): void {
  const most = Math.floor(Math.sqrt(stations ** 2 + 2 * MAX_REFITTED) - stations);
  if (refit === 'none' || steps <= most) return;
  throw new InputError(
    `With ${stations} stations, ${refit} has memory for ${most} steps, not ${steps}; take fewer, or do without it.`,
    'steps',
  );
}

function earlierTerms({ refine }: Values, stations: Stations): Term[] {
  const terms = refine ? termsFrom(refine) : [];
  const widths = terms.flatMap(({ atom }) => ('h' in atom ? atom.h : []));
  checkWidths(widths, stations, 'refine');
  return terms;
}

function dictionaryFor(
  values: Values,
  stations: Stations,
  weights: Float64Array | undefined,
  context: RunContext,
): Dictionary {
  const { lattice, widths } = kernelsFor(stations, values);
  const top = topDegree(values, { name: 'The dictionary', maxDegree: values.maxDegree });
  // A polynomial would change the earlier result everywhere (eq. 6.4).
  const polynomials = values.refine && values.region ? [] : polynomialsOf(values.minDegree, top);
  context.note(
    `The dictionary has kernels of h = ${widths.join(', ')} at ${lattice.nx} × ${lattice.ny} centres ${formatMeasure(lattice.dy, 'angle')} apart, and ${polynomials.length} polynomials.`,
  );
  context.used('widths', widths);
  context.used('spacing', { value: lattice.dy, unit: 'deg' });
  context.used('region', centreRegion(lattice));
  context.progress({ message: 'Setting up the dictionary' });
  return new Dictionary(stations, { lattice, widths, polynomials }, values.exact, weights);
}

function fitFigures(history: number[], { steps }: Values, context: RunContext): Metric[] {
  const taken = history.length - 1;
  if (taken < steps) context.note(`No function improved the fit after step ${taken}.`);
  if (history[taken] > POOR_FIT) {
    context.warn(
      `${Math.round(100 * history[taken])}% of the data's square is unexplained; take more steps, less regularisation or narrower kernels.`,
    );
  }
  const label = 'Squared relative residual';
  const early = taken > SHORT_RUN ? [history[SHORT_RUN]] : [];
  return [
    metric('steps', 'Steps', taken),
    metric('relativeResidual', label, history[taken]),
    ...early.map((at) => metric('shortRunResidual', `${label} after ${SHORT_RUN} steps`, at)),
  ];
}

function invert(
  survey: Survey & Weighting,
  stations: Stations,
  values: Values,
  context: RunContext,
): RunOutcome {
  const { steps, refit } = values;
  const { values: observed, weights, setAside } = survey;
  const unequal = survey.errors || setAside.length > 0;
  checkRefitting(values, observed.length);
  const earlier = earlierTerms(values, stations);
  const dictionary = dictionaryFor(values, stations, unequal ? weights : undefined, context);
  const start = startOf(dictionary, times(observed, weights), earlier);
  const weight = regularisationFor(dictionary, start, values.regularisation, context);
  const { regularisation } = weight;
  const solution = pursue(dictionary, start, { steps, refit, regularisation }, (history) => {
    const step = history.length - 1;
    const message = `Step ${step} of ${steps}`;
    context.progress({ fraction: step / steps, message, chart: historyChart(history) });
  });

  context.progress({ message: 'Mapping the density' });
  context.note(HARMONIC_PART);
  const { history } = solution;
  const [terms, { lattice }] = [[...earlier, ...solution.terms], dictionary.layout];
  const cells = densityOf(terms, cellCentres(lattice), values.depth);
  const density = makeGrid({ crs: GEOGRAPHIC, lattice }, 'Harmonic density', 'density', cells);
  const predicted = unequal ? fieldOfTerms(terms, stations) : minus(observed, solution.residual);
  const fit = fitEvidence(survey, predicted);
  return {
    verdict: verdictOn({ fit }),
    outputs: {
      density,
      centres: centresTable(terms),
      functions: termsTable(terms),
      ...fitOutputs(survey, predicted),
    },
    figures: [
      ...fitFigures(history, values, context),
      metric('residualRms', 'RMS residual', fittedRms(fit), fit.quantity),
      metric('regularisation', 'Regularisation', regularisation),
      metric('chosen', 'Functions chosen', terms.length),
      ...rangeFigures(density),
    ],
    charts: [historyChart(history), ...weight.charts],
  };
}

export const invertPursuit = defineTool({
  name: 'invert-pursuit',
  title: 'Invert by matching pursuit',
  summary:
    'Builds a density map of a continent or the globe from one well-chosen function after another.',
  group: 'specialist',
  keywords: 'RFMP, sparse, satellite, inversion',
  manual: 'matching-pursuit',
  method: () => [PURSUIT],
  parameters,
  outputs: {
    density: { label: 'Density', diverging: true },
    centres: { label: 'Chosen centres', diverging: true },
    functions: { label: 'Chosen functions' },
    ...FIT_OUTPUTS,
  },
  async run(values, context) {
    const [survey, stations] = await dataOf(values, context);
    return invert({ ...survey, ...weigh(survey, values) }, stations, values, context);
  },
});
