/** The layers of CRUST1.0 (Laske et al. 2013), from the top down. */
export const CRUST_LAYERS = [
  'water',
  'ice',
  'upper_sediments',
  'middle_sediments',
  'lower_sediments',
  'upper_crust',
  'middle_crust',
  'lower_crust',
  'mantle',
];

/** Where each group of layers starts in `CRUST_LAYERS`. */
export const [WATER, ICE, SEDIMENTS, CRUST, MANTLE] = [0, 1, 2, 5, 8];

/** In a table of all layers, the column of a layer's top: a height, or for the mantle a depth. */
export function topColumn(layer: number): string {
  return layer === MANTLE ? 'moho' : `${CRUST_LAYERS[layer]}_top`;
}

/** In that table, the column of a layer's density, which is blank where the layer is absent. */
export function densityColumn(layer: number): string {
  return `${CRUST_LAYERS[layer]}_density`;
}
