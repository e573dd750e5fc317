import { InputError } from '../../src-common/data/errors';
import { type Legend, legendHeight } from '../../src-common/graphics/legend';
import { type Box, MILLIMETRE, MUTED, type Mark, type Page, label } from './page/marks';
import { imageSize } from './page/raster';
import { paragraph } from './page/text';
import { COLOUR_BAR_HEIGHT, LEGEND_PIXEL, chartMarks, legendMarks, sectionMarks } from './plots';
import type { PageSize, Snapshot } from './types';

type Picture = Extract<Snapshot, { kind: 'picture' }>;

/** In points. */
const LEGEND = { narrowest: 95, usual: 140, widest: 230, gap: 18, line: 11 };
const MARGIN = 6 * MILLIMETRE;
const TITLE = { size: 12, bold: true };
const NOTE = { size: 7, colour: MUTED, align: 'centre' } as const;

const POINTS_PER_INCH = 72;

/** How many legends share a row. They are narrowed rather than take a third of the box. */
function legendsAcross(count: number, box: Box): number {
  const rowsAt = (width: number): number =>
    Math.ceil(count / Math.max(Math.floor(box.width / (width + LEGEND.gap)), 1));
  const roomy = rowsAt(LEGEND.usual) * COLOUR_BAR_HEIGHT < box.height / 3;
  return Math.ceil(count / rowsAt(roomy ? LEGEND.usual : LEGEND.narrowest)) || 1;
}

/**
 * A view over its caption and rows of its legends. `draw` gets the room that those leave, and tells
 * how far down it has used it.
 */
export function captioned(
  { caption = '', legends }: { caption?: string; legends: Legend[] },
  box: Box,
  draw: (room: Box) => { marks: Mark[]; bottom: number },
): Mark[] {
  const across = legendsAcross(legends.length, box);
  const rows = Array.from({ length: Math.ceil(legends.length / across) }, (_, row) =>
    legends.slice(row * across, (row + 1) * across),
  );
  const heights = rows.map(
    (row) => LEGEND_PIXEL * Math.max(...row.map(legendHeight)) + LEGEND.line / 2,
  );
  const gap = LEGEND.line * (caption ? 1.75 : 0.75);
  const below = heights.reduce((sum, height) => sum + height, gap);
  const { marks, bottom } = draw({ ...box, height: Math.max(box.height - below, box.height / 3) });
  const middle = box.x + box.width / 2;
  if (caption) marks.push(label(caption, middle, bottom + LEGEND.line, NOTE));
  const pitch = Math.min(box.width / across, LEGEND.widest + LEGEND.gap);
  let y = bottom + gap;
  rows.forEach((row, i) => {
    row.forEach((legend, column) => {
      const x = middle + (column - row.length / 2) * pitch + LEGEND.gap / 2;
      marks.push(...legendMarks(legend, { x, y, width: pitch - LEGEND.gap }));
    });
    y += heights[i];
  });
  return marks;
}

function pictureMarks({ png, dpi, caption, legends }: Picture, box: Box): Mark[] {
  const pixels = imageSize(png);
  if (!pixels) throw new InputError('The picture of the view is damaged; take it again.');
  const plain = legends.map((legend) => ({ ...legend, unit: legend.unit.symbol }));
  return captioned({ caption, legends: plain }, box, (room) => {
    const scale = Math.min(
      room.width / pixels.width,
      room.height / pixels.height,
      POINTS_PER_INCH / dpi,
    );
    const [width, height] = [scale * pixels.width, scale * pixels.height];
    const [x, y] = [room.x + (room.width - width) / 2, room.y + (room.height - height) / 2];
    return {
      marks: [{ type: 'image', image: png, box: { x, y, width, height } }],
      bottom: y + height,
    };
  });
}

/** A snapshot as one panel of a page. */
export function snapshotMarks(snapshot: Snapshot, box: Box): Mark[] {
  if (snapshot.kind === 'picture') return pictureMarks(snapshot, box);
  if (snapshot.kind === 'chart') return chartMarks(snapshot.chart, box);
  return sectionMarks(snapshot.section, box);
}

/** A snapshot on a page of its own, under its title. */
export function snapshotPage(snapshot: Snapshot, size: PageSize): Page {
  const [width, height] = [size.width * MILLIMETRE, size.height * MILLIMETRE];
  const area = { x: MARGIN, y: MARGIN, width: width - 2 * MARGIN };
  const heading = paragraph(snapshot.title, area, TITLE);
  const y = MARGIN + Math.min(heading.height + 4, height / 2);
  const figure = snapshotMarks(snapshot, { ...area, y, height: height - MARGIN - y });
  return { width, height, marks: [...heading.marks, ...figure] };
}
