/** The layers along which a section can be cut. */
import type { OwnLine } from '../../src-common/data/section/trace';
import { lineOfLayer } from '../../src-common/graphics/section/lines';
import type { Layer } from '../../src-main/api/types';
import { app } from '../state/app.svelte';
import { withData } from '../state/shown.svelte';

/** A lone fault is one line, but was not meant for a section. */
function isFault({ name, dataset }: Layer): boolean {
  return (
    /^faults\b/i.test(name) || app.runs.some(({ inputs }) => inputs.faults?.dataset === dataset)
  );
}

/** Of an overlay of one line, a seismic line, or an image that was placed behind a section. */
export function lineIn(layer: Layer): OwnLine | undefined {
  const summary = app.summaryOf(layer);
  if (summary?.kind === 'picture') return layer.style.track;
  const single =
    summary?.kind === 'seismic' || (summary?.kind === 'overlay' && summary.shapes === 1);
  const stored = single && !isFault(layer) ? withData(layer) : undefined;
  return stored && lineOfLayer(stored);
}
