import { seismicTrack } from '../data/seismic';
import { drawnModel, mappedPart, partGrid } from './layered';
import type { StyledData } from './look';

function mapWhole<Shown extends StyledData>(shown: Shown): Shown {
  const { layer, dataset: whole } = shown;
  if (whole.kind === 'seismic') return { ...shown, whole, dataset: seismicTrack(whole) };
  const laid = whole.kind === 'layers' && !whole.profile && drawnModel(whole);
  if (!laid) return shown;
  const { index, part } = mappedPart(whole, layer.style);
  const dataset = partGrid(whole, laid, index, part);
  return { ...shown, whole, dataset, layer: { ...layer, name: `${dataset.name} · ${layer.name}` } };
}

const made = new WeakMap<StyledData, StyledData>();

/**
 * A layered model as the grid that its style chooses, and a seismic line as its track, with the
 * dataset itself as `whole`. Any other layer is as it was.
 */
export function asMapped<Shown extends StyledData>(shown: Shown): Shown {
  if (!made.has(shown)) made.set(shown, mapWhole(shown));
  return made.get(shown) as Shown;
}
