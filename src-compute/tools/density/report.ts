import type { Dataset } from '../../../src-common/data/dataset';
import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes } from '../../../src-common/data/mesh-cells';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { type Evidence, type FitEvidence, verdictOn } from '../../inverse/core/verdict';
import type { MeshLayout } from '../../inverse/density/mesh-design';
import { type MeshSolution, sharesAtEdges } from '../../inverse/density/solution';
import { joined, minus, plus, rms } from '../../numerics/vectors';
import { fittedRms } from '../kit/fit';
import { fieldFigures } from '../kit/inducing-field';
import type { RunContext, RunOutcome } from '../kit/tool';
import { channelDataset } from '../kit/channels';
import { type FittedSet, type Fitting, splitData } from './fitting';

const STOPS: Record<MeshSolution['stop'], string> = {
  converged: 'converged',
  stalled: 'the bounds allow no closer fit',
  count: 'reached the number of iterations',
};

/** A smooth model spreads this share of itself to the mesh's edges even when its body is well inside. */
const SMOOTH_EDGE_SHARE = 0.3;

/** A solver that aims at the noise has failed above this many standard deviations. */
const MAX_MISFIT = 1.5;

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** What one data set adds to a run's results. */
interface SetReport {
  outputs: Record<string, Dataset>;
  figures: Metric[];
  fit: FitEvidence;
}

/** The keys of the first data set are plain, and those of the others end in their kind. */
function reportSet(
  set: FittedSet,
  predicted: Float64Array[],
  regional: Float64Array[],
  first: boolean,
  context: RunContext,
): SetReport {
  const { channels, errors } = set;
  const [{ quantity, inducingField }] = channels;
  const what = quantityLabel(quantity).toLowerCase();
  const key = (name: string): string => (first ? name : name + capital(set.kind));
  const label = (name: string): string => (first ? name : `${name} of the ${what}`);
  const observed = channels.map(({ values }) => values);
  const residual = observed.map((values, k) => minus(values, predicted[k]));
  const fields = { observed, predicted, residual, ...(set.regional !== 'none' && { regional }) };
  const outputs = Object.entries(fields).map(([name, values]): [string, Dataset] => [
    key(name),
    channelDataset(set, `${capital(name)} ${what}`, channels, values),
  ]);
  if (set.regional !== 'none') {
    const { min, max } = statisticsOf(joined(regional));
    const [low, high] = [min, max].map((value) => formatMeasure(value, quantity, 3));
    const span = low === high ? `of ${low}` : `from ${low} to ${high}`;
    context.note(
      `A regional field ${span} was fitted beside the mesh, and is part of the predicted ${what}.`,
    );
  }
  const fits = channels.map((_, k) => ({
    ...{ stations: set.stations, setAside: set.setAside, estimated: set.estimated, quantity },
    ...{
      values: minus(observed[k], regional[k]),
      residual: residual[k],
      errors: errors[k],
      localTarget: true,
    },
    label: (station: number) => set.label(station),
  }));
  // One channel speaks for them all: the worst if any is badly fitted or has blunders, and otherwise the strongest.
  const size = (fit: (typeof fits)[number], of: 'values' | 'residual'): number =>
    rms(fit[of].map((value, i) => value / fit.errors[i]));
  const by =
    set.setAside.length > 0 || fits.some((fit) => size(fit, 'residual') > MAX_MISFIT)
      ? 'residual'
      : 'values';
  const telling = fits.reduce((a, b) => (size(b, by) > size(a, by) ? b : a));
  return {
    outputs: Object.fromEntries(outputs),
    figures: [
      metric(key('rms'), label('RMS residual'), rms(Float64Array.from(fits, fittedRms)), quantity),
      metric(key('noise'), label('Noise'), rms(joined(errors)), quantity),
      ...(inducingField ? fieldFigures(inducingField) : []),
    ],
    fit: telling,
  };
}

function modelFigures(model: Mesh): Metric[] {
  const { values, y, quantity } = model;
  const { min, max } = statisticsOf(values);
  const noun = quantity === 'density' ? 'contrast' : quantity;
  const range = [
    metric(`min${capital(quantity)}`, `Minimum ${noun}`, min, quantity),
    metric(`max${capital(quantity)}`, `Maximum ${noun}`, max, quantity),
  ];
  if (quantity !== 'density') return range;
  const volumes = cellVolumes(model);
  const mass = values.reduce((sum, density, cell) => sum + (density || 0) * volumes[cell], 0);
  return [...range, metric('mass', 'Excess mass', mass, y ? 'mass' : 'massPerLength')];
}

function modelEvidence(
  { property, objective, sets }: Fitting,
  model: Mesh,
  { misfit }: MeshSolution,
  { method, subject }: { method: string; subject: string },
): Required<Pick<Evidence, 'ranges' | 'limits' | 'findings'>> {
  const { mean, variance } = objective.prior;
  const free = model.values.map((value, cell) => (variance[cell] > 0 ? value : NaN));
  const { side, bottom } = sharesAtEdges(model, minus(free, mean));
  const regional = sets.some((set) => set.regional === 'none')
    ? 'remove or solve for the regional field'
    : 'remove more of the regional field';
  const remanence =
    property.quantity === 'susceptibility' ? ' check the field and any remanence,' : '';
  return {
    ranges: [
      {
        what: `The ${property.noun}`,
        quantity: property.quantity,
        values: free,
        plausible: property.plausible,
      },
    ],
    limits: [
      {
        share: method === 'smooth' && side + bottom < SMOOTH_EDGE_SHARE ? 0 : side + bottom,
        what: `the ${subject} lies in the cells at the sides and base of the mesh; raise the maximum depth or the padding, or ${regional}`,
      },
    ],
    findings: [
      misfit > MAX_MISFIT && {
        grade: 'doubtful',
        reason: `The data cannot be fitted to their noise; widen the bounds or the mesh,${remanence} ${regional}, or raise the noise.`,
      },
    ],
  };
}

/** The first property's model is `model`, and another's is under its quantity. */
export function reportSolutions(
  fittings: Fitting[],
  solutions: MeshSolution[],
  { geometry, blank }: MeshLayout,
  method: string,
  context: RunContext,
): Required<Omit<RunOutcome, 'charts'>> {
  const joint = fittings.length > 1;
  const parts = fittings.map((fitting, p) => {
    const {
      property: { quantity },
      sets,
      objective,
      operator,
    } = fitting;
    const cells = objective.unknowns.part(solutions[p].model, 'cells');
    const name = `${quantityLabel(quantity)} (${joint ? 'joint' : method})`;
    const model: Mesh = {
      kind: 'mesh',
      name,
      crs: sets[0].crs,
      ...geometry,
      quantity,
      values: plus(cells, blank),
    };
    const all = objective.misfit.simulation.forward(solutions[p].model);
    const [predicted, regional] = [all, minus(all, operator.apply(cells))].map((data) =>
      splitData(sets, data),
    );
    const reports = sets.map((set, k) =>
      reportSet(set, predicted[k], regional[k], p + k === 0, context),
    );
    const subject = joint ? `${quantity} model` : 'model';
    return { model, reports, ...modelEvidence(fitting, model, solutions[p], { method, subject }) };
  });
  const reports = parts.flatMap((part) => part.reports);
  const worst = solutions.reduce((a, b) => (b.misfit > a.misfit ? b : a));
  const outputs = Object.fromEntries(
    parts.map(({ model }, p) => [p ? model.quantity : 'model', model]),
  );
  return {
    outputs: reports.reduce(
      (all, report) => ({ ...all, ...report.outputs }),
      outputs as Record<string, Dataset>,
    ),
    figures: [
      ...reports.flatMap((report) => report.figures),
      metric('misfit', 'RMS residual over noise', worst.misfit),
      metric('iterations', 'Iterations', worst.iterations),
      metric('stop', 'Stopped because', STOPS[worst.stop]),
      ...parts.flatMap(({ model }) => modelFigures(model)),
    ],
    verdict: verdictOn({
      fit: reports.map(({ fit }) => fit),
      ranges: parts.flatMap(({ ranges }) => ranges),
      limits: parts.flatMap(({ limits }) => limits),
      findings: parts.flatMap(({ findings }) => findings),
      unfinished: worst.stop === 'count' && worst.misfit > MAX_MISFIT,
    }),
  };
}
