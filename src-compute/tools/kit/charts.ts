import type { Chart, Series } from '../../../src-common/data/chart';
import { type Quantity, quantityLabel } from '../../../src-common/data/units';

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

export function convergenceChart(
  history: number[],
  noise: number | undefined,
  quantity: Quantity = 'gravity',
  label = 'RMS residual',
): Chart {
  const x = history.map((_, iteration) => iteration);
  const chart: Chart = {
    title: 'Convergence',
    x: { label: 'Iteration', quantity: 'number' },
    y: { label, quantity, log: history.every((misfit) => misfit > 0) },
    series: [{ label: 'Residual', mark: 'line', x, y: [...history] }],
  };
  if (noise)
    chart.series.push({ label: 'Noise', mark: 'guide', x: [0, x.length - 1], y: [noise, noise] });
  return chart;
}
