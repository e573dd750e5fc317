/** Which profiles a polygon model is compared with. */
import { BASIN_TOOL } from '../../src-common/data/basin';
import { isFieldProfile } from '../../src-common/data/section/kinds';
import { observedColumn } from '../../src-common/data/section/profile';
import type { ObservedColumn } from '../../src-compute/forward/polygons/plot';
import type { Layer, Run } from '../../src-main/api/types';
import { app } from '../state/app.svelte';
import { datasetOf } from '../state/datasets';

type Field = 'gravity' | 'magnetic';

export type ObservedLayer = ObservedColumn & { layer: Layer };

/** The run that made a layer, if it has a fit to show. */
export function runOf(layer: Layer | undefined): Run | undefined {
  const run = app.runs.find(({ id }) => id === layer?.source?.run);
  const fitted = run && ('predicted' in run.outputs || 'magneticPredicted' in run.outputs);
  return fitted || run?.tool === BASIN_TOOL ? run : undefined;
}

/** The profiles of a field that no fit made. */
export function profilesOf(field: Field): Layer[] {
  return app.layers.filter((layer) => !runOf(layer) && isFieldProfile(app.summaryOf(layer), field));
}

function columnIn(layer: Layer | undefined, field: Field): ObservedLayer | undefined {
  const table = layer && datasetOf(layer);
  if (!layer || table?.kind !== 'table') return undefined;
  const column = observedColumn(table, field, layer.style.column);
  return column && { layer, table, column };
}

/** The one that the model names, or that its run fitted, or else the likeliest in the project. */
function chooseProfile(field: Field, focus?: Layer, run?: Run): Layer | undefined {
  const { profile, magneticProfile = profile } = focus?.style ?? {};
  const [named, output] =
    field === 'gravity' ? [profile, 'observed'] : [magneticProfile, 'magneticObserved'];
  if (named === null) return undefined;
  const own = profilesOf(field);
  const likely = [
    app.layers.find(({ id }) => id === named),
    app.layers.find(({ source }) => source && source.run === run?.id && source.output === output),
    focus,
    ...own.filter(({ visible }) => visible),
    ...own,
    ...app.layers,
  ];
  return likely.find((layer) => isFieldProfile(app.summaryOf(layer), field));
}

export class Observed {
  /** `subject` gives nothing while the section is not along a profile. */
  constructor(private readonly subject: () => { focus?: Layer; run?: Run } | undefined) {}

  readonly gravityLayer = $derived.by(() => this.#choose('gravity'));
  readonly magneticLayer = $derived.by(() => this.#choose('magnetic'));
  readonly gravity = $derived(columnIn(this.gravityLayer, 'gravity'));
  readonly magnetic = $derived(columnIn(this.magneticLayer, 'magnetic'));

  #choose(field: Field): Layer | undefined {
    const subject = this.subject();
    return subject && chooseProfile(field, subject.focus, subject.run);
  }
}
