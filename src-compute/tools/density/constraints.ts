import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { type PlanPlaces, columnsOfMesh } from '../../../src-common/data/mesh-cells';
import type { Overlay } from '../../../src-common/data/overlay';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { transformPositions } from '../../../src-common/data/projection';
import { distancesOf } from '../../../src-common/data/section/profile';
import {
  type Table,
  columnsOf,
  requireColumn,
  requirePositions,
} from '../../../src-common/data/table';
import type { MeshGeometry } from '../../forward/mesh/operator';
import { fromAreas, fromBodies, fromLogs, fromMesh } from '../../processing/volumes/zones';
import { systemOf } from '../kit/plane-survey';
import type { RunContext } from '../kit/tool';

/** Something that gives some of a mesh's cells a value. */
export type Zones = PolygonModel | Overlay | Mesh;

export type PlacedMesh = MeshGeometry & Pick<Mesh, 'crs' | 'quantity'>;

async function columnsIn(
  source: { name: string; crs: Crs },
  mesh: PlacedMesh,
  context: RunContext,
): Promise<PlanPlaces> {
  const { x, y } = columnsOfMesh(mesh);
  return y ? transformPositions({ x, y }, mesh.crs, systemOf(source, mesh.crs, context)) : { x };
}

/** The value that `zones` give the centre of each cell; NaN where they give none. */
export async function zoneValues(
  zones: Zones,
  mesh: PlacedMesh,
  context: RunContext,
): Promise<Float64Array> {
  const profile = zones.kind === 'polygons' || (zones.kind === 'mesh' && !zones.y);
  if (profile === Boolean(mesh.y)) {
    throw new InputError(
      profile
        ? `"${zones.name}" lies under a profile, and cannot be used under a map.`
        : `"${zones.name}" lies on a map, and cannot be used under a profile.`,
    );
  }
  const property = mesh.quantity === 'density' ? 'contrast' : 'susceptibility';
  if (zones.kind === 'polygons') return fromBodies(zones, mesh, property);
  if (zones.kind === 'mesh' && ![mesh.quantity, 'number'].includes(zones.quantity)) {
    throw new InputError(`"${zones.name}" holds ${zones.quantity}, not ${mesh.quantity}.`);
  }
  const places = await columnsIn(zones, mesh, context);
  return zones.kind === 'mesh'
    ? fromMesh(zones, mesh, places)
    : fromAreas(zones, mesh, places, property);
}

/** The two ends of each row's interval, as heights; they are the same for a single sample. */
function intervalsOf(table: Table): Float64Array[] {
  const depths = columnsOf(table, 'depth').map(({ values }) => values.map((depth) => -depth));
  const heights = columnsOf(table, 'height').map(({ values }) => values);
  if (!depths.length && !heights.length) {
    throw new InputError(`"${table.name}" has no depth or height column.`);
  }
  // Beside depths, a height is the collar's.
  const ends = depths.length
    ? depths.map((end) => end.map((below, i) => below + (heights.at(0)?.[i] ?? 0)))
    : heights;
  return [ends[0], ends.at(1) ?? ends[0]];
}

/** The mean of the values logged in each cell; NaN where there is none. */
export async function boreholeValues(
  table: Table,
  mesh: PlacedMesh,
  context: RunContext,
): Promise<Float64Array> {
  const x = distancesOf(table);
  if (!mesh.y && !x)
    throw new InputError(`Under a profile, "${table.name}" needs a distance column.`);
  const places =
    x && !mesh.y
      ? { x }
      : await transformPositions(
          requirePositions(table),
          systemOf(table, mesh.crs, context),
          mesh.crs,
        );
  const [from, to] = intervalsOf(table);
  if (columnsOf(table, 'depth').length) {
    const datum = columnsOf(table, 'height').length ? 'the height in their row' : 'sea level';
    context.note(`The depths in "${table.name}" are taken from ${datum}.`);
  }
  const { values } = requireColumn(table, mesh.quantity);
  const { means, missed } = fromLogs({ ...places, from, to, values }, mesh);
  if (missed) context.warn(`${missed} rows of "${table.name}" are blank or outside the mesh.`);
  return means;
}
