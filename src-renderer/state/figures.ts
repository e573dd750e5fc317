/** Exports of pages, views, charts and reports. Each ends as a job, which tells when it is done. */
import { mount, unmount } from 'svelte';
import type { Chart } from '../../src-common/data/chart';
import type { Layout } from '../../src-common/graphics/layout';
import type { FigureSubject, Run } from '../../src-main/api/types';
import ExportDialog, { type FigureOffer } from '../layout/ExportDialog.svelte';
import { editor } from '../layout/editor.svelte';
import { pageOf, visibleMapLayers } from '../layout/pages';
import { VIEW_NAMES, isTaken, takeSnapshot, titleOfView, uploaded } from '../layout/snapshots';
import { live } from '../runs/live.svelte';
import { call } from './api';
import { app } from './app.svelte';
import { chooseFile, offered } from './files.svelte';
import { messages } from './messages.svelte';
import { workspace } from './workspace.svelte';

/** In millimetres. Each fits across an A4 report. */
const SIZES = { chart: { width: 160, height: 100 }, view: { width: 180, height: 150 } };
const SECTION_SIZE = { width: 270, height: 170 };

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

function offer(figure: FigureOffer): void {
  const close = (): Promise<void> => unmount(dialog);
  const dialog = mount(ExportDialog, { target: document.body, props: { figure, close, save } });
}

/** Exports are drawn from what is stored, which a slider's preview would belie. */
function refusePreview(): boolean {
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
    size: SIZES.chart,
    async prepare({ title, size }) {
      return { type: 'snapshot', size, upload: await uploaded({ kind: 'chart', title, chart }) };
    },
  });
}

function exportPage(layout: Layout, name: string, title?: string): void {
  offer({
    name,
    title,
    prepare: async (choice) => ({
      type: 'layout',
      layout: title === undefined ? layout : { ...layout, title: choice.title },
    }),
  });
}

export function canExportFigure(): boolean {
  const { view } = workspace.stored;
  if (view === 'layout') return !!editor.layout;
  return view === 'map' ? visibleMapLayers().length > 0 : isTaken(view) && !!workspace.handle;
}

/** Exports what the open view shows. From the Map, that is a page of its layers. */
export function exportFigure(): void {
  const { view } = workspace.stored;
  if (refusePreview()) return;
  if (view === 'map') {
    const layout = pageOf(visibleMapLayers());
    return exportPage(layout, 'map', layout.title);
  }
  if (!isTaken(view)) return editor.layout && exportPage(editor.layout, editor.stored?.name ?? '');
  offer({
    name: VIEW_NAMES[view],
    title: titleOfView(),
    size: view === 'section' ? SECTION_SIZE : SIZES.view,
    async prepare({ title, size, dpi }) {
      const snapshot = await takeSnapshot(view, { size, dpi, ownPage: true });
      return { type: 'snapshot', size, upload: await uploaded({ ...snapshot, title }) };
    },
  });
}
