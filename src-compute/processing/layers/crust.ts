/** CRUST1.0 as a layered model. Its layers are those of `CRUST_LAYERS`. */
import {
  CRUST,
  CRUST_LAYERS,
  ICE,
  MANTLE,
  SEDIMENTS,
  WATER,
  densityColumn,
  topColumn,
} from '../../../src-common/data/crust';
import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import type { LaidLayer } from '../../../src-common/data/laid-model';
import { type Frame, cellCentres, detectLattice } from '../../../src-common/data/lattice';
import { transformPositions } from '../../../src-common/data/projection';
import { type Table, isNumeric, requirePositions } from '../../../src-common/data/table';
import { minus } from '../../numerics/vectors';
import { fillBlanks } from '../filters/fill';

/** Its density is blank where it is absent. */
export type CrustLayer = LaidLayer & { density: { surface: Float64Array } };

export interface LaidCrust extends Frame {
  layers: CrustLayer[];
  /** Which cells the table reaches. The others continue their neighbours. */
  covered: boolean[];
}

/** The layers of a table of CRUST1.0, with a cell for each row. The mantle's density may be left out. */
export function crustRows(table: Table): CrustLayer[] {
  const column = (name: string, otherwise?: Float64Array): Float64Array => {
    const values =
      table.columns.filter(isNumeric).find((each) => each.name === name)?.values ?? otherwise;
    if (values) return values;
    throw new InputError(
      `"${table.name}" has no column ${name}; import crust1.bnds as all_layers, with crust1.rho beside it.`,
      'crust1',
    );
  };
  const tops = CRUST_LAYERS.map((_, layer) =>
    column(topColumn(layer)).map((value) => (layer === MANTLE ? 0 - value : value)),
  );
  return tops.map((top, layer) => ({
    name: CRUST_LAYERS[layer],
    top,
    density: {
      surface: column(densityColumn(layer), layer === MANTLE ? top.map(() => NaN) : undefined),
    },
  }));
}

/** The thickness of a layer where it has a density, and its mass there in kg/m². */
function massOf(layers: CrustLayer[], index: number): Record<'thickness' | 'mass', Float64Array> {
  const { top, density } = layers[index];
  const whole = index < MANTLE ? minus(top, layers[index + 1].top) : top.map(() => 1);
  const thickness = whole.map((each, cell) => (density.surface[cell] ? each : 0));
  return { thickness, mass: thickness.map((each, cell) => each && each * density.surface[cell]) };
}

/** Interpolates boundaries and masses, not densities, so that a layer that thins out keeps its own. */
export async function layCrust(table: Table, frame: Frame): Promise<LaidCrust> {
  const rows = crustRows(table);
  const nodes = detectLattice(requirePositions(table), table.crs);
  if (!nodes) throw new InputError(`The rows of "${table.name}" do not form a grid.`, 'crust1');
  const { lattice, cells } = nodes;
  const { x, y } = await transformPositions(cellCentres(frame.lattice), frame.crs, table.crs);
  const sampled = (byRow: Float64Array): Float64Array => {
    const values = new Float64Array(lattice.nx * lattice.ny).fill(NaN);
    cells.forEach((cell, row) => (values[cell] = byRow[row]));
    const grid = { crs: table.crs, lattice, values };
    return x.map((east, i) => sampleGrid(grid, east, y[i]));
  };
  const covered = Array.from(sampled(rows[MANTLE].top), (height) => !Number.isNaN(height));
  if (!covered.includes(true))
    throw new InputError(`"${table.name}" has no values in the area of the data.`, 'crust1');
  const filled = (byRow: Float64Array): Float64Array => fillBlanks(sampled(byRow), frame.lattice);
  const layers = rows.map(({ name, top }, index) => {
    const own = massOf(rows, index);
    const thickness = filled(own.thickness);
    const surface = filled(own.mass).map((mass, cell) => mass / thickness[cell]);
    return { name, top: filled(top), density: { surface } };
  });
  return { crs: frame.crs, lattice: frame.lattice, layers, covered };
}

const GROUPS = { water: WATER, ice: ICE, sediment: SEDIMENTS, crust: CRUST, mantle: MANTLE };

/** The three sediments as one layer and the three crusts as another, each with its mass. */
export function mergeCrust(layers: CrustLayer[]): CrustLayer[] {
  const starts = Object.values(GROUPS);
  return Object.entries(GROUPS).map(([name, first], group) => {
    const parts = layers.slice(first, starts[group + 1]).map((_, i) => massOf(layers, first + i));
    const total = (key: 'thickness' | 'mass', cell: number): number =>
      parts.reduce((sum, part) => sum + part[key][cell], 0);
    const { top } = layers[first];
    const surface = top.map((_, cell) => total('mass', cell) / total('thickness', cell));
    return { name, top, density: { surface } };
  });
}
