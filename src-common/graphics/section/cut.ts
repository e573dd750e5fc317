/** Map data as they appear in the vertical section under a line. */
import { bodyRadii } from '../../data/radii';
import { type Grid, sampleGrid } from '../../data/grid';
import { type Mesh, meshSize } from '../../data/mesh';
import { type Positions, transformPositions } from '../../data/projection';
import { type Table, columnsOf, positionsOf, filterRows } from '../../data/table';
import { indexBelow } from '../../data/section/profile';
import { type Trace, endsOf, placesAlong, projectOnto, stepsAlong } from '../../data/section/trace';
import { roundDown } from '../ticks';

/** Steps along the line: more than a screen has pixels. */
const STEPS = 2000;

function placesIn({ crs }: Grid | Mesh, trace: Trace, distances: Float64Array): Promise<Positions> {
  return transformPositions(placesAlong(trace, distances), trace.crs, crs);
}

/** A grid's values along the line, as a profile. */
export async function cutGrid(grid: Grid, trace: Trace): Promise<Table> {
  const { name, crs, quantity, unit } = grid;
  const distance = stepsAlong(trace, STEPS);
  const { x, y } = await placesIn(grid, trace, distance);
  const values = x.map((east, i) => sampleGrid(grid, east, y[i]));
  return {
    kind: 'table',
    name,
    crs,
    columns: [
      { name: 'distance', quantity: 'distance', values: distance },
      { name: quantity, quantity, unit, values },
    ],
  };
}

/** The cells of a 3D mesh through which the line passes, as a mesh under a profile. */
export async function cutMesh(mesh: Mesh, trace: Trace): Promise<Mesh> {
  const { y: rows = new Float64Array(), ...flat } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const steps = stepsAlong(trace, STEPS);
  const { x, y } = await placesIn(
    mesh,
    trace,
    steps.slice(1).map((end, i) => (steps[i] + end) / 2),
  );
  const [edges, columns]: number[][] = [[], []];
  x.forEach((east, step) => {
    const [i, j] = [indexBelow(mesh.x, east), indexBelow(rows, y[step])];
    const column = i >= 0 && i < nx && j >= 0 && j < ny ? j * nx + i : -1;
    if (column === columns.at(-1)) return;
    edges.push(steps[step]);
    columns.push(column);
  });
  const values = new Float64Array(columns.length * nz).map((_, cell) => {
    const column = columns[cell % columns.length];
    return column < 0 ? NaN : mesh.values[Math.floor(cell / columns.length) * nx * ny + column];
  });
  return { ...flat, x: Float64Array.from([...edges, steps[STEPS]]), values };
}

/** The name of the column in which `cutTable` says how far each row lies from the line. */
export const OFFSET = 'offset from the line';

/** How far from a line stations and wells are taken by default, as a share of its length. */
const REACH = 0.05;

export function usualReach(trace: Trace): number {
  const [from, to] = endsOf(trace);
  return roundDown(REACH * (to - from));
}

/** The rows within `reach` metres of the line, and spheres that come as near, with their distance along it. */
export async function cutTable(
  table: Table,
  trace: Trace,
  reach: number,
): Promise<Table | undefined> {
  const own = positionsOf(table);
  if (!own) return undefined;
  const radii = bodyRadii(table);
  const widest = radii?.reduce((most, radius) => (radius > most ? radius : most), 0) ?? 0;
  const { distance, offset } = projectOnto(
    trace,
    await transformPositions(own, table.crs, trace.crs),
    reach + widest,
  );
  const columns: Table['columns'] = [
    { name: 'distance', quantity: 'distance', values: distance },
    { name: OFFSET, quantity: 'length', values: offset },
    ...table.columns.filter(({ quantity }) => quantity !== 'distance'),
  ];
  return filterRows({ ...table, columns }, (row) => offset[row] <= reach + (radii?.[row] ?? 0));
}

/** Undefined for a table that `cutTable` did not make. */
export function offsetsFromLine(table: Table): Float64Array | undefined {
  return columnsOf(table, 'length').find(({ name }) => name === OFFSET)?.values;
}
