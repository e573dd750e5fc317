import { LOCAL } from '../../../src-common/data/crs';
import { type Mesh, centresOf } from '../../../src-common/data/mesh';
import { columnsOfMesh } from '../../../src-common/data/mesh-cells';
import type { ToolResult } from '../../../src-common/data/run';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import type { MeshGeometry, MeshStations } from '../../forward/mesh/operator';

export function series(length: number, at: (index: number) => number): Float64Array {
  return new Float64Array(length).map((_, i) => at(i));
}

/** Square cells under a profile at sea level, with a station over each column. */
export function section(
  nx: number,
  nz: number,
  cell: number,
): { mesh: MeshGeometry; stations: MeshStations } {
  const mesh = { x: series(nx + 1, (i) => i * cell), z: series(nz + 1, (k) => (k - nz) * cell) };
  return { mesh, stations: { x: centresOf(mesh.x), height: new Float64Array(nx) } };
}

export function profileTable(
  name: string,
  distances: Float64Array,
  gravity: Float64Array,
  deviations: Float64Array,
): Table {
  const columns: NumberColumn[] = [
    { name: 'distance', quantity: 'distance', values: distances },
    { name: 'height', quantity: 'height', values: distances.map(() => 0) },
    { name: 'gravity', quantity: 'gravity', values: gravity },
    { name: 'sigma', quantity: 'gravity', uncertainty: true, values: deviations },
  ];
  return { kind: 'table', name, crs: LOCAL, columns, main: 'gravity' };
}

export function modelOf({ outputs }: ToolResult, key = 'model'): Mesh {
  const model = outputs[key];
  if (model.kind !== 'mesh') throw new TypeError('The model is not a mesh.');
  return model;
}

/** The centre of mass, as x, y and depth, of the cells of an even mesh that `within` picks. */
export function centroidOf(mesh: Mesh, within: (x: number, density: number) => boolean): number[] {
  const { x, y } = columnsOfMesh(mesh);
  const heights = centresOf(mesh.z);
  const moments = [0, 0, 0];
  let mass = 0;
  mesh.values.forEach((density, cell) => {
    const column = cell % x.length;
    if (!density || !within(x[column], density)) return;
    mass += density;
    const place = [x[column], y?.[column] ?? 0, -heights[Math.floor(cell / x.length)]];
    place.forEach((at, axis) => (moments[axis] += density * at));
  });
  return moments.map((moment) => moment / mass);
}
