import type { Chart } from '../../src-common/data/chart';
import { formatNumber } from '../../src-common/data/units';
import type { ChartPlacement } from '../../src-common/graphics/chart/draw';
import type { AxisScale } from '../../src-common/graphics/chart/scales';
import { type Point, grown, within } from '../../src-common/graphics/pen';

/** A point is read from no further than this many pixels. */
const REACH = 40;

function inWords({ label, type, convert }: AxisScale, value: number): string {
  const shown = convert(value);
  const text =
    type === 'utc'
      ? new Date(shown).toISOString().slice(0, 16).replace('T', ' ')
      : formatNumber(shown, 6);
  return `${label}: ${text}`;
}

/** The point of a series that is nearest to the pointer, and its values in words. */
export function readChart(
  { series }: Chart,
  { frame, scales, place }: ChartPlacement,
  pointer: Point,
): { at: Point; lines: string[] } | undefined {
  if (!within(grown(frame, 4), pointer)) return undefined;
  let [nearest, least] = [undefined as ReturnType<typeof readChart>, REACH];
  for (const { label, mark, x, y } of series.filter(({ mark }) => mark !== 'guide')) {
    for (let i = 0; i < x.length; i++) {
      const at = place(x[i], y[i]);
      // A bar is read from anywhere along it.
      const gap = Math.hypot(at[0] - pointer[0], (mark === 'bars' ? 0 : 1) * (at[1] - pointer[1]));
      if (!(gap < least)) continue;
      const values = [inWords(scales.across, x[i]), inWords(scales.up, y[i])];
      [nearest, least] = [{ at, lines: series.length > 1 ? [label, ...values] : values }, gap];
    }
  }
  return nearest;
}
