import { expect, test } from 'vitest';
import { isogal } from '../support/cli.js';

const example = async (name) => (await isogal(['example', name, '--json'])).json;

test("focusing gives Vatankhah's Table 3 within 0.03 by all rules but the L-curve", async () => {
  const { figures, published } = await example('focusing-rules');
  const keys = Object.keys(published).filter((key) => !key.startsWith('lCurve'));
  expect(keys).toHaveLength(12);
  for (const key of keys) expect(Math.abs(figures[key] - published[key]), key).toBeLessThan(0.03);
  for (const level of ['Low', 'Middle', 'High']) {
    expect(figures[`lCurve${level}`]).toBeLessThan(published[`lCurve${level}`]);
  }
});

test("derivative orders 0 to 2 give errors like those of Tables 1 and 2, and the functional's mean", async () => {
  const { figures, published, truth } = await example('derivative-orders');
  const ratios = Object.keys(published).map((key) => figures[key] / published[key]);
  expect(ratios).toHaveLength(36);
  // The paper's own means move by a factor of two between sample sizes, with a few wild draws.
  expect(ratios.filter((ratio) => ratio > 0.6 && ratio < 1.7).length).toBeGreaterThanOrEqual(34);
  expect(Object.values(truth)).toEqual([20, 19, 18]);
  // Three standard errors of 10,000 draws.
  for (const key in truth) expect(Math.abs(figures[key] - truth[key])).toBeLessThan(0.19);
});

test.each([
  ['compact-block', 1],
  ['compact-two-blocks', 2],
  ['compact-light-and-dense', 2],
])('%s puts each centroid within a cell', async (name, bodies) => {
  const { figures } = await example(name);
  for (let body = 1; body <= bodies; body++) expect(figures[`centroid${body}`]).toBeLessThan(1);
  expect(figures.error).toBeLessThan(figures.errorBeta1);
});

test('compact-three-bodies puts the dyke within a cell, and misses that for both blocks', async () => {
  const { figures } = await example('compact-three-bodies');
  expect(figures.centroid3).toBeLessThan(1);
  expect(Math.max(figures.centroid1, figures.centroid2)).toBeLessThan(1.2);
  expect(figures.error).toBeLessThan(figures.errorBeta1);
});

test('the ore body is found within half a cell, with its mass', async () => {
  const { figures, truth } = await example('ore-body');
  const misses = ['easting', 'northing', 'depth'].map((key) => figures[key] - truth[key]);
  expect(Math.hypot(...misses)).toBeLessThan(20);
  expect(figures.mass / truth.mass).toBeCloseTo(1, 1);
});
