/** How a list of wells is marked on a map, in the window and on a page. */
import { type Table, isNumeric, rowCount } from '../data/table';
import { formatNumber } from '../data/units';
import { statedWells } from '../data/wells';

export interface WellMark {
  row: number;
  reached: boolean;
  /** `W3 287 m`, `W9 > 120 m`; with a model's misfit, `W3 +4 m`. */
  label: string;
}

export interface LabelBox {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** More than this many labels would hide the map. */
const MOST_MARKED = 300;

export const STOPPED_KEY = 'Stopped short: a lower limit';

/** To three digits, and no finer than a decimetre. */
export function metres(length: number, signed = false): string {
  const rounded = Number(length.toFixed(1));
  const sign = rounded < 0 ? '−' : signed && rounded > 0 ? '+' : '';
  return `${sign}${formatNumber(Math.abs(rounded), 3)} m`;
}

const known = new WeakMap<Table, WellMark[] | undefined>();

function findMarks(table: Table): WellMark[] | undefined {
  const list = rowCount(table) <= MOST_MARKED ? statedWells(table) : undefined;
  const misfits = table.columns.filter(isNumeric).find(({ name }) => name === 'misfit')?.values;
  return list?.wells.map(({ row, name, depth, datum, reached }) => {
    const misfit = misfits?.[row] ?? NaN;
    // A lower limit that the model keeps has no misfit to tell.
    if (reached ? !Number.isNaN(misfit) : misfit > 0) {
      return { row, reached, label: `${name} ${metres(misfit, true)}` };
    }
    // Below sea level, the number could be read as a depth or as an elevation.
    const drilled = datum === 'sea level' ? '' : ` ${reached ? '' : '> '}${metres(depth)}`;
    return { row, reached, label: name + drilled };
  });
}

/** Undefined for a table that is no list of wells, or too long a one. */
export function wellMarks(table: Table): WellMark[] | undefined {
  if (!known.has(table)) known.set(table, findMarks(table));
  return known.get(table);
}

/** The corners of the symbol of a well that stopped short: a triangle that points down. */
export function stoppedSymbol(x: number, y: number, radius: number): [number, number][] {
  const [half, drop] = [1.6 * radius, 1.85 * radius];
  return [
    [x - half, y - drop / 2],
    [x + half, y - drop / 2],
    [x, y + drop],
  ];
}

function overlap(a: LabelBox, b: LabelBox): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/**
 * Finds each label a place beside its symbol, `gap` from its centre, that is clear of the others
 * and inside `frame`. Wells that reached the target choose first; a label with no room is left out.
 */
export function placeWellLabels(
  wells: (WellMark & { x: number; y: number })[],
  sizeOf: (label: string) => Pick<LabelBox, 'width' | 'height'>,
  gap: number,
  frame: LabelBox,
): (LabelBox & { label: string })[] {
  const half = 0.8 * gap;
  const taken = wells.map(({ x, y }) => ({
    x: x - half,
    y: y - half,
    width: 2 * half,
    height: 2 * half,
  }));
  const fits = (box: LabelBox): boolean =>
    box.x >= frame.x &&
    box.y >= frame.y &&
    box.x + box.width <= frame.x + frame.width &&
    box.y + box.height <= frame.y + frame.height &&
    !taken.some((other) => overlap(box, other));
  return wells
    .toSorted((a, b) => +b.reached - +a.reached)
    .flatMap(({ x, y, label }) => {
      const { width, height } = sizeOf(label);
      const box = [
        { x: x + gap, y: y - height / 2 },
        { x: x - gap - width, y: y - height / 2 },
        { x: x - width / 2, y: y - gap - height },
        { x: x - width / 2, y: y + gap },
      ]
        .map((corner) => ({ ...corner, width, height }))
        .find(fits);
      if (!box) return [];
      taken.push(box);
      return [{ ...box, label }];
    });
}
