import type { ObservedGravity } from './observed';
import type { OwnLine } from './section/trace';

/** How a layer is drawn. Whatever is left out is chosen from its data. Values are SI. */
export interface LayerStyle {
  /** The colour scale's name; by default one that suits the quantity. */
  palette?: string;
  reversed?: boolean;
  /** The ends of the colour scale; by default from the data. */
  range?: [min: number, max: number];
  /** The symbol of the unit that values are shown in; by default one that suits the range. */
  unit?: string;
  /** Centre the default range on zero, under a diverging scale. */
  diverging?: boolean;
  hillShade?: boolean;
  contours?: boolean;
  contourInterval?: number;
  /** For a table, the column that colours its stations. */
  column?: string;
  /** Diameter of a station, in pixels. */
  pointSize?: number;
  /** For an overlay, its CSS colour. */
  colour?: string;
  /** For a series of grids, which of them is shown. */
  step?: number;
  /** For a mesh: how it is drawn in 3D, and the values that count as the body. */
  volume?: 'cells' | 'isosurface' | 'slices';
  threshold?: [min: number, max: number];
  /** For a mesh: where it is cut. The map shows the slice at height `z`. */
  slices?: { x?: number; y?: number; z?: number };
  /** For a layered model: the layer, by name, and what the map shows of it. */
  mapped?: { layer: string; part: 'top' | 'thickness' | 'density' | 'band' };
  /** For a layered model; by default that of the run that made it. */
  observed?: ObservedGravity;
  /** For a polygon model, the layer that holds its observed profile. */
  profile?: number;
  /** The same for its magnetic profile; null for none. */
  magneticProfile?: number | null;
  /** For an image behind a section, where its edges lie. */
  extent?: { from: number; to: number; top: number; bottom: number };
  /** For an image behind the section under a line on the map, that line as x, y pairs. */
  track?: OwnLine;
  /** For a table of depths along a profile; by default its rows decide. */
  depthsAs?: 'horizon' | 'wells';
}

/** The ids of the other layers that a style refers to. */
export function linkedLayers({ profile, magneticProfile, observed }: LayerStyle): number[] {
  return [profile, magneticProfile, observed?.layer, observed?.regional].filter(
    (id) => typeof id === 'number',
  );
}

/** The style with other ids for the layers that it refers to. */
export function relinked(style: LayerStyle, idOf: (old: number) => number | undefined): LayerStyle {
  const { profile, magneticProfile, observed } = style;
  return {
    ...style,
    profile: profile && idOf(profile),
    magneticProfile: magneticProfile && idOf(magneticProfile),
    observed: observed && {
      ...observed,
      layer: observed.layer && idOf(observed.layer),
      regional: observed.regional && idOf(observed.regional),
    },
  };
}
