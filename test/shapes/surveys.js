import { G } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { seededRandom } from '../../src-compute/numerics/random';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findExample } from '../../src-compute/examples/list';
import { findTool } from '../../src-compute/tools/list';

/** A table from columns named for their quantities; `radius` is a length and `flux` is gravity. */
export function tableOf(columns, crs = LOCAL) {
  const quantities = { radius: 'length', flux: 'gravity' };
  return {
    kind: 'table',
    name: 'survey',
    crs,
    columns: Object.entries(columns).map(([name, values]) => ({
      name,
      quantity: quantities[name] ?? name,
      values: Float64Array.from(values),
    })),
  };
}

export const valuesOf = (table, name) => table.columns.find((each) => each.name === name).values;

export const steps = (count, from, step) =>
  Array.from({ length: count }, (_, i) => from + i * step);

/** Cylinders `[distance, depth, radius]` under 121 stations over 6 km. */
export function cylinderProfile(bodies, { contrast = 500, noise = 0, seed = 1, hills = 0 } = {}) {
  const random = seededRandom(seed);
  const distance = steps(121, 0, 50);
  const height = distance.map((x) => hills * (1 + Math.sin(x / 700)));
  const gravity = distance.map((x, i) =>
    bodies.reduce((sum, [at, depth, radius]) => {
      const down = depth + height[i];
      return sum + (2 * Math.PI * G * contrast * radius ** 2 * down) / ((x - at) ** 2 + down ** 2);
    }, noise * random.normal()),
  );
  return tableOf({ distance, height, gravity });
}

/** Spheres `[easting, northing, depth, radius]` under a square of 4 km. */
export function sphereMap(bodies, { contrast = 500, noise = 0, seed = 1, side = 21 } = {}) {
  const random = seededRandom(seed);
  const easting = steps(side * side, 0, 1).map((i) => (4000 * (i % side)) / (side - 1));
  const northing = easting.map((_, i) => (4000 * Math.floor(i / side)) / (side - 1));
  const gravity = easting.map((x, i) =>
    bodies.reduce((sum, [east, north, depth, radius]) => {
      const mass = (4 / 3) * Math.PI * radius ** 3 * contrast;
      return sum + (G * mass * depth) / Math.hypot(x - east, northing[i] - north, depth) ** 3;
    }, noise * random.normal()),
  );
  return tableOf({ easting, northing, gravity });
}

/** The table with one column's values changed. */
export function changed(table, name, change) {
  const columns = table.columns.map((c) =>
    c.name === name ? { ...c, values: c.values.map(change) } : c,
  );
  return { ...table, columns };
}

/** An example's figures by their keys. */
export async function runExample(name) {
  const figures = await findExample(name).run({
    keep: (dataset) => dataset,
    run: (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs),
    progress: () => undefined,
  });
  return Object.fromEntries(figures.map(({ key, value }) => [key, value]));
}
