import type { Chart, Series } from '../../../src-common/data/chart';
import type { Ring } from '../../../src-common/data/ring';

export const SECTION_AXES: Pick<Chart, 'x' | 'y'> = {
  x: { label: 'Distance', quantity: 'distance' },
  y: { label: 'Depth', quantity: 'depth', reversed: true },
};

export const PLAN_AXES: Pick<Chart, 'x' | 'y'> = {
  x: { label: 'Easting', quantity: 'easting' },
  y: { label: 'Northing', quantity: 'northing' },
};

/** Closed outlines as one series, with a break after each. */
export function ringSeries(label: string, rings: Ring[], mark: Series['mark'] = 'line'): Series {
  const [x, y] = [0, 1].map((axis) =>
    rings.flatMap((ring) => [
      ...Array.from(ring).filter((_, i) => i % 2 === axis),
      ring[axis],
      NaN,
    ]),
  );
  return { label, mark, x, y };
}
