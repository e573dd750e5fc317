import type { Chart } from '../../../../src-common/data/chart';
import type { Dataset } from '../../../../src-common/data/dataset';
import { cellCentres, columnsAround } from '../../../../src-common/data/lattice';
import { type Quantity, quantityLabel } from '../../../../src-common/data/units';
import { verdictOn } from '../../../inverse/core/verdict';
import { interfaceEvidence } from '../../../inverse/interface/evidence';
import { unweighted } from '../../../inverse/interface/problem';
import { minus, plus } from '../../../numerics/vectors';
import { along, convergenceChart, profileChart } from '../../kit/charts';
import { reportControl } from '../../kit/control-report';
import { checkContrastSign } from '../../kit/interface-model';
import { solutionFigures } from '../../kit/interface-report';
import { modelDataset } from '../../kit/profile';
import type { RunOutcome } from '../../kit/tool';
import type { Answer, Job } from './job';
import type { INVERSION_OUTPUTS } from './solver-parameters';
import { type Uncertainty, areaOf, uncertaintyOf } from './uncertainty';

/** Cells as they are shown: blank far from the data, and a meridian stored twice the same both times. */
function shown({ data }: Job, values: Float64Array): Float64Array {
  const { nx } = data.frame.lattice;
  const around = columnsAround(data.frame) ?? nx;
  return data.blanked(
    values.map((value, cell) => (cell % nx < around ? value : values[cell - around])),
  );
}

function profileCharts(
  job: Job,
  answer: Answer,
  predicted: Float64Array,
  band?: Uncertainty,
): Chart[] {
  const { data, points, quantity } = job;
  const [stations, cells] = [data.stations.x, cellCentres(data.frame.lattice).x];
  const fit = [
    along('Observed', 'points', stations, data.values),
    along('Predicted', 'line', stations, predicted),
  ];
  if (answer.regional) fit.push(along('Regional', 'guide', stations, answer.regional));
  const section = [along('Interface', 'line', cells, answer.solution.depths)];
  if (band) {
    const [x, y] = [
      [...cells, NaN, ...cells],
      [...band.top, NaN, ...band.bottom],
    ];
    section.push({ label: '95% band', mark: 'guide', x, y });
  }
  for (const limits of [false, true]) {
    const some = points.filter(({ atLeast }) => atLeast === limits);
    const [x, depths] = [some.map((point) => point.x), some.map((point) => point.depth)];
    if (some.length > 0)
      section.push(along(limits ? 'Lower limits' : 'Control points', 'points', x, depths));
  }
  return [
    profileChart('Section', 'depth', section),
    profileChart('Fit along the profile', quantity, fit),
  ];
}

/**
 * Runs `solve`, and makes the datasets, figures and charts of its answer. `contrastUncertainty` is
 * a standard deviation as a share of the contrast, which may be known only from the answer.
 */
export function outcomeOf(
  job: Job,
  solve: () => Answer,
  contrastUncertainty?: (answer: Answer) => number | undefined,
): RunOutcome<keyof typeof INVERSION_OUTPUTS | 'regional' | 'thickness'> {
  const { values, data, quantity, context } = job;
  const area = values.uncertainty && values.region ? areaOf(job, values.region) : undefined;
  const answer = solve();
  const { problem, solution, regional } = answer;
  checkContrastSign({ ...job.model, reference: problem.reference }, solution.depths, context);
  const band = values.uncertainty
    ? uncertaintyOf(job, answer, { area, contrast: contrastUncertainty?.(answer) })
    : undefined;
  const depths = shown(job, solution.depths);
  const control =
    job.control &&
    reportControl(job.control, { ...data.frame, values: depths }, context, answer.withheld);
  const modelled = unweighted(problem, solution.predicted);
  const predicted = regional ? plus(modelled, regional) : modelled;
  const { ground } = job.model;
  const field = (name: string, at: Float64Array): Dataset =>
    data.dataset(`${name} ${quantityLabel(quantity).toLowerCase()}`, quantity, at);
  const map = (name: string, of: Quantity, cells: Float64Array): Dataset =>
    modelDataset(data.frame, name, of, shown(job, cells));
  return {
    outputs: {
      depth: map('Interface depth', 'depth', solution.depths),
      thickness: ground && map('Thickness', 'thickness', minus(solution.depths, ground)),
      observed: field('Observed', data.values),
      predicted: field('Predicted', predicted),
      residual: field('Residual', minus(data.values, predicted)),
      regional: regional && field('Regional', regional),
      control: control?.table,
      standardDeviation: band && map('Standard deviation of depth', 'length', band.deviation),
      bandTop: band && map('Top of the 95% band', 'depth', band.top),
      bandBottom: band && map('Bottom of the 95% band', 'depth', band.bottom),
    },
    verdict: verdictOn({
      ...interfaceEvidence(
        problem,
        { ...solution, depths },
        {
          stations: data.fromAbove ?? data.stations,
          label: data.label,
          setAside: data.setAside,
          quantity,
          estimated: problem.noise !== job.problem.noise,
        },
      ),
      choices: answer.choices,
      control: control?.evidence,
      unfinished: solution.stop === 'count' && values.iterations === undefined,
    }),
    figures: [
      ...(answer.figures ?? []),
      ...solutionFigures(problem, { ...solution, depths }, quantity),
      ...(control?.figures ?? []),
      ...(band?.figures ?? []),
    ],
    charts: [
      ...(data.frame.profile ? profileCharts(job, answer, predicted, band) : []),
      ...(answer.charts ?? []),
      convergenceChart(solution.history, problem.noise, quantity),
      ...(control?.charts ?? []),
    ],
  };
}
