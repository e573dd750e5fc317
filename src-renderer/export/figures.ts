/** Exports of pages, views, charts and reports. Each ends as a job, which tells when it is done. */
import { mount, unmount } from 'svelte';
import type { Chart } from '../../src-common/data/chart';
import { pack } from '../../src-common/data/packing';
import type { FigureSubject, Run, Snapshot } from '../../src-main/api/types';
import { call, upload } from '../state/api';
import { app } from '../state/app.svelte';
import { chooseFile, offered } from '../state/files.svelte';
import { live } from '../state/live.svelte';
import { messages } from '../state/messages.svelte';
import ExportDialog, { type FigureOffer } from './ExportDialog.svelte';

/** In millimetres, to fit across an A4 report. */
const CHART_SIZE = { width: 160, height: 100 };

/** Hands a snapshot to the backend, and returns the path by which calls name it. */
export function uploaded(snapshot: Snapshot): Promise<string> {
  return upload(new File([pack(snapshot)], 'snapshot'), crypto.randomUUID());
}

function save(name: string, format: string, subject: FigureSubject, dpi?: number): Promise<void> {
  return chooseFile({
    mode: 'save',
    title: `Export ${name}`,
    verb: 'Export',
    filters: [{ name: format.toUpperCase(), extensions: [format] }],
    ...offered(name, format),
    use: (path, overwrite) => call('figure/export', { subject, path, overwrite, dpi }),
  });
}

export function offer(figure: FigureOffer): void {
  const close = (): Promise<void> => unmount(dialog);
  const dialog = mount(ExportDialog, { target: document.body, props: { figure, close, save } });
}

/** Exports are drawn from what is stored, which a slider's preview would belie. */
export function refusePreview(): boolean {
  if (live.result) messages.show('warning', 'A preview is showing; keep or reset it, then export.');
  return !!live.result;
}

export async function exportReport(run: Run): Promise<void> {
  if (refusePreview()) return;
  await save(`${app.titleOf(run)}, run ${run.id}`, 'pdf', { type: 'report', run: run.id });
}

export function exportChart(chart: Chart): void {
  offer({
    name: 'chart',
    title: chart.title,
    size: CHART_SIZE,
    async prepare({ title, size }) {
      return { type: 'snapshot', size, upload: await uploaded({ kind: 'chart', title, chart }) };
    },
  });
}
