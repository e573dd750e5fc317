import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { isAloft, terrainRadiusFor } from '../../processing/reduction/aloft';
import {
  type GivenGravity,
  type Start,
  disturbanceAt,
  givenGravity,
} from '../../processing/reduction/anomalies';
import { CAP_RADIUS } from '../../processing/reduction/bouguer';
import {
  GEOID_LIMIT,
  LOWEST_LAND,
  type Stations,
  type Survey,
  givenHeights,
  placeStations,
} from '../../processing/reduction/stations';
import { WATER_DENSITY, checkDensity } from '../kit/model-parameters';
import { choice, dataset, measure } from '../kit/parameters';
import type { RunContext } from '../kit/tool';

/** The inputs of every tool that reduces stations. */
export const STATION_PARAMETERS = {
  stations: dataset({
    label: 'Stations',
    help: 'Positions, heights and gravity: observed, a disturbance or a free-air anomaly.',
    kinds: ['table'],
    quantities: ['gravity'],
  }),
  terrain: dataset({
    label: 'Terrain',
    help: 'Heights above sea level, negative at sea, in any coordinate system. Without it the ground is level around each station.',
    kinds: ['grid'],
    quantities: ['height'],
  }).optional(),
};

/** How those tools are to take the stations' heights and the terrain. */
export const SURVEY_PARAMETERS = {
  stage: choice({
    label: 'The gravity is',
    help: 'Left out, it is told from the size of the values and from what the file calls them.',
    options: {
      observed: 'Observed, absolute or relative',
      disturbance: 'A disturbance',
      'free-air': 'A free-air anomaly',
    },
  }).optional(),
  platform: choice({
    label: 'Measured',
    help: 'On the ground, the terrain grid is bent to meet each station. Above it, the grid gives the ground.',
    options: { ground: 'On the ground', above: 'From a ship, aircraft or satellite' },
  }).default('ground'),
  negativeHeights: choice({
    label: 'Negative heights',
    help: 'What a negative height means. Left out, it is land, and a warning says so.',
    options: { land: 'Land below sea level', 'water-depth': 'Depth of water under a ship' },
    when: { platform: ['ground'] },
  }).optional(),
  latitude: measure({
    label: 'Latitude',
    unset: "the stations' own",
    help: 'Of the middle of the survey. Needed only for stations in local metres.',
    quantity: 'angle',
    min: -90,
    max: 90,
  }).optional(),
  heights: choice({
    label: 'Heights are above',
    help: 'Levelled and map heights are above sea level. Raw GNSS heights are above the ellipsoid, and need a geoid. Left out, what their column says, or else sea level.',
    options: { 'sea-level': 'Sea level', ellipsoid: 'The WGS84 ellipsoid' },
    advanced: true,
  }).optional(),
  geoid: dataset({
    label: 'Geoid',
    help: 'Height of sea level above the ellipsoid. Without a geoid the two are taken as one.',
    kinds: ['grid'],
    quantities: ['height', 'length'],
    advanced: true,
  }).optional(),
  geoidHeight: measure({
    label: 'Geoid height',
    unset: '0',
    help: 'One value for a small survey, instead of a geoid grid.',
    quantity: 'height',
    min: -GEOID_LIMIT,
    max: GEOID_LIMIT,
    advanced: true,
  }).optional(),
  waterDensity: WATER_DENSITY,
  terrainRadius: measure({
    label: 'Terrain radius',
    help: 'How far from each station the terrain counts. Left out, 166.735 km, or from far above the ground 40 times the height, up to 2000 km.',
    quantity: 'length',
    unit: 'km',
    min: 100,
    max: 20_000_000,
    advanced: true,
  }).optional(),
};

/** Heights lower than any land can only be soundings, and one height over all a flight level. */
export function suggestSurvey({ stations, terrain }: { stations?: Table | Grid; terrain?: Grid }): {
  negativeHeights?: string;
  platform?: string;
} {
  if (stations?.kind === 'grid' && terrain) return { platform: 'above' };
  const heights = stations?.kind === 'table' && heightColumn(stations);
  if (!heights) return {};
  const { min, max } = statisticsOf(heights.values);
  if (min < LOWEST_LAND) return { negativeHeights: 'water-depth' };
  return terrain && min === max && min > statisticsOf(terrain.values).max
    ? { platform: 'above' }
    : {};
}

export interface SettledSurvey {
  survey: Survey & { terrainRadius: number };
  placed: Stations;
  gravity: GivenGravity;
  disturbance: Float64Array;
}

/** Places the stations, and settles and records what the user left open. */
export async function settleSurvey(
  given: Survey & { stage?: Start; waterDensity: number; terrainRadius?: number },
  context: RunContext,
): Promise<SettledSurvey> {
  const { terrain } = given;
  checkDensity(given.waterDensity, 'waterDensity');
  if (given.platform === 'above' && !terrain) {
    throw new InputError(
      'A ship or aircraft survey needs a terrain grid (--terrain) to find the ground under it.',
      'terrain',
    );
  }
  const gravity = givenGravity(given.stations, given.stage, context);
  const reduced = gravity.start !== 'observed';
  const heights = givenHeights(given);
  const platform = isAloft(heights.values, terrain) ? 'above' : given.platform;
  if (platform !== given.platform)
    context.note('All the stations lie far above the ground, so they are taken as flown.');
  const placed = await placeStations({ ...given, platform, reduced }, context);
  const disturbance = disturbanceAt(placed, gravity, context);
  const terrainRadius = given.terrainRadius ?? terrainRadiusFor(placed.height, placed.ground);
  if (given.terrainRadius === undefined && terrainRadius > CAP_RADIUS) {
    context.note(
      `To suit the height, the terrain counts out to ${formatMeasure(terrainRadius, 'length')}.`,
    );
  }
  const wet = placed.atSea.includes(1) || terrain?.values.some((height) => height < 0);
  if (!wet) context.used('waterDensity', null);
  context.used('stage', gravity.start);
  context.used('platform', platform);
  context.used('heights', heights.ellipsoidal ? 'ellipsoid' : 'sea-level');
  context.used('terrainRadius', terrainRadius);
  return { placed, gravity, disturbance, survey: { ...given, platform, terrainRadius } };
}
