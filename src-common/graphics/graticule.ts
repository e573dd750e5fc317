/** Meridians and parallels, or eastings and northings, under any projection; and the scale bar. */
import type { Crs } from '../data/crs';
import type { Region } from '../data/lattice';
import type { Transform } from '../data/projection';
import { type PlacedTick, labelBox } from './axes';
import { type Axis, axisTicks } from './coordinates';
import { Crowd } from './crowd';
import { type Box, type Pen, type Point, boxAt, grown, toPoints } from './pen';
import { densify, mapRun } from './runs';
import { type Tick, formatToStep, roundDown } from './ticks';

export interface GridLine extends Tick {
  /** x, y pairs, from the south or the west. */
  run: number[];
}

export interface Net {
  crs: Crs;
  region: Region;
  project: Transform;
  /** Lines get a vertex this often, so that the projection can bend them. Straight without it. */
  step?: number;
}

/** The line on which one coordinate has a value. */
export function traceLine({ region, project, step }: Net, axis: Axis, value: number): number[] {
  const { west, east, south, north } = region;
  const ends = axis === 'x' ? [value, south, value, north] : [west, value, east, value];
  return mapRun(step ? densify(ends, step) : ends, project);
}

/** The lines at round values about `spacing` apart, with the title and unit of their labels. */
export function gridLines(
  net: Net,
  axis: Axis,
  spacing: number,
): { title: string; unit: string; lines: GridLine[] } {
  const { west, east, south, north } = net.region;
  const range = axis === 'x' ? ([west, east] as const) : ([south, north] as const);
  const { ticks, ...words } = axisTicks(net.crs, axis, range, spacing);
  const lines = ticks.map((tick) => ({ ...tick, run: traceLine(net, axis, tick.value) }));
  return { ...words, lines };
}

/** The ticks that continue a line beyond its first and its last point. */
export function endTicks({ run, label }: Omit<GridLine, 'value'>): PlacedTick[] {
  return [0, run.length - 2].map((end) => {
    const before = end ? end - 2 : 2;
    const [dx, dy] = [run[end] - run[before], run[end + 1] - run[before + 1]];
    const length = Math.hypot(dx, dy);
    return { at: [run[end], run[end + 1]], out: [dx / length, dy / length], label };
  });
}

/** Fine lines that show on any colour. */
export function drawGridLines(pen: Pen, runs: ArrayLike<number>[]): void {
  const lines = runs.map(toPoints);
  pen.faded(0.18, () => pen.paths(lines, { stroke: pen.ink.paper, width: 1.6 * pen.hairline }));
  pen.faded(0.4, () => pen.paths(lines, { stroke: pen.ink.text, width: 0.5 * pen.hairline }));
}

export interface InnerLabels {
  /** Where a longitude and latitude are drawn; undefined where they cannot be read. */
  place(x: number, y: number): Point | undefined;
  size?: number;
  crowd?: Crowd;
  allowed?(box: Box): boolean;
}

/** Between the two lines on either side of `near`, or the last two that way. */
function midway(ticks: Tick[], near: number): number {
  const middles = ticks.slice(1).map(({ value }, i) => (value + ticks[i].value) / 2);
  return middles.sort((a, b) => Math.abs(a - near) - Math.abs(b - near)).at(0) ?? near;
}

/** Labels lines that meet no frame, along a parallel and a meridian that pass near a place. */
export function drawInnerLabels(
  pen: Pen,
  ticks: Record<Axis, Tick[]>,
  [x, y]: Point,
  { place, size = 10, crowd = new Crowd(), allowed }: InnerLabels,
): void {
  const [meridian, parallel] = [midway(ticks.x, x), midway(ticks.y, y)];
  const style = { size, halo: pen.ink.paper };
  const write = (label: string, at: Point | undefined): void => {
    const box = at && grown(labelBox(pen, label, at, style), 2);
    if (box && (allowed?.(box) ?? true) && crowd.claim(box)) pen.text(label, at, style);
  };
  for (const { value, label } of ticks.y)
    if (Math.abs(value) < 90) write(label, place(meridian, value));
  for (const { value, label } of ticks.x) write(label, place(value, parallel));
}

export const SCALE_BAR_HEIGHT = 22;

/** A round length of at most `room` pixels. */
export function scaleBarLength(room: number, pixelsPerMetre: number): number {
  return roundDown(room / pixelsPerMetre) * pixelsPerMetre;
}

/** Black and white blocks over their lengths. The unit stands out beyond the bar's right end. */
export function drawScaleBar(
  pen: Pen,
  [left, top]: Point,
  length: number,
  pixelsPerMetre: number,
): void {
  const metres = Number((length / pixelsPerMetre).toPrecision(1));
  const [unit, whole] = metres >= 1000 ? ['km', metres / 1000] : ['m', metres];
  const blocks = metres.toExponential().startsWith('5') ? 5 : 4;
  for (let i = 0; i < blocks; i++) {
    const fill = i % 2 ? pen.ink.paper : pen.ink.text;
    const block = boxAt(left + (i * length) / blocks, pen.snap(top), length / blocks, 5);
    pen.rectangle(block, { fill, stroke: pen.ink.text });
  }
  const number = (share: number): string =>
    share ? formatToStep(share * whole, share * whole) : '0';
  const [y, style] = [top + 15, { size: 10.5 }];
  for (const share of blocks === 4 && length > 80 ? [0, 0.5, 1] : [0, 1]) {
    pen.text(number(share), [left + share * length, y], style);
  }
  const end = left + length + pen.measure(number(1), style) / 2 + 3;
  pen.text(unit, [end, y], { ...style, align: 'left' });
}
