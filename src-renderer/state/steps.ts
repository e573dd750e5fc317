/** The project's steps. A step is all the runs that have filled the same layers. */
import type { Run } from '../../src-main/api/types';
import { call } from './api';
import { app } from './app.svelte';

/** Whether a run holds its step's result. */
export function isCurrent({ status, replacedBy }: Run): boolean {
  return status === 'done' && replacedBy === undefined;
}

export function currentRunOf(step: number | undefined): Run | undefined {
  return app.runs.find((run) => run.step === step && isCurrent(run));
}

/** The finished run that this one took the place of. */
export function earlierOf({ id, step }: Run): Run | undefined {
  return app.runs.findLast((run) => run.step === step && run.id < id && run.status === 'done');
}

export function countOutOfDate(): number {
  return app.runs.filter(({ outOfDate }) => outOfDate).length;
}

/** Repeats all that is out of date, or only a step and what it depends on. */
export function update(run?: Run): Promise<unknown> {
  return call('project/update', { run: run?.id });
}
