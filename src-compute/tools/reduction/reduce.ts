import { histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, withColumns } from '../../../src-common/data/table';
import { isAbsolute } from '../../processing/reduction/bases';
import { type Messages, countWhere, counted } from '../../processing/reduction/messages';
import { normalGravity } from '../../processing/reduction/normal-gravity';
import { type Stations, placeStations } from '../../processing/reduction/stations';
import { type Topography, checkTerrain, topographyAt } from '../../processing/reduction/topography';
import { measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import {
  STATION_PARAMETERS,
  SURVEY_PARAMETERS,
  checkDensity,
  observedGravity,
  suggestSurvey,
} from './survey';

/** From the least reduced to the most, so that the last is the main column. */
function anomalyColumns(
  gravity: Float64Array,
  { latitude, height, geoid }: Stations,
  { plate, cap, terrainCorrection, total }: Topography,
  spherical: boolean,
): NumberColumn[] {
  const column = (name: string, values: Float64Array): NumberColumn => ({
    name,
    quantity: 'gravity',
    values,
  });
  const normal = height.map((h, i) => normalGravity(latitude[i], h + geoid[i]));
  const disturbance = gravity.map((g, i) => g - normal[i]);
  const less = (mass: Float64Array): Float64Array => disturbance.map((g, i) => g - mass[i]);
  const slabs = [column('bouguer', less(plate)), column('bouguer_cap', less(cap))];
  return [
    column('normal_gravity', normal),
    column('disturbance', disturbance),
    column(
      'free_air',
      gravity.map((g, i) => g - normalGravity(latitude[i], height[i])),
    ),
    ...(spherical ? slabs : slabs.toReversed()),
    ...(terrainCorrection
      ? [column('terrain_correction', terrainCorrection), column('complete_bouguer', less(total))]
      : []),
  ];
}

function checkGravity(gravity: Float64Array, absolute: boolean, say: Messages): void {
  const odd = countWhere(gravity, (g) => !Number.isNaN(g) && !isAbsolute(g));
  if (!absolute) {
    say.warn(
      'The gravity is not absolute (about 980000 mGal), so every anomaly is off by a constant; ' +
        'if it is an anomaly already, or in another unit, the result has no meaning. ' +
        'From a global model, synthesise the full gravity.',
    );
  } else if (odd) {
    say.warn(`Gravity is far from 980000 mGal at ${counted(odd, 'station')}; check those rows.`);
  }
}

function terrainFigures(correction: Float64Array | undefined): Metric[] {
  if (!correction) return [];
  const { mean, max } = statisticsOf(correction);
  return [
    metric('meanTerrainCorrection', 'Mean terrain correction', mean, 'gravity'),
    metric('largestTerrainCorrection', 'Largest terrain correction', max, 'gravity'),
  ];
}

export const reduce = defineTool({
  name: 'reduce',
  title: 'Reduce to free-air and Bouguer',
  summary: 'Takes normal gravity, the Bouguer plate or cap, and terrain out of observed gravity.',
  group: 'reduce',
  keywords: 'terrain correction, Bullard, DEM, disturbance, latitude, normal gravity',
  manual: 'reduction',
  method: () => [
    [
      'Normal gravity is that of the WGS84 ellipsoid in closed form, at the height of the station (Li and Götze 2001). The Bouguer anomaly is given for an endless plate and for a spherical cap of radius 166.735 km. There is no atmospheric correction.',
      'Li X. and Götze H.-J. (2001). Ellipsoid, geoid, gravity, geodesy, and geophysics. Geophysics 66, 1660–1668.',
    ],
  ],
  parameters: {
    ...STATION_PARAMETERS,
    density: measure({
      label: 'Density',
      help: 'Of the rock that makes the topography.',
      quantity: 'density',
      positive: true,
      max: 6000,
    }).default(2670),
    ...SURVEY_PARAMETERS,
  },
  outputs: { anomalies: { label: 'Anomalies' } },
  suggest: suggestSurvey,
  async run(survey, context) {
    const { stations, density, waterDensity } = survey;
    checkDensity(density, 'density');
    checkDensity(waterDensity, 'waterDensity');
    const { values: gravity, absolute } = observedGravity(stations, context);
    checkGravity(gravity, absolute, context);
    const placed = await placeStations(survey, context);
    checkTerrain(placed, survey.terrain, context);
    const densities = { rock: density, water: waterDensity };
    const topography = topographyAt(placed, survey, densities, (step) => context.progress(step));
    const columns = anomalyColumns(gravity, placed, topography, stations.crs.kind === 'geographic');
    const { values } = columns[columns.length - 1];
    const { count, min, max, mean } = statisticsOf(values);
    if (count === 0) {
      throw new InputError(
        `No row of "${stations.name}" has a position, height and gravity.`,
        'stations',
      );
    }
    if (count < values.length) {
      context.warn(
        `The anomaly is blank at ${counted(values.length - count, 'station')}, for lack of a position, height or gravity.`,
      );
    }
    const replaced = columns.filter(({ name }) => stations.columns.some((c) => c.name === name));
    if (replaced.length) {
      context.note(
        `These columns were computed anew: ${replaced.map(({ name }) => name).join(', ')}.`,
      );
    }
    const axis = { label: 'Bouguer anomaly', quantity: 'gravity' } as const;
    return {
      outputs: {
        anomalies: { ...withColumns(stations, columns), name: `${stations.name} Bouguer` },
      },
      figures: [
        metric('stations', 'Stations reduced', count),
        metric('lowestAnomaly', 'Lowest Bouguer anomaly', min, 'gravity'),
        metric('highestAnomaly', 'Highest Bouguer anomaly', max, 'gravity'),
        metric('meanAnomaly', 'Mean Bouguer anomaly', mean, 'gravity'),
        ...terrainFigures(topography.terrainCorrection),
      ],
      charts: [histogram('Bouguer anomaly', axis, values)],
    };
  },
});
