/** A layer's style with its defaults resolved, so that the window and the printed page agree. */
import type { LayerStyle } from '../data/layer-style';
import { sameCrs } from '../data/crs';
import type { Dataset } from '../data/dataset';
import { sameLattice } from '../data/lattice';
import { type NumberColumn, isNumeric, mainColumn, rowCount } from '../data/table';
import { type Unit, displayUnit } from '../data/units';
import { type ColourScale, type Spread, colourScale, measureSpread } from './colour-scale';
import { contourInterval, suitsContours } from './contours';
import { paletteNamed } from './palettes';

export type Look = Required<
  Pick<LayerStyle, 'hillShade' | 'contours' | 'contourInterval' | 'pointSize' | 'colour'>
>;

/** A layer with its data, as much of it as drawing needs. */
export interface StyledData {
  layer: {
    id: number;
    name: string;
    opacity: number;
    style: LayerStyle;
    renamed?: true;
    source?: { run: number; output: string };
  };
  dataset: Dataset;
  /** See `asMapped`. */
  whole?: Dataset;
}

/** For overlays, and stations with nothing to colour them by; each shows on light and dark. */
const PLAIN_COLOURS = ['#e8590c', '#d6336c', '#1c7ed6', '#0ca678', '#ae3ec9'];

type Coloured = Pick<NumberColumn, 'name' | 'quantity' | 'unit' | 'values'>;

/** The grid, the series, the mesh, or the column of the table, that gives a layer its colours. */
export function colouredValues({ layer, dataset }: StyledData): Coloured | undefined {
  if ('values' in dataset) return dataset;
  if (dataset.kind !== 'table') return undefined;
  const chosen = dataset.columns.filter(isNumeric).find(({ name }) => name === layer.style.column);
  return chosen ?? mainColumn(dataset);
}

const spreads = new WeakMap<Dataset, Map<Float64Array, Spread | undefined>>();

/** The spread of a grid's or a mesh's values or of a table's column, worked out once. */
export function spreadIn(dataset: Dataset, values: Float64Array): Spread | undefined {
  const known = spreads.get(dataset) ?? new Map<Float64Array, Spread | undefined>();
  spreads.set(dataset, known);
  const excluded = dataset.kind === 'table' ? dataset.excluded : undefined;
  if (known.has(values)) return known.get(values);
  const spread = measureSpread(
    values,
    excluded,
    dataset.kind === 'grid' ? dataset.quantity : undefined,
  );
  // The few extreme cells of a mesh or a series are its body or its season, not outliers.
  const peaked = dataset.kind === 'mesh' || dataset.kind === 'series';
  const whole = spread && { ...spread, low: spread.least, high: spread.greatest };
  return known.set(values, peaked ? whole : spread).get(values);
}

/** A mesh of contrasts, unlike one of whole densities, has a background near zero. */
function isContrast(dataset: Dataset, { least, greatest }: Spread): boolean {
  return (
    dataset.kind === 'mesh' &&
    ['density', 'susceptibility'].includes(dataset.quantity) &&
    least <= greatest / 4
  );
}

/** Undefined for a layer that has no values to colour. */
export function layerScale(shown: StyledData): ColourScale | undefined {
  const source = colouredValues(shown);
  const spread = source && spreadIn(shown.dataset, source.values);
  if (!spread) return undefined;
  const { style } = shown.layer;
  const signed =
    isContrast(shown.dataset, spread) && (!style.palette || paletteNamed(style.palette).centred);
  return colourScale(source.quantity, spread, signed ? { diverging: true, ...style } : style);
}

/** The style that gives other data the colours that this layer has. */
export function heldScale(shown: StyledData): LayerStyle {
  const scale = layerScale(shown);
  return scale
    ? { palette: scale.palette, reversed: scale.reversed, range: [scale.min, scale.max] }
    : {};
}

/** The unit in which a layer's values are shown, the same in its legend and under the cursor. */
export function layerUnit(shown: StyledData): Pick<Unit, 'symbol' | 'factor'> {
  const unit = layerScale(shown)?.unit ?? displayUnit('number');
  return { factor: unit.factor, symbol: unit.symbol || (colouredValues(shown)?.unit ?? '') };
}

function pointSizeFor(rows: number): number {
  return Math.round(Math.min(Math.max(17 - 3 * Math.log10(rows + 1), 2), 9));
}

/** A layer's style, with the defaults filled in where it says nothing. */
export function layerLook(shown: StyledData): Look {
  const { layer, dataset } = shown;
  const { style } = layer;
  const scale = dataset.kind === 'grid' ? layerScale(shown) : undefined;
  const interval = scale ? contourInterval(scale) : 0;
  const relief = dataset.kind === 'grid' && !style.diverging;
  return {
    hillShade: style.hillShade ?? relief,
    contours: style.contours ?? (relief && !!scale && suitsContours(dataset, interval)),
    contourInterval: style.contourInterval ?? interval,
    pointSize: style.pointSize ?? pointSizeFor(dataset.kind === 'table' ? rowCount(dataset) : 0),
    colour: style.colour ?? PLAIN_COLOURS[Math.abs(layer.id) % PLAIN_COLOURS.length],
  };
}

/** Whether an opaque grid of the same cells, with no blanks, lies above. `layers` are top first. */
export function isBuried(shown: StyledData, layers: StyledData[]): boolean {
  const { dataset: grid } = shown;
  if (grid.kind !== 'grid') return false;
  return layers
    .slice(0, layers.indexOf(shown))
    .some(
      ({ layer, dataset }) =>
        layer.opacity === 1 &&
        dataset.kind === 'grid' &&
        sameCrs(dataset.crs, grid.crs) &&
        sameLattice(dataset.lattice, grid.lattice) &&
        !dataset.values.some(Number.isNaN),
    );
}

/** More stations than this hide a map drawn beneath them. */
export const CROWDED_STATIONS = 1000;
