import { DEGREE } from '../constants';
import { longitudeNear } from '../crs';
import { type Table, positionsOf } from '../table';
import { distancesOf, profileOf } from './profile';

/** From a profile's first station to its last, in degrees clockwise from the map's north; undefined without positions. */
export function azimuthOfProfile(table: Table): number | undefined {
  const [positions, distances] = [positionsOf(table), distancesOf(table)];
  if (!positions || !distances) return undefined;
  const { x, y } = positions;
  const rows = profileOf(table, distances).rows.filter((row) => Number.isFinite(x[row] + y[row]));
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const [across, north] = [x[last] - x[first], y[last] - y[first]];
  const east =
    table.crs.kind === 'geographic'
      ? longitudeNear(across, 0) * Math.cos((y[first] + north / 2) * DEGREE)
      : across;
  return east || north ? (Math.atan2(east, north) / DEGREE + 360) % 360 : undefined;
}
