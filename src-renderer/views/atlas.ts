import type { Region } from '../../src-common/data/lattice';
import { type AtlasDetail, type Outlines, outlinesIn } from '../../src-common/graphics/atlas';

const files = new Map<AtlasDetail, Float32Array>();

export async function loadOutlines(detail: AtlasDetail, region: Region): Promise<Outlines> {
  let file = files.get(detail);
  if (!file) {
    const response = await fetch(`atlas/${detail}.bin`).catch(() => undefined);
    if (!response?.ok) throw new Error('The coastlines could not be loaded.');
    files.set(detail, (file = new Float32Array(await response.arrayBuffer())));
  }
  return outlinesIn(file, region);
}
