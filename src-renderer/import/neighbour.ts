import type { DatasetSummary } from '../../src-common/data/dataset';

export type Placed = Pick<DatasetSummary, 'name' | 'crs' | 'region'>;

/** Projected data that overlap data in local metres, whose file then merely omits that system. */
export function neighbourOf(data: Placed | undefined, others: Placed[]): Placed | undefined {
  const own = data?.crs?.kind === 'local' ? data.region : undefined;
  return (
    own &&
    others.find(
      ({ crs, region }) =>
        crs?.kind === 'epsg' &&
        region &&
        Math.max(own.west, region.west) <= Math.min(own.east, region.east) &&
        Math.max(own.south, region.south) <= Math.min(own.north, region.north),
    )
  );
}
