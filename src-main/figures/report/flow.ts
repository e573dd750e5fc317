/** Sets blocks one under another on A4 pages. */
import { PAPERS } from '../../../src-common/data/page-layout';
import { MILLIMETRE, MUTED, type Mark, type Page, label, line } from '../page/marks';
import type { Polyline } from '../../../src-common/graphics/runs';
import { shorten } from '../page/text';

const [PAGE_WIDTH, PAGE_HEIGHT] = PAPERS.A4.map((side) => side * MILLIMETRE);
const MARGIN = { side: 20 * MILLIMETRE, top: 24 * MILLIMETRE, bottom: 22 * MILLIMETRE };

/** The room for blocks, in points. */
export const WIDTH = PAGE_WIDTH - 2 * MARGIN.side;
export const HEIGHT = PAGE_HEIGHT - MARGIN.top - MARGIN.bottom;

export const RULE = { stroke: '#c9cdd4', width: 0.4 };

/** Something that is never split, drawn from its own top left corner. */
export interface Block {
  height: number;
  marks: Mark[];
  /** Room above it, but not at the top of a page. */
  gap?: number;
  /** It stays on the page of the block after it. */
  keep?: boolean;
  /** Set above it if it starts a page: the head of its table. */
  head?: Block[];
}

export function moved(marks: Mark[], dx: number, dy: number): Mark[] {
  const run = (pairs: Polyline): Polyline =>
    Float64Array.from(pairs).map((at, i) => at + (i % 2 ? dy : dx));
  return marks.map((mark): Mark => {
    switch (mark.type) {
      case 'text':
        return { ...mark, x: mark.x + dx, y: mark.y + dy };
      case 'image':
        return { ...mark, box: { ...mark.box, x: mark.box.x + dx, y: mark.box.y + dy } };
      case 'dots':
        return { ...mark, centres: run(mark.centres) };
      case 'path':
        return { ...mark, runs: mark.runs.map(run) };
      case 'group':
        return { ...mark, clip: mark.clip?.map(run), marks: moved(mark.marks, dx, dy) };
    }
  });
}

/** The height of a block with those that it is kept with. */
function keptHeight(blocks: Block[], first: number): number {
  let height = blocks[first].height;
  for (let i = first; blocks[i].keep && i + 1 < blocks.length; i++)
    height += (blocks[i + 1].gap ?? 0) + blocks[i + 1].height;
  return height;
}

function paginate(blocks: Block[]): Mark[][] {
  const pages: Mark[][][] = [[]];
  let y = 0;
  const place = ({ marks, height }: Block): void => {
    pages[pages.length - 1].push(moved(marks, MARGIN.side, MARGIN.top + y));
    y += height;
  };
  blocks.forEach((block, i) => {
    const kept = blocks[i - 1]?.keep ? block.height : keptHeight(blocks, i);
    if (y > 0) y += block.gap ?? 0;
    if (y > 0 && y + (kept > HEIGHT ? block.height : kept) > HEIGHT) {
      pages.push([]);
      y = 0;
      block.head?.forEach(place);
    }
    place(block);
  });
  return pages.map((page) => page.flat());
}

/** What every page says of the document. The first page has no head. */
export interface Running {
  head: [left: string, right: string];
  foot: string;
}

export function pagesOf(blocks: Block[], { head, foot }: Running): Page[] {
  const [left, right] = [MARGIN.side, MARGIN.side + WIDTH];
  const style = { size: 7.5, colour: MUTED };
  const strip = (texts: string[], y: number, rule: number): Mark[] => [
    label(shorten(texts[0], 0.5 * WIDTH, style), left, y, style),
    label(shorten(texts[1], 0.47 * WIDTH, style), right, y, { ...style, align: 'right' }),
    line([left, y + rule, right, y + rule], RULE),
  ];
  return paginate(blocks).map((marks, i, all) => ({
    width: PAGE_WIDTH,
    height: PAGE_HEIGHT,
    marks: [
      ...(i ? strip(head, MARGIN.top - 24, 5) : []),
      ...marks,
      ...strip([foot, `Page ${i + 1} of ${all.length}`], PAGE_HEIGHT - MARGIN.bottom + 26, -11),
    ],
  }));
}
