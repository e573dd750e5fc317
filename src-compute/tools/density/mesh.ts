import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import {
  type PlanPlaces,
  cellHolding,
  columnsOfMesh,
  widthsOf,
} from '../../../src-common/data/mesh-cells';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { MeshStations } from '../../forward/mesh/operator';
import {
  type MeshLayout,
  checkSize,
  lengthOf,
  paddingCells,
  proposeCell,
  proposeColumns,
  proposeLayers,
} from '../../inverse/density/mesh-design';
import { interpolateHeights } from '../../processing/gridding/heights';
import { joined } from '../../numerics/vectors';
import type { RunContext } from '../kit/tool';
import type { DataSet } from './data-sets';
import { groundAt, raised } from './ground';

interface LayoutRequest {
  mesh?: Mesh;
  cell?: number;
  maxDepth?: number;
  padding?: number;
  growth?: number;
  topography?: Grid | Table;
}

export interface PlacedSet extends DataSet {
  /** The height of the ground under each station. */
  ground: Float64Array;
}

function allStations(sets: DataSet[]): MeshStations {
  const all = sets.map(({ stations }) => stations);
  const y = all.flatMap((each) => (each.y ? [each.y] : []));
  return {
    x: joined(all.map(({ x }) => x)),
    y: y.length ? joined(y) : undefined,
    height: joined(all.map(({ height }) => height)),
  };
}

function checkCover(mesh: Mesh, { x, y }: MeshStations, context: RunContext): void {
  const off = (edges: Float64Array | undefined, at = 0): boolean =>
    edges !== undefined && (at < edges[0] || at > edges[edges.length - 1]);
  const outside = x.filter((east, i) => off(mesh.x, east) || off(mesh.y, y?.[i])).length;
  if (outside === x.length) {
    throw new InputError(
      `No station lies over "${mesh.name}"; check that both have the same coordinates and unit.`,
      'mesh',
    );
  }
  if (outside) context.warn(`${outside} of ${x.length} stations lie beyond the sides of the mesh.`);
}

/** The ground over each column, and under the stations of each set. Without topography it passes through the first. */
async function groundOver(
  columns: PlanPlaces,
  sets: DataSet[],
  topography: Grid | Table | undefined,
  context: RunContext,
): Promise<Float64Array[]> {
  const [{ stations: first, crs }] = sets;
  const places = [columns, ...sets.map(({ stations }) => stations)];
  if (!topography)
    return places.map((at) =>
      at === first ? first.height : interpolateHeights(first, first.height, at),
    );
  const stations = allStations(sets);
  const x = joined([columns.x, stations.x]);
  const y = columns.y && stations.y && joined([columns.y, stations.y]);
  const heights = await groundAt(topography, { x, y }, crs, context);
  let start = 0;
  return places.map((at) => heights.subarray(start, (start += at.x.length)));
}

/** The mesh given or one proposed from the survey, with air in each cell whose centre is above ground. */
async function layoutOf(
  sets: DataSet[],
  request: LayoutRequest,
  context: RunContext,
): Promise<MeshLayout & { underStations: Float64Array[] }> {
  const { mesh, topography, maxDepth, padding, growth, cell: givenCell } = request;
  const stations = allStations(sets);
  const length = lengthOf(stations);
  if (mesh) {
    if ((givenCell ?? maxDepth ?? padding ?? growth) !== undefined) {
      throw new InputError('Give a mesh, or a cell size, depth and padding, but not both.', 'mesh');
    }
    checkSize(Object.values(meshSize(mesh)), 'mesh');
    checkCover(mesh, stations, context);
  } else if (length === 0) {
    throw new InputError(
      'The stations are all at one place, so no mesh can be laid out.',
      sets[0].kind,
    );
  }
  const cell = mesh ? NaN : (givenCell ?? proposeCell(stations));
  const { x, y } = mesh ?? proposeColumns(stations, cell, request);
  const [ground, ...underStations] = await groundOver(
    columnsOfMesh({ x, y }),
    sets,
    topography,
    context,
  );
  const z = mesh?.z ?? proposeLayers(ground, length, cell, request);
  const geometry = y ? { x, y, z } : { x, z };
  if (!mesh) {
    context.used('cell', cell);
    context.used('maxDepth', 0 - z[0]);
    context.used('padding', padding ?? cell * paddingCells(stations, cell));
  }
  // A mesh that is blank throughout came without a model, and says nothing of the air.
  const air = mesh ? mesh.values.filter(Number.isNaN).length : 0;
  if (mesh && !topography && air > 0 && air < mesh.values.length) {
    return { geometry, underStations, blank: mesh.values.map((value) => 0 * value + 0) };
  }
  const heights = centresOf(z);
  const blank = new Float64Array(ground.length * heights.length).map((_, i) =>
    heights[Math.floor(i / ground.length)] > ground[i % ground.length] ? NaN : 0,
  );
  if (!blank.includes(0)) {
    throw new InputError(
      'The whole mesh lies above the ground; check the heights of both.',
      'mesh',
    );
  }
  if (!topography && (!mesh || blank.includes(NaN))) {
    const flown =
      sets[0].kind === 'gravity'
        ? ''
        : ' If they were flown, give the topography, or the model may lie in the air.';
    context.note(
      `No topography was given, so the ground is taken to pass through the stations.${flown}`,
    );
  }
  return { geometry, blank, underStations };
}

/** A gradient or a magnetic field inside a cell is not that above the ground, so the cell becomes air. */
function clearStations(
  { geometry, blank }: MeshLayout,
  { stations: { x, y, height }, ground }: PlacedSet,
  slack: number,
): void {
  const { nx, ny } = meshSize(geometry);
  x.forEach((east, i) => {
    if (height[i] < ground[i] - slack) return;
    // A station on a level face counts as above it.
    const own = cellHolding(geometry, east, y?.[i] ?? 0, height[i] + 1e-6);
    for (let cell = own; cell >= 0 && cell < blank.length; cell += nx * ny) blank[cell] = NaN;
  });
}

/** The mesh under the stations, which lie on the topography if they have no heights. */
export async function layMesh(
  given: DataSet[],
  request: LayoutRequest,
  context: RunContext,
): Promise<{ sets: PlacedSet[]; layout: MeshLayout }> {
  const { underStations, ...layout } = await layoutOf(given, request, context);
  const slack = Math.min(...widthsOf(layout.geometry.z)) / 2;
  const sets = given.map((own, k) => {
    const ground = underStations[k];
    if (own.draped)
      context.note(`"${own.name}" gives no station heights, so they lie on the topography.`);
    const set = { ...(own.draped ? raised(own, ground) : own), ground };
    const buried = set.stations.height.filter((height, i) => height < ground[i] - slack).length;
    if (buried) {
      context.warn(
        `${buried} stations lie more than ${formatMeasure(slack, 'length')} below the topography; they are modelled where they are, so check that both have the same datum.`,
      );
    }
    if (set.kind !== 'gravity') clearStations(layout, set, slack);
    return set;
  });
  return { sets, layout };
}
