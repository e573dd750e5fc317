/** Small synthetic surveys with a known interface, whose data come from cells a third of the size. */
import { cellCentres } from '../../src-common/data/lattice';
import { seededRandom } from '../../src-compute/numerics/random';
import { gridFrom, plane, rmsBetween, sphere } from '../support/models';
import { runTool } from '../support/tools';

export const MGAL = 1e-5;

export const bump = (east, north = 0) => Math.exp(-(east ** 2) - north ** 2);

/** `columns` gives each column's values by its quantity. */
export const profileOf = (columns) => ({
  kind: 'table',
  name: 'test profile',
  crs: { kind: 'local' },
  columns: Object.entries(columns).map(([quantity, values]) => ({
    name: quantity,
    quantity,
    values: Float64Array.from(values),
  })),
});

export const valuesOf = (dataset) => dataset.values ?? dataset.columns.at(-1).values;

export function withNoise(dataset, size, seed = 5) {
  const random = seededRandom(seed);
  const values = valuesOf(dataset).map((value) => value + size * random.normal());
  if (dataset.kind === 'grid') return { ...dataset, values };
  return { ...dataset, columns: dataset.columns.with(-1, { ...dataset.columns.at(-1), values }) };
}

/** The RMS error of an inversion's depths. */
export function errorOf({ outputs: { depth } }, truth) {
  const { x, y } = depth.lattice
    ? cellCentres(depth.lattice)
    : { x: depth.columns[0].values, y: [] };
  return rmsBetween(
    valuesOf(depth),
    x.map((east, i) => truth(east, y[i])),
  );
}

export async function fieldOver({ crs, lattice }, truth, model) {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const fine = { nx: 3 * nx, ny: 3 * ny, x0: x0 - dx / 3, y0: y0 - dy / 3, dx: dx / 3, dy: dy / 3 };
  const depth = gridFrom({ crs, lattice: fine }, 'depth', truth);
  const all = (await runTool('forward-interface', { height: 0, ...model, depth })).outputs.field;
  const values = new Float64Array(nx * ny).map(
    (_, i) => all.values[(3 * Math.floor(i / nx) + 1) * 3 * nx + 3 * (i % nx) + 1],
  );
  return { ...all, lattice, values };
}

export async function fieldAlong(stations, truth, model) {
  const [first, last] = [Math.min, Math.max].map((end) => end(...stations.columns[0].values));
  const distance = Array.from({ length: 400 }, (_, i) => first + ((last - first) * i) / 399);
  const depth = profileOf({ distance, depth: distance.map((x) => truth(x)) });
  return (await runTool('forward-interface', { ...model, depth, stations })).outputs.field;
}

const uneven = seededRandom(2);
const distance = Array.from({ length: 70 }, (_, i) => 200 * i + 120 * uneven.uniform());

const SETTINGS = {
  /** A basin of compacting sediments, under uneven stations at uneven heights. */
  profile: {
    stations: profileOf({ distance, height: distance.map((x) => 20 + 15 * Math.sin(x / 900)) }),
    truth: (x) => Math.max(1800 * bump((x - 6000) / 2200) + 700 * bump((x - 9500) / 1200) - 30, 0),
    model: {
      referenceDepth: 0,
      densityModel: {
        kind: 'density',
        name: 'law',
        law: { type: 'exponential', surface: 500, deep: 80, scale: 1900 },
      },
    },
    noise: 0.1 * MGAL,
    relief: 1800,
  },
  /** Light rock below dense rock. */
  plane: {
    frame: plane(30, 24, 1000),
    truth: (x, y) =>
      2500 -
      1200 * bump((x - 11e3) / 4e3, (y - 12e3) / 3.5e3) +
      800 * bump((x - 20e3) / 3e3, (y - 10e3) / 4e3),
    model: { referenceDepth: 2500, contrast: -300 },
    noise: 0.1 * MGAL,
    relief: 1200,
  },
  sphere: {
    frame: sphere(28, 22, 172, -38, 0.5),
    truth: (x, y) =>
      35e3 +
      14e3 * bump((x - 177) / 2, (y + 33) / 2) -
      6e3 * bump((x - 182) / 1.5, (y + 31.5) / 1.5),
    model: { referenceDepth: 35e3, contrast: 500, contrastGradient: -0.003 },
    noise: 2 * MGAL,
    relief: 14e3,
  },
};

export const GEOMETRIES = Object.keys(SETTINGS);

const made = {};

/** A survey with its `clean` and noisy `gravity`, and `invert(values)`, which knows its model and noise. */
export async function surveyOf(name) {
  const { frame, stations, truth, model, noise } = SETTINGS[name];
  const clean = (made[name] ??= await (frame
    ? fieldOver(frame, truth, model)
    : fieldAlong(stations, truth, model)));
  const gravity = withNoise(clean, noise);
  const invert = (values) => runTool('invert-interface', { gravity, ...model, noise, ...values });
  return { ...SETTINGS[name], clean, gravity, invert };
}
