import { listed } from '../../../src-common/data/format';
import { histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { type Frame, cellSize, centreRegion } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import { metric } from '../../../src-common/data/run';
import { stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import { positionColumns } from '../../../src-common/data/table';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { formatSpacing, frameOver } from '../../processing/editing/frames';
import { blankFarFrom } from '../../processing/gridding/coverage';
import { liesOnLine } from '../../processing/gridding/layout';
import { averageStations, inCells } from '../../processing/gridding/points';
import { choice, dataset, flag, measure, region, spacing } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { rangeFigures, requireMainColumn, rounded, sizeFigures } from '../kit/grids';
import { inheritedSetting } from '../kit/inducing-field';
import { byCurvature, bySources } from './surface-fits';
import { type Survey, gatherSurvey, proposeSpacing } from '../../processing/gridding/survey';

const forSources = { method: ['equivalent-sources'] };

const parameters = {
  stations: dataset({
    label: 'Stations',
    help: 'A table with positions. Its main column is gridded.',
    kinds: ['table'],
  }),
  method: choice({
    label: 'Method',
    help: 'Minimum curvature suits any quantity. Equivalent sources suit gravity, and level uneven heights.',
    options: {
      'minimum-curvature': 'Minimum curvature',
      'equivalent-sources': 'Equivalent sources',
    },
  }).default('minimum-curvature'),
  faults: dataset({
    label: 'Faults',
    help: 'Lines across which the surface may step, as a depth or a thickness does.',
    kinds: ['overlay'],
    drawn: ['line'],
    when: { method: ['minimum-curvature'] },
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    help: 'The cell size, such as 500m or 0.05deg. Left out, about half the distance between stations.',
  }).optional(),
  region: region({
    label: 'Region',
    help: 'The outermost cell centres. Left out, all the stations.',
  }).optional(),
  blankingDistance: measure({
    label: 'Blanking distance',
    help: 'Cells farther than this from every station are blank. Left out, a few station spacings.',
    quantity: 'length',
    positive: true,
  }).optional(),
  fill: flag({
    label: 'Fill the whole region',
    help: 'Leaves no cell blank, however far from the stations.',
  }),
  height: measure({
    label: 'Grid height',
    help: 'The height above sea level to which the field is levelled. Left out, the highest station.',
    quantity: 'height',
    when: forSources,
  }).optional(),
  tension: measure({
    label: 'Tension',
    help: '0 gives the smoothest surface; more keeps it from overshooting between stations.',
    quantity: 'number',
    min: 0,
    max: 1,
    when: { method: ['minimum-curvature'] },
  }).default(0.05),
  sourceDepth: measure({
    label: 'Source depth',
    help: 'Of the top sources, below the lowest station; deeper is smoother. Left out, chosen by cross-validation.',
    quantity: 'length',
    positive: true,
    advanced: true,
    when: forSources,
  }).optional(),
  damping: measure({
    label: 'Damping',
    help: 'More fits the stations less closely, as noisy data need. Left out, chosen by cross-validation.',
    quantity: 'number',
    min: 1e-5,
    advanced: true,
    when: forSources,
  }).optional(),
  block: spacing({
    label: 'Averaging block',
    help: 'Stations within each block of this size are averaged. Left out, those within each cell.',
    advanced: true,
  }).optional(),
};

type Values = ValuesOf<typeof parameters>;

function chooseFrame(values: Values, survey: Survey, context: RunContext): Frame {
  const { crs } = survey;
  const step = values.spacing ?? proposeSpacing(survey);
  const extent = values.region
    ? { region: values.region, fit: 'corner' as const }
    : { region: survey.region, fit: 'cover' as const };
  const frame = frameOver({ crs, spacing: step, mostCells: LIMITS.griddedCells, ...extent });
  const { nx, ny, dx, dy } = frame.lattice;
  context.used('spacing', step);
  context.used('region', centreRegion(frame.lattice));
  if (!values.spacing)
    context.note(`The spacing of ${formatSpacing(step)} was chosen from the stations.`);
  if (crs.kind === 'geographic' && step.unit === 'm') {
    context.note(
      `${formatSpacing(step)} is ${formatNumber(dx)}° of longitude by ${formatNumber(dy)}° of latitude here.`,
    );
  }
  const { x, y } = inCells(survey.stations, frame);
  if (
    !x.some((column, i) => column >= -0.5 && column <= nx - 0.5 && y[i] >= -0.5 && y[i] <= ny - 0.5)
  ) {
    throw new InputError(
      'No station lies in the region; give it in the coordinates of the stations.',
      'region',
    );
  }
  return frame;
}

function blankGaps(
  { blankingDistance }: Values,
  { stations, gaps }: Survey,
  grid: Grid,
  context: RunContext,
): void {
  const { width, height } = cellSize(grid);
  const distance =
    blankingDistance ??
    rounded(Math.max(6 * gaps.usual, 1.5 * gaps.wide, Math.hypot(width, height)));
  context.used('blankingDistance', distance);
  blankFarFrom(stations, grid, grid.values, distance);
  const shown = formatMeasure(distance, 'length');
  if (grid.values.every(Number.isNaN)) {
    throw new InputError(
      `No cell centre lies within ${shown} of a station; raise the blanking distance.`,
      'blankingDistance',
    );
  }
  if (!blankingDistance && grid.values.includes(NaN))
    context.note(`Cells more than ${shown} from a station are blank.`);
}

export const gridStations = defineTool({
  name: 'grid-stations',
  title: 'Grid stations',
  summary:
    'Interpolates scattered stations onto a grid, by minimum curvature or equivalent sources.',
  group: 'grid',
  keywords: 'gridding, interpolation, spline, surface, contour, faults, breaks',
  manual: 'gridding',
  method: ({ method }) => [
    method === 'minimum-curvature'
      ? [
          'The grid is a thin plate in tension, held by the mean of the stations in each cell (Smith and Wessel 1990).',
          'Smith W. H. F. and Wessel P. (1990). Gridding with continuous curvature splines in tension. Geophysics 55, 293–305.',
        ]
      : [
          'Point sources under the stations are fitted to the values by damped least squares, and their field is computed at one height (Dampney 1969).',
          'Dampney C. N. G. (1969). The equivalent source technique. Geophysics 34, 39–53.',
        ],
  ],
  parameters,
  outputs: {
    grid: { label: 'Grid', shortNames: ['{stations} grid'] },
    misfit: { label: 'Misfit at the stations', diverging: true },
  },
  suggest: ({ stations }) =>
    stations
      ? { spacing: proposeSpacing(gatherSurvey(stations, requireMainColumn(stations, 'stations'))) }
      : {},
  async run(values, context) {
    const sources = values.method === 'equivalent-sources';
    const column = requireMainColumn(values.stations, 'stations');
    const survey = gatherSurvey(values.stations, column, {
      withHeights: sources,
      withStrays: !!values.region,
    });
    const { crs, stations, incomplete, strays } = survey;
    const { quantity, unit } = column;
    if (incomplete) {
      context.warn(
        `Rows without a position${sources ? ', a height' : ''} or a value were left out: ${incomplete}.`,
      );
    }
    if (strays.length > 0 && !values.region) {
      context.warn(
        `Far from all the other stations, and left out: ${listed(strays)}. Check the positions, or give a region that holds them.`,
      );
    }
    if (liesOnLine(stations, crs)) {
      context.warn(
        'The stations lie along one line, so the grid says nothing of the field across it; to model them, use them as a profile.',
      );
    }
    if (!sources && values.height !== undefined) {
      throw new InputError(
        'Only the equivalent-sources method can level to a height; choose it or leave the height out.',
        'height',
      );
    }
    if (values.faults && (sources || values.block)) {
      throw new InputError(
        `${sources ? 'Equivalent sources' : 'Averaging blocks'} would smooth across the faults; leave out one or the other.`,
        'faults',
      );
    }
    const frame = chooseFrame(values, survey, context);
    const blocks =
      values.block &&
      frameOver({
        crs,
        region: survey.region,
        spacing: values.block,
        fit: 'cover',
        parameter: 'block',
      });
    const data = blocks ? averageStations(stations, blocks, 0) : stations;
    const name = `${column.name} (${values.stations.name})`;
    const empty = makeGrid(frame, name, quantity, new Float64Array(0));
    const fit = sources ? bySources : byCurvature;
    const described = {
      ...empty,
      ...inheritedSetting(values.stations, column),
      ...(unit && { unit }),
      stage: stageOf(column),
    };
    const { grid, predicted, figures } = await fit(values, survey, data, described, context);
    if (values.fill) context.used('blankingDistance', null);
    else blankGaps(values, survey, grid, context);

    const misses = stations.values.map((value, i) => value - predicted[i]);
    const { count, rms, min, max } = statisticsOf(misses);
    const columns = [
      ...positionColumns(crs, stations),
      { ...column, name: 'misfit', stage: undefined, values: misses },
    ];
    return {
      outputs: {
        grid,
        misfit: { kind: 'table', name: `Misfit of ${name}`, crs, columns, main: 'misfit' },
      },
      figures: [
        metric('stations', 'Stations in the grid', count),
        metric('misfitRms', 'RMS misfit', rms, quantity),
        metric('misfitMax', 'Maximum misfit', Math.max(-min, max), quantity),
        ...sizeFigures(grid),
        ...rangeFigures(grid),
        ...figures,
      ],
      charts: [
        histogram('Misfit at the stations', { label: 'Station minus fit', quantity }, misses),
      ],
    };
  },
});
