/** The lines, points and bars of charts and sections, and the key that names them. */
import { type Box, type Pen, type Point, boxAt, boxRing, level } from './pen';

export type SeriesMark = 'line' | 'guide' | 'points' | 'rings' | 'bars';

export const DASHES = [5, 4];

/** More points than this are drawn small. */
const CROWDED = 250;

const KEY = { sample: 16, gap: 5, between: 14 };
export const KEY_ROW = 14;

/** The runs of a line between its blanks. */
export function unbroken(points: Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (Number.isNaN(point[0] + point[1])) runs.push([]);
    else runs[runs.length - 1].push(point);
  }
  return runs.filter((run) => run.length > 0);
}

/** The points that are not blank. Of many within half a pixel, one is enough. */
function distinct(points: Point[]): Point[] {
  const done = new Set<number>();
  return points.filter(([x, y]) => {
    const cell = Math.round(2 * y) * 1e5 + Math.round(2 * x);
    return !Number.isNaN(cell) && !done.has(cell) && done.add(cell);
  });
}

/** `base` is where bars stand. */
export function drawSeries(
  pen: Pen,
  mark: SeriesMark,
  points: Point[],
  colour = pen.ink.text,
  base = 0,
): void {
  if (mark === 'points' || mark === 'rings') {
    const radius = (points.length > CROWDED ? 1.5 : 2.4) * (mark === 'rings' ? 1.6 : 1);
    const paint = mark === 'points' ? { fill: colour } : { stroke: colour, width: 1.1 };
    return pen.ovals(distinct(points), [radius, radius], paint);
  }
  const runs = unbroken(points);
  if (mark === 'bars') {
    const step = Math.abs(points[1]?.[0] - points[0]?.[0]) || KEY.sample;
    const width = Math.max(step - 0.8, 0.8 * step);
    const bars = runs.flat().map(([x, y]) => boxRing(boxAt(x - width / 2, y, width, base - y)));
    return pen.paths(bars, { fill: colour });
  }
  const paint = mark === 'guide' ? { width: 1.3, dashes: DASHES } : { width: 1.7 };
  pen.paths(runs, { stroke: colour, ...paint });
  const alone = runs.filter((run) => run.length === 1).flat();
  if (alone.length > 0) drawSeries(pen, 'points', alone, colour);
}

/** A bar where a well met its target, or an open arrowhead where it stopped short. */
export function drawWellFoot(pen: Pen, [x, y]: Point, colour: string, stopped?: boolean): void {
  if (!stopped) return pen.line(level(x - 5, x + 5, y), colour, 2.5);
  const arrowhead: Point[] = [...level(x - 4.5, x + 4.5, y), [x, y + 8], [x - 4.5, y]];
  pen.paths([arrowhead], { fill: pen.ink.paper, stroke: colour, width: 1.5 });
}

export interface KeyItem {
  label: string;
  /** A number is a patch of that opacity. */
  mark: SeriesMark | 'reached' | 'stopped' | number;
  colour?: string;
}

type KeyRow = (KeyItem & { x: number })[];

/** The room that an item takes in a key, with a label of some length. */
export function keyLength(label: number): number {
  return KEY.sample + KEY.gap + label + KEY.between;
}

/** Items flow into as many rows as they need. Only to stay within `maxRows` are long names cut. */
export function arrangeKey(pen: Pen, items: KeyItem[], width: number, maxRows: number): KeyRow[] {
  const lead = KEY.sample + KEY.gap;
  for (let room = width - lead; ; room *= 0.85) {
    const rows: KeyRow[] = [];
    let x = Infinity;
    for (const item of items) {
      const label = pen.shorten(item.label, room);
      const length = lead + pen.measure(label);
      if (x + length > width) [x, rows[rows.length]] = [0, []];
      rows[rows.length - 1].push({ ...item, label, x });
      x += length + KEY.between;
    }
    if (rows.length <= maxRows || room < 4 * lead) return rows.slice(0, maxRows);
  }
}

function drawSample(pen: Pen, { mark, colour = pen.ink.text }: KeyItem, [x, y]: Point): void {
  const middle = x + KEY.sample / 2;
  if (mark === 'bars' || typeof mark === 'number') {
    const patch = boxAt(x + 1, y - 5, KEY.sample - 2, 10);
    pen.faded(mark === 'bars' ? 1 : mark, () => pen.rectangle(patch, { fill: colour }));
  } else if (mark === 'reached') drawWellFoot(pen, [middle, y], colour);
  else if (mark === 'stopped') drawWellFoot(pen, [middle, y - 4], colour, true);
  else if (mark === 'points' || mark === 'rings') drawSeries(pen, mark, [[middle, y]], colour);
  else drawSeries(pen, mark, level(x, x + KEY.sample, y), colour);
}

export function drawKey(pen: Pen, rows: KeyRow[], { left, top }: Pick<Box, 'left' | 'top'>): void {
  rows.forEach((row, i) => {
    const y = top + (i + 0.5) * KEY_ROW;
    for (const item of row) {
      drawSample(pen, item, [left + item.x, y]);
      pen.text(item.label, [left + item.x + KEY.sample + KEY.gap, y], { align: 'left' });
    }
  });
}
