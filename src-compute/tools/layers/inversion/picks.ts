/** How a layered model meets its picks and wells, and how it predicts them when they are withheld. */
import { groupBy } from '../../../numerics/groups';
import type { Chart } from '../../../../src-common/data/chart';
import type { SeismicPick, WellTop } from '../../../../src-common/data/layered-model';
import { type Column, type Table, positionColumns } from '../../../../src-common/data/table';
import type { Pick } from '../../../inverse/layers/evidence';
import type { LayersFit } from '../../../inverse/layers/invert';
import type { LayersUncertainty } from '../../../inverse/layers/uncertainty';
import type { Withheld } from '../../../inverse/layers/withheld';
import { rms } from '../../../numerics/vectors';
import type { FittedChannel } from './surveys';

export interface LayersJob {
  channels: FittedChannel[];
  fit: LayersFit;
  uncertainty: LayersUncertainty;
  withheld: Withheld;
}

/** Picked less modelled depth. */
export function pickMisfit({ fit }: LayersJob, { layer, point, reading }: Pick): number {
  return fit.covariance.prior.plane.sample(fit.layers[layer].top, reading) - point.height;
}

/** Of one top's picks that could be withheld, and in their standard deviations. Outliers are left out of those. */
export function withheldMisfits(
  { fit, withheld }: LayersJob,
  layer: number,
): Record<'misfits' | 'scores', Float64Array> {
  const own = [...fit.picks.keys()].filter(
    (i) => fit.picks[i].layer === layer && !Number.isNaN(withheld.heights[i]),
  );
  const misfit = (i: number): number => withheld.heights[i] - fit.picks[i].point.height;
  const sound = own.filter((i) => !fit.outliers.includes(fit.picks[i]));
  return {
    misfits: Float64Array.from(own, misfit),
    scores: Float64Array.from(sound, (i) => misfit(i) / withheld.deviations[i]),
  };
}

/** The well or the line that a pick belongs to. */
function source({ fit, withheld }: LayersJob, index: number): string {
  const { name, line } = fit.picks[index].point as Partial<WellTop & SeismicPick>;
  const group = withheld.groups[index];
  return name ?? line ?? (group < withheld.lines ? `Line ${group + 1}` : '');
}

export function pickTable(job: LayersJob, name: string): Table | undefined {
  const { fit, withheld } = job;
  const { picks, layers } = fit;
  if (picks.length === 0) return undefined;
  const { crs, lattice } = fit.problem.start;
  const each = (value: (pick: Pick, index: number) => number): Float64Array =>
    Float64Array.from(picks, value);
  const [x, y] = [each(({ point }) => point.x), each(({ point }) => point.y)];
  const columns: Column[] = [
    ...(lattice.ny === 1
      ? [{ name: 'distance', quantity: 'distance' as const, values: x }]
      : positionColumns(crs, { x, y })),
    { name: 'layer', quantity: 'text', values: picks.map(({ layer }) => layers[layer].name) },
    { name: 'source', quantity: 'text', values: picks.map((_, i) => source(job, i)) },
    { name: 'depth', quantity: 'depth', values: each(({ point }) => -point.height) },
    { name: 'misfit', quantity: 'length', values: each((pick) => pickMisfit(job, pick)) },
    {
      name: 'misfit_withheld',
      quantity: 'length',
      values: each(({ point }, i) => withheld.heights[i] - point.height),
    },
    { name: 'expected_withheld', quantity: 'length', values: withheld.deviations },
  ];
  return { kind: 'table', name, crs, columns, main: 'misfit_withheld' };
}

export function lineTable(job: LayersJob, name: string): Table | undefined {
  const { fit, withheld } = job;
  const onLines = [...fit.picks.keys()].filter(
    (i) => withheld.groups[i] < withheld.lines && !Number.isNaN(withheld.heights[i]),
  );
  const rows = [...groupBy(onLines, (i) => `${fit.picks[i].layer} ${withheld.groups[i]}`).values()];
  if (rows.length === 0) return undefined;
  const sizes = (value: (i: number) => number): Float64Array =>
    Float64Array.from(rows, (row) => rms(Float64Array.from(row, value)));
  const columns: Column[] = [
    { name: 'line', quantity: 'text', values: rows.map(([i]) => source(job, i)) },
    {
      name: 'layer',
      quantity: 'text',
      values: rows.map(([i]) => fit.layers[fit.picks[i].layer].name),
    },
    { name: 'picks', quantity: 'number', values: Float64Array.from(rows, ({ length }) => length) },
    {
      name: 'rms_misfit',
      quantity: 'length',
      values: sizes((i) => withheld.heights[i] - fit.picks[i].point.height),
    },
    { name: 'expected', quantity: 'length', values: sizes((i) => withheld.deviations[i]) },
  ];
  return { kind: 'table', name, crs: { kind: 'local' }, columns, main: 'rms_misfit' };
}

export function withheldChart({ fit, withheld }: LayersJob): Chart | undefined {
  const tested = [...fit.picks.keys()].filter((i) => !Number.isNaN(withheld.heights[i]));
  if (tested.length === 0) return undefined;
  const series = [...groupBy(tested, (i) => fit.picks[i].layer)].map(([layer, own]) => ({
    label: `Top of ${fit.layers[layer].name}`,
    mark: 'points' as const,
    x: own.map((i) => -fit.picks[i].point.height),
    y: own.map((i) => -withheld.heights[i]),
  }));
  const depths = series.flatMap(({ x }) => x).sort((a, b) => a - b);
  const ends = [depths[0], depths[depths.length - 1]];
  return {
    title: `Each ${withheld.lines > 0 ? 'line' : 'pick'} as predicted without it`,
    x: { label: 'Picked', quantity: 'depth' },
    y: { label: 'Predicted', quantity: 'depth' },
    series: [...series, { label: 'Equal', mark: 'guide', x: ends, y: ends }],
  };
}
