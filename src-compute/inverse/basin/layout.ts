/** The cells on which a basin is solved. All is in the coordinates of the stations. */
import { type Lattice, type Region } from '../../../src-common/data/lattice';

/** The map passes the stations by this share of their extent. */
const MARGIN = 0.05;

/** By default there are at most so many cells of fill, of all kinds, and pairs of a station and a cell of fill. */
const MAX_FILL_CELLS = 12_000;
export const MAX_BASIN_CELLS = 250_000;
const MAX_PAIRS = 6e7;

/** So many cells of fill are kept, however many the stations. */
const MIN_FILL_CELLS = 3000;

/** The stations' region with its margin, cut to each map that holds them all, since nothing is known beyond it. */
export function basinRegion(stations: Region, maps: Region[]): Region {
  const margin = MARGIN * Math.max(stations.east - stations.west, stations.north - stations.south);
  const side = (key: keyof Region, outwards: 1 | -1): number => {
    const room = maps
      .map((map) => outwards * (map[key] - stations[key]))
      .filter((beyond) => beyond > -margin / 5);
    return stations[key] + outwards * Math.min(margin, ...room);
  };
  return {
    west: side('west', -1),
    east: side('east', 1),
    south: side('south', -1),
    north: side('north', 1),
  };
}

/** The least area of a cell, given the share of the region that is not outcrop. */
export function cellArea(
  { west, east, south, north }: Region,
  fillShare: number,
  stations: number,
): number {
  const area = (east - west) * (north - south);
  const fillCells = Math.min(MAX_FILL_CELLS, Math.max(MAX_PAIRS / stations, MIN_FILL_CELLS));
  return Math.max((fillShare * area) / fillCells, (1.2 * area) / MAX_BASIN_CELLS);
}

/** Cells of at least `area` on the ground's own nodes: every few of them, or with more between. */
export function spacingOn(ground: Lattice, area: number): Lattice {
  const ratio = Math.sqrt(area / (ground.dx * ground.dy));
  const factor = ratio > 0.5 ? Math.ceil(ratio) : 1 / Math.floor(1 / ratio);
  return { ...ground, dx: factor * ground.dx, dy: factor * ground.dy };
}

/** The nodes of `aligned`, which goes on without end, that lie in a region. */
export function latticeIn(
  region: Region,
  aligned: Pick<Lattice, 'x0' | 'y0' | 'dx' | 'dy'>,
): Lattice {
  const axis = (low: number, high: number, origin: number, step: number): [number, number] => {
    const first = Math.ceil((low - origin) / step - 1e-6);
    return [
      origin + first * step,
      Math.max(Math.floor((high - origin) / step + 1e-6) - first + 1, 2),
    ];
  };
  const { dx, dy } = aligned;
  const [[x0, nx], [y0, ny]] = [
    axis(region.west, region.east, aligned.x0, dx),
    axis(region.south, region.north, aligned.y0, dy),
  ];
  return { nx, ny, x0, y0, dx, dy };
}
