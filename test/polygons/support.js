import { LOCAL } from '../../src-common/data/crs';
import { Anomaly } from '../../src-compute/forward/polygons/anomaly';
import { joinOutlines } from '../../src-common/data/section/outline';

export const evenly = (from, to, count) =>
  new Float64Array(count).map((_, i) => from + (i * (to - from)) / (count - 1));

export const level = (distance, height = 0) => ({
  distance: Float64Array.from(distance),
  height: Float64Array.from(distance, () => height),
});

export const box = (from, to, top, bottom) => [
  [from, top],
  [to, top],
  [to, bottom],
  [from, bottom],
];

/** Bodies are given by their `places`, with a contrast of 300 kg/m³ unless they say otherwise. */
export const modelOf = (...bodies) =>
  joinOutlines(
    'Model',
    bodies.map((body, i) => ({ name: `B${i + 1}`, contrast: 300, ...body })),
  );

export const gravityOf = (model, stations) => new Anomaly(stations).of(model);

/** In mGal. */
export const worst = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i]))) / 1e-5;

/** A table whose columns are named for their quantities, unless given as `[quantity, values]`. */
export function tableOf(columns, crs = LOCAL) {
  return {
    kind: 'table',
    name: 'Profile',
    crs,
    columns: Object.entries(columns).map(([name, given]) => {
      const [quantity, values] = typeof given[0] === 'string' ? given : [name, given];
      return { name, quantity, values: quantity === 'text' ? values : Float64Array.from(values) };
    }),
  };
}
