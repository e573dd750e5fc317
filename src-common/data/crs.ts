import { InputError } from './errors';

/**
 * Where coordinates are measured. Geographic ones are degrees of longitude (x) and latitude (y).
 * All others are held as metres east (x) and north (y), even if the EPSG system is defined in feet.
 */
export type Crs = { kind: 'geographic' } | { kind: 'epsg'; code: number } | { kind: 'local' };

export const GEOGRAPHIC: Crs = { kind: 'geographic' };
export const LOCAL: Crs = { kind: 'local' };

export function crsLabel(crs: Crs): string {
  if (crs.kind === 'epsg') return `EPSG:${crs.code}`;
  return crs.kind === 'geographic' ? 'Longitude and latitude' : 'Local metres';
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return crsLabel(a) === crsLabel(b);
}

/** Reads `geographic`, `local` or an EPSG code. `resolveCrs` checks that the code exists. */
export function parseCrs(text: string): Crs {
  const word = text.trim().toLowerCase();
  if (word === 'local') return LOCAL;
  if (word === 'geographic' || word === 'wgs84') return GEOGRAPHIC;
  const code = Number(/^(?:epsg:?\s*)?(\d{4,6})$/.exec(word)?.[1]);
  if (!code) {
    throw new InputError(
      `"${text}" is not a coordinate system; use geographic, local or a code such as EPSG:32735.`,
    );
  }
  return code === 4326 ? GEOGRAPHIC : { kind: 'epsg', code };
}

/** The longitude equal to `longitude` that lies within 180° of `centre`. */
export function longitudeNear(longitude: number, centre: number): number {
  return longitude - 360 * Math.round((longitude - centre) / 360);
}

/** The west end of the shortest arc that holds all the longitudes, as one of them is written. */
export function westernmost(longitudes: ArrayLike<number>): number {
  const first = new Float64Array(360).fill(NaN);
  const turn = (longitude: number): number => ((longitude % 360) + 360) % 360;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < longitudes.length; i++) {
    const longitude = longitudes[i];
    if (Number.isNaN(longitude)) continue;
    const bin = Math.floor(turn(longitude)) % 360;
    if (!(turn(first[bin]) <= turn(longitude))) first[bin] = longitude;
    least = Math.min(least, longitude);
    most = Math.max(most, longitude);
  }
  const starts = first.filter((longitude) => !Number.isNaN(longitude));
  // Another start must beat the one as written by more than the bins can resolve.
  let [west, widest] = [least, Math.max(360 - (most - least), 0) + 1.001];
  for (let i = 0; i < starts.length; i++) {
    const gap = turn(starts[i] - starts[(i + starts.length - 1) % starts.length]);
    if (gap > widest) [west, widest] = [starts[i], gap];
  }
  return west;
}

/** Rewrites longitudes so that they run on without a jump: 350, 10 becomes 350, 370. */
export function unwrapLongitudes(longitudes: Float64Array): Float64Array {
  const west = westernmost(longitudes);
  if (longitudes.every((longitude) => !(longitude < west || longitude > west + 360))) {
    return longitudes;
  }
  return longitudes.map((longitude) => longitude - 360 * Math.floor((longitude - west) / 360));
}
