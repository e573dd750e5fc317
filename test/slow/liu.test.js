/** The examples of Liu (2015), held to what docs/validation-interface.md says of them. */
import { expect, test } from 'vitest';
import { isogal } from '../support/cli';

/** The figures whose keys match, each with the thesis's. */
async function example(name) {
  const { code, stderr, json } = await isogal(['example', name, '--json']);
  expect(code, stderr).toBe(0);
  return (pattern) =>
    Object.keys(json.figures)
      .filter((key) => pattern.test(key))
      .map((key) => ({ key, ours: json.figures[key], theirs: json.published[key] }));
}

test(
  'truncated Newton meets table 3.3 within 3, and misses table 3.2 by up to twice',
  { timeout: 600_000 },
  async () => {
    const pick = await example('truncated-newton');
    const [counts, errors] = [pick(/^truncated\d/), pick(/^noise.*Error$/)];
    expect([counts.length, errors.length]).toEqual([10, 5]);
    for (const { key, ours, theirs } of counts)
      expect(Math.abs(ours - theirs), key).toBeLessThanOrEqual(3);
    for (const { key, ours, theirs } of errors) expect(ours / theirs, key).toBeLessThan(2.1);
  },
);

test(
  'Gauss-Newton meets at least three entries of table 4.1, and the bound of table 4.2 is withheld',
  { timeout: 600_000 },
  async () => {
    const pick = await example('error-bound');
    const ratios = pick(/^surface/).map(({ ours, theirs }) => ours / theirs);
    expect(ratios).toHaveLength(10);
    expect(ratios.filter((ratio) => ratio <= 1).length).toBeGreaterThanOrEqual(3);
    expect(Math.max(...ratios)).toBeLessThan(3);
    expect(pick(/^bound\d/).map(({ ours }) => ours)).toEqual(Array(3).fill('condition fails'));
  },
);
