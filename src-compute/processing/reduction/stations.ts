import { counted } from '../../../src-common/data/format';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Table,
  columnsOf,
  heightColumn,
  positionsOf,
  requirePositions,
  rowCount,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { type Messages, countWhere } from './messages';
import { meridianDegree } from './normal-gravity';

/** What the user says of a table of stations. */
export interface Survey {
  stations: Table;
  terrain?: Grid;
  platform: 'ground' | 'above';
  /** Of all the stations, in place of their own. */
  height?: number;
  negativeHeights?: 'land' | 'water-depth';
  heights?: 'sea-level' | 'ellipsoid';
  geoid?: Grid;
  geoidHeight?: number;
  latitude?: number;
  /** Normal gravity has been removed. */
  reduced?: boolean;
}

/** Where each station is, in degrees and metres. NaN where that is not known. */
export interface Stations {
  /** Geodetic. */
  latitude: Float64Array;
  /** Of the meter, above sea level. */
  height: Float64Array;
  /** Of sea level above the ellipsoid. */
  geoid: Float64Array;
  /** Of the land or sea floor under the meter, above sea level. */
  ground: Float64Array;
  /** 1 where water lies between `ground` and sea level. */
  atSea: Uint8Array;
  /** 1 where `ground` comes from the table, not from the terrain grid. */
  surveyed: Uint8Array;
  /** With a terrain grid: the positions in its system, and its heights there. */
  onTerrain?: GridSamples;
}

export interface GridSamples extends Positions {
  values: Float64Array;
}

/** The shore of the Dead Sea, rounded down. */
export const LOWEST_LAND = -450;

/** The geoid lies between -107 and 86 m. */
export const GEOID_LIMIT = 120;

async function samplesOf(grid: Grid, stations: Table): Promise<GridSamples> {
  const { x, y } = await transformPositions(requirePositions(stations), stations.crs, grid.crs);
  return { x, y, values: x.map((east, i) => sampleGrid(grid, east, y[i])) };
}

/** Serves where normal gravity is already removed: its gradient changes by 0.1% from here to a pole. */
const MIDDLE_LATITUDE = 45;

async function latitudesOf(
  { stations, latitude, reduced }: Survey,
  say: Messages,
): Promise<Float64Array> {
  const positions = positionsOf(stations);
  let own = columnsOf(stations, 'latitude').at(0)?.values;
  if (!own && positions && stations.crs.kind === 'epsg') {
    own = (await transformPositions(positions, stations.crs, GEOGRAPHIC)).y;
  }
  if (own) {
    if (own.some((each) => Math.abs(each) > 90)) {
      throw new InputError(
        `"${stations.name}" has latitudes beyond 90°; check the order of its columns.`,
        'stations',
      );
    }
    if (latitude !== undefined) say.note('The stations have their own latitudes, which were used.');
    return own;
  }
  if (reduced) return new Float64Array(rowCount(stations)).fill(latitude ?? MIDDLE_LATITUDE);
  if (latitude === undefined) {
    throw new InputError(
      `Normal gravity needs a latitude and "${stations.name}" has none; ` +
        'give the latitude of the survey (--latitude), or give the stations their EPSG code.',
      'latitude',
    );
  }
  if (!positions) return new Float64Array(rowCount(stations)).fill(latitude);
  const { min, max } = statisticsOf(positions.y);
  const middle = (min + max) / 2;
  say.note(
    `Latitude ${latitude}° is taken at northing ${Math.round(middle)} m, the middle of the survey, ` +
      'with northing towards true north.',
  );
  return positions.y.map((north) => latitude + (north - middle) / meridianDegree(latitude));
}

async function geoidOf(survey: Survey, ellipsoidal: boolean, say: Messages): Promise<Float64Array> {
  const { stations, geoid, geoidHeight } = survey;
  if (geoid && geoidHeight !== undefined) {
    throw new InputError('Give a geoid grid or one geoid height, not both.', 'geoidHeight');
  }
  if (geoid) {
    const { values } = await samplesOf(geoid, stations);
    if (values.some((each) => Math.abs(each) > GEOID_LIMIT)) {
      throw new InputError(
        `"${geoid.name}" is no geoid in metres: it passes ${GEOID_LIMIT} m at the stations.`,
        'geoid',
      );
    }
    const missed = countWhere(values, Number.isNaN);
    if (missed) say.warn(`The geoid grid does not cover ${counted(missed, 'station')}.`);
    return values;
  }
  if (geoidHeight === undefined && survey.heights === 'ellipsoid') {
    throw new InputError(
      'Heights above the ellipsoid need a geoid grid (--geoid) or a geoid height (--geoid-height).',
      'heights',
    );
  }
  if (geoidHeight === undefined && ellipsoidal) {
    say.warn(
      'The heights are above the ellipsoid and no geoid is given, so the Bouguer plate starts at the ' +
        'ellipsoid, not at sea level; give a geoid grid (--geoid) or a geoid height (--geoid-height).',
    );
  } else if (geoidHeight === undefined) {
    say.note(
      'Heights are taken as above sea level. With no geoid they also serve as heights above the ' +
        'ellipsoid, so the disturbance equals the free-air anomaly.',
    );
  }
  return new Float64Array(rowCount(stations)).fill(geoidHeight ?? 0);
}

function reportNegativeHeights(heights: Float64Array, survey: Survey, say: Messages): void {
  const count = countWhere(heights, (height) => height < 0);
  if (count === 0) return;
  const { min } = statisticsOf(heights);
  const found = `Negative heights at ${counted(count, 'station')}, down to ${formatMeasure(min, 'height')},`;
  if (survey.negativeHeights === 'water-depth') {
    say.note(`${found} are taken as the depth of water under a meter at sea level.`);
  } else if (survey.negativeHeights === 'land') {
    say.note(`${found} are taken as land below sea level.`);
  } else {
    say.warn(
      `${found} are taken as land below sea level${min < LOWEST_LAND ? ', though none lies so low' : ''}; ` +
        'if they are depths of water under a ship, say so (--negative-heights water-depth).',
    );
  }
}

/** Sets the ground of stations on land, and of ships that sounded their depth or lie at height 0. */
function groundStations(placed: Stations, survey: Survey, say: Messages): void {
  const { height, ground, atSea, surveyed, onTerrain } = placed;
  reportNegativeHeights(height, survey, say);
  let afloat = 0;
  for (let i = 0; i < height.length; i++) {
    if (height[i] < 0 && survey.negativeHeights === 'water-depth') {
      [height[i], atSea[i]] = [0, 1];
    } else if (height[i] === 0 && onTerrain && onTerrain.values[i] < 0) {
      [ground[i], atSea[i], surveyed[i]] = [onTerrain.values[i], 1, 0];
      afloat++;
    }
  }
  if (afloat) {
    say.note(
      `The terrain grid gives the depth of water under ${counted(afloat, 'station')} at height 0.`,
    );
  }
}

/** The heights to use, and whether they are above the ellipsoid. */
export function givenHeights({
  stations,
  heights,
  height,
}: Pick<Survey, 'stations' | 'heights' | 'height'>): {
  values: Float64Array;
  ellipsoidal: boolean;
} {
  if (height !== undefined) {
    return {
      values: new Float64Array(rowCount(stations)).fill(height),
      ellipsoidal: heights === 'ellipsoid',
    };
  }
  const gnss = columnsOf(stations, 'height').find(({ reference }) => reference === 'ellipsoid');
  const column = (heights === 'ellipsoid' && gnss) || heightColumn(stations);
  if (column)
    return { values: column.values, ellipsoidal: (heights ?? column.reference) === 'ellipsoid' };
  const names = stations.columns.map(({ name }) => name).join(', ');
  throw new InputError(
    `"${stations.name}" has no height column; its columns are ${names}.`,
    'stations',
  );
}

/** Puts on the ground the stations that lie under it, as a grid's nodes may. */
export function draped(placed: Stations): Stations {
  const { height, ground } = placed;
  return {
    ...placed,
    height: height.map((each, i) => (ground[i] > each ? ground[i] : each)),
    surveyed: Uint8Array.from(height, (each, i) => Number(ground[i] >= each)),
  };
}

export async function placeStations(survey: Survey, say: Messages): Promise<Stations> {
  const { stations, terrain } = survey;
  const { values: given, ellipsoidal } = givenHeights(survey);
  const latitude = await latitudesOf(survey, say);
  const geoid = await geoidOf(survey, ellipsoidal, say);
  const height = given.map((each, i) => (ellipsoidal ? each - geoid[i] : each));
  const onTerrain = terrain && (await samplesOf(terrain, stations));
  const [atSea, surveyed] = [new Uint8Array(height.length), new Uint8Array(height.length)];
  const placed = { latitude, height, geoid, ground: height.slice(), atSea, surveyed, onTerrain };
  if (survey.platform === 'ground') {
    surveyed.fill(1);
    groundStations(placed, survey, say);
  } else if (onTerrain) {
    placed.ground.set(onTerrain.values);
    onTerrain.values.forEach((ground, i) => (atSea[i] = Number(ground < 0)));
  } else {
    placed.ground.fill(NaN);
  }
  return placed;
}
