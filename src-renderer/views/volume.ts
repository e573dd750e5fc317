/** A mesh layer's style with its defaults resolved, and its slice for the map. */
import { type SolidMesh, isSolid } from '../../src-common/data/isosurface';
import { type MeshCuts, cutsOf, mapSlice } from '../../src-common/graphics/mesh-cuts';
import type { Mesh } from '../../src-common/data/mesh';
import { formatNumber } from '../../src-common/data/units';
import type { LayerStyle } from '../../src-main/api/types';
import { legendOf } from './legend';
import { heldScale, unitOf } from '../../src-common/graphics/look';
import type { Legend } from '../../src-common/graphics/legend';
import type { ShownLayer } from './view';

export type ShownVolume = ShownLayer & { dataset: SolidMesh };

export interface VolumeLook extends MeshCuts {
  volume: NonNullable<LayerStyle['volume']>;
}

export function isVolume(shown: ShownLayer): shown is ShownVolume {
  return shown.dataset.kind === 'mesh' && isSolid(shown.dataset);
}

export function volumeLookOf(mesh: Mesh, style: LayerStyle): VolumeLook {
  return { volume: style.volume ?? 'cells', ...cutsOf(mesh, style) };
}

/** A mesh's horizontal slice as a grid layer, in the colours of the whole mesh. */
export function mapSliceOf(shown: ShownVolume): { shown: ShownLayer; legend: Legend } {
  const { layer, dataset: mesh } = shown;
  const { grid, note } = mapSlice(mesh, layer.style);
  const style = { ...heldScale(shown), hillShade: false, contours: false };
  return {
    shown: { layer: { ...layer, style }, dataset: grid },
    legend: { ...legendOf(shown), note },
  };
}

/** The legend in 3D says which values are drawn. */
export function volumeLegendOf(shown: ShownVolume): Legend {
  const { volume, threshold } = volumeLookOf(shown.dataset, shown.layer.style);
  if (volume === 'slices') return legendOf(shown);
  const { factor, symbol } = unitOf(shown);
  const [from, to] = threshold.map((end) => formatNumber(end / factor).replace(/^-/, '−'));
  return { ...legendOf(shown), note: `Body: ${from} to ${to} ${symbol}`.trim() };
}
