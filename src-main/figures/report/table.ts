import { INK, MUTED, label, line } from '../page/marks';
import { LEADING, textWidth, wrapText } from '../page/text';
import { type Block, RULE, WIDTH } from './flow';
import { ACCENT } from './prose';

const CELL = { size: 8.5, colour: INK };
const HEAD = { size: 8, bold: true, colour: ACCENT };
const [GUTTER, PADDING] = [12, 2.6];

/** A table of no more rows than this is not split between pages. */
const SHORT = 8;

export interface TableColumn {
  /** A table whose columns have none has no head. */
  title?: string;
  /** Of the width, against the other columns' shares. */
  share: number;
  numeric?: boolean;
  muted?: boolean;
}

/** The share that a column needs to hold its cells on one line, and its title on two or so. */
export function shareFor(title: string, cells: string[]): number {
  const words = title.split(/\s/).map((word) => textWidth(word, HEAD));
  const widest = Math.max(...words, ...cells.map((cell) => textWidth(cell, CELL)));
  return Math.min(widest, WIDTH / 3) + GUTTER + 1;
}

/** One block for each line of the row, under a rule. */
function rowOf(columns: TableColumn[], cells: string[], head = false): Block[] {
  const unit = (WIDTH + GUTTER) / columns.reduce((sum, { share }) => sum + share, 0);
  const height = LEADING * CELL.size;
  let left = 0;
  const set = columns.map(({ share, numeric, muted }, i) => {
    const [x, width] = [left, share * unit - GUTTER];
    const style = head ? HEAD : { ...CELL, ...(muted && { colour: MUTED }) };
    const placing = { ...style, anchor: 'middle', align: numeric ? 'right' : 'left' } as const;
    left += share * unit;
    return { lines: wrapText(cells[i], width, style), x: numeric ? x + width : x, placing };
  });
  const length = Math.max(...set.map(({ lines }) => lines.length));
  return Array.from({ length }, (_, k) => {
    const [above, last] = [k ? 0 : PADDING, k === length - 1];
    const foot = above + height + (last ? PADDING : 0);
    const texts = set.flatMap(({ lines, x, placing }) =>
      lines[k] ? [label(lines[k], x, above + height / 2, placing)] : [],
    );
    const rule = line([0, foot, WIDTH, foot], head ? { stroke: ACCENT, width: 0.8 } : RULE);
    return { height: foot, marks: last ? [...texts, rule] : texts, keep: head || !last };
  });
}

export function table(columns: TableColumn[], rows: string[][]): Block[] {
  if (rows.length === 0) return [];
  const titles = columns.map(({ title = '' }) => title);
  const head = titles.some(Boolean) ? rowOf(columns, titles, true) : [];
  const body = rows.flatMap((cells, i) => {
    const held = i < rows.length - 1 && (rows.length <= SHORT || i === 0 || i === rows.length - 2);
    return rowOf(columns, cells).map((block) => ({ ...block, head, keep: block.keep || held }));
  });
  const [first, ...rest] = [...head, ...body];
  return [{ ...first, gap: 6 }, ...rest];
}

/** Labels with their values. */
export function facts(rows: string[][], share = 0.55): Block[] {
  return table([{ share, muted: true }, { share: 1 - share }], rows);
}
