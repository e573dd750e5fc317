import { type Chart, histogram } from '../../../src-common/data/chart';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Table,
  requireColumn,
  requirePositions,
  uncertaintyOf,
  withColumns,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { ModelFrame } from '../../forward/interface/model';
import type { ControlEvidence } from '../../inverse/core/verdict';
import type { ControlPoint } from '../../inverse/interface/control';
import type { CellSurvey } from './cell-survey';
import { requireDistances } from './profile';
import type { RunContext } from './tool';

/** Known depths this many times smaller than the model's are probably in kilometres. */
const WRONG_UNIT = 100;

export interface ControlReport {
  table: Table;
  figures: Metric[];
  charts: Chart[];
  evidence: ControlEvidence;
}

/** A point that states no uncertainty is taken to have this share of the points' RMS depth. */
const USUAL_UNCERTAINTY = 0.02;

async function placed(control: Table, frame: ModelFrame): Promise<Positions> {
  if (!frame.profile) return transformPositions(requirePositions(control), control.crs, frame.crs);
  const x = requireDistances(control);
  return { x, y: x.map(() => 0) };
}

/** The control points that have a depth and lie where the model will have one. */
export async function controlPointsOf(
  control: Table,
  { frame, blanked }: CellSurvey,
  { constrain, controlUncertainty }: { constrain: boolean; controlUncertainty?: number },
  context: RunContext,
): Promise<(ControlPoint & { row: number })[]> {
  const depths = requireColumn(control, 'depth').values;
  const stated = uncertaintyOf(control, 'depth')?.values;
  const { x, y } = await placed(control, frame);
  const cover = {
    ...frame,
    values: blanked(new Float64Array(frame.lattice.nx * frame.lattice.ny)),
  };
  const rows = [...depths.keys()].filter(
    (row) => !Number.isNaN(depths[row] + sampleGrid(cover, x[row], y[row])),
  );
  const usual =
    controlUncertainty ??
    (USUAL_UNCERTAINTY * statisticsOf(rows.map((row) => depths[row])).rms || 1);
  const own = (row: number): number | undefined =>
    stated && stated[row] > 0 ? stated[row] : undefined;
  if (constrain && controlUncertainty === undefined && !rows.every(own))
    context.note(
      `Control points that state no uncertainty are given ${formatMeasure(usual, 'length', 2)}.`,
    );
  return rows.map((row) => ({
    row,
    x: x[row],
    y: y[row],
    depth: depths[row],
    uncertainty: own(row) ?? usual,
  }));
}

/** Asks about known depths whose unit or sign cannot be that of a model's `depths`. */
export function questionControl(
  known: ArrayLike<number>,
  depths: Float64Array,
  context: RunContext,
): void {
  const [points, surface] = [known, depths].map(statisticsOf);
  const typical = formatMeasure(points.mean, 'depth');
  if (points.rms * WRONG_UNIT < surface.rms) {
    context.warn(
      `The control depths average only ${typical}. Are they in kilometres? If so, name the column depth_km.`,
    );
  } else if (points.max < 0 && surface.min > 0) {
    context.warn(
      `The control depths average ${typical}, above sea level. Depths are positive down.`,
    );
  }
}

/** Compares an interface with depths known at points. A misfit is known minus modelled depth. */
export async function compareWithControl(
  model: Grid & ModelFrame,
  control: Table,
  context: RunContext,
): Promise<ControlReport | undefined> {
  const known = requireColumn(control, 'depth').values;
  const { x, y } = await placed(control, model);
  const modelled = x.map((east, i) => sampleGrid(model, east, y[i]));
  const misfit = known.map((depth, i) => depth - modelled[i]);
  const { count, mean, standardDeviation, rms } = statisticsOf(misfit);
  if (count === 0) {
    context.warn(`No point of "${control.name}" lies within the model; check its coordinates.`);
    return undefined;
  }
  if (count < known.length) {
    context.note(
      `${known.length - count} of the ${known.length} control points lie outside the model or have no depth.`,
    );
  }
  const [points, surface] = [known, modelled].map(statisticsOf);
  questionControl(known, modelled, context);

  const used = (values: Float64Array): number[] => [
    ...values.filter((_, i) => !Number.isNaN(misfit[i])),
  ];
  const ends = [Math.min(points.min, surface.min), Math.max(points.max, surface.max)];
  const table = withColumns({ ...control, name: 'Misfit at control points' }, [
    { name: 'model_depth', quantity: 'depth', values: modelled },
    { name: 'misfit', quantity: 'length', values: misfit },
  ]);
  const scatter: Chart = {
    title: 'Model against control points',
    x: { label: 'Known depth', quantity: 'depth' },
    y: { label: 'Model depth', quantity: 'depth' },
    series: [
      { label: 'Control points', mark: 'points', x: used(known), y: used(modelled) },
      { label: 'Equal depths', mark: 'guide', x: ends, y: ends },
    ],
  };
  const axis = { label: 'Known minus model depth', quantity: 'length' } as const;
  const figures = [
    metric('controlPoints', 'Control points', count),
    metric('controlMean', 'Control minus model, mean', mean, 'length'),
    metric(
      'controlStandardDeviation',
      'Control minus model, standard deviation',
      standardDeviation,
      'length',
    ),
    metric('controlRms', 'Control minus model, RMS', rms, 'length'),
  ];
  const { min, max } = statisticsOf(model.values);
  const stated = uncertaintyOf(control, 'depth')?.values;
  return {
    table,
    figures,
    charts: [scatter, histogram('Misfit at control points', axis, misfit)],
    evidence: {
      misfits: Float64Array.from(used(misfit)),
      errors: Float64Array.from(
        used(known.map((depth, i) => stated?.[i] || USUAL_UNCERTAINTY * Math.abs(depth))),
      ),
      relief: max - min,
    },
  };
}
