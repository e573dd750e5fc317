/** How a list of wells is marked on a map, in the window and on a page. */
import { Crowd } from './crowd';
import type { StyledData } from './look';
import { type Box, type Pen, type Point, boxAt, boxRing, grown, level, within } from './pen';
import { type Table, isNumeric, rowCount } from '../data/table';
import { statedWells } from '../data/wells';

export interface WellMark {
  row: number;
  reached: boolean;
  /** `W3: 287 m`, `W9: >120 m`; with a model's misfit, `W3: +4 m`. */
  label: string;
}

/** More than this many labels would hide the map. */
const MOST_MARKED = 300;

export const STOPPED_KEY = 'Stopped short: a lower limit';

/** To the metre, or below ten metres to the decimetre. */
export function metres(length: number, signed = false): string {
  const rounded = Number(length.toFixed(Math.abs(length) < 10 ? 1 : 0));
  const sign = rounded < 0 ? '−' : signed && rounded > 0 ? '+' : '';
  return `${sign}${Math.abs(rounded)} m`;
}

/** Undefined for a table that is no list of wells, or too long a one. `shown` is the column that is mapped. */
export function wellMarks(table: Table, shown = table.main): WellMark[] | undefined {
  const list = rowCount(table) <= MOST_MARKED ? statedWells(table) : undefined;
  const wanted = shown?.startsWith('misfit') ? shown : 'misfit';
  const misfits = table.columns.filter(isNumeric).find(({ name }) => name === wanted)?.values;
  return list?.wells.map(({ row, name, depth, datum, reached }) => {
    const misfit = misfits?.[row] ?? NaN;
    // A lower limit that the model keeps has no misfit to tell.
    if (reached ? !Number.isNaN(misfit) : misfit > 0) {
      return { row, reached, label: `${name}: ${metres(misfit, true)}` };
    }
    // Below sea level, the number could be read as a depth or as an elevation.
    const drilled = datum === 'sea level' ? '' : `: ${reached ? '' : '>'}${metres(depth)}`;
    return { row, reached, label: name + drilled };
  });
}

const [INK, PAPER] = ['#111111', '#ffffff'];

/** The symbol of a well that stopped short: an open triangle that points down. */
export function drawStoppedWell(pen: Pen, [x, y]: Point, radius: number): void {
  const [half, drop] = [1.6 * radius, 1.85 * radius];
  const corners: Point[] = [
    [x, y + drop],
    ...level(x - half, x + half, y - drop / 2),
    [x, y + drop],
  ];
  pen.paths([corners], { fill: PAPER, stroke: INK, width: radius / 5 });
}

/**
 * Draws the wells that stopped short, and each label beside its symbol, clear of the others and
 * inside `frame`. Wells that reached the target choose first; a label with no room is left out.
 */
export function drawWellMarks(
  pen: Pen,
  wells: (WellMark & { x: number; y: number; radius: number })[],
  frame: Box,
  size: number,
  around?: Crowd,
): void {
  const style = { size, weight: 600, align: 'left', colour: INK, halo: PAPER } as const;
  const crowd = new Crowd();
  const inside = wells.filter(({ x, y }) => within(frame, [x, y]));
  for (const { x, y, radius, reached } of inside) {
    crowd.take(grown(boxAt(x, y, 0, 0), 1.6 * radius));
    if (!reached) drawStoppedWell(pen, [x, y], radius);
  }
  for (const { x, y, radius, label } of inside.sort((a, b) => +b.reached - +a.reached)) {
    const [width, height, gap] = [pen.measure(label, style), 1.2 * size, 2 * radius];
    const box = [
      boxAt(x + gap, y - height / 2, width, height),
      boxAt(x - gap - width, y - height / 2, width, height),
      boxAt(x - width / 2, y - gap - height, width, height),
      boxAt(x - width / 2, y + gap, width, height),
    ].find((each) => boxRing(each).every((corner) => within(frame, corner)) && crowd.claim(each));
    if (!box) continue;
    around?.take(box);
    pen.text(label, [box.left, box.top + height / 2], style);
  }
}

/** What a key calls a layer. A run's misfits at its control points go by what those are. */
export function keyName({ layer, dataset }: StyledData): string {
  if (layer.source?.output !== 'control' || layer.renamed || dataset.kind !== 'table')
    return layer.name;
  return controlName(dataset);
}

export function controlName(table: Table): string {
  const named = table.columns.some(
    ({ name, quantity }) => quantity === 'text' && /well|hole|bore/i.test(name),
  );
  return named || statedWells(table) ? 'Wells' : 'Control points';
}
