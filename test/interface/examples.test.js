import { expect, test } from 'vitest';
import { isogal } from '../support/cli';

async function figuresOf(name) {
  const { code, stderr, json } = await isogal(['example', name, '--json']);
  expect(code, stderr).toBe(0);
  return json.figures;
}

test('the Moho example, a closed loop with no noise, converges to 0.015 mGal and 100 m', async () => {
  const { rms30, rms35, depthError30, depthError35 } = await figuresOf('moho');
  expect(Math.max(rms30, rms35)).toBeLessThan(0.015);
  expect(Math.max(depthError30, depthError35)).toBeLessThan(100);
});

test('the shell example is within 0.0001%', async () => {
  expect((await figuresOf('shell')).errorPercent).toBeLessThan(1e-4);
});

test('the basin example, given its density law and noise, is within 50 m RMS', async () => {
  expect((await figuresOf('basin')).depthError).toBeLessThan(50);
});

test('a fitted density model does better than one contrast', async () => {
  const { fittedError, uniformError } = await figuresOf('velocity-to-moho');
  expect(fittedError).toBeLessThan(uniformError / 10);
});

test('the isostasy example uncovers its intrusion', async () => {
  expect((await figuresOf('isostasy')).peak).toBeCloseTo(18, 0);
});

test("the Newton example meets 13 of the thesis's 16 errors and condition numbers", async () => {
  const { json } = await isogal(['example', 'newton', '--json']);
  // These disagree with their neighbours in the thesis; docs/validation-interface.md says how.
  const misprinted = ['powerError2', 'exponentialError3', 'firstCondition3'];
  const keys = Object.keys(json.published).filter(
    (key) => /Error|first/.test(key) && !misprinted.includes(key),
  );
  expect(keys).toHaveLength(13);
  for (const key of keys) expect(json.figures[key] / json.published[key], key).toBeCloseTo(1, 2);
});

test('on a wide sphere, classic Parker-Oldenburg is several times worse', async () => {
  const { classicError, gaussNewtonError } = await figuresOf('parker');
  expect(gaussNewtonError).toBeLessThan(60);
  expect(classicError).toBeGreaterThan(5 * gaussNewtonError);
});
