/** A mesh as one row for each cell's centre, and back. */
import { LOCAL } from './crs';
import { InputError } from './errors';
import { type Mesh, centresOf, meshSize } from './mesh';
import { type NumberColumn, type Table, columnsOf, heightColumn, positionsOf } from './table';
import type { Quantity } from './units';

/** The share of a mesh's cells that rows must fill; the others are air. */
const LEAST_FILL = 0.2;

/** Spacings that differ by less than this share are equal. */
const ROUNDING = 1e-4;

/** From the bottom up, x fastest. Cells in the air are left out. */
export function meshToTable(mesh: Mesh): Table {
  const { name, x, y, z, quantity, values } = mesh;
  const { nx, ny } = meshSize(mesh);
  const cells = values.map((_, cell) => cell).filter((cell) => !Number.isNaN(values[cell]));
  const axis = (role: Quantity, edges: Float64Array, stride: number): NumberColumn => {
    const centres = centresOf(edges);
    const at = cells.map((cell) => centres[Math.floor(cell / stride) % centres.length]);
    return { name: role, quantity: role, values: at };
  };
  const main = quantity === 'number' ? 'value' : quantity;
  const columns = [
    ...(y ? [axis('easting', x, 1), axis('northing', y, nx)] : [axis('distance', x, 1)]),
    axis('height', z, nx * ny),
    { name: main, quantity, values: cells.map((cell) => values[cell]) },
  ];
  return { kind: 'table', name, crs: y ? mesh.crs : LOCAL, columns, main };
}

/**
 * Centres fix all the edges once one is known. Three centres evenly spaced are taken for equal
 * cells; failing that, the closest two are, and the edges are not `exact`.
 */
function edgesAround(centres: Float64Array): { edges: Float64Array; exact: boolean } {
  const gaps = centres.slice(1).map((centre, i) => centre - centres[i]);
  const even = gaps.findIndex((gap, i) => Math.abs(gap - gaps[i + 1]) < ROUNDING * gap);
  const known = 1 + (even < 0 ? gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b))) : even);
  const edges = new Float64Array(centres.length + 1);
  edges[known] = (centres[known - 1] + centres[known]) / 2;
  for (let i = known; i < centres.length; i++) edges[i + 1] = 2 * centres[i] - edges[i];
  for (let i = known; i > 0; i--) edges[i - 1] = 2 * centres[i - 1] - edges[i];
  if (centres.every((centre, i) => edges[i] < centre)) return { edges, exact: even >= 0 };
  const [first, last] = [
    centres[0] - gaps[0] / 2,
    centres[gaps.length] + gaps[gaps.length - 1] / 2,
  ];
  return { edges: Float64Array.of(first, ...centresOf(centres), last), exact: false };
}

function coordinatesOf(table: Table): Float64Array[] | undefined {
  const map = table.crs.kind === 'geographic' ? undefined : positionsOf(table);
  const across = map
    ? [map.x, map.y]
    : columnsOf(table, 'distance')
        .slice(0, 1)
        .map((c) => c.values);
  const depths = columnsOf(table, 'depth').at(0)?.values;
  const heights = heightColumn(table)?.values ?? depths?.map((depth) => -depth);
  return heights && across.length ? [...across, heights] : undefined;
}

/** The mesh whose cell centres the rows are, in any order. `exact` is false if edges are estimated. */
export function tableToMesh(table: Table, column: NumberColumn): { mesh: Mesh; exact: boolean } {
  const refusal = new InputError(
    `The rows of "${table.name}" are not the cells of a mesh; give one row a cell, with easting and northing or distance, and height.`,
  );
  const coordinates = coordinatesOf(table);
  if (!coordinates || coordinates.some((values) => values.includes(NaN))) throw refusal;
  const centres = coordinates.map((values) => Float64Array.from(new Set(values)).sort());
  const count = centres.reduce((product, { length }) => product * length, 1);
  const rows = column.values.length;
  if (rows < LEAST_FILL * count || centres.some(({ length }) => length < 2)) throw refusal;
  const places = centres.map((axis) => new Map(Array.from(axis, (centre, i) => [centre, i])));
  const values = new Float64Array(count).fill(NaN);
  for (let row = 0; row < rows; row++) {
    const cell = places.reduceRight(
      (outer, place, a) => outer * place.size + (place.get(coordinates[a][row]) ?? 0),
      0,
    );
    if (!Number.isNaN(values[cell])) throw refusal;
    values[cell] = column.values[row];
  }
  const axes = centres.map(edgesAround);
  const [x, y, z] = axes.map(({ edges }) => edges);
  const { name, crs } = table;
  const place = axes.length === 3 ? { crs, x, y, z } : { crs: LOCAL, x, z: y };
  return {
    mesh: { kind: 'mesh', name, ...place, quantity: column.quantity, values },
    exact: axes.every(({ exact }) => exact),
  };
}
