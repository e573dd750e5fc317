import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { type Table, columnsOf, heightColumn, requireColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { isAbsolute } from '../../processing/reduction/bases';
import { CAP_RADIUS } from '../../processing/reduction/bouguer';
import type { Messages } from '../../processing/reduction/messages';
import { GEOID_LIMIT, LOWEST_LAND } from '../../processing/reduction/stations';
import { choice, dataset, measure } from '../kit/parameters';

/** The inputs of every tool that reduces stations. */
export const STATION_PARAMETERS = {
  stations: dataset({
    label: 'Stations',
    help: 'Positions, heights and observed absolute gravity.',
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
    help: 'Levelled and map heights are above sea level. Raw GNSS heights are above the ellipsoid, and need a geoid.',
    options: { 'sea-level': 'Sea level', ellipsoid: 'The WGS84 ellipsoid' },
    advanced: true,
  }).default('sea-level'),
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
  waterDensity: measure({
    label: 'Water density',
    help: 'Of what fills the terrain below sea level; 0 for a dry basin.',
    quantity: 'density',
    min: 0,
    max: 1500,
    advanced: true,
  }).default(1030),
  terrainRadius: measure({
    label: 'Terrain radius',
    help: 'How far from each station the terrain counts.',
    quantity: 'length',
    unit: 'km',
    min: 100,
    max: 20_000_000,
    advanced: true,
  }).default(CAP_RADIUS),
};

/** Heights lower than any land can only be soundings, and one height over all a flight level. */
export function suggestSurvey({ stations, terrain }: { stations?: Table; terrain?: Grid }): {
  negativeHeights?: string;
  platform?: string;
} {
  const heights = stations && heightColumn(stations);
  if (!heights) return {};
  const { min, max } = statisticsOf(heights.values);
  if (min < LOWEST_LAND) return { negativeHeights: 'water-depth' };
  return terrain && min === max && min > statisticsOf(terrain.values).max
    ? { platform: 'above' }
    : {};
}

/** No rock or water is lighter than this, in kg/m³, so a smaller number is in g/cm³. */
const LEAST_DENSITY = 25;

export function checkDensity(density: number, parameter: string): void {
  if (density <= 0 || density >= LEAST_DENSITY) return;
  throw new InputError(
    `A density of ${formatMeasure(density, 'density')} is next to nothing; did you mean ${density} g/cm3?`,
    parameter,
  );
}

/** The main column, unless it is an anomaly and another column holds absolute gravity. */
export function observedGravity(
  stations: Table,
  say: Messages,
): { values: Float64Array; absolute: boolean } {
  const main = requireColumn(stations, 'gravity');
  const found = [main, ...columnsOf(stations, 'gravity')].find(
    ({ name, values }) => !/normal|theor/i.test(name) && isAbsolute(quantilesOf(values, [0.5])[0]),
  );
  if (found && found !== main)
    say.note(`Observed gravity is taken from the column "${found.name}".`);
  return { values: (found ?? main).values, absolute: found !== undefined };
}
