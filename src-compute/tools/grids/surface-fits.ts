import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { cellCentres, cellSize } from '../../../src-common/data/lattice';
import { moveOverlay } from '../../../src-common/data/move';
import type { Overlay } from '../../../src-common/data/overlay';
import { type Positions, transformBetween } from '../../../src-common/data/projection';
import { commonHeight } from '../../../src-common/data/reshape';
import { type Metric, metric } from '../../../src-common/data/run';
import { stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatMeasure, isLength } from '../../../src-common/data/units';
import { samplerOf } from '../../processing/editing/interpolate';
import { fitSources } from '../../processing/gridding/equivalent-sources';
import { breaksOn, minimumCurvature } from '../../processing/gridding/minimum-curvature';
import { averageStations, inCells } from '../../processing/gridding/points';
import type { Stations } from '../../processing/gridding/source-layers';
import type { RunContext } from '../kit/tool';
import type { Survey } from '../../processing/gridding/survey';

interface FitSettings {
  stations: Table;
  tension: number;
  faults?: Overlay;
  height?: number;
  sourceDepth?: number;
  damping?: number;
}

interface Fit {
  grid: Grid;
  /** The fitted surface or field at the survey's stations. */
  predicted: Float64Array;
  figures: Metric[];
}

/** The lines and the polygons' edges, in the grid's system. */
async function tracesOn(grid: Grid, faults: Overlay): Promise<Positions[]> {
  const { shapes } = moveOverlay(faults, await transformBetween(faults.crs, grid.crs));
  const traces = shapes.flatMap(({ type, parts }) =>
    (type === 'point' ? [] : parts).map((part) => {
      const run = Float64Array.from(type === 'polygon' ? [...part, part[0], part[1]] : part);
      return { x: run.filter((_, i) => i % 2 === 0), y: run.filter((_, i) => i % 2 === 1) };
    }),
  );
  if (traces.length === 0) throw new InputError(`"${faults.name}" has no lines.`, 'faults');
  return traces;
}

export async function byCurvature(
  values: FitSettings,
  survey: Survey,
  data: Stations,
  empty: Grid,
  context: RunContext,
): Promise<Fit> {
  const faults = values.faults ? await tracesOn(empty, values.faults) : [];
  const breaks = breaksOn(faults, empty);
  if (values.faults && breaks.nodes.length === 0) {
    context.warn(
      `No line of "${values.faults.name}" crosses the grid; check its coordinate system.`,
    );
  }
  const progress = (fraction: number): void =>
    context.progress({ fraction, message: 'Fitting the surface' });
  const surface = minimumCurvature(data, empty, { tension: values.tension, faults, progress });
  if (surface.values.includes(NaN)) context.note('Fault blocks that hold no station are blank.');
  if (!surface.converged)
    context.warn('The surface has not converged far from the stations; raise the tension.');
  const height =
    survey.column === heightColumn(values.stations) ? undefined : commonHeight(values.stations);
  const grid = { ...empty, values: surface.values, ...(height !== undefined && { height }) };
  const [sample, { x, y }] = [samplerOf(grid, 'cubic'), survey.stations];
  const figures = [metric('iterations', 'Iterations', surface.iterations)];
  const cells = inCells(survey.stations, grid);
  const predicted = x.map(
    (east, i) => breaks.sample(grid.values, [cells.x[i], cells.y[i]]) ?? sample(east, y[i]),
  );
  return { grid, predicted, figures };
}

function checkField({ column }: Survey, table: Table, context: RunContext): void {
  if (isLength(column.quantity) || column.quantity === 'density') {
    throw new InputError(
      `Equivalent sources suit potential fields, and "${column.name}" is not one; use minimum curvature.`,
      'method',
    );
  }
  if (stageOf(column) === 'absolute') {
    context.warn(
      'The values are whole gravity, which sources cannot level; reduce them to anomalies first.',
    );
  }
  if (!heightColumn(table))
    context.note('The stations have no heights, so they are taken to lie at sea level.');
}

export function bySources(
  values: FitSettings,
  survey: Survey,
  data: Stations,
  empty: Grid,
  context: RunContext,
): Fit {
  checkField(survey, values.stations, context);
  const { stations, crs, gaps } = survey;
  const means = averageStations(data, empty, 0.5);
  const heights = statisticsOf(stations.heights);
  const height = values.height ?? heights.max;
  const shown = formatMeasure(height, 'height');
  if (values.height === undefined)
    context.note(`The field is levelled to the highest station, at ${shown}.`);
  context.progress({ message: 'Placing the sources' });
  const model = fitSources(means, crs, {
    depth: values.sourceDepth,
    damping: values.damping,
    separation: Math.max(2 * gaps.usual, cellSize(empty).height),
    progress: (fraction) => context.progress({ fraction, message: 'Fitting the sources' }),
  });
  if (!model.converged)
    context.warn('The sources have not fully converged; check the misfit, or raise the damping.');
  context.used('height', height);
  context.used('sourceDepth', model.depth);
  context.used('damping', model.damping);
  const floor = statisticsOf(means.heights).min - model.depth / 2;
  if (height <= floor) {
    throw new InputError(
      `A grid at ${shown} is too near the sources; keep it above ${formatMeasure(floor, 'height')} or put them deeper.`,
      'height',
    );
  }
  if (height < heights.mean - gaps.usual)
    context.warn('The grid lies well below the stations, which amplifies noise.');
  context.progress({ message: 'Computing the grid' });
  const centres = cellCentres(empty.lattice);
  const levels = centres.x.map(() => height);
  const grid = { ...empty, height, values: model.predict(centres, levels) };
  const cell = samplerOf(grid, 'nearest');
  const predicted = model
    .predict(stations, stations.heights)
    .map((value, i) => (Number.isNaN(cell(stations.x[i], stations.y[i])) ? NaN : value));
  const figures = [
    metric('height', 'Grid height', height, 'height'),
    metric('sourceDepth', 'Source depth', model.depth, 'length'),
    metric('damping', 'Damping', model.damping),
  ];
  return { grid, predicted, figures };
}
