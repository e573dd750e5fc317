import type { MeshGeometry } from '../../forward/mesh/operator';
import { cellAlong } from '../../../src-common/data/mesh-cells';
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { transformPositions } from '../../../src-common/data/projection';
import { type Place, encloses } from '../../../src-common/data/section/outline';
import { distancesOf } from '../../../src-common/data/section/profile';
import {
  type Table,
  columnsOf,
  requireColumn,
  requirePositions,
} from '../../../src-common/data/table';
import type { RunContext } from '../kit/tool';
import type { Places } from './ground';
import { columnsOfMesh } from './mesh';
import { systemOf } from './parts/survey';

/** Something that gives some of a mesh's cells a density. */
export type Zones = PolygonModel | Overlay | Mesh;

export type PlacedMesh = MeshGeometry & { crs: Crs };

function columnAt({ x, y }: MeshGeometry, places: Places, i: number): number {
  const [column, row] = [cellAlong(x, places.x[i]), y && places.y ? cellAlong(y, places.y[i]) : 0];
  return column < 0 || row < 0 ? -1 : row * (x.length - 1) + column;
}

function blankCells(mesh: MeshGeometry): Float64Array {
  const { nx, ny, nz } = meshSize(mesh);
  return new Float64Array(nx * ny * nz).fill(NaN);
}

async function columnsIn(
  source: { name: string; crs: Crs },
  mesh: PlacedMesh,
  context: RunContext,
): Promise<Places> {
  const { x, y } = columnsOfMesh(mesh);
  return y ? transformPositions({ x, y }, mesh.crs, systemOf(source, mesh.crs, context)) : { x };
}

export function fromBodies({ bodies, vertices }: PolygonModel, mesh: MeshGeometry): Float64Array {
  const [across, up] = [centresOf(mesh.x), centresOf(mesh.z)];
  const rings = bodies.map(({ outline }) =>
    outline.map((vertex): Place => [vertices[2 * vertex], vertices[2 * vertex + 1]]),
  );
  return blankCells(mesh).map((_, cell) => {
    const [distance, depth] = [across[cell % across.length], -up[Math.floor(cell / across.length)]];
    const body = rings.findLastIndex((ring) => encloses(ring, [distance, depth]));
    return body < 0 ? NaN : bodies[body].contrast;
  });
}

/** A number among a shape's properties, whatever the letter case of its name. */
function propertyOf({ properties }: Shape, name: string, overlay: string): number | undefined {
  const value = Object.entries(properties).find(([key]) => key.toLowerCase() === name)?.[1] ?? '';
  if (String(value).trim() === '') return undefined;
  if (Number.isFinite(Number(value))) return Number(value);
  throw new InputError(
    `The ${name} "${String(value)}" of a polygon in "${overlay}" is not a number.`,
  );
}

function fromAreas(overlay: Overlay, mesh: MeshGeometry, { x, y = x }: Places): Float64Array {
  const values = blankCells(mesh);
  const heights = centresOf(mesh.z);
  for (const shape of overlay.shapes.filter(({ type }) => type === 'polygon')) {
    const [contrast, top = -Infinity, bottom = Infinity] = ['contrast', 'top', 'bottom'].map(
      (name) => propertyOf(shape, name, overlay.name),
    );
    if (contrast === undefined) {
      throw new InputError(
        `A polygon in "${overlay.name}" has no attribute "contrast"; give each its density contrast in kg/m³.`,
      );
    }
    const rings = shape.parts.map((pairs) =>
      Array.from({ length: pairs.length / 2 }, (_, i): Place => [pairs[2 * i], pairs[2 * i + 1]]),
    );
    x.forEach((east, column) => {
      if (rings.filter((ring) => encloses(ring, [east, y[column]])).length % 2 === 0) return;
      heights.forEach((height, k) => {
        if (-height >= top && -height <= bottom) values[k * x.length + column] = contrast;
      });
    });
  }
  return values;
}

function fromMesh(source: Mesh, mesh: MeshGeometry, places: Places): Float64Array {
  const { nx, ny } = meshSize(source);
  const columns = places.x.map((_, i) => columnAt(source, places, i));
  const layers = centresOf(mesh.z).map((height) => cellAlong(source.z, height));
  return blankCells(mesh).map((_, cell) => {
    const [column, layer] = [
      columns[cell % columns.length],
      layers[Math.floor(cell / columns.length)],
    ];
    return column < 0 || layer < 0 ? NaN : source.values[layer * nx * ny + column];
  });
}

/** The density that `zones` give the centre of each cell; NaN where they give none. */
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
  if (zones.kind === 'polygons') return fromBodies(zones, mesh);
  const places = await columnsIn(zones, mesh, context);
  return zones.kind === 'mesh' ? fromMesh(zones, mesh, places) : fromAreas(zones, mesh, places);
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

/** The mean of the densities logged in each cell; NaN where there is none. */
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
  const [sums, counts] = [0, 1].map(() => blankCells(mesh).fill(0));
  const heights = centresOf(mesh.z);
  let missed = 0;
  requireColumn(table, 'density').values.forEach((density, row) => {
    const column = columnAt(mesh, places, row);
    const crossed = Array.from(heights.keys()).filter(
      (k) => (heights[k] - from[row]) * (heights[k] - to[row]) < 0,
    );
    const layers = crossed.length ? crossed : [cellAlong(mesh.z, (from[row] + to[row]) / 2)];
    if (column < 0 || layers[0] < 0 || Number.isNaN(density)) return void missed++;
    for (const k of layers) {
      const cell = (k * sums.length) / heights.length + column;
      sums[cell] += density;
      counts[cell]++;
    }
  });
  if (missed) context.warn(`${missed} rows of "${table.name}" are blank or outside the mesh.`);
  return sums.map((sum, cell) => sum / counts[cell]);
}
