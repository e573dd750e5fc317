/** What the tools say to keep a newcomer on the way of the tutorials. */
import { expect, test } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { executeTool, suggestParameters } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';

const FRAME = { crs: LOCAL, lattice: { nx: 4, ny: 4, x0: 0, y0: 0, dx: 500, dy: 500 } };
const each = (value) => Float64Array.from({ length: 16 }, (_, i) => value(i));
const ground = makeGrid(
  FRAME,
  'Ground',
  'height',
  each((i) => 800 + i),
);

function survey(height) {
  const columns = Object.entries({
    easting: (i) => 500 * (i % 4),
    northing: (i) => 500 * (i >> 2),
    height,
    gravity: (i) => -1e-5 * (1 + (i % 3)),
  }).map(([name, value]) => ({ name, quantity: name, values: each(value) }));
  return { kind: 'table', name: 'Survey', crs: LOCAL, columns, main: 'gravity' };
}

test('stations at one height over all the terrain are proposed as flown', () => {
  const proposed = (height) =>
    suggestParameters(findTool('reduce'), { stations: survey(height), terrain: ground }).platform;
  expect([() => 3000, () => 805, (i) => 900 + i].map(proposed)).toEqual([
    'above',
    undefined,
    undefined,
  ]);
});

test('a basin under high ground is told that depth 0 is sea level, unless the ground is given', async () => {
  const notes = async (inputs) => {
    const values = { referenceDepth: 0, contrast: 400, iterations: 1 };
    const gravity = survey((i) => 800 + i);
    return (
      await executeTool(findTool('invert-interface'), values, { gravity, ...inputs })
    ).notes.join();
  };
  expect(await notes({})).toContain('start at sea level, 800 m under the lowest station');
  expect(await notes({ surface: ground })).not.toContain('start at sea level');
});
