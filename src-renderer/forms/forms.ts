import type { ToolDescription } from '../../src-common/data/parameter';
import type { ApiError, Job, Run } from '../../src-main/api/types';
import { app } from '../state/app.svelte';
import { messages } from '../state/messages.svelte';
import { workspace } from '../state/workspace.svelte';
import { ToolForm } from './form.svelte';
import { call } from '../state/api';

/** Each tool's form keeps what was entered for as long as the project is open. */
const forms = new Map<string, ToolForm>();

export function formFor(tool: ToolDescription): ToolForm {
  const form = forms.get(tool.name) ?? new ToolForm(tool);
  forms.set(tool.name, form);
  return form;
}

export function forgetForms(): void {
  forms.clear();
}

function reveal({ tool }: ToolForm): void {
  workspace.set({ tool: tool.name, rightTab: 'tools', rightOpen: true });
}

export function openTool(tool: ToolDescription): void {
  const form = formFor(tool);
  form.unload();
  form.preselect(workspace.layer);
  reveal(form);
}

/** Starts a project for one job, with its form open. */
export async function startWith(tool: ToolDescription, name: string): Promise<void> {
  workspace.upcoming = { tool: tool.name };
  await call('project/new', { name }).catch((error: unknown) => {
    workspace.upcoming = undefined;
    throw error;
  });
}

function openRunInForm(run: Run, replacing: boolean): void {
  const tool = app.toolOf(run);
  if (!tool) return;
  const form = formFor(tool);
  form.load(run, replacing);
  reveal(form);
}

/** Opens a run's form, to change its step. */
export function editRun(run: Run): void {
  openRunInForm(run, true);
}

/** Opens a run's form, to make another step beside it. */
export function branchRun(run: Run): void {
  openRunInForm(run, false);
}

/** Goes back to the form that started a job, with its error. If no form did, a message tells it. */
export async function showFailure({ id, title }: Job, error: ApiError): Promise<void> {
  for (const form of forms.values()) {
    if ((await form.job) !== id) continue;
    form.showError(error);
    return reveal(form);
  }
  messages.show('error', `${title} failed.`, [error.message]);
}
