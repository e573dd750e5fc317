/** A mesh layer's style with its defaults resolved, and its slice for the map. */
import { type SolidMesh, isSolid } from '../../src-common/data/isosurface';
import { type MeshCuts, meshCuts, mapSlice } from '../../src-common/graphics/mesh-cuts';
import type { Mesh } from '../../src-common/data/mesh';
import { formatNumber } from '../../src-common/data/units';
import type { LayerStyle } from '../../src-main/api/types';
import { layerLegend } from './legend';
import { heldScale, layerUnit } from '../../src-common/graphics/look';
import type { Legend } from '../../src-common/graphics/legend';
import type { ShownLayer } from './view';

export type ShownVolume = ShownLayer & { dataset: SolidMesh };

export interface VolumeLook extends MeshCuts {
  volume: NonNullable<LayerStyle['volume']>;
}

export function isVolume(shown: ShownLayer): shown is ShownVolume {
  return shown.dataset.kind === 'mesh' && isSolid(shown.dataset);
}

export function volumeLook(mesh: Mesh, style: LayerStyle): VolumeLook {
  return { volume: style.volume ?? 'cells', ...meshCuts(mesh, style) };
}

/** A mesh's horizontal slice as a grid layer, in the colours of the whole mesh. */
export function sliceLayer(shown: ShownVolume): { shown: ShownLayer; legend: Legend } {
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
