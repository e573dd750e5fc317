/** The densities that bodies, areas, meshes and logs give the cells of a mesh; NaN where they give none. */
import { InputError } from '../../../src-common/data/errors';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import { type PlanPlaces, cellAlong } from '../../../src-common/data/mesh-cells';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { type Place, encloses } from '../../../src-common/data/section/outline';
import type { MeshGeometry } from '../../forward/mesh/kernel';

function columnAt({ x, y }: MeshGeometry, places: PlanPlaces, i: number): number {
  const [column, row] = [cellAlong(x, places.x[i]), y && places.y ? cellAlong(y, places.y[i]) : 0];
  return column < 0 || row < 0 ? -1 : row * (x.length - 1) + column;
}

function blankCells(mesh: MeshGeometry): Float64Array {
  const { nx, ny, nz } = meshSize(mesh);
  return new Float64Array(nx * ny * nz).fill(NaN);
}

/** A body's key, or a polygon's attribute, and what it should hold. */
const PROPERTIES = {
  contrast: 'density contrast in kg/m³',
  susceptibility: 'susceptibility in SI',
};

export function fromBodies(
  { bodies, vertices }: PolygonModel,
  mesh: MeshGeometry,
  property: keyof typeof PROPERTIES = 'contrast',
): Float64Array {
  const [across, up] = [centresOf(mesh.x), centresOf(mesh.z)];
  const rings = bodies.map(({ outline }) =>
    outline.map((vertex): Place => [vertices[2 * vertex], vertices[2 * vertex + 1]]),
  );
  return blankCells(mesh).map((_, cell) => {
    const [distance, depth] = [across[cell % across.length], -up[Math.floor(cell / across.length)]];
    const body = rings.findLastIndex((ring) => encloses(ring, [distance, depth]));
    return body < 0 ? NaN : (bodies[body][property] ?? 0);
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

export function fromAreas(
  overlay: Overlay,
  mesh: MeshGeometry,
  { x, y = x }: PlanPlaces,
  property: keyof typeof PROPERTIES = 'contrast',
): Float64Array {
  const values = blankCells(mesh);
  const heights = centresOf(mesh.z);
  for (const shape of overlay.shapes.filter(({ type }) => type === 'polygon')) {
    const [value, top = -Infinity, bottom = Infinity] = [property, 'top', 'bottom'].map((name) =>
      propertyOf(shape, name, overlay.name),
    );
    if (value === undefined) {
      throw new InputError(
        `A polygon in "${overlay.name}" has no attribute "${property}"; give each its ${PROPERTIES[property]}.`,
      );
    }
    const rings = shape.parts.map((pairs) =>
      Array.from({ length: pairs.length / 2 }, (_, i): Place => [pairs[2 * i], pairs[2 * i + 1]]),
    );
    x.forEach((east, column) => {
      if (rings.filter((ring) => encloses(ring, [east, y[column]])).length % 2 === 0) return;
      heights.forEach((height, k) => {
        if (-height >= top && -height <= bottom) values[k * x.length + column] = value;
      });
    });
  }
  return values;
}

export function fromMesh(source: Mesh, mesh: MeshGeometry, places: PlanPlaces): Float64Array {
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

/** The mean of the values logged in each cell, between the heights `from` and `to`, and the number of rows in no cell. */
export function fromLogs(
  logs: PlanPlaces & Record<'from' | 'to' | 'values', Float64Array>,
  mesh: MeshGeometry,
): { means: Float64Array; missed: number } {
  const { from, to } = logs;
  const [sums, counts] = [0, 1].map(() => blankCells(mesh).fill(0));
  const heights = centresOf(mesh.z);
  let missed = 0;
  logs.values.forEach((density, row) => {
    const column = columnAt(mesh, logs, row);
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
  return { means: sums.map((sum, cell) => sum / counts[cell]), missed };
}
