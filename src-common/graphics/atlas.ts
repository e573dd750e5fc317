/** Land, coasts and borders from Natural Earth, as `scripts/atlas.js` packs them. */
import { longitudeNear } from '../data/crs';
import type { Region } from '../data/lattice';
import { signedArea } from '../data/ring';
import { type Polyline, clipRound } from './runs';

/** The name of a file, from the coarsest to the finest. */
export type AtlasDetail = '110m' | '50m' | '10m';

/** Runs of longitude, latitude pairs. `lakes` are the holes in `land`. */
export type Outlines = Record<'land' | 'lakes' | 'coasts' | 'borders', Polyline[]>;

export const WORLD: Region = { west: -180, east: 180, south: -90, north: 90 };

/** The runs of a file that come near a region, whole, between 180°W and 180°E. */
export function outlinesNear(file: Float32Array, region: Region): Outlines {
  let at = 0;
  const nextPart = (): Polyline[] => {
    const runs: Polyline[] = [];
    for (let count = file[at++]; count > 0; count--) {
      const [length, west, east, south, north] = file.subarray(at, (at += 5));
      const apart = Math.abs(longitudeNear((west + east - region.west - region.east) / 2, 0));
      const across = 2 * apart <= east - west + region.east - region.west;
      if (across && south <= region.north && north >= region.south)
        runs.push(file.subarray(at, at + length));
      at += length;
    }
    return runs;
  };
  const rings = nextPart();
  const [land, lakes] = [false, true].map((hole) =>
    rings.filter((ring) => signedArea(ring) > 0 === hole),
  );
  return { land, lakes, coasts: nextPart(), borders: nextPart() };
}

/** A file cut to a region, with longitudes written as the region's are: no jump at the date line. */
export function outlinesIn(file: Float32Array, region: Region): Outlines {
  const { land, lakes, coasts, borders } = outlinesNear(file, region);
  const cut = (runs: Polyline[], closed: boolean): Polyline[] =>
    runs.flatMap((run) => clipRound(run, region, closed));
  return {
    land: cut(land, true),
    lakes: cut(lakes, true),
    coasts: cut(coasts, false),
    borders: cut(borders, false),
  };
}

/** The coarsest file whose corners do not show at this scale. */
export function atlasDetail(pixelsPerDegree: number): AtlasDetail {
  return pixelsPerDegree < 5 ? '110m' : pixelsPerDegree < 50 ? '50m' : '10m';
}
