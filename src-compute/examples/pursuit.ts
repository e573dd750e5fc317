import { EARTH_RADIUS, G, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { directionTo } from '../inverse/pursuit/functions';
import { type Grid, sampleGrid } from '../../src-common/data/grid';
import { type ToolResult, metric } from '../../src-common/data/run';
import { type Table, positionColumns } from '../../src-common/data/table';
import { seededRandom } from '../numerics/random';
import type { Example, ExampleMetric } from './example';

/** Point masses: a curved range, a trench beside it, and a broad low under the plain. Depth in m, mass in kg. */
const SOURCES = [
  ...Array.from({ length: 25 }, (_, i) => {
    const [latitude, longitude] = [-34 + i, -68 - 0.03 * (i - 9) ** 2];
    return [
      { longitude, latitude, depth: 220_000, mass: 2.4e17 },
      { longitude: longitude - 4, latitude, depth: 180_000, mass: -1.5e17 },
    ];
  }).flat(),
  { longitude: -57, latitude: -18, depth: 400_000, mass: -1.2e18 },
];
const PLAIN = SOURCES[SOURCES.length - 1];

const STATIONS = 1000;
const NOISE = MGAL;
const RANGE = { west: -80, east: -64, south: -32, north: -12 };

/** Sums a function of each source's radius and the cosine of its angle from a place, times its mass. */
function overSources(x: number, y: number, each: (radius: number, cos: number) => number): number {
  const place = directionTo(x, y);
  return SOURCES.reduce((sum, { longitude, latitude, depth, mass }) => {
    const cos = directionTo(longitude, latitude).reduce((all, at, i) => all + at * place[i], 0);
    return sum + mass * each(EARTH_RADIUS - depth, cos);
  }, 0);
}

/** The harmonic part of the sources' density at the surface, by its Legendre series. */
function harmonicPart(x: number, y: number): number {
  return overSources(x, y, (radius, cos) => {
    let [sum, last, legendre] = [0, 0, 1];
    for (let n = 0, power = 1; power > 1e-12; n++, power *= radius / EARTH_RADIUS) {
      sum += (2 * n + 3) * (2 * n + 1) * power * legendre;
      [last, legendre] = [legendre, ((2 * n + 1) * cos * legendre - n * last) / (n + 1)];
    }
    return sum / (4 * Math.PI * EARTH_RADIUS ** 3);
  });
}

function syntheticSurvey(): Table {
  const random = seededRandom(2012);
  const between = (low: number, high: number): Float64Array =>
    Float64Array.from({ length: STATIONS }, () => low + (high - low) * random.uniform());
  const [x, y, heights] = [between(-86, -48), between(-40, -4), between(3000, 12_000)];
  const values = heights.map((height, i) => {
    const r = EARTH_RADIUS + height;
    const pull = (s: number, cos: number): number =>
      (G * (r - s * cos)) / (r * r + s * s - 2 * r * s * cos) ** 1.5;
    return overSources(x[i], y[i], pull) + NOISE * random.normal();
  });
  return {
    kind: 'table',
    name: 'Airborne gravity (synthetic)',
    crs: GEOGRAPHIC,
    columns: [
      ...positionColumns(GEOGRAPHIC, { x, y }),
      { name: 'height', quantity: 'height', values: heights },
      { name: 'gravity', quantity: 'gravity', values },
    ],
    main: 'gravity',
  };
}

function meanOver(key: string, sources: typeof SOURCES, { outputs }: ToolResult): ExampleMetric {
  const mean = (at: (x: number, y: number) => number): number =>
    sources.reduce((sum, each) => sum + at(each.longitude, each.latitude), 0) / sources.length;
  const found = mean((x, y) => sampleGrid(outputs.density as Grid, x, y));
  return { ...metric(key, `Density over the ${key}`, found, 'density'), truth: mean(harmonicPart) };
}

export const rangeExample: Example = {
  name: 'mountain-range',
  title: 'A mountain range by matching pursuit',
  summary:
    'Scattered synthetic stations over a range and a trench give a density map, which is then refined along the range.',
  async run({ keep, run }) {
    const data = keep(syntheticSurvey());
    const first = await run(
      'invert-pursuit',
      { steps: 120, refit: 'pre-fitting', widths: [0.9, 0.94, 0.96] },
      { data },
    );
    const refined = await run(
      'invert-pursuit',
      {
        steps: 200,
        regularisation: 0.01,
        widths: [0.95, 0.97],
        region: RANGE,
        spacing: { value: 0.5, unit: 'deg' },
      },
      { data, refine: first.outputs.functions },
    );
    const inside = SOURCES.filter(
      ({ longitude, latitude }) =>
        longitude < RANGE.east && latitude > RANGE.south && latitude < RANGE.north,
    );
    const left = refined.figures.filter(({ key }) => key === 'residualRms');
    return [
      meanOver('plain', [PLAIN], first),
      meanOver(
        'range',
        inside.filter(({ mass }) => mass > 0),
        refined,
      ),
      meanOver(
        'trench',
        inside.filter(({ mass }) => mass < 0),
        refined,
      ),
      ...left.map((each) => ({ ...each, truth: NOISE })),
    ];
  },
};
