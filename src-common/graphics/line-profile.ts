import type { Chart, Series } from '../data/chart';
import { type FlightLine, longestStep } from '../data/flight-lines';
import { withUnit } from '../data/format';
import { type NumberColumn, type Table, isNumeric } from '../data/table';
import { quantityLabel } from '../data/units';

/** The columns that levelling leaves beside the one that it corrects. */
const CORRECTION = /levelling_correction$/;

/** A column along one line, broken at gaps, with its values before any levelling and the marked rows. */
export function lineProfile(
  table: Table,
  line: FlightLine,
  column: NumberColumn,
  marked: ReadonlySet<number>,
): Chart {
  const { rows, distances } = line;
  const longest = longestStep(line);
  function curve(label: string, mark: Series['mark'], read: (row: number) => number): Series {
    const points = [...rows].flatMap((row, i) => {
      const point = [distances[i], table.excluded?.[row] ? NaN : read(row)];
      return distances[i] - distances[i - 1] > longest ? [[distances[i], NaN], point] : [point];
    });
    return { label, mark, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  }
  const { name, quantity, unit, values } = column;
  const series = [curve(name, 'line', (row) => values[row])];
  const corrections = table.columns.filter(isNumeric).filter((c) => CORRECTION.test(c.name));
  if (name === table.main && corrections.length > 0) {
    const before = (row: number): number =>
      corrections.reduce((value, each) => value - each.values[row], values[row]);
    series.push(curve('Before levelling', 'line', before));
  }
  const count = rows.filter((row) => marked.has(row)).length;
  if (count > 0 && count < rows.length) {
    series.push(curve('Selected', 'points', (row) => (marked.has(row) ? values[row] : NaN)));
  }
  return {
    title: `Profile of ${/^\d/.test(line.name) ? 'line ' : ''}${line.name}`,
    x: { label: 'Distance along the line', quantity: 'distance' },
    y: { label: quantity === 'number' ? withUnit(name, unit) : quantityLabel(quantity), quantity },
    series,
  };
}
