import { type Chart, type Series, histogram } from '../../../src-common/data/chart';
import { sampleGrid } from '../../../src-common/data/grid';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Column, type Table, rowCount, withColumns } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { listWells } from '../../../src-common/data/wells';
import type { ControlEvidence } from '../../inverse/core/verdict';
import { type ControlPoint, binds, controlMisfits } from '../../inverse/interface/control';
import { type Control, type DepthSurface, questionControl, readControl } from './control';
import type { RunContext } from './tool';

export interface ControlReport {
  table: Table;
  figures: Metric[];
  charts: Chart[];
  evidence: ControlEvidence;
}

function scatterChart(points: ControlPoint[], modelled: Float64Array): Chart {
  const { min, max } = statisticsOf([...points.map(({ depth }) => depth), ...modelled]);
  const marks = (label: string, limits: boolean): Series => ({
    label,
    mark: 'points',
    x: points.filter(({ atLeast }) => atLeast === limits).map(({ depth }) => depth),
    y: [...modelled].filter((_, i) => points[i].atLeast === limits),
  });
  const kinds = [marks('Control points', false), marks('Lower limits', true)];
  return {
    title: 'Model against control points',
    x: { label: 'Known depth', quantity: 'depth' },
    y: { label: 'Model depth', quantity: 'depth' },
    series: [
      ...kinds.filter(({ x }) => x.length > 0),
      { label: 'Equal depths', mark: 'guide', x: [min, max], y: [min, max] },
    ],
  };
}

/** The mean, standard deviation and RMS of the misfits that bind, under keys that start with `key`. */
export function misfitFigures(
  key: string,
  label: string,
  points: ControlPoint[],
  misfits: Float64Array,
): Metric[] {
  const binding = misfits.filter((misfit, i) => binds(points[i], misfit));
  if (binding.length === 0) return [];
  const { mean, standardDeviation, rms } = statisticsOf(binding);
  return [
    metric(`${key}Mean`, `${label}, mean`, mean, 'length'),
    metric(`${key}StandardDeviation`, `${label}, standard deviation`, standardDeviation, 'length'),
    metric(`${key}Rms`, `${label}, RMS`, rms, 'length'),
  ];
}

/**
 * Compares a surface of depths with control. A misfit is known minus modelled depth. The verdict
 * goes by the `withheld` ones, from models that never saw each point, if there are any.
 */
export function reportControl(
  { table, points }: Control,
  surface: DepthSurface,
  context: RunContext,
  withheld?: Float64Array,
): ControlReport | undefined {
  if (points.length === 0) return undefined;
  const modelled = Float64Array.from(points, ({ x, y }) => sampleGrid(surface, x, y));
  const misfits = controlMisfits(points, modelled);
  questionControl(points, modelled, context);
  const column = (name: string, quantity: Quantity, known: Float64Array): Column => {
    const values = new Float64Array(rowCount(table)).fill(NaN);
    points.forEach(({ row }, i) => (values[row] = known[i]));
    return { name, quantity, values };
  };
  const limits = points.filter(({ atLeast }) => atLeast);
  const broken = points.filter((point, i) => point.atLeast && misfits[i] > 2 * point.uncertainty);
  if (broken.length > 0)
    context.warn(
      `The interface is shallower than wells that did not reach it: ${listWells(broken)}.`,
    );
  const judged = withheld ?? misfits;
  const binding = [...points.keys()].filter((i) => binds(points[i], judged[i]));
  const { min, max } = statisticsOf(surface.values);
  const axis = { label: 'Known minus model depth', quantity: 'length' } as const;
  return {
    table: withColumns({ ...table, name: 'Misfit at control points' }, [
      column('model_depth', 'depth', modelled),
      column('misfit', 'length', misfits),
      ...(withheld ? [column('withheld_misfit', 'length', withheld)] : []),
    ]),
    figures: [
      metric('controlPoints', 'Control points', points.length),
      ...(limits.length > 0 ? [metric('lowerLimits', 'Of which lower limits', limits.length)] : []),
      ...misfitFigures('control', 'Control minus model', points, misfits),
    ],
    charts: [scatterChart(points, modelled), histogram('Misfit at control points', axis, misfits)],
    evidence: {
      misfits: Float64Array.from(binding, (i) => judged[i]),
      errors: Float64Array.from(binding, (i) => points[i].uncertainty),
      relief: max - min,
    },
  };
}

/** Reads a table of control, and compares a finished surface with it. */
export async function compareWithControl(
  surface: DepthSurface,
  table: Table,
  context: RunContext,
): Promise<ControlReport | undefined> {
  return reportControl(await readControl(table, surface, context), surface, context);
}
