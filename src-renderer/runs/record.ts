import { CROWDED_STATIONS } from '../../src-common/graphics/look';
import { membersOf } from '../../src-common/data/members';
import type { Verdict } from '../../src-common/data/run';
import { appliedSettings, settingText } from '../../src-common/data/run-facts';
import type { InputReference, Job, Layer, Run, RunRequest } from '../../src-main/api/types';
import { layersOfRun } from '../state/tree';
import { app, isActive } from '../state/app.svelte';
import { newerInputs } from '../state/lineage';

export function inputName(input: InputReference): string {
  const name = (app.layers.find(({ dataset }) => dataset === input.dataset) ?? app.summaryOf(input))
    ?.name;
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

export function activeJobOf(run: Run): Job | undefined {
  return app.jobs.find((job) => job.run === run.id && isActive(job));
}

/** The inputs of a finished run that have changed since, as they are now. */
export function changedInputs(run: Run): RunRequest['inputs'] {
  return app.project && run.status === 'done' ? newerInputs(run, app.project) : {};
}

export function statusOf({ status, report }: Run): Run['status'] | Verdict['grade'] | 'warned' {
  if (status !== 'done') return status;
  return report?.verdict?.grade ?? (report?.warnings.length ? 'warned' : status);
}
