import type { Chart, Series } from '../../../../src-common/data/chart';
import { type Quantity, quantityLabel } from '../../../../src-common/data/units';

/** A series against distance, in order of distance. */
export function along(
  label: string,
  mark: Series['mark'],
  distances: ArrayLike<number>,
  values: ArrayLike<number>,
): Series {
  const order = Array.from({ length: distances.length }, (_, i) => i).sort(
    (a, b) => distances[a] - distances[b],
  );
  return { label, mark, x: order.map((i) => distances[i]), y: order.map((i) => values[i]) };
}

export function profileChart(title: string, quantity: Quantity, series: Series[]): Chart {
  return {
    title,
    x: { label: 'Distance', quantity: 'distance' },
    y: { label: quantityLabel(quantity), quantity, reversed: quantity === 'depth' },
    series,
  };
}
