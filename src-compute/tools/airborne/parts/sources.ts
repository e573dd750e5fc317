/** What the tools that estimate the depth of sources share. */
import { histogram } from '../../../../src-common/data/chart';
import { InputError } from '../../../../src-common/data/errors';
import { channelOf, gradientLetters } from '../../../../src-common/data/gradient-names';
import { type Grid, sampleOnFrame, sampleGrid } from '../../../../src-common/data/grid';
import { cellSize } from '../../../../src-common/data/lattice';
import { metric } from '../../../../src-common/data/run';
import { quantilesOf } from '../../../../src-common/data/statistics';
import { type NumberColumn, type Table, positionColumns } from '../../../../src-common/data/table';
import type { Source } from '../../../processing/depths/slopes';
import { continueField } from '../../../processing/filters/vertical';
import { dataset, flag, measure } from '../../kit/parameters';
import type { RunContext, RunOutcome, ValuesOf } from '../../kit/tool';
import { POLE_PARAMETERS } from './pole';

export const FIELD_GRID = dataset({
  label: 'Grid',
  help: 'A magnetic or gravity anomaly, or the vertical gravity gradient.',
  kinds: ['grid'],
  quantities: ['magnetic', 'gravity', 'gradient'],
});

export const HEIGHT_PARAMETERS = {
  height: measure({
    label: 'Sensor height',
    help: 'Above sea level. Left out, the grid’s own.',
    quantity: 'height',
  }).optional(),
  sensorHeights: dataset({
    label: 'Sensor heights',
    help: 'For a draped survey, the grid of them that Grid flight lines gives. Without it the survey is level.',
    kinds: ['grid'],
    quantities: ['height'],
  }).optional(),
};

export const SMOOTHING = measure({
  label: 'Upward continuation',
  help: 'Quietens noise before the derivatives, and is taken off the depths. Left out, one cell.',
  quantity: 'length',
  min: 0,
}).optional();

export const WEAKEST = measure({
  label: 'Weakest edge (%)',
  help: 'Edges whose horizontal gradient is under this share of the strong ones are left out.',
  quantity: 'number',
  min: 0,
  max: 100,
}).default(20);

/** For a method that needs a magnetic grid at the pole. */
export const AT_POLE_PARAMETERS = {
  reduced: flag({
    label: 'Already at the pole',
    help: 'A magnetic grid has been reduced to the pole elsewhere, so it needs no field.',
  }),
  ...POLE_PARAMETERS,
};

/** The settings for `readPoleReduction`, with a vertical field for a grid that is said to be reduced. */
export function poleSettings(
  values: ValuesOf<typeof AT_POLE_PARAMETERS>,
): ValuesOf<typeof POLE_PARAMETERS> {
  return values.reduced ? { field: [50_000, 90, 0], maxGain: values.maxGain } : values;
}

/** Refuses a grid that is named as a gradient other than g_zz. */
export function checkVertical({ name, quantity }: Grid): void {
  const letters = quantity === 'gradient' ? gradientLetters(name) : undefined;
  if (!letters || channelOf(letters)?.component === 'g_zz') return;
  throw new InputError(
    `"${name}" is not the vertical gradient; make that with Convert gradients and gravity (convert-gradients).`,
    'grid',
  );
}

export function smoothed(
  grid: Grid,
  given: number | undefined,
  context: RunContext,
): { grid: Grid; lift: number } {
  const { width, height } = cellSize(grid);
  const lift = given ?? Math.max(width, height);
  context.used('continuation', lift);
  return { grid: lift ? continueField(grid, lift, 1) : grid, lift };
}

export function columnOf<T>(
  rows: T[],
  about: Omit<NumberColumn, 'values'>,
  read: (row: T) => number,
): NumberColumn {
  return { ...about, values: Float64Array.from(rows, read) };
}

/** Sources, by their depths below the sensors, as points with a depth below sea level. */
export async function sourceTable(
  values: { grid: Grid } & ValuesOf<typeof HEIGHT_PARAMETERS>,
  name: string,
  sources: Source[],
  others: NumberColumn[],
  context: RunContext,
): Promise<Table> {
  const { grid, sensorHeights, height = grid.height } = values;
  const { crs, lattice } = grid;
  const x = Float64Array.from(sources, ({ column }) => lattice.x0 + column * lattice.dx);
  const y = Float64Array.from(sources, ({ row }) => lattice.y0 + row * lattice.dy);
  const drape = sensorHeights && { crs, lattice, values: await sampleOnFrame(sensorHeights, grid) };
  if (drape?.values.every(Number.isNaN)) {
    throw new InputError(`The sensor heights do not cover "${grid.name}".`, 'sensorHeights');
  }
  if (!drape && height === undefined) {
    context.note(`"${grid.name}" has no height, so the sensors are taken to be at sea level.`);
  }
  const below = Float64Array.from(sources, ({ depth }) => depth);
  const depths = below.map(
    (depth, i) => depth - (drape ? sampleGrid(drape, x[i], y[i]) : (height ?? 0)),
  );
  const columns: NumberColumn[] = [
    ...positionColumns(crs, { x, y }),
    ...others,
    { name: 'below_sensors', quantity: 'length', values: below },
    { name: 'depth', quantity: 'depth', values: depths },
  ];
  return { kind: 'table', name: `${grid.name} ${name}`, crs, columns, main: 'depth' };
}

export function depthReport(sources: Source[]): Required<Pick<RunOutcome, 'figures' | 'charts'>> {
  const depths = Float64Array.from(sources, ({ depth }) => depth);
  const [shallow, middle, deep] = quantilesOf(depths, [0.1, 0.5, 0.9]);
  return {
    figures: [
      metric('solutions', 'Solutions kept', sources.length),
      metric('medianDepth', 'Median depth below the sensors', middle, 'length'),
      metric('shallowDepth', 'A tenth are shallower than', shallow, 'length'),
      metric('deepDepth', 'A tenth are deeper than', deep, 'length'),
    ],
    charts: [histogram('Depths', { label: 'Depth below the sensors', quantity: 'length' }, depths)],
  };
}
