import { CRUST, MANTLE, densityColumn, topColumn } from '../../../src-common/data/crust';
import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import { type Frame, cellCentres, detectLattice } from '../../../src-common/data/lattice';
import { transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, isNumeric, requirePositions } from '../../../src-common/data/table';
import { fillBlanks } from '../filters/fill';
import { type Body, layerBody, reliefBody } from './bodies';

/** CRUST1.0 on a model's cells, by the index of `CRUST_LAYERS`. Each top is the base of the last. */
export interface CrustModel {
  /** Depths below sea level, down to the Moho. */
  tops: Float64Array[];
  /** Blank where a layer is absent. */
  densities: Float64Array[];
  /** Which cells the table reaches. The others continue their neighbours. */
  covered: boolean[];
}

function valuesOf(table: Table, name: string): Float64Array {
  const column = table.columns.filter(isNumeric).find((each) => each.name === name);
  if (column) return column.values;
  throw new InputError(
    `"${table.name}" has no column ${name}; import crust1.bnds as all_layers, with crust1.rho beside it.`,
    'crust1',
  );
}

/** Interpolates boundaries and masses, not densities, so that a layer that thins out keeps its own. */
export async function crustOnFrame(table: Table, frame: Frame): Promise<CrustModel> {
  const depths = Array.from({ length: MANTLE + 1 }, (_, layer) =>
    valuesOf(table, topColumn(layer)).map((value) => (layer === MANTLE ? value : 0 - value)),
  );
  const nodes = detectLattice(requirePositions(table), table.crs);
  if (!nodes) throw new InputError(`The rows of "${table.name}" do not form a grid.`, 'crust1');
  const { lattice, cells } = nodes;
  const { x, y } = await transformPositions(cellCentres(frame.lattice), frame.crs, table.crs);
  const sampled = (rows: Float64Array): Float64Array => {
    const values = new Float64Array(lattice.nx * lattice.ny).fill(NaN);
    cells.forEach((cell, row) => (values[cell] = rows[row]));
    const grid = { crs: table.crs, lattice, values };
    return x.map((east, i) => sampleGrid(grid, east, y[i]));
  };
  const covered = Array.from(sampled(depths[MANTLE]), (depth) => !Number.isNaN(depth));
  if (!covered.includes(true))
    throw new InputError(`"${table.name}" has no values in the area of the data.`, 'crust1');
  const filled = (rows: Float64Array): Float64Array => fillBlanks(sampled(rows), frame.lattice);
  const densities = depths.slice(0, MANTLE).map((top, layer) => {
    const density = valuesOf(table, densityColumn(layer));
    const weight = top.map((depth, row) => (density[row] ? depths[layer + 1][row] - depth : 0));
    const thickness = filled(weight);
    const mass = filled(weight.map((each, row) => each && each * density[row]));
    return mass.map((each, cell) => each / thickness[cell]);
  });
  return { tops: depths.map(filled), densities, covered };
}

function excessOver(density: Float64Array, background: number): Float64Array {
  return density.map((value) => (Number.isFinite(value) ? value - background : 0));
}

/** The layers from `first` up to `end`, each against rock of the `background` density. */
export function coverBodies(
  { tops, densities }: CrustModel,
  [first, end]: [number, number],
  background: number,
): Body[] {
  return densities
    .slice(first, end)
    .map((density, i) =>
      layerBody(tops[first + i], tops[first + i + 1], excessOver(density, background)),
    );
}

export interface NormalColumn {
  /** The density that has replaced all above the crystalline crust; undefined if nothing has. */
  cover: number | undefined;
  moho: number;
  mantle: number;
}

/**
 * The crystalline crust and the Moho, against a normal column: three layers of equal thickness
 * from sea level to the normal Moho, each of its mean density. A uniform shell gives no anomaly,
 * so only the departures are modelled, and no thick slab ends at the model's edge.
 */
export function crustBodies(
  { tops, densities }: CrustModel,
  moho: Float64Array,
  normal: NormalColumn,
): { crust: Body[]; moho: Body } {
  const edges = tops
    .slice(CRUST)
    .map((top, i) => (CRUST + i === MANTLE ? moho : top.map((z, cell) => Math.min(z, moho[cell]))));
  const crust: Body[] = [];
  let above = normal.cover;
  densities.slice(CRUST).forEach((density, i, { length }) => {
    const { mean } = statisticsOf(density);
    crust.push(layerBody(edges[i], edges[i + 1], excessOver(density, mean)));
    if (above !== undefined)
      crust.push(reliefBody(edges[i], (normal.moho * i) / length, mean - above));
    above = mean;
  });
  return { crust, moho: reliefBody(moho, normal.moho, normal.mantle - (above ?? NaN)) };
}
