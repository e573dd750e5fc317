/** Reads the files of `isogal map` into layers. */
import { type StyledData, layerScale } from '../../../src-common/graphics/look';
import { crsLabel } from '../../../src-common/data/crs';
import {
  type Dataset,
  type DatasetKind,
  KIND_NAMES,
  summarise,
} from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { membersOf } from '../../../src-common/data/members';
import { findNeighbour, neighbourNote } from '../../../src-common/data/neighbour';
import {
  type Table,
  columnsOf,
  requireColumn,
  requirePositions,
  rowCount,
} from '../../../src-common/data/table';
import { type Quantity, quantityLabel } from '../../../src-common/data/units';
import { namesWells } from '../../../src-common/data/well-columns';
import {
  type WellList,
  plainDepthRemark,
  readWells,
  wellLevels,
} from '../../../src-common/data/wells';
import { controlName } from '../../../src-common/graphics/well-marks';
import type { LayerStyle } from '../../api/types';
import { type Flags, joinKeys } from './flags';
import { readInput } from './inputs';
import type { MapFlags } from './map-command';
import { opacityOf, styleOf } from './map-settings';
import { blaming } from './reading';

type Input = keyof MapFlags['reading'];

const KINDS: Record<Input, DatasetKind[]> = {
  grid: ['grid', 'mesh', 'series'],
  backdrop: ['backdrop'],
  overlay: ['overlay'],
  stations: ['table'],
  control: ['table'],
};

/** The opacity of a grid, at which both its colours and a backdrop can be read. */
const OVER_BACKDROP = 0.6;

function layerOf(dataset: Dataset, name: string, style: LayerStyle = {}): StyledData {
  return { layer: { id: 1, name, opacity: 1, style }, dataset };
}

/** The wells in the terms of a grid of depths, heights or thicknesses. */
function wellValues(table: Table, list: WellList, quantity: Quantity): Float64Array {
  const values = new Float64Array(rowCount(table)).fill(NaN);
  for (const well of list.wells) {
    const levels = wellLevels(well, quantity === 'thickness' ? 'ground' : 'sea level');
    const value = quantity === 'thickness' ? levels.belowGround : levels.belowSeaLevel;
    if (Number.isNaN(value)) {
      throw new InputError(
        `${well.name} has no collar height, so its depth cannot be compared with a grid of ${quantity}; add a column collar_m.`,
        'control',
      );
    }
    values[well.row] = quantity === 'height' ? -value : value;
  }
  return values;
}

function controlPoints(table: Table, grid: StyledData, notes: string[]): StyledData {
  const scale = layerScale(grid);
  if (!scale) return layerOf(table, controlName(table));
  const { palette, reversed, min, max, quantity } = scale;
  const colours: LayerStyle = { palette, reversed, range: [min, max] };
  if (namesWells(table.columns) && ['depth', 'height', 'thickness'].includes(quantity)) {
    const list = blaming('control', () => readWells(table));
    const plain = plainDepthRemark(list, quantity === 'thickness' ? 'ground' : 'sea level');
    notes.push(...list.notes, ...(plain ? [plain] : []));
    const column = {
      name: `plotted_${quantity}`,
      quantity,
      values: wellValues(table, list, quantity),
    };
    const columns = [...table.columns.filter(({ name }) => name !== column.name), column];
    return layerOf({ ...table, columns }, controlName(table), { ...colours, column: column.name });
  }
  if (quantity === 'number' && columnsOf(table, quantity).length === 0) {
    throw new InputError(
      'The grid does not say what its values are, so they cannot be compared; give --quantity and --unit.',
      'control',
    );
  }
  const { name } = blaming('control', () => requireColumn(table, quantity));
  return layerOf(table, controlName(table), { ...colours, column: name });
}

/** Undefined when its flag is not given. Positions in metres of no stated system take the grid's. */
async function readFile(
  { own, reading }: MapFlags,
  key: Input,
  notes: string[],
  grid?: Dataset,
  text = own.get(key),
): Promise<Dataset | undefined> {
  const [flags, kinds] = [reading[key], KINDS[key]];
  const keyOf = (option: string): string => (key === 'grid' ? option : joinKeys(key, option));
  if (text === undefined) {
    if (flags.size === 0) return undefined;
    throw new InputError(
      `It says how to read --${key}, which is not given.`,
      keyOf([...flags.keys()][0]),
    );
  }
  const quantities = key === 'control' && grid && 'quantity' in grid ? [grid.quantity] : undefined;
  const parameter = {
    type: 'dataset' as const,
    key,
    label: key,
    help: '',
    required: false,
    kinds,
    quantities,
  };
  let result = await readInput({ parameter, key, text, flags, keyOf });
  const [crs, stated] = [grid, result.dataset].map((each) =>
    each && 'crs' in each ? each.crs : undefined,
  );
  if (grid && crs?.kind === 'epsg' && stated?.kind === 'local' && !flags.has('crs')) {
    // It is read again, since the grid's system may count in feet.
    const placed = new Map(flags).set('crs', crsLabel(crs));
    result = await readInput({ parameter, key, text, flags: placed, keyOf });
    const neighbour = findNeighbour(summarise(result.dataset).region, [summarise(grid)]);
    notes.push(
      neighbour
        ? neighbourNote(text, neighbour)
        : `"${text}" states no coordinate system, and in the grid's it falls off the grid; give --${key}-crs.`,
    );
  }
  const { dataset } = result;
  notes.push(...result.notes.map((note) => (key === 'grid' ? note : `--${key}: ${note}`)));
  if (key === 'backdrop' && dataset.kind === 'picture') {
    throw new InputError(
      `Nothing says where "${text}" lies; put its world file or its .points file beside it, or place it in the window.`,
      key,
    );
  }
  if (!kinds.includes(dataset.kind)) {
    throw new InputError(
      `"${text}" holds ${KIND_NAMES[dataset.kind]}, not ${KIND_NAMES[kinds[0]]}.`,
      key,
    );
  }
  if (dataset.kind === 'table') blaming(key, () => requirePositions(dataset));
  return dataset;
}

function mainLayer(data: Dataset, own: Flags): StyledData {
  const plain = layerOf(data, data.name);
  if (data.kind === 'backdrop') return plain;
  if (data.kind === 'table')
    return layerOf(data, own.get('label') ?? 'Stations', styleOf(own, plain));
  const quantity = layerScale(plain)?.quantity;
  if (!quantity)
    throw new InputError(`"${data.name}" is all blank, so there is nothing to draw.`, 'grid');
  const name = quantity === 'number' ? data.name : quantityLabel(quantity);
  return layerOf(data, own.get('label') ?? name, styleOf(own, plain));
}

/** The layers, top first, and the name of the main file's data. What was assumed goes in `notes`. */
export async function readLayers(
  flags: MapFlags,
  notes: string[],
): Promise<{ layers: StyledData[]; name: string }> {
  const grid = await readFile(flags, 'grid', notes);
  const paths = membersOf(Object.fromEntries(flags.own), 'overlay');
  const overlays: StyledData[] = [];
  for (const path of paths.length ? paths : [undefined]) {
    const overlay = await readFile(flags, 'overlay', notes, grid, path);
    if (overlay) overlays.unshift(layerOf(overlay, overlay.name));
  }
  const stations = (await readFile(flags, 'stations', notes, grid)) as Table | undefined;
  const control = (await readFile(flags, 'control', notes, grid)) as Table | undefined;
  const backdrop = await readFile(flags, 'backdrop', notes, grid ?? stations);
  const data = grid ?? stations ?? backdrop;
  if (!data) {
    throw new InputError(
      'Give the data to draw with --grid or --stations, or a layout with --project.',
    );
  }
  const main = mainLayer(data, flags.own);
  main.layer.opacity = opacityOf(flags.own) ?? (grid && backdrop ? OVER_BACKDROP : 1);
  const layers = [
    control && controlPoints(control, main, notes),
    grid && stations && layerOf(stations, 'Stations'),
    ...overlays,
    main,
    backdrop && backdrop !== data && layerOf(backdrop, backdrop.name),
  ];
  return { layers: layers.filter((layer) => !!layer), name: data.name };
}
