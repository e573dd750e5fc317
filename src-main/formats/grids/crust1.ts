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
import { InputError, messageOf } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import type { ReadOptions } from '../../../src-common/data/reading';
import { type NumberColumn, positionColumns } from '../../../src-common/data/table';
import type { Reading, Source } from '../format';
import { chooseVariable } from './checks';
import { type Contents, importGrid } from './import';
import { fileNameOf } from './sidecars';
import { crustProperty } from './signatures';
import { NumberStream, textOf } from './text';

/** CRUST1.0 (Laske et al. 2013): one row for each 1° cell from 89.5°N 179.5°W, eastwards. */
const [NX, NY] = [360, 180];

/** The variable of crust1.bnds that stands for all boundaries and densities, as one table. */
const ALL_LAYERS = 'all_layers';

interface Variable extends Pick<Contents, 'quantity' | 'unit'> {
  name: string;
  /** The value of the cell whose nine numbers start at `at`. */
  value(numbers: Float64Array, at: number): number;
  note: string;
}

function thickness(name: string, top: number, base: number, note: string): Variable {
  const value: Variable['value'] = (numbers, at) =>
    Math.round(100 * (numbers[at + top] - numbers[at + base])) / 100;
  return { name, quantity: 'thickness', unit: 'km', value, note };
}

const BOUNDARIES: Variable[] = [
  ...CRUST_LAYERS.slice(0, MANTLE).map((layer, i): Variable => ({
    name: topColumn(i),
    quantity: 'height',
    unit: 'km',
    value: (numbers, at) => numbers[at + i],
    note: `The grid is CRUST1.0's top of the ${layer.replace('_', ' ')}, as a height, positive up.`,
  })),
  {
    name: topColumn(MANTLE),
    quantity: 'depth',
    unit: 'km',
    value: (numbers, at) => -numbers[at + MANTLE],
    note: "CRUST1.0's boundaries are positive up; its Moho is given here as a depth below sea level, positive down.",
  },
  thickness(
    'crustal_thickness',
    ICE,
    MANTLE,
    'Crustal thickness includes ice and sediments, but not water.',
  ),
  thickness(
    'sediment_thickness',
    SEDIMENTS,
    CRUST,
    'Sediment thickness is the sum of three layers.',
  ),
];

/** Zero marks an absent layer, but is the true shear velocity of water. */
function propertyVariables(quantity: string, unit: string): Variable[] {
  return CRUST_LAYERS.map((name, i) => ({
    name,
    quantity,
    unit,
    value: (numbers, at) => (i === WATER ? numbers[at] : numbers[at + i] || NaN),
    note: `The grid is CRUST1.0's ${quantity} of the ${name.replace('_', ' ')}, blank where the file gives zero for an absent layer.`,
  }));
}

function variablesOf(source: Source): Variable[] {
  const property = crustProperty(source);
  if (!property) throw new InputError(`${source.name} is not one of CRUST1.0's four files.`);
  if (property === 'bnds') return BOUNDARIES;
  return property === 'rho'
    ? propertyVariables('density', 'g/cm3')
    : propertyVariables('velocity', 'km/s');
}

async function numbersOf(source: Source, options: ReadOptions): Promise<Float64Array> {
  return new NumberStream(await textOf(source.bytes, options), 0).takeLast(
    NX * NY * CRUST_LAYERS.length,
  );
}

function contentsOf(numbers: Float64Array, { quantity, unit, value, note }: Variable): Contents {
  const values = new Float64Array(NX * NY).map((_, i) => value(numbers, i * CRUST_LAYERS.length));
  return {
    raster: { values, runLength: NX, origin: [-179.5, 89.5], along: [1, 0], across: [0, -1] },
    system: { kind: 'geographic' },
    quantity,
    unit,
    notes: [note],
  };
}

async function readCrust1(source: Source, options: ReadOptions): Promise<Contents> {
  const all = variablesOf(source);
  const variables = all.map(({ name }) => name);
  const chosen = chooseVariable(variables, options.variable, all === BOUNDARIES ? MANTLE : CRUST);
  const contents = contentsOf(await numbersOf(source, options), all[chosen]);
  return { ...contents, variables, variable: variables[chosen] };
}

/** The nine layers of one file, from the water down. Boundaries are heights, the Moho a depth. */
export async function readCrust1Layers(source: Source): Promise<Grid[]> {
  const layers = variablesOf(source).slice(0, CRUST_LAYERS.length);
  const numbers = await numbersOf(source, {});
  const readings = layers.map((layer) =>
    importGrid({ ...source, name: layer.name }, {}, contentsOf(numbers, layer)),
  );
  return (await Promise.all(readings)).map(({ dataset }) => dataset as Grid);
}

/** The densities that belong to a file of boundaries, if they lie beside it. */
async function densitiesBeside(source: Source): Promise<Grid[]> {
  for (const name of [fileNameOf(source).replace(/(\.\w+)?$/, '.rho'), 'crust1.rho']) {
    const bytes = await source.sibling(name);
    if (!bytes) continue;
    const sibling = { ...source, path: name, bytes };
    if (crustProperty(sibling) !== 'rho') {
      throw new InputError(`${name} beside it is not CRUST1.0's file of densities; copy it again.`);
    }
    return readCrust1Layers(sibling).catch((error: unknown) => {
      throw new InputError(`${name} beside it cannot be read. ${messageOf(error)}`);
    });
  }
  return [];
}

async function readAllLayers(source: Source, densities: Grid[]): Promise<Reading> {
  const tops = await readCrust1Layers(source);
  const columnsFrom = (grids: Grid[], nameOf: (layer: number) => string): NumberColumn[] =>
    grids.map(({ quantity, values }, layer) => ({ name: nameOf(layer), quantity, values }));
  const [{ crs, lattice }] = tops;
  const columns = [
    ...positionColumns(crs, cellCentres(lattice)),
    ...columnsFrom(tops, topColumn),
    ...columnsFrom(densities, densityColumn),
  ];
  const note = densities.length
    ? 'The table holds the top of each layer as a height, the Moho as a depth, and the densities of crust1.rho.'
    : 'The table has no densities, which layer stripping needs; keep crust1.rho beside this file, or drop the two together.';
  return {
    dataset: { kind: 'table', name: source.name, crs, columns, main: topColumn(MANTLE) },
    notes: [note],
    variable: ALL_LAYERS,
  };
}

/** One variable as a grid. The boundaries, asked for as a table or whole, give all layers with their densities. */
export async function readCrust1Dataset(source: Source, options: ReadOptions): Promise<Reading> {
  const grid = async (): Promise<Reading> =>
    importGrid(source, options, await readCrust1(source, options));
  if (variablesOf(source) !== BOUNDARIES) return grid();
  const { variable, as, whole } = options;
  const asked = variable ? variable === ALL_LAYERS : as === 'table';
  const densities = asked || (whole && !variable && !as) ? await densitiesBeside(source) : [];
  const reading = await (asked || densities.length ? readAllLayers(source, densities) : grid());
  return { ...reading, variables: [...BOUNDARIES.map(({ name }) => name), ALL_LAYERS] };
}
