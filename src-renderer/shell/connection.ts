import { type DatasetSummary, coversMap } from '../../src-common/data/dataset';
import { counted } from '../../src-common/data/format';
import type { AppEvent, AppState, Job } from '../../src-main/api/types';
import { forgetForms, showFailure } from '../forms/forms';
import { live } from '../state/live.svelte';
import { isOnProfile } from '../../src-common/data/section/kinds';
import { call, listen } from '../state/api';
import { app, isActive } from '../state/app.svelte';
import { keepDatasetsOf } from '../state/datasets';
import { fileNameOf } from '../state/files.svelte';
import { messages } from '../state/messages.svelte';
import { share } from '../state/share';
import { countOutOfDate } from '../state/steps';
import { workspace } from '../state/workspace.svelte';

const RETRY_DELAY = 2000;

/** The jobs whose end the user has been shown, and the runs whose start. */
const [endedJobs, startedRuns] = [new Set<number>(), new Set<number>()];

/** The map ends at this latitude. */
const MAP_END = 85;

function reachesPole(summary: DatasetSummary | undefined): boolean {
  if (summary?.crs?.kind !== 'geographic' || !summary.region || !coversMap(summary)) return false;
  return Math.max(-summary.region.south, summary.region.north) > MAP_END;
}

/** Selects what a job made, in a view that can show it. */
function showResult(job: Job): void {
  const layer = app.layerById(job.layers?.[0]);
  const summary = app.summaryOf(layer);
  const charted = app.runById(job.run)?.report?.charts.length;
  // A large batch of imports stays folded.
  if (layer) workspace[job.kind === 'import' ? 'select' : 'reveal'](layer);
  if (job.run === undefined)
    messages.show(
      job.notes?.length ? 'info' : 'success',
      `Imported ${layer?.name ?? 'the file'}.`,
      job.notes,
    );
  else workspace.showRun(job.run);
  const ran = job.run !== undefined;
  if (workspace.stored.view === 'steps') return;
  const tool = app.catalogue.tools.find(({ name }) => name === app.runById(job.run)?.tool);
  if (workspace.stored.view === 'table' && tool?.group === 'tables') return;
  // An import leaves the user with the map or the table that can show it.
  const stays = summary?.region ?? (summary?.kind === 'table' && workspace.stored.view === 'table');
  if (isOnProfile(summary) && (ran || !stays)) workspace.show('section');
  else if (reachesPole(summary)) workspace.show('globe');
  else if (summary?.region) {
    if (!workspace.handle || (ran && workspace.stored.view === 'section')) workspace.show('map');
  } else if (charted) workspace.show('run');
  else if (summary?.kind === 'table') workspace.show('table');
}

/** An update leaves the user where they were, looking at the new result of the same step. */
function showUpdate(job: Job): void {
  const later = workspace.run?.replacedBy;
  if (later !== undefined) workspace.set({ run: later });
  if (job.status !== 'done') return;
  const left = countOutOfDate();
  const text =
    left > 0 ? `Updated; ${counted(left, 'step')} still out of date.` : 'Everything is up to date.';
  messages.show(job.notes?.length ? 'warning' : 'success', text, job.notes);
}

function follow(job: Job): void {
  if (isActive(job)) {
    if (job.kind === 'update' || job.run === undefined || startedRuns.has(job.run)) return;
    startedRuns.add(job.run);
    workspace.showRun(job.run);
    return;
  }
  if (endedJobs.has(job.id)) return;
  endedJobs.add(job.id);
  if (job.kind === 'update') showUpdate(job);
  else if (job.status === 'done' && job.file) {
    const tone = job.notes?.length ? 'warning' : 'success';
    messages.show(tone, `Exported ${fileNameOf(job.file)}.`, job.notes);
  } else if (job.status === 'done') showResult(job);
  if (job.status === 'failed' && job.error) void showFailure(job, job.error);
}

function receiveState(state: AppState): void {
  const { project } = state;
  if (project?.opening !== app.project?.opening) {
    keepDatasetsOf(undefined);
    forgetForms();
    live.reset();
    messages.clear();
    workspace.restore(project?.view);
    endedJobs.clear();
    startedRuns.clear();
    // After a reload, earlier jobs are history.
    if (!app.state) for (const job of state.jobs) if (!isActive(job)) endedJobs.add(job.id);
  }
  app.state = share(app.state, state);
  keepDatasetsOf(project);
}

function receive(event: AppEvent): void {
  app.lost = false;
  if (event.type === 'state') receiveState(event.state);
  else if (app.state) {
    const jobs = [...app.jobs.filter(({ id }) => id !== event.job.id), event.job];
    app.state = { ...app.state, jobs: jobs.sort((a, b) => a.id - b.id) };
  }
  app.jobs.forEach(follow);
}

/** Follows the backend for as long as the window lives. */
export async function connect(): Promise<void> {
  for (;;) {
    try {
      app.catalogue = await call('catalogue', {});
      await listen(receive);
    } catch (error) {
      console.warn(error);
    }
    app.lost = true;
    await new Promise((resolve) => setTimeout(resolve, RETRY_DELAY));
  }
}
