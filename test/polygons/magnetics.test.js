import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { FAR, placesOf, signedArea } from '../../src-common/data/section/outline';
import { Anomaly } from '../../src-compute/forward/polygons/anomaly';
import { prismField } from '../../src-compute/forward/prism';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset, writeDataset } from '../../src-main/formats';
import { isogal, tempFolder } from '../support/cli.js';
import { runTool } from '../support/tools.js';
import { box, evenly, level, modelOf, tableOf } from './support.js';

const NT = 1e-9;
const RADIANS = Math.PI / 180;
const FIELD = { strength: 48_000 * NT, inclination: -35, declination: 12 };
const REMANENCE = { strength: 1.5, inclination: 60, declination: -140 };
const GRAVITY = ['g_e', 'g_n', 'g_z', 'g_ee', 'g_nn', 'g_zz', 'g_en', 'g_ez', 'g_nz'];
const STRIKES = [undefined, [2000, 2000], [500, 6000], [-300, 900], [0, 700]];
const LINE = level(evenly(-4000, 6000, 41), 30);

const fieldOf = (channel, model, stations = LINE) => new Anomaly(stations, channel).of(model);

function relativeError(ours, theirs, floor = 0) {
  const size = Math.max(...theirs.map(Math.abs), floor);
  return Math.max(...theirs.map((value, i) => Math.abs(value - ours[i]))) / size;
}

function unit({ inclination, declination }) {
  const [i, d] = [inclination * RADIANS, declination * RADIANS];
  return { e: Math.cos(i) * Math.sin(d), n: Math.cos(i) * Math.cos(d), z: Math.sin(i) };
}

/** The total-field anomaly of a prism, from its gravity gradients. */
function prismAnomaly(
  prism,
  { susceptibility = 0, remanence = { ...REMANENCE, strength: 0 } },
  at,
) {
  const [f, r] = [unit(FIELD), unit(remanence)];
  const induced = (susceptibility * FIELD.strength) / (4e-7 * Math.PI);
  let sum = 0;
  for (const a of 'enz') {
    for (const b of 'enz') {
      const gradient = prismField(`g_${[a, b].sort().join('')}`, prism, 1 / G, at);
      sum += 1e-7 * f[a] * gradient * (induced * f[b] + remanence.strength * r[b]);
    }
  }
  return sum;
}

describe.each(STRIKES.map((strike) => [strike]))('with the strike %j', (strike) => {
  const [left, right] = strike ?? [1e7, 1e7];
  const rock = { susceptibility: 0.02, remanence: REMANENCE, strike };
  const depths = { top: -200, bottom: -1100 };
  const ways = {
    90: (at) => [
      { west: 510, east: 1800, south: -right, north: left, ...depths },
      { easting: at, northing: 0 },
    ],
    180: (at) => [
      { west: -right, east: left, south: -1800, north: -510, ...depths },
      { easting: 0, northing: -at },
    ],
  };

  test.each([90, 180])(
    'a block under a profile towards %i° has the fields of a prism',
    (azimuth) => {
      const model = {
        ...modelOf({ places: box(510, 1800, 200, 1100), ...rock }),
        azimuth,
        field: FIELD,
      };
      const ofPrism = (field) =>
        LINE.distance.map((at) =>
          field(ways[azimuth](at)[0], { ...ways[azimuth](at)[1], upward: 30 }),
        );
      for (const component of GRAVITY) {
        const theirs = ofPrism((prism, at) => prismField(component, prism, 300, at));
        const floor = component.length > 3 ? 1e-8 : MGAL;
        expect(relativeError(fieldOf(component, model), theirs, floor), component).toBeLessThan(
          1e-6,
        );
      }
      const theirs = ofPrism((prism, at) => prismAnomaly(prism, rock, at));
      expect(relativeError(fieldOf('total_field', model), theirs)).toBeLessThan(1e-6);
    },
  );

  test('a dipping body has the fields of a staircase of thin prisms', () => {
    const places = [
      [0, 200],
      [600, 200],
      [2100, 1200],
      [1000, 1200],
    ];
    const model = { ...modelOf({ places: places.toReversed(), ...rock }), field: FIELD };
    const stations = level(evenly(-1500, 3500, 9));
    const steps = Array.from(evenly(0.0025, 0.9975, 200), (share) => ({
      west: 1000 * share,
      east: 600 + 1500 * share,
      south: -right,
      north: left,
      top: -197.5 - 1000 * share,
      bottom: -202.5 - 1000 * share,
    }));
    const summed = (field) =>
      stations.distance.map((easting) =>
        steps.reduce((sum, prism) => sum + field(prism, { easting, northing: 0, upward: 0 }), 0),
      );
    for (const component of GRAVITY) {
      const theirs = summed((prism, at) => prismField(component, prism, 300, at));
      const floor = component.length > 3 ? 1e-8 : MGAL;
      expect(
        relativeError(fieldOf(component, model, stations), theirs, floor),
        component,
      ).toBeLessThan(1e-4);
    }
    const theirs = summed((prism, at) => prismAnomaly(prism, rock, at));
    expect(relativeError(fieldOf('total_field', model, stations), theirs)).toBeLessThan(1e-4);
  });

  test("the gradients obey Laplace's equation under any azimuth", () => {
    const model = {
      ...modelOf({
        places: [
          [0, 100],
          [900, 400],
          [200, 800],
        ],
        strike,
      }),
      azimuth: 37,
    };
    const [ee, nn, zz] = ['g_ee', 'g_nn', 'g_zz'].map((component) => fieldOf(component, model));
    expect(
      relativeError(
        ee.map((value, i) => -value - nn[i]),
        zz,
      ),
    ).toBeLessThan(1e-9);
  });
});

test('a level layer has no magnetic anomaly, even for stations that stand on it', () => {
  const model = {
    ...modelOf({ places: box(-FAR, FAR, -30, 500), susceptibility: 0.05 }),
    field: FIELD,
  };
  expect(Math.max(...fieldOf('total_field', model).map(Math.abs))).toBeLessThan(0.01 * NT);
});

test('a station on an outcrop has the field of one just above, and one on its corner a finite field', () => {
  const model = {
    ...modelOf({ places: box(0, 1000, 0, 500), susceptibility: 0.05 }),
    field: FIELD,
  };
  const [on, above] = [0, 0.01].map((height) =>
    fieldOf('total_field', model, level([400, 0], height)),
  );
  expect(on[0] / above[0]).toBeCloseTo(1, 3);
  expect(Math.abs(on[1])).toBeLessThan(1e4 * NT);
});

describe('fit-polygons with a magnetic profile', () => {
  const PRISM = { west: 500, east: 1500, south: -5e3, north: 5e3, top: -300, bottom: -1000 };
  const FLOWN = level(evenly(-3000, 5000, 65), 100);
  const random = seededRandom(3);
  const along = ({ distance, height }, field, noise) =>
    distance.map(
      (easting, i) => field({ easting, northing: 0, upward: height[i] }) + noise * random.normal(),
    );
  const flown = (rock, more) =>
    tableOf({
      ...FLOWN,
      ...more,
      magnetic: along(FLOWN, (at) => prismAnomaly(PRISM, rock, at) + 40 * NT, NT),
    });
  const gravity = tableOf({
    ...LINE,
    gravity: along(LINE, (at) => prismField('g_z', PRISM, 300, at), 0.02 * MGAL),
  });
  const magnetic = flown({ susceptibility: 0.02 });
  const sketch = (places) => modelOf({ places, strike: [5e3, 5e3] });
  const SETTING = { field: [48_000, -35, 12], azimuth: 90 };

  test.each([
    ['not known', {}],
    ['given', { noise: 0.02 * MGAL, magneticNoise: NT }],
  ])('both are fitted to a noise that is %s', async (_, noises) => {
    const free = { freeVertices: 'all', move: 'both', freeSusceptibilities: 'all' };
    const model = sketch(box(200, 1700, 450, 800));
    const result = await runTool('fit-polygons', {
      ...SETTING,
      ...free,
      ...noises,
      gravity,
      magnetic,
      model,
    });
    const fitted = result.outputs.model;
    expect(result.verdict).toEqual({ grade: 'good', reasons: [] });
    const truth = await runTool('forward-polygons', {
      model: sketch(box(500, 1500, 300, 1000)),
      stations: gravity,
    });
    expect(result.figure.rms).toBeLessThan(1.05 * truth.figure.rms);
    expect(result.figure.magneticRms).toBeLessThan(1.25 * NT);
    expect(Math.abs(result.figure.magneticLevel - 40 * NT)).toBeLessThan(NT);
    expect(Math.abs(fitted.bodies[0].susceptibility - 0.02)).toBeLessThan(5e-4);
    // The corners of so compact a body are not resolved, but its centre of mass is.
    const [a, b, c, d] = placesOf(fitted, [0, 1, 2, 3]);
    const [first, second] = [signedArea([a, b, c]), signedArea([a, c, d])];
    const middle = [0, 1].map(
      (k) => (a[k] + c[k] + (first * b[k] + second * d[k]) / (first + second)) / 3,
    );
    expect(Math.hypot(middle[0] - 1000, middle[1] - 650)).toBeLessThan(15);
  });

  test('remanence is found from magnetics alone, with the azimuth of the positions', async () => {
    const positions = { easting: FLOWN.distance, northing: FLOWN.distance.map(() => 0) };
    const inputs = {
      magnetic: flown({ remanence: REMANENCE }, positions),
      model: modelOf({ places: box(500, 1500, 300, 1000), strike: [5e3, 5e3] }),
    };
    const { outputs } = await runTool('fit-polygons', {
      field: SETTING.field,
      freeRemanence: 'all',
      ...inputs,
    });
    const { remanence } = outputs.model.bodies[0];
    const [found, truth] = [remanence, REMANENCE].map((each) =>
      [...'ez'].map((axis) => each.strength * unit(each)[axis]),
    );
    expect(relativeError(found, truth)).toBeLessThan(0.05);
    expect(outputs.model.azimuth).toBe(90);
  });

  test('a remanent body that is taken to be induced is not called good', async () => {
    const inputs = {
      gravity,
      magnetic: flown({ remanence: { ...REMANENCE, inclination: 0, declination: 90 } }),
      model: sketch(box(500, 1500, 300, 1000)),
    };
    const { verdict } = await runTool('fit-polygons', {
      ...SETTING,
      freeSusceptibilities: 'all',
      ...inputs,
    });
    expect(verdict.grade).not.toBe('good');
    expect(verdict.reasons.join()).toMatch(/nT/);
  });

  test('what is missing or mistaken is named', async () => {
    const model = sketch(box(500, 1500, 300, 1000));
    const fit = (setting, inputs) =>
      runTool('fit-polygons', { freeSusceptibilities: 'all', ...setting, model, ...inputs });
    await expect(fit({ field: SETTING.field }, { magnetic })).rejects.toThrow(/give its azimuth/);
    await expect(fit({ azimuth: 90 }, { magnetic })).rejects.toThrow(/give the inducing field/);
    await expect(fit({}, { gravity })).rejects.toThrow(/takes a magnetic profile/);
    await expect(fit({}, {})).rejects.toThrow(/or both/);
    const whole = tableOf({ ...FLOWN, magnetic: FLOWN.height.map(() => 48_000 * NT) });
    await expect(fit(SETTING, { magnetic: whole })).rejects.toThrow(/total field and no anomaly/);
  });

  test('the example recovers a dyke whose data came from dipoles', async () => {
    const { json, stderr } = await isogal(['example', 'polygons-magnetic', '--json']);
    expect(json, stderr).toBeDefined();
    expect(Math.abs(json.figures.top - 150)).toBeLessThan(15);
    expect(Math.abs(json.figures.susceptibility - 0.03)).toBeLessThan(0.003);
    expect(json.figures.magneticRms).toBeLessThan(2.5);
  });
});

test('a magnetised model survives its file, and gives the components that are asked for', async () => {
  const cwd = tempFolder();
  const body = {
    places: box(0, 900, 100, 700),
    susceptibility: 0.01,
    remanence: REMANENCE,
    freeRemanence: true,
  };
  const model = { ...modelOf(body), azimuth: 20, field: FIELD, magneticLevel: 'auto' };
  await writeDataset(model, join(cwd, 'Model.geojson'));
  const { dataset } = await readDataset(join(cwd, 'Model.geojson'));
  expect(dataset).toEqual({
    ...model,
    field: { ...FIELD, strength: expect.closeTo(FIELD.strength, 12) },
  });
  writeFileSync(join(cwd, 'line.csv'), 'distance,height\n-200,30\n500,30\n');
  const flags =
    '--model Model.geojson --stations line.csv --components g_zz,g_uv,total_field --out out.csv';
  expect((await isogal(['forward-polygons', ...flags.split(' ')], { cwd })).code).toBe(0);
  const columns = (await readDataset(join(cwd, 'out.csv'))).dataset.columns.slice(-3);
  ['g_zz', 'g_uv', 'total_field'].forEach((channel, i) => {
    expect(
      relativeError(columns[i].values, fieldOf(channel, model, level([-200, 500], 30))),
    ).toBeLessThan(1e-5);
  });
});
