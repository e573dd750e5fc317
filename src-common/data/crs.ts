import { InputError } from './errors';

/**
 * Where coordinates are measured. Geographic ones are degrees of longitude (x) and latitude (y), on
 * WGS 84 unless they have the `code` of a geographic EPSG system on another datum.
 * All others are held as metres east (x) and north (y), even if the EPSG system is defined in feet.
 */
export type Crs =
  | { kind: 'geographic'; code?: number }
  | { kind: 'epsg'; code: number; stretch?: Stretch }
  | { kind: 'local' };

/** Factors on a map's x and y that make ground metres of them. Only a running tool meets one. */
export type Stretch = number[];

export const GEOGRAPHIC: Crs = { kind: 'geographic' };
export const LOCAL: Crs = { kind: 'local' };

/** The EPSG code of longitude and latitude on WGS 84. */
export const WGS84 = 4326;

/** Undefined for local metres. */
export function epsgCode(crs: Crs): number | undefined {
  return crs.kind === 'local' ? undefined : (crs.code ?? WGS84);
}

/** The system as `parseCrs` reads it. */
export function crsText(crs: Crs): string {
  return crs.kind !== 'local' && crs.code ? `EPSG:${crs.code}` : crs.kind;
}

export function crsLabel(crs: Crs): string {
  if (crs.kind !== 'geographic') return crs.kind === 'epsg' ? crsText(crs) : 'Local metres';
  return crs.code ? `Longitude and latitude (${crsText(crs)})` : 'Longitude and latitude';
}

export function stretchOf(crs: Crs): Stretch | undefined {
  return crs.kind === 'epsg' ? crs.stretch : undefined;
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return crsLabel(a) === crsLabel(b) && String(stretchOf(a)) === String(stretchOf(b));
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
  return code === WGS84 ? GEOGRAPHIC : { kind: 'epsg', code };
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
