import { type Crs, sameCrs } from './crs';
import { regionOf } from './dataset';
import { type Region, cellCentres } from './lattice';
import { transformPositions } from './projection';

/** The extent of a region in another coordinate system. */
export async function transformRegion(
  to: Crs,
  from: Crs,
  region: Region,
): Promise<Region | undefined> {
  if (sameCrs(from, to)) return region;
  const { west, east, south, north } = region;
  const net = {
    nx: 17,
    ny: 17,
    x0: west,
    y0: south,
    dx: (east - west) / 16,
    dy: (north - south) / 16,
  };
  return regionOf(await transformPositions(cellCentres(net), from, to), to);
}
