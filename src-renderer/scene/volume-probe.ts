import { within } from '../../src-common/data/body';
import { cellAlong } from '../../src-common/data/mesh-cells';
import type { Crs } from '../../src-common/data/crs';
import { meshSize } from '../../src-common/data/mesh';
import { transformBetween } from '../../src-common/data/projection';
import { type ShownVolume, volumeLook } from '../../src-common/graphics/volume';
import { AXES, cellMiddle } from '../../src-common/graphics/mesh-cuts';
import type { Place } from '../../src-common/graphics/scene/space';

/** Changes sign across something that is drawn, and is NaN where that has a gap. */
export type Clearance = (place: Place) => number;

/** A mesh that can be read at places in the scene's coordinate system. */
export interface VolumeReader {
  shown: ShownVolume;
  valueAt(place: Place): number;
  /** Of its body, or of each slice. */
  clearances: Clearance[];
}

export async function volumeReader(shown: ShownVolume, crs: Crs): Promise<VolumeReader> {
  const { dataset: mesh, layer } = shown;
  const { volume, threshold, cuts } = volumeLook(mesh, layer.style);
  const { nx, ny } = meshSize(mesh);
  const toMesh = await transformBetween(crs, mesh.crs);
  const own = ([x, y, height]: Place): Place => [...toMesh(x, y), height];
  const valueAt = (place: Place): number => {
    const [i, j, k] = own(place).map((at, a) => cellAlong(mesh[AXES[a]], at));
    return Math.min(i, j, k) < 0 ? NaN : mesh.values[(k * ny + j) * nx + i];
  };
  const slices = AXES.map((axis, a): Clearance => {
    const cut = cellMiddle(mesh[axis], cuts[axis]);
    return (place) => (Number.isNaN(valueAt(place)) ? NaN : own(place)[a] - cut);
  });
  const body: Clearance = (place) => (within(threshold, valueAt(place)) ? -1 : 1);
  return { shown, valueAt, clearances: volume === 'slices' ? slices : [body] };
}
