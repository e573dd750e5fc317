import type { Layout } from '../../src-common/data/page-layout';
import { offer, refusePreview, uploaded } from '../export/figures';
import { workspace } from '../state/workspace.svelte';
import { editor } from './editor.svelte';
import { mapPage, shortNames, visibleMapLayers } from './pages';
import { VIEW_NAMES, isTaken, takeSnapshot, titleOfView } from './snapshots';

/** In millimetres. A view fits across an A4 report, and a section along it. */
const VIEW_SIZE = { width: 180, height: 150 };
const SECTION_SIZE = { width: 270, height: 170 };

function exportPage(layout: Layout, name: string, title?: string): void {
  offer({
    name,
    title,
    prepare: async (choice) => ({
      type: 'layout',
      layout: title === undefined ? layout : { ...layout, title: choice.title },
      names: shortNames(),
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
    const layout = mapPage(visibleMapLayers());
    return exportPage(layout, 'map', layout.title);
  }
  if (!isTaken(view)) return editor.layout && exportPage(editor.layout, editor.stored?.name ?? '');
  offer({
    name: VIEW_NAMES[view],
    title: titleOfView(),
    size: view === 'section' ? SECTION_SIZE : VIEW_SIZE,
    async prepare({ title, size, dpi }) {
      const snapshot = await takeSnapshot(view, { size, dpi, ownPage: true });
      return { type: 'snapshot', size, upload: await uploaded({ ...snapshot, title }) };
    },
  });
}
