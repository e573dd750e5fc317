/** A CSV seldom states its coordinate system, while the grid or the polygons beside it do. */
import { type Crs, crsLabel } from './crs';
import { type Dataset, type DatasetSummary, summarise } from './dataset';
import { type Region, regionsOverlap } from './lattice';

export type Placed = Pick<DatasetSummary, 'name' | 'crs' | 'region'>;

/** Data on which a file falls if it is in `crs`. */
export interface Neighbour {
  name: string;
  crs: Crs;
}

/** The system in which `own` falls on data that cover `region` of `crs`, if there is one. */
export type Match = (own: Region, crs: Crs, region: Region) => Crs | false | undefined;

/** The one match that is safe to assume without asking. */
export const onProjected: Match = (own, crs, region) =>
  crs.kind === 'epsg' && regionsOverlap(own, region) && crs;

/** The first of `others` on which a region falls, by the first of `matches` that finds any. */
export function findNeighbour(
  own: Region | undefined,
  others: Placed[],
  matches = [onProjected],
): Neighbour | undefined {
  for (const match of matches) {
    for (const { name, crs, region } of others) {
      const found = own && crs && region && match(own, crs, region);
      if (found) return { name, crs: found };
    }
  }
  return undefined;
}

export function neighbourNote(name: string, neighbour: Neighbour): string {
  return `"${name}" states no coordinate system and falls on "${neighbour.name}", so it is taken to be in ${crsLabel(neighbour.crs)} too.`;
}

/** The dataset in the system of a projected one on which it falls, if it states none of its own. */
export function withNeighbourSystem<T extends Dataset>(
  dataset: T,
  others: Dataset[],
  note: (message: string) => void,
): T {
  const projected = others.filter((other) => 'crs' in other && other.crs.kind === 'epsg');
  if (!('crs' in dataset) || dataset.crs.kind !== 'local' || projected.length === 0) return dataset;
  const neighbour = findNeighbour(summarise(dataset).region, projected.map(summarise));
  if (!neighbour) return dataset;
  note(neighbourNote(dataset.name, neighbour));
  return { ...dataset, crs: neighbour.crs };
}
