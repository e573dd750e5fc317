import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { seededRandom } from '../../src-compute/numerics/random';
import { normalGravity } from '../../src-compute/processing/reduction/normal-gravity';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findExample } from '../../src-compute/examples/list';
import { findTool } from '../../src-compute/tools/list';
import { runTool } from '../support/tools';
import { tableOf } from './tables';

/** A traverse over ridges, on a slope that a regional gradient follows. */
function traverse(density, noise = () => 0, relief = 50) {
  const easting = Array.from({ length: 60 }, (_, i) => 100 * i);
  const height = easting.map((x) => 300 + 0.02 * x + relief * Math.sin(x / 300));
  const gravity = height.map(
    (h, i) => normalGravity(45, h) / MGAL + 4.193586e-5 * density(easting[i]) * h + i / 5 + noise(),
  );
  return {
    stations: tableOf({ easting, northing: easting.map(() => 0), height, gravity }),
    latitude: 45,
  };
}

async function exampleFigures(name) {
  const figures = await findExample(name).run({
    keep: (dataset) => dataset,
    run: (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs),
  });
  return Object.fromEntries(figures.map(({ key, value }) => [key, value]));
}

test('finds the density once the trend is out, where the correlation changes sign', async () => {
  const survey = traverse(() => 2300);
  const { figure, charts } = await runTool('nettleton', survey);
  expect(figure.density).toBeCloseTo(2300, 2);
  const { x, y } = charts[0].series[0];
  expect(y[x.indexOf(2200)]).toBeCloseTo(1);
  expect(y[x.indexOf(2400)]).toBeCloseTo(-1);
  expect(charts[1].series.map((series) => series.x.length)).toEqual([60, 60, 60, 60, 60]);
  const untrended = await runTool('nettleton', { ...survey, trend: 0 });
  expect(untrended.warnings[0]).toMatch(/No common rock/);
});

test('a region picks one rock type', async () => {
  const region = { west: 3000, east: 6000, south: -1, north: 1 };
  const { figure } = await runTool('nettleton', {
    ...traverse((x) => (x < 3000 ? 2000 : 2800)),
    region,
  });
  expect(figure.stations).toBe(30);
  expect(figure.density).toBeCloseTo(2800, 2);
});

test('its standard error matches the scatter over many surveys', async () => {
  const random = seededRandom(3);
  let squares = 0;
  for (let k = 0; k < 100; k++) {
    const { figure } = await runTool(
      'nettleton',
      traverse(
        () => 2300,
        () => 0.3 * random.normal(),
      ),
    );
    squares += ((figure.density - 2300) / figure.densityUncertainty) ** 2 / 100;
  }
  expect(squares).toBeGreaterThan(0.5);
  expect(squares).toBeLessThan(1.4);
});

test('refuses an even slope and an empty region', async () => {
  const even = traverse(() => 2300, undefined, 0);
  await expect(runTool('nettleton', even)).rejects.toThrow(/no relief/);
  const region = { west: -9, east: -1, south: 0, north: 1 };
  await expect(runTool('nettleton', { ...even, region })).rejects.toThrow(/No station lies in/);
});

test('the hill example recovers its density, and needs the terrain to do so', async () => {
  const found = await exampleFigures('hill-survey');
  expect(Math.abs(found.density - 2450)).toBeLessThan(5);
  expect(found.completeError / MGAL).toBeLessThan(0.05);
  expect(found.plateError / MGAL).toBeGreaterThan(1);
});

test('the meter example recovers its drift and stations', async () => {
  const found = await exampleFigures('meter-loop');
  expect(found.driftPerHour / MGAL).toBeCloseTo(0.03, 3);
  expect(found.gravityError / MGAL).toBeLessThan(0.005);
});
