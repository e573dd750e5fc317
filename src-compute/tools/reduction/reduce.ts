import { counted } from '../../../src-common/data/format';
import { histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { gridToTable } from '../../../src-common/data/reshape';
import { type Metric, metric } from '../../../src-common/data/run';
import { stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, type Table, withColumns } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import {
  type GivenGravity,
  anomalyColumns,
  unknownStage,
} from '../../processing/reduction/anomalies';
import { countWhere } from '../../processing/reduction/messages';
import { type Stations, draped } from '../../processing/reduction/stations';
import { checkTerrain, topographyAt } from '../../processing/reduction/topography';
import { checkDensity } from '../kit/model-parameters';
import { dataset, measure } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { STATION_PARAMETERS, SURVEY_PARAMETERS, settleSurvey, suggestSurvey } from './survey';

const parameters = {
  ...STATION_PARAMETERS,
  stations: dataset({
    label: 'Stations',
    help: 'Stations with heights, or a grid: observed gravity, a disturbance or a free-air anomaly.',
    kinds: ['grid', 'table'],
    quantities: ['gravity'],
  }),
  density: measure({
    label: 'Density',
    help: 'Of the rock that makes the topography.',
    quantity: 'density',
    positive: true,
    max: 6000,
  }).default(2670),
  ...SURVEY_PARAMETERS,
  height: measure({
    label: 'Height of the data',
    unset: 'their own',
    help: 'One height for all. Left out, their own; a grid of anomalies that has none lies on the ground and the sea.',
    quantity: 'height',
    advanced: true,
  }).optional(),
};

type Values = ValuesOf<typeof parameters>;

/** A grid's nodes as stations, at its own height. */
function nodesOf(grid: Grid, { height, stage, terrain }: Values, context: RunContext): Table {
  const level = height ?? grid.height;
  const held = stage ?? stageOf(grid);
  if (!held && level === undefined) throw unknownStage(grid);
  if (level === undefined && (!terrain || held === 'absolute' || held === 'observed')) {
    throw new InputError(
      `"${grid.name}" does not say at what height it lies; give that (--height)${terrain ? '' : ' and the terrain (--terrain)'}.`,
      'height',
    );
  }
  if (level === undefined)
    context.note('The grid has no height, so it is taken to lie on the ground and the sea.');
  return gridToTable({ ...grid, height: level ?? 0 });
}

/** A free-air anomaly is a value on the ground, whatever height its grid is given. */
function nodesOnGround(
  placed: Stations,
  grid: Grid,
  { start }: GivenGravity,
  values: Values,
  context: RunContext,
): Stations {
  const level = values.height ?? grid.height;
  const buried = countWhere(placed.ground, (top, i) => top > placed.height[i]);
  if (buried && level !== undefined) {
    context[start === 'free-air' ? 'note' : 'warn'](
      `The terrain rises above the grid's height of ${formatMeasure(level, 'height')} at ${counted(buried, 'node')}, which are taken to lie on the ground.`,
    );
  }
  return draped(placed);
}

function reportColumns(
  stations: Table,
  columns: NumberColumn[],
  gravity: GivenGravity,
  gridded: boolean,
  context: RunContext,
): void {
  const { values } = columns[columns.length - 1];
  const { count } = statisticsOf(values);
  if (count === 0) {
    throw new InputError(
      `No row of "${stations.name}" has a position, height and gravity.`,
      'stations',
    );
  }
  const lost = (gridded ? statisticsOf(gravity.column.values).count : values.length) - count;
  if (lost) {
    context.warn(
      `The anomaly is blank at ${counted(lost, 'station')}, for lack of a position, height or gravity.`,
    );
  }
  if (gravity.relative) {
    context.warn(
      'The gravity is not absolute (about 980000 mGal), so every anomaly is off by a constant. ' +
        'If it is a disturbance or a free-air anomaly already, say so (--stage).',
    );
  }
  const replaced = columns.filter(
    ({ name }) => name !== gravity.column.name && stations.columns.some((c) => c.name === name),
  );
  if (replaced.length) {
    context.note(
      `These columns were computed anew: ${replaced.map(({ name }) => name).join(', ')}.`,
    );
  }
}

function terrainFigures(correction: Float64Array | undefined): Metric[] {
  if (!correction) return [];
  const { mean, max } = statisticsOf(correction);
  return [
    metric('meanTerrainCorrection', 'Mean terrain correction', mean, 'gravity'),
    metric('largestTerrainCorrection', 'Maximum terrain correction', max, 'gravity'),
  ];
}

export const reduce = defineTool({
  name: 'reduce',
  title: 'Reduce to free-air and Bouguer',
  summary:
    'Takes normal gravity, the Bouguer plate or cap, and terrain out of gravity at stations or on a grid.',
  group: 'reduce',
  keywords: 'terrain correction, Bullard, DEM, disturbance, latitude, normal gravity',
  manual: 'reduction',
  method: () => [
    [
      'Normal gravity is that of the WGS84 ellipsoid in closed form, at the height of the station (Li and Götze 2001). The Bouguer anomaly is given for an endless plate and for a spherical cap of radius 166.735 km, or the terrain’s if that is larger. There is no atmospheric correction.',
      'Li X. and Götze H.-J. (2001). Ellipsoid, geoid, gravity, geodesy, and geophysics. Geophysics 66, 1660–1668.',
    ],
  ],
  parameters,
  outputs: {
    grid: { label: 'Anomaly' },
    anomalies: { label: 'Anomalies', shortNames: ['{anomalies} table'], tabulatesMain: true },
  },
  suggest: suggestSurvey,
  async run(values, context) {
    const { stations: data, terrain, density, waterDensity } = values;
    checkDensity(density, 'density');
    const grid = data.kind === 'grid' ? data : undefined;
    const stations = data.kind === 'grid' ? nodesOf(data, values, context) : data;
    const platform = grid && terrain ? 'above' : values.platform;
    const { survey, placed, gravity, disturbance } = await settleSurvey(
      { ...values, stations, platform },
      context,
    );
    const outside =
      grid && terrain ? nodesOnGround(placed, grid, gravity, values, context) : placed;
    checkTerrain(outside, terrain, context);

    const groundless = survey.platform === 'above' && !terrain;
    if (groundless) {
      context.warn(
        'The data lie above the ground, so a Bouguer anomaly needs the terrain (--terrain); the result is the disturbance.',
      );
    } else if (grid && !terrain) {
      context.warn(
        'Without the terrain (--terrain) the grid is taken to lie on level ground, so no relief is removed.',
      );
    }
    const densities = { rock: density, water: waterDensity };
    const topography = groundless
      ? undefined
      : topographyAt(outside, survey, densities, context.progress);
    const columns = anomalyColumns(disturbance, placed, gravity.start, topography);
    reportColumns(stations, columns, gravity, !!grid, context);

    const { values: anomaly, stage } = columns[columns.length - 1];
    const { count, min, max, mean } = statisticsOf(anomaly);
    const label = topography ? 'Bouguer anomaly' : 'disturbance';
    const name = `${data.name} ${topography ? 'Bouguer' : label}`;
    const title = topography ? label : 'Disturbance';
    const height = values.height ?? grid?.height;
    return {
      outputs: {
        grid: grid && { ...grid, name, stage, height, values: anomaly },
        anomalies: { ...withColumns(stations, columns), name: grid ? `${name} terms` : name },
      },
      figures: [
        metric('stations', 'Stations reduced', count),
        metric('lowestAnomaly', `Minimum ${label}`, min, 'gravity'),
        metric('highestAnomaly', `Maximum ${label}`, max, 'gravity'),
        metric('meanAnomaly', `Mean ${label}`, mean, 'gravity'),
        ...terrainFigures(topography?.terrainCorrection),
      ],
      charts: [histogram(title, { label: title, quantity: 'gravity' }, anomaly)],
    };
  },
});
