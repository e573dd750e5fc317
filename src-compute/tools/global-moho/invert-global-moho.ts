import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid, sampleOnFrame } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import { areaShares, spreadOver } from '../../forward/global/cells';
import { depthError } from '../../inverse/global-moho/depth-error';
import { earthOf, modelDepths } from '../../inverse/global-moho/earth';
import {
  type GlobalProblem,
  type GlobalSolution,
  invertGlobalMoho,
} from '../../inverse/global-moho/gemma';
import { dot } from '../../numerics/dense';
import { minus } from '../../numerics/vectors';
import { compareWithControl } from '../kit/control-report';
import { type RunContext, type RunOutcome, defineTool } from '../kit/tool';
import { gradientsOf } from './gradients';
import { PARAMETERS, type Values } from './parameters';
import { provinceTable, provincesOf } from './provinces';
import { globalVerdict, movesChart, spectraChart } from './report';
import { seismicDepths } from './seismic';

const OUTPUTS = {
  depth: { label: 'Moho depth' },
  thickness: { label: 'Crustal thickness' },
  contrast: { label: 'Contrast at the Moho' },
  standardDeviation: { label: 'Standard deviation of depth', uncertaintyOf: 'depth' },
  observed: { label: 'Observed gradient', diverging: true },
  predicted: { label: 'Predicted gradient', diverging: true },
  residual: { label: 'Residual gradient', diverging: true },
  other: { label: 'Gradient of other sources', diverging: true },
  provinces: { label: 'Provinces', listed: true },
  provinceMap: { label: 'Province numbers' },
  control: { label: 'Misfit at control points' },
};

async function problemOf(values: Values, context: RunContext): Promise<GlobalProblem> {
  const rows = Math.round(180 / values.spacing);
  if (Math.abs(180 / values.spacing - rows) > 0.01) {
    const nearest = formatMeasure(180 / rows, 'angle', 6);
    throw new InputError(`The spacing must divide 180°; try ${nearest}.`, 'spacing');
  }
  const { mantleGradient: gradient, mantleBase: base, seismicUncertainty: usual } = values;
  const earth = earthOf(values.crust1, rows, { gradient, base });
  const reference = dot(areaShares(earth.lattice), earth.moho);
  const frame = { crs: GEOGRAPHIC, lattice: earth.lattice };
  const start = values.startDepth && (await sampleOnFrame(values.startDepth, frame));
  if (!values.seismic)
    context.note(
      "The provinces are fitted to the crustal model's Moho, so their mean depths follow it.",
    );
  return {
    earth,
    data: gradientsOf(values, earth.lattice, context),
    provinces: await provincesOf(values.provinces, earth, context),
    seismic: values.seismic
      ? await seismicDepths(values.seismic, earth.lattice, usual, context)
      : modelDepths(earth, usual),
    priors: {
      density: values.densityUncertainty,
      scale: values.scaleUncertainty,
      mantleScale: values.mantleUncertainty,
    },
    reference,
    start: earth.moho.map((_, cell) =>
      start && !Number.isNaN(start[cell]) ? start[cell] : reference,
    ),
    corrected: !values.uncorrected,
    tolerance: values.tolerance,
    otherSources:
      values.otherSources === 'off'
        ? undefined
        : { uncertainty: usual, ifPreferred: values.otherSources === 'auto' && !!values.seismic },
  };
}

async function outcomeOf(
  problem: GlobalProblem,
  solution: GlobalSolution,
  values: Values,
  context: RunContext,
): Promise<RunOutcome<keyof typeof OUTPUTS>> {
  const { earth, data, provinces, seismic } = problem;
  const { moho, columns, adjustment, predicted } = solution;
  const map = (key: keyof typeof OUTPUTS, quantity: Quantity, cells: Float64Array): Grid =>
    makeGrid({ crs: GEOGRAPHIC, lattice: earth.lattice }, OUTPUTS[key].label, quantity, cells);
  const field = (key: keyof typeof OUTPUTS, at: Float64Array): Grid => ({
    ...map(key, 'gradient', at),
    lattice: data.lattice,
    height: data.height,
  });
  const depth = map('depth', 'depth', moho);
  const contrast = moho.map((z, cell) => columns.contrast(cell, z));
  const variances = adjustment.variances();
  const deviation = depthError(problem, solution, variances.moho);
  const [residual, shares] = [minus(data.values, predicted), areaShares(earth.lattice)];
  const [departure, range] = [minus(moho, earth.moho), statisticsOf(moho)];
  const seismicRms = statisticsOf(seismic.map((each) => each.depth - moho[each.cell])).rms;
  const control = values.control && (await compareWithControl(depth, values.control, context));
  context.used('maxDegree', data.errors.maxDegree);
  context.used('height', data.height);
  return {
    verdict: globalVerdict(problem, solution, control?.table, context),
    outputs: {
      depth,
      thickness: map('thickness', 'thickness', minus(moho, earth.surface)),
      contrast: map('contrast', 'density', contrast),
      standardDeviation: map('standardDeviation', 'length', deviation),
      observed: field('observed', data.values),
      predicted: field('predicted', predicted),
      residual: field('residual', residual),
      other: solution.other && field('other', solution.other),
      provinces: provinceTable(problem, adjustment.calibration, variances.unknowns, moho, contrast),
      provinceMap: map(
        'provinceMap',
        'number',
        Float64Array.from(provinces.of, (i) => i + 1),
      ),
      control: control?.table,
    },
    figures: [
      metric('iterations', 'Iterations', solution.moves.length),
      metric('maxDegree', 'Highest degree', data.errors.maxDegree),
      metric('rms', 'RMS residual', spreadOver(areaShares(data.lattice), residual), 'gradient'),
      metric('meanDepth', 'Mean depth', dot(shares, moho), 'depth'),
      metric('minDepth', 'Minimum depth', range.min, 'depth'),
      metric('maxDepth', 'Maximum depth', range.max, 'depth'),
      metric('meanError', 'Mean standard deviation of depth', dot(shares, deviation), 'length'),
      metric('provinceCount', 'Provinces', provinces.names.length),
      metric('mantleScale', "Factor on the mantle's variation", adjustment.calibration.mantleScale),
      metric('modelMean', 'Less crustal model, mean', dot(shares, departure), 'length'),
      metric(
        'modelStandardDeviation',
        'Less crustal model, deviation',
        spreadOver(shares, departure),
        'length',
      ),
      ...(values.seismic
        ? [metric('seismicRms', 'RMS misfit to seismic depths', seismicRms, 'length')]
        : []),
      ...(control?.figures ?? []),
    ],
    charts: [
      movesChart(solution.moves, problem.tolerance),
      spectraChart(solution.spectra),
      ...(control?.charts ?? []),
    ],
  };
}

export const invertGlobalMohoTool = defineTool({
  name: 'invert-global-moho',
  title: 'Invert for the global Moho',
  summary:
    'Finds the Moho of the whole Earth from a gravity model and CRUST1.0, fitting the density of each province to seismic depths.',
  group: 'specialist',
  keywords: 'GOCE, GEMMA, satellite, crustal thickness, Wiener, inversion',
  manual: 'global-moho',
  method: () => [
    [
      'The revised GEMMA algorithm (Rossi et al. 2022) strips ice, ocean and sediments from the radial gravity gradient, applies a Wiener filter in spherical harmonics, and fits the density of each province, until the Moho stops moving.',
      'Rossi L., Lu B., Reguzzoni M., Sampietro D., Fadel I. and van der Meijde M. (2022). Global Moho gravity inversion from GOCE data: updates and convergence assessment of the GEMMA model algorithm. Remote Sensing 14, 5646. doi:10.3390/rs14225646.',
    ],
  ],
  parameters: PARAMETERS,
  outputs: OUTPUTS,
  async run(values, context) {
    context.progress({ message: 'Stripping ice, ocean and sediments' });
    const problem = await problemOf(values, context);
    const { tolerance } = problem;
    const solution = invertGlobalMoho(problem, (moves) => {
      const [first, { largest }] = [moves[0].largest, moves[moves.length - 1]];
      context.progress({
        fraction: Math.min(1, Math.max(0, Math.log(first / largest) / Math.log(first / tolerance))),
        message: `Iteration ${moves.length}: the Moho moved by up to ${formatMeasure(largest, 'length', 2)}`,
        chart: movesChart(moves, tolerance),
      });
    });
    return outcomeOf(problem, solution, values, context);
  },
});
