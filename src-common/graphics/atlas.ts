/** Land, coasts and borders from Natural Earth, as `scripts/atlas.js` packs them. */
import { longitudeNear } from '../data/crs';
import type { Region } from '../data/lattice';
import { signedArea } from '../data/ring';
import { clipLine, clipRing, mapRun } from './runs';

/** The name of a file, from the coarsest to the finest. */
export type AtlasDetail = '110m' | '50m' | '10m';

type Run = ArrayLike<number>;

/** Runs of longitude, latitude pairs. `lakes` are the holes in `land`. */
export type Outlines = Record<'land' | 'lakes' | 'coasts' | 'borders', Run[]>;

export const WORLD: Region = { west: -180, east: 180, south: -90, north: 90 };

/** The runs of a file that come near a region, whole, between 180°W and 180°E. */
export function outlinesNear(file: Float32Array, region: Region): Outlines {
  let at = 0;
  const nextPart = (): Run[] => {
    const runs: Run[] = [];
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
  const first = Math.floor((region.west + 180) / 360) * 360;
  const shifts = [first, first + 360].filter((shift) => shift - 180 < region.east);
  const cut = (runs: Run[], clip: typeof clipLine): Run[] =>
    shifts.flatMap((shift) => {
      const part = { ...region, west: region.west - shift, east: region.east - shift };
      const pieces = runs.flatMap((run) => clip(run, part));
      return pieces.map((piece) => mapRun(piece, (x, y) => [x + shift, y]));
    });
  return {
    land: cut(land, clipRing),
    lakes: cut(lakes, clipRing),
    coasts: cut(coasts, clipLine),
    borders: cut(borders, clipLine),
  };
}
