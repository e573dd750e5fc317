/** Where panels lie, as shares of the area under the title block. */
import type { Panel } from '../../src-common/data/page-layout';
import type { PageBox } from '../../src-main/api/types';

export type PanelShares = NonNullable<Panel['frame']>;

export const ARRANGEMENTS = {
  grid: 'In a grid',
  row: 'Side by side',
  column: 'One above another',
  left: 'First large, on the left',
  top: 'First large, on top',
};

export type Arrangement = keyof typeof ARRANGEMENTS;

/** A side of a frame, by the axis that crosses it and its end of that axis. */
export type Grip = { x?: 'start' | 'end'; y?: 'start' | 'end' };

const GAP = 0.03;
const LARGE = 0.62;
const SMALLEST = 0.1;

const WHOLE: PanelShares = { x: 0, y: 0, width: 1, height: 1 };

function cells(count: number, columns: number, within = WHOLE): PanelShares[] {
  const rows = Math.ceil(count / columns);
  const gap = Math.min(GAP, 0.2 / count);
  const [across, down] = [(within.width + gap) / columns, (within.height + gap) / rows];
  return Array.from({ length: count }, (_, i) => ({
    x: within.x + (i % columns) * across,
    y: within.y + Math.floor(i / columns) * down,
    width: across - gap,
    height: down - gap,
  }));
}

function framesFor(count: number, way: Arrangement): PanelShares[] {
  const [from, rest] = [LARGE + GAP, 1 - LARGE - GAP];
  if (way === 'left') {
    return [{ ...WHOLE, width: LARGE }, ...cells(count - 1, 1, { ...WHOLE, x: from, width: rest })];
  }
  if (way === 'top') {
    const below = { ...WHOLE, y: from, height: rest };
    return [{ ...WHOLE, height: LARGE }, ...cells(count - 1, count - 1, below)];
  }
  return cells(count, { grid: Math.ceil(Math.sqrt(count)), row: count, column: 1 }[way]);
}

/** To a ten-thousandth, which is 0.1 mm on A0. */
function tidy({ x, y, width, height }: PanelShares): PanelShares {
  const of = (share: number): number => Math.min(Math.max(Math.round(share * 1e4) / 1e4, 0), 1);
  return { x: of(x), y: of(y), width: of(width), height: of(height) };
}

/** A panel that is alone has no frame, and so fills the page. */
export function arranged(panels: Panel[], way: Arrangement): Panel[] {
  const frames = panels.length > 1 ? framesFor(panels.length, way).map(tidy) : [];
  return panels.map((panel, i) => ({ ...panel, frame: frames.at(i) }));
}

export function toShares(box: PageBox, area: PageBox): PanelShares {
  return tidy({
    x: (box.x - area.x) / area.width,
    y: (box.y - area.y) / area.height,
    width: box.width / area.width,
    height: box.height / area.height,
  });
}

export function toPageBox(frame: PanelShares, area: PageBox): PageBox {
  return {
    x: area.x + frame.x * area.width,
    y: area.y + frame.y * area.height,
    width: frame.width * area.width,
    height: frame.height * area.height,
  };
}

type Interval = [start: number, end: number];

/** What an edge snaps to, and from how far. */
export interface Snap {
  others: PanelShares[];
  reach: [x: number, y: number];
}

function shifted(
  [start, end]: Interval,
  by: number,
  side: Grip['x'],
  guides: number[],
  reach = 0,
): Interval {
  const edges = side ? [side === 'start' ? start : end] : [start, end];
  const pulls = edges.flatMap((edge) => guides.map((guide) => guide - edge - by));
  const pull = pulls.filter((each) => Math.abs(each) < reach).sort((a, b) => a * a - b * b)[0] ?? 0;
  const within = (least: number, most: number): number =>
    Math.max(Math.min(by + pull, most), least);
  if (side === 'start') return [start + within(-start, end - start - SMALLEST), end];
  if (side === 'end') return [start, end + within(SMALLEST - (end - start), 1 - end)];
  const shift = within(-start, 1 - end);
  return [start + shift, end + shift];
}

/** The frame after a drag of a grip, or without one of the whole. It stays inside the area. */
export function dragFrame(
  frame: PanelShares,
  [dx, dy]: number[],
  grip?: Grip,
  snap?: Snap,
): PanelShares {
  const along = (
    axis: 'x' | 'y',
    size: 'width' | 'height',
    by: number,
    reach?: number,
  ): Interval => {
    const spanOf = (of: PanelShares): Interval => [of[axis], of[axis] + of[size]];
    if (grip && !grip[axis]) return spanOf(frame);
    return shifted(spanOf(frame), by, grip?.[axis], snap?.others.flatMap(spanOf) ?? [], reach);
  };
  const [x, right] = along('x', 'width', dx, snap?.reach[0]);
  const [y, bottom] = along('y', 'height', dy, snap?.reach[1]);
  return tidy({ x, y, width: right - x, height: bottom - y });
}
