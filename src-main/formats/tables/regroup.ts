/** Between spaces, an angle or a time may be several cells under one name: `27 15 0.0 E`. */
import { parseClock } from '../../../src-common/data/clock';
import { isDegrees } from './angles';
import { parseAngle } from './cells';
import { isDate } from './dates';
import { meaningOfHeader } from './headers';
import type { Sheet } from './sheet';

/** How many cells each name takes, if angles take `size` and that uses up the row. */
function spansOf(names: string[], cells: string[], size: number): number[] | undefined {
  let at = 0;
  const spans = names.map((name, i) => {
    const angle = isDegrees(meaningOfHeader(name));
    const timed = isDate(cells[at] ?? '') && !Number.isNaN(parseClock(cells[at + 1] ?? ''));
    const span = angle ? size : timed && !/time|hour/i.test(names[i + 1] ?? '') ? 2 : 1;
    const text = cells.slice(at, (at += span)).join(' ');
    return angle && !parseAngle(text) ? NaN : span;
  });
  return at === cells.length && !spans.includes(NaN) ? spans : undefined;
}

/** Without a header, only the letters of the hemispheres show where an angle ends. */
function letteredSpans(cells: string[]): number[] {
  const spans: number[] = [];
  for (let at = 0; at < cells.length; at += spans[spans.length - 1]) {
    const isAngle = (size: number): boolean =>
      at + size <= cells.length &&
      Boolean(parseAngle(cells.slice(at, at + size).join(' '))?.letter);
    spans.push(
      [4, 3, 2].find((size) => isAngle(size) && /[\d°'"]$/.test(cells[at + size - 2])) ?? 1,
    );
  }
  return spans;
}

/** The sheet with its cells joined to match `names`, or as it is if no joining fits most rows. */
export function regrouped(sheet: Sheet, names: string[] | undefined): Sheet {
  const rows = sheet.sample.slice(0, 20);
  const spansIn = (cells: string[]): number[] | undefined => {
    if (names) return [1, 2, 3, 4].map((size) => spansOf(names, cells, size)).find(Boolean);
    const spans = letteredSpans(cells);
    const long = spans.filter((span) => span > 1);
    return long.length === 2 && long[0] === long[1] ? spans : undefined;
  };
  const found = rows.map(spansIn);
  const spans = found.find(Boolean);
  if (!spans || 2 * found.filter((each) => String(each) === String(spans)).length <= rows.length)
    return sheet;
  const join = (cells: string[]): string[] => {
    let at = 0;
    return spans.map((span) => cells.slice(at, (at += span)).join(' '));
  };
  return {
    ...sheet,
    header: names ?? spans.map(() => ''),
    sample: sheet.sample.map(join),
    eachRow: (visit, remarks) => sheet.eachRow((cells, line) => visit(join(cells), line), remarks),
  };
}
