/** What the file process does for figures. It is loaded on first use, with the fonts and the atlas. */
import { readFile } from 'node:fs/promises';
import type { Dataset } from '../../src-common/data/dataset';
import { unpack } from '../../src-common/data/packing';
import type { Emit } from '../../src-compute/process/messages';
import type { LayoutPreview, PageSize, Snapshot } from '../figures/types';
import type { ProjectState } from '../project/types';
import { drawGathered } from '../figures/gathered';
import { type Box, MILLIMETRE, type Page } from '../figures/page/marks';
import { renderOutlinedSvg } from '../figures/page/svg';
import { fontWarnings } from '../figures/page/text';
import { reportPages } from '../figures/report/report';
import { snapshotPage } from '../figures/snapshot';
import { type FigureFormat, type WriteOptions, encodePages } from '../figures/write';
import type { GatheredLayout } from '../project/layouts';

/** Enough for the page at its actual size on most screens. */
const PREVIEW_DPI = 130;

export type GatheredFigure =
  | ({ type: 'layout' } & GatheredLayout)
  | { type: 'snapshot'; upload: string; size: PageSize }
  | { type: 'report'; state: ProjectState; run: number; datasets: Record<number, Uint8Array> };

export interface FigureRequest {
  figure: GatheredFigure;
  format: FigureFormat;
  dpi?: number;
}

function inMillimetres({ x, y, width, height }: Box): Box {
  const of = (points: number): number => points / MILLIMETRE;
  return { x: of(x), y: of(y), width: of(width), height: of(height) };
}

export async function previewLayout(gathered: GatheredLayout): Promise<LayoutPreview> {
  const { page, area, panels, ...facts } = await drawGathered(gathered, { dpi: PREVIEW_DPI });
  return {
    ...facts,
    svg: renderOutlinedSvg(page),
    page: inMillimetres({ x: 0, y: 0, ...page }),
    area: inMillimetres(area),
    panels: panels.map(({ box, map }) => ({ box: inMillimetres(box), map })),
  };
}

type Drawn = WriteOptions & { pages: Page[]; warnings?: string[] };

async function draw({ figure, dpi }: FigureRequest): Promise<Drawn> {
  if (figure.type === 'layout') {
    const { page, warnings } = await drawGathered(figure, { dpi });
    return { pages: [page], warnings, title: figure.layout.title, author: figure.layout.author };
  }
  if (figure.type === 'snapshot') {
    const snapshot = unpack(await readFile(figure.upload)) as Snapshot;
    return { pages: [snapshotPage(snapshot, figure.size)], title: snapshot.title };
  }
  const { state, run, datasets } = figure;
  const pages = await reportPages(state, run, (id) => unpack(datasets[id]) as Dataset);
  return { pages, title: `${state.name}: run ${run}` };
}

/** The file's bytes. The parent writes them, since Cancel could end this process in mid-write. */
export async function encodeFigure(
  request: FigureRequest,
  emit: Emit,
): Promise<{ bytes: Uint8Array; notes: string[] }> {
  const { format, dpi } = request;
  const step = (fraction: number, message: string): Promise<void> =>
    emit({ type: 'progress', progress: { fraction, message } });
  await step(0.1, 'Drawing');
  const { pages, warnings, ...info } = await draw(request);
  await step(0.5, `Making the ${format.toUpperCase()}`);
  const notes = warnings ?? fontWarnings(pages.flatMap(({ marks }) => marks));
  return { bytes: await encodePages(pages, format, { ...info, dpi }), notes };
}
