import { mapRun } from '../../src-common/graphics/runs';
import { drawnRegion } from '../../src-common/graphics/patch';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { regionOf } from '../../src-common/data/dataset';
import { type Grid, sampleGrid } from '../../src-common/data/grid';
import { type Region, edgeRegion } from '../../src-common/data/lattice';
import {
  type Positions,
  transformBetween,
  transformPositions,
} from '../../src-common/data/projection';
import { type Table, positionsOf } from '../../src-common/data/table';
import type { Overlay } from '../../src-common/data/overlay';
import { layerLook } from '../../src-common/graphics/look';
import { type Point, toPoints } from '../../src-common/graphics/pen';
import { stationColours } from '../../src-common/graphics/station-colours';
import type { ShownLayer } from '../views/view';

/** Quads each way across a grid. At 3° a flat one sags by under half a pixel. */
export const SEGMENTS = 120;

/** More stations than this are thinned, so that the globe still turns freely. */
export const MOST_STATIONS = 30_000;

interface OnGlobe {
  shown: ShownLayer;
  /** Longitudes and latitudes of all that is drawn. */
  places: Positions;
}

/** `places` are the corners of its quads, row by row from the south-west. */
export interface GlobeGrid extends OnGlobe {
  kind: 'grid';
  grid: Grid;
  /** Where each corner lies on the grid, from 0 to 1 each way. */
  shares: Float32Array;
  valueAt(place: Point): number;
}

export interface GlobeStations extends OnGlobe {
  kind: 'stations';
  /** Each one's row of the table, and the table's colours. */
  rows: Int32Array;
  colours: Uint8ClampedArray;
  radius: number;
  thinned: boolean;
}

export interface GlobeLines extends OnGlobe {
  kind: 'lines';
  lines: Point[][];
  colour: string;
}

export type GlobeLayer = GlobeGrid | GlobeStations | GlobeLines;

async function placeGrid(shown: ShownLayer, grid: Grid): Promise<GlobeGrid> {
  const whole = edgeRegion(grid.lattice);
  const edges = drawnRegion(grid);
  const side = SEGMENTS + 1;
  const corners = new Float64Array(side * side);
  const x = corners.map((_, i) => edges.west + ((i % side) * (edges.east - edges.west)) / SEGMENTS);
  const y = corners.map(
    (_, i) => edges.south + (Math.floor(i / side) * (edges.north - edges.south)) / SEGMENTS,
  );
  const shares = new Float32Array(2 * corners.length).map((_, i) =>
    i % 2
      ? (y[i >> 1] - whole.south) / (whole.north - whole.south)
      : (x[i >> 1] - whole.west) / (whole.east - whole.west),
  );
  const places = await transformPositions({ x, y }, grid.crs, GEOGRAPHIC);
  const toGrid = await transformBetween(GEOGRAPHIC, grid.crs);
  return {
    kind: 'grid',
    shown,
    grid,
    places,
    shares,
    valueAt: (place) => sampleGrid(grid, ...toGrid(...place)),
  };
}

async function placeStations(
  shown: ShownLayer,
  table: Table,
  all: Positions,
): Promise<GlobeStations> {
  const count = Math.min(all.x.length, MOST_STATIONS);
  const rows = new Int32Array(count).map((_, i) => (i * all.x.length) / count);
  const [x, y] = [all.x, all.y].map((axis) => Float64Array.from(rows, (row) => axis[row]));
  return {
    kind: 'stations',
    shown,
    rows,
    places: await transformPositions({ x, y }, table.crs, GEOGRAPHIC),
    colours: stationColours(shown, table),
    radius: layerLook(shown).pointSize / 2,
    thinned: count < all.x.length,
  };
}

async function placeLines(shown: ShownLayer, { crs, shapes }: Overlay): Promise<GlobeLines> {
  const toEarth = await transformBetween(crs, GEOGRAPHIC);
  const lines = shapes.flatMap(({ type, parts }) =>
    parts.flatMap((run) => {
      const line = toPoints(mapRun(run, toEarth));
      if (type === 'point') return line.map((place) => [place]);
      return [type === 'polygon' ? [...line, line[0]] : line];
    }),
  );
  const [x, y] = [0, 1].map((axis) => Float64Array.from(lines.flat(), (place) => place[axis]));
  return { kind: 'lines', shown, places: { x, y }, lines, colour: layerLook(shown).colour };
}

/** A layer as the globe draws it; undefined for one that has no place on the Earth's surface. */
export function placeOnGlobe(shown: ShownLayer): Promise<GlobeLayer> | undefined {
  const { dataset } = shown;
  if (!('crs' in dataset) || dataset.crs.kind === 'local') return undefined;
  if (dataset.kind === 'grid') return placeGrid(shown, dataset);
  if (dataset.kind === 'overlay') return placeLines(shown, dataset);
  const positions = dataset.kind === 'table' && positionsOf(dataset);
  return positions ? placeStations(shown, dataset, positions) : undefined;
}

export function layerRegion({ places }: GlobeLayer): Region | undefined {
  return regionOf(places, GEOGRAPHIC);
}
