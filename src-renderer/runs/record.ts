import { CROWDED_STATIONS } from '../../src-common/graphics/look';
import { membersOf } from '../../src-common/data/members';
import type { Verdict } from '../../src-common/data/run';
import { appliedSettings, settingText } from '../../src-common/data/run-facts';
import type { InputReference, Job, Layer, Run } from '../../src-main/api/types';
import { layersOfRun } from '../state/tree';
import { app, isActive } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';

export function inputName(input: InputReference): string {
  const layer = app.layerById(input.layer);
  const name = layer ? app.nameOf(layer) : app.summaryOf(input)?.name;
  return [name, input.column].filter(Boolean).join(', ');
}

/** A run's inputs and parameters, in the order of its tool's form. */
export function settingFacts(run: Run): [string, string][] {
  const settings = appliedSettings(app.toolOf(run), run);
  return (app.toolOf(run)?.parameters ?? []).flatMap((parameter): [string, string][] => {
    const inputs = membersOf(run.inputs, parameter.key);
    if (inputs.length > 1)
      return [[parameter.label, `${inputName(inputs[0])} and ${inputs.length - 1} more`]];
    if (inputs.length > 0) return [[parameter.label, inputName(inputs[0])]];
    const setting = settings.find((each) => each.parameter.key === parameter.key);
    if (!setting) return [];
    const text = settingText(parameter, setting.value);
    return [[parameter.label, setting.source === 'chosen' ? `${text} (chosen)` : text]];
  });
}

/** The visible surveys that lie over a run's grid and are dense enough to hide it. */
export function stationsCovering(run: Run): Layer[] {
  const [main] = layersOfRun(run, app.layers);
  if (app.summaryOf(main)?.kind !== 'grid' || !main.visible) return [];
  return app.layers.slice(0, app.layers.indexOf(main)).filter((layer) => {
    const summary = app.summaryOf(layer);
    return (
      layer.visible &&
      summary?.kind === 'table' &&
      summary.region &&
      summary.rows > CROWDED_STATIONS
    );
  });
}

/** A result and its uncertainty, by their outputs, as buttons name them. */
export function uncertaintyMaps(run: Run): Record<string, { label: string; title: string }> {
  const outputs = app.toolOf(run)?.outputs ?? [];
  const spread = outputs.find(({ key, uncertaintyOf }) => uncertaintyOf && key in run.outputs);
  const result = outputs.find(({ key }) => key === spread?.uncertaintyOf);
  if (!spread || !result) return {};
  return {
    [result.key]: { label: result.label, title: result.label },
    [spread.key]: { label: 'Uncertainty', title: spread.label },
  };
}

/** The layer of a run that was edited by hand after it. */
export function editedLayerOf({ layers }: Run): Layer | undefined {
  return app.layers.find(({ id, source }) => !source && Object.values(layers).includes(id));
}

export function activeJobOf(run: Run): Job | undefined {
  return app.jobs.find((job) => job.run === run.id && isActive(job));
}

/** Selects a run's main result, and shows the run in the Result tab. */
export function openRun(run: Run): void {
  const [main] = layersOfRun(run, app.layers);
  if (main) workspace.reveal(main);
  workspace.showRun(run.id);
}

export function statusOf({ status, report }: Run): Run['status'] | Verdict['grade'] | 'warned' {
  if (status !== 'done') return status;
  return report?.verdict?.grade ?? (report?.warnings.length ? 'warned' : status);
}
