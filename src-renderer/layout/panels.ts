/** Adding, removing and placing the panels of the open layout. */
import type { Panel } from '../../src-common/data/page-layout';
import type { PageSize } from '../../src-main/api/types';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { editor } from './editor.svelte';
import { type Arrangement, type PanelShares, arranged, toPageBox, toShares } from './frames';
import { mainLayer, mapLayers } from './pages';
import type { DrawnPage } from './preview.svelte';
import { type TakenView, VIEW_NAMES, isTaken, takeSnapshot } from './snapshots';
import { livePanel } from './views';
import { uploaded } from '../export/figures';

/** Pictures are kept in the project, so their pixels are limited on a large page. */
const PICTURE = { dpi: 300, longestSide: 4096 };

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const nameOfView = (view: TakenView): string => capital(VIEW_NAMES[view]);

export function nameOfPanel(panel: Panel): string {
  if (panel.title?.trim()) return panel.title;
  if (panel.type === 'snapshot') return isTaken(panel.view) ? nameOfView(panel.view) : 'Picture';
  if (panel.type === 'section' || panel.type === 'scene') return nameOfView(panel.type);
  if (panel.type === 'chart') {
    const run = app.runs.find(({ id }) => id === panel.run);
    return run?.report?.charts.at(panel.chart)?.title ?? 'Chart of a removed run';
  }
  const main = mainLayer(mapLayers().filter(({ id }) => panel.layers.includes(id)));
  return main ? `Map of ${app.nameOf(main)}` : 'Empty map';
}

const panelsNow = (): Panel[] => editor.layout?.panels ?? [];

/** The user's choice comes first: the drawn page may not have caught up with it. */
function pageOrientation(drawn: DrawnPage): DrawnPage['orientation'] {
  return editor.layout?.orientation ?? drawn.orientation;
}

/** Each panel's frame, whether it was placed by hand or by the page. */
export function framesOn({ panels, area }: DrawnPage): (PanelShares | undefined)[] {
  return panelsNow().map(({ frame }, i) => frame ?? (panels[i] && toShares(panels[i].box, area)));
}

/** Shows a panel in a new frame. The others, and the page's orientation, stay as they are. */
export function tryFrame(drawn: DrawnPage, index: number, frame: PanelShares): void {
  const frames = framesOn(drawn).with(index, frame);
  const panels = panelsNow().map((panel, i) => ({ ...panel, frame: frames[i] }));
  editor.try({ panels, orientation: pageOrientation(drawn) });
}

export function arrange(drawn: DrawnPage, way: Arrangement): void {
  const orientation = pageOrientation(drawn);
  editor.change('Arrange panels', { panels: arranged(panelsNow(), way), orientation });
}

/** Maps share the page equally; charts and views go beside or under the first panel. */
function withPanel(drawn: DrawnPage, added: Panel): Panel[] {
  const panels = [...panelsNow(), added];
  const upright = pageOrientation(drawn) === 'portrait';
  if (panels.length > 3) return arranged(panels, 'grid');
  if (panels.length === 2 && added.type !== 'chart') {
    return arranged(panels, upright ? 'column' : 'row');
  }
  return arranged(panels, upright ? 'top' : 'left');
}

export function addPanel(drawn: DrawnPage, panel: Panel): void {
  const panels = withPanel(drawn, panel);
  // Frames suit one way up; a first panel is still free to turn the page.
  editor.change('Add panel', {
    panels,
    ...(panels.length > 1 && { orientation: pageOrientation(drawn) }),
  });
}

export function removePanel(index: number): void {
  const panels = panelsNow().toSpliced(index, 1);
  editor.change('Remove panel', { panels: panels.length > 1 ? panels : arranged(panels, 'grid') });
}

/** The globe is kept as a picture of this size. Sections and 3D views follow their data. */
async function panelOfView(view: TakenView, size: PageSize): Promise<Panel> {
  if (view !== 'globe') return livePanel(view);
  const inches = Math.max(size.width, size.height) / 25.4;
  const dpi = Math.min(PICTURE.dpi, PICTURE.longestSide / inches);
  const upload = await uploaded(await takeSnapshot(view, { size, dpi }));
  return { type: 'snapshot', view, ...(await call('figure/keep', { upload })) };
}

export async function addView(drawn: DrawnPage, view: TakenView): Promise<void> {
  const { key } = editor;
  const frame = withPanel(drawn, { type: 'snapshot', snapshot: 0 }).at(-1)?.frame;
  const panel = await panelOfView(view, frame ? toPageBox(frame, drawn.area) : drawn.area);
  if (editor.key === key) addPanel(drawn, panel);
}

export async function takeAgain(drawn: DrawnPage, index: number, view: TakenView): Promise<void> {
  const old = panelsNow()[index];
  const panel = await panelOfView(view, drawn.panels.at(index)?.box ?? drawn.area);
  if (panelsNow()[index] !== old) return;
  const { title, frame } = old;
  const legends = 'legends' in old && view !== 'section' ? old.legends : undefined;
  editor.change('Take view again', {
    panels: panelsNow().with(index, { ...panel, title, frame, legends } as Panel),
  });
}
