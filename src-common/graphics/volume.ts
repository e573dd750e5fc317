/** A mesh layer's style with its defaults resolved, and its slice for the map. */
import { type SolidMesh, isSolid } from '../data/isosurface';
import { type MeshCuts, meshCuts, mapSlice } from './mesh-cuts';
import type { Dataset } from '../data/dataset';
import type { Mesh } from '../data/mesh';
import { formatNumber } from '../data/units';
import type { LayerStyle } from '../data/layer-style';
import { layerLegend } from './layer-legend';
import { type StyledData, heldScale, layerUnit } from './look';
import type { Legend } from './legend';

export type ShownVolume = StyledData & { dataset: SolidMesh };

export interface VolumeLook extends MeshCuts {
  volume: NonNullable<LayerStyle['volume']>;
}

export function isVolume<Shown extends StyledData>(shown: Shown): shown is Shown & ShownVolume {
  return shown.dataset.kind === 'mesh' && isSolid(shown.dataset);
}

export function volumeLook(mesh: Mesh, style: LayerStyle): VolumeLook {
  return { volume: style.volume ?? 'cells', ...meshCuts(mesh, style) };
}

/** A mesh's horizontal slice as a grid layer, in the colours of the whole mesh. */
export function sliceLayer<Shown extends StyledData>(
  shown: Shown & ShownVolume,
): { shown: { layer: Shown['layer']; dataset: Dataset }; legend: Legend } {
  const { layer, dataset: mesh } = shown;
  const { grid, note } = mapSlice(mesh, layer.style);
  const style = { ...heldScale(shown), hillShade: false, contours: false };
  return {
    shown: { layer: { ...layer, style }, dataset: grid },
    legend: { ...layerLegend(shown), note },
  };
}

/** The legend in 3D says which values are drawn. */
export function volumeLegend(shown: ShownVolume): Legend {
  const { volume, threshold } = volumeLook(shown.dataset, shown.layer.style);
  if (volume === 'slices') return layerLegend(shown);
  const { factor, symbol } = layerUnit(shown);
  const [from, to] = threshold.map((end) => formatNumber(end / factor).replace(/^-/, '−'));
  return { ...layerLegend(shown), note: `Body: ${from} to ${to} ${symbol}`.trim() };
}
