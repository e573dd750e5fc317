/** Takes what the Section, 3D or Globe view shows, whether or not that view is open. */
import { InputError } from '../../src-common/data/errors';
import type { PageSize, Snapshot } from '../../src-main/api/types';
import { type Print, outOfSight } from '../views/print';
import { app } from '../state/app.svelte';
import { loadDataset } from '../state/datasets';
import { shown } from '../state/shown.svelte';
import { workspace } from '../state/workspace.svelte';
import { NO_WEBGL } from '../views/canvas';
import type { ViewProps } from '../views/view';
import { mainLayer, visibleMapLayers } from './pages';

export const VIEW_NAMES = { section: 'section', scene: '3D view', globe: 'globe' };

export type TakenView = keyof typeof VIEW_NAMES;

export const isTaken = (view: string | undefined): view is TakenView => `${view}` in VIEW_NAMES;

interface Take {
  size: PageSize;
  dpi: number;
  /** `size` is that of a page with margins and a title, not of a panel. */
  ownPage?: boolean;
}

/** A view's CSS pixels to the inch on paper, which prints its labels at 7 points. */
const PIXELS_PER_INCH = 113;

/** A3 at 450 dpi. With its antialiasing, a picture of this size takes over 1 GB to draw. */
const MOST_PIXELS = 40e6;

/** The millimetres that a page keeps for each margin, a title and a row of legends. */
const ROOM = { margin: 6, title: 7, legends: 14 };

export function titleOfView(): string {
  const main = mainLayer(visibleMapLayers()) ?? workspace.layer;
  return main ? app.nameOf(main) : '';
}

async function takePicture(view: TakenView, { size, dpi, ownPage }: Take): Promise<Snapshot> {
  const Controller =
    view === 'scene'
      ? (await import('../scene/scene-controller')).SceneController
      : (await import('../globe/globe-controller')).GlobeController;
  const { margin, title, legends } = ROOM;
  const [aside, above] = ownPage ? [2 * margin, 2 * margin + title] : [0, 0];
  const pixels = [size.width - aside, Math.max(size.height - above - legends, legends)].map(
    (millimetres) => Math.round((millimetres / 25.4) * PIXELS_PER_INCH),
  );
  if (pixels[0] * pixels[1] * (dpi / PIXELS_PER_INCH) ** 2 > MOST_PIXELS) {
    throw new InputError(
      `A view is drawn in at most ${MOST_PIXELS / 1e6} million pixels; choose a lower resolution or a smaller size.`,
    );
  }
  const [width, height] = workspace.sizeOf(view);
  const print: Print = { ratio: dpi / PIXELS_PER_INCH, aspect: width / height };
  const props: ViewProps = {
    layers: shown.layers,
    selected: workspace.layer?.id,
    theme: 'light',
    camera: workspace.stored.cameras[view],
  };
  return outOfSight(pixels, async (stage, labels) => {
    const status = { busy: true, notices: [], legends: [] };
    let controller;
    try {
      controller = new Controller({ stage, labels, status, print }, () => props);
    } catch {
      throw new Error(NO_WEBGL);
    }
    try {
      const png = new Uint8Array(await (await controller.toPng()).arrayBuffer());
      if (controller.legends.length === 0) {
        throw new InputError(`The ${VIEW_NAMES[view]} shows nothing; switch on a layer first.`);
      }
      const caption = 'caption' in controller ? controller.caption : undefined;
      return {
        kind: 'picture',
        title: titleOfView(),
        png,
        dpi,
        caption,
        legends: controller.legends.map((legend) => ({ ...legend, unit: { symbol: legend.unit } })),
      };
    } finally {
      controller.dispose();
    }
  });
}

export function loadVisible(): Promise<unknown> {
  return Promise.all(app.layers.flatMap((each) => (each.visible ? loadDataset(each.dataset) : [])));
}

export async function takeSnapshot(view: TakenView, take: Take): Promise<Snapshot> {
  await loadVisible();
  if (view !== 'section') return takePicture(view, take);
  const { NO_SECTION, readSection } = await import('./section.svelte');
  const snapshot = await readSection((section) => section.snapshot());
  if (snapshot) return snapshot;
  throw new InputError(NO_SECTION);
}
