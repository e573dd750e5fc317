import type { Area, DatumShift } from '#epsg';
import { WGS84, longitudeNear } from './crs';

/** How a coordinate system is tied to WGS 84. */
export interface Tied {
  name: string;
  /** Where the system is meant to be used. */
  area: Area;
  /** The code of its datum's geographic system: `WGS84` for all datums within 5 m of that. */
  datum: number;
  shifts: DatumShift[];
}

const eastOf = (from: number, to: number): number => (to < from ? to - from + 360 : to - from);

export function areaCentre([west, south, east, north]: Area): [number, number] {
  return [longitudeNear(west + eastOf(west, east) / 2, 0), (south + north) / 2];
}

/** Degrees from a place to an area; 0 inside it. */
export function distanceTo(area: Area, longitude: number, latitude: number): number {
  const [west, south, east, north] = area;
  const halfWidth = eastOf(west, east) / 2;
  const across = Math.abs(longitudeNear(longitude - west - halfWidth, 0)) - halfWidth;
  return Math.hypot(Math.max(across, 0), Math.max(south - latitude, latitude - north, 0));
}

function holds([w, s, e, n]: Area, [west, south, east, north]: Area): boolean {
  return s <= south && n >= north && eastOf(w, west) + eastOf(west, east) <= eastOf(w, e) + 1e-9;
}

/**
 * The most accurate shift whose area holds the place, as PROJ chooses. Outside them all there is
 * none, unless one holds the system's whole area: data that stray over its edge keep the nearest.
 */
export function shiftAt(system: Tied, longitude: number, latitude: number): DatumShift | undefined {
  let best: DatumShift | undefined;
  let nearest = Infinity;
  for (const shift of system.shifts) {
    const distance = distanceTo(shift.area, longitude, latitude);
    const finer = (shift.accuracy ?? Infinity) < (best?.accuracy ?? Infinity);
    if (distance < nearest || (distance === nearest && finer)) [best, nearest] = [shift, distance];
  }
  const applies = nearest === 0 || system.shifts.some(({ area }) => holds(area, system.area));
  return applies ? best : undefined;
}

/** How well a system agrees with WGS 84 at some places; undefined if it is on that datum. */
export function describeShift(
  system: Tied,
  places: [longitude: number, latitude: number][],
): { text: string; known: boolean } | undefined {
  if (system.datum === WGS84) return undefined;
  const datum = system.name.split(' / ')[0];
  const shifts = places.map((place) => shiftAt(system, ...place));
  if (shifts.includes(undefined)) {
    const where = shifts.some(Boolean) ? 'part of these data' : 'this place';
    const text = `No shift from ${datum} to WGS 84 is known for ${where}, so none is made there; against data on other datums, positions may be some hundreds of metres out.`;
    return { text, known: false };
  }
  const worst = Math.max(1, ...shifts.map((shift) => shift?.accuracy ?? Infinity));
  const rating =
    worst === Infinity
      ? 'whose accuracy EPSG does not state'
      : `that EPSG rates at ${worst} m here`;
  return { text: `${datum} is matched with other datums by a shift ${rating}.`, known: true };
}
