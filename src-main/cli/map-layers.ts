/** Reads the files of `isogal map` into layers. */
import { colouredValues, scaleOf } from '../../src-compute/model/cartography/look';
import { crsLabel } from '../../src-compute/model/crs';
import { type Dataset, type DatasetKind, KIND_NAMES } from '../../src-compute/model/dataset';
import { InputError } from '../../src-compute/model/errors';
import {
  type Table,
  isCoordinate,
  requireColumn,
  requirePositions,
  rowCount,
} from '../../src-compute/model/table';
import { type Quantity, quantityLabel } from '../../src-compute/model/units';
import type { LayerStyle } from '../api/types';
import { INK } from '../figures/page/marks';
import type { FigureLayer } from '../figures/panel';
import { joinKeys } from './flags';
import { readInput } from './inputs';
import type { MapFlags } from './map-command';
import { styleOf } from './map-settings';
import { blaming } from './reading';

type Input = keyof MapFlags['reading'];

const KINDS: Record<Input, DatasetKind[]> = {
  grid: ['grid', 'mesh', 'series'],
  overlay: ['overlay'],
  stations: ['table'],
  control: ['table'],
};

function layerOf(dataset: Dataset, name: string, style: LayerStyle = {}): FigureLayer {
  return { layer: { id: 1, name, opacity: 1, style }, dataset };
}

/** Dots that only say where readings were taken are small, so that the colours show between them. */
function plainStations(table: Table): FigureLayer {
  const pointSize = Math.min(Math.max(9 - 1.8 * Math.log10(rowCount(table)), 1), 6);
  const places = { ...table, columns: table.columns.filter(isCoordinate) };
  return layerOf(places, 'Stations', { colour: INK, pointSize });
}

function controlPoints(table: Table, grid?: FigureLayer): FigureLayer {
  const scale = grid && scaleOf(grid);
  if (!scale) return layerOf(table, 'Control points');
  const { palette, reversed, min, max, quantity } = scale;
  const { name } = blaming('control', () => requireColumn(table, quantity));
  return layerOf(table, 'Control points', { column: name, palette, reversed, range: [min, max] });
}

/** The layers, top first, and the name of the main file's data. What was assumed goes in `notes`. */
export async function readLayers(
  { own, reading }: MapFlags,
  notes: string[],
): Promise<{ layers: FigureLayer[]; name: string }> {
  const read = async (
    key: Input,
    under?: Dataset,
    quantity?: Quantity,
  ): Promise<Dataset | undefined> => {
    const text = own.get(key);
    const keyOf = (option: string): string => (key === 'grid' ? option : joinKeys(key, option));
    if (text === undefined) {
      const [stray] = reading[key].keys();
      if (stray)
        throw new InputError(`It says how to read --${key}, which is not given.`, keyOf(stray));
      return undefined;
    }
    const kinds = KINDS[key];
    const parameter = {
      type: 'dataset' as const,
      key,
      label: key,
      help: '',
      required: false,
      kinds,
      quantities: quantity && [quantity],
    };
    const result = await readInput({ parameter, key, text, flags: reading[key], keyOf });
    const { dataset } = result;
    notes.push(...result.notes);
    if (!kinds.includes(dataset.kind)) {
      throw new InputError(
        `"${text}" holds ${KIND_NAMES[dataset.kind]}, not ${KIND_NAMES[kinds[0]]}.`,
        key,
      );
    }
    if (dataset.kind === 'table') blaming(key, () => requirePositions(dataset));
    const crs = under && 'crs' in under ? under.crs : undefined;
    const placeless = 'crs' in dataset && dataset.crs?.kind === 'local' && !reading[key].has('crs');
    if (crs?.kind !== 'epsg' || !placeless) return dataset;
    notes.push(
      `"${text}" states no coordinate system, and is taken to be in the grid's, ${crsLabel(crs)}.`,
    );
    return { ...dataset, crs } as Dataset;
  };
  const grid = await read('grid');
  const quantity = grid && 'quantity' in grid ? grid.quantity : undefined;
  const overlay = await read('overlay', grid);
  const stations = (await read('stations', grid)) as Table | undefined;
  const control = (await read('control', grid, quantity)) as Table | undefined;
  const data = grid ?? stations;
  if (!data)
    throw new InputError(
      'Give the data to draw with --grid or --stations, or a layout with --project.',
    );

  const plain = layerOf(data, data.name);
  const values = colouredValues(plain);
  if (grid && !scaleOf(plain))
    throw new InputError(`"${grid.name}" is all blank, so there is nothing to draw.`, 'grid');
  const usual =
    grid && values?.quantity !== 'number'
      ? quantityLabel(values?.quantity ?? 'number')
      : values?.name;
  const main = layerOf(data, own.get('label') ?? usual ?? 'Stations', styleOf(own, plain));
  const layers = [
    control && controlPoints(control, main),
    grid && stations && plainStations(stations),
    overlay && layerOf(overlay, overlay.name),
    main,
  ];
  return { layers: layers.filter((layer) => !!layer), name: data.name };
}
