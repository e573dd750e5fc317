import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { measureBody } from '../../src-common/data/body';
import { usualThreshold } from '../../src-common/data/body-threshold';
import { sampleGrid } from '../../src-common/data/grid';
import { isosurface } from '../../src-common/data/isosurface';
import { meshToTable } from '../../src-common/data/mesh-table';
import { filterRows } from '../../src-common/data/table';
import { bodyFaces, sliceFaces } from '../../src-common/graphics/mesh-faces';
import { seededRandom } from '../../src-compute/numerics/random';
import { writeDataset } from '../../src-main/formats';
import { isogal, tempFolder } from '../support/cli.js';
import { runTool } from '../support/tools.js';
import { enclosedVolume, evenEdges, isWatertight, meshOf } from './meshes.js';

const PADDED = [-300, -100, ...evenEdges(0, 50, 8), 500, 700];
const AXES = { x: PADDED, y: PADDED, z: [-700, -400, -200, -150, -100, -50, 0, 50] };
const between = (at, low, high) => at > low && at < high;

/** A light block with a gap in it, a dense block, and air on top. */
function blocks(x, y, z) {
  if (z > 0) return NaN;
  if (between(x, 300, 350) && between(y, 300, 350) && between(z, -100, -50)) return 120;
  if (!between(x, 50, 150) || !between(y, -100, 200)) return 0;
  return between(z, -400, -200) ? -300 : between(z, -100, -50) ? -200 : 0;
}
const model = meshOf(AXES, blocks);

describe('surfaces', () => {
  const random = seededRandom(5);
  const noise = meshOf({ x: PADDED, y: evenEdges(0, 30, 20), z: evenEdges(0, 10, 20) }, () =>
    random.uniform() < 0.05 ? NaN : Math.round(8 * random.uniform()),
  );

  it.each([[[4, 8]], [[2, 5]], [[0, 8]]])('closes round noise with air, from %j', (threshold) => {
    const surface = isosurface(noise, threshold);
    expect(isWatertight(surface)).toBe(true);
    expect(enclosedVolume(surface)).toBeGreaterThan(0);
    const { volume } = measureBody(noise, threshold);
    expect(enclosedVolume(bodyFaces(noise, threshold)) / volume).toBeCloseTo(1, 12);
  });

  it('puts a slice through the middles of its cells, and leaves out air', () => {
    const { positions, values } = sliceFaces(model, [3, 0, 6]);
    expect(values.length / 4).toBe(2 * 12 * 6);
    expect(new Set(positions.filter((_, i) => i % 3 === 0 && i < 12 * 72))).toEqual(new Set([75]));
    expect(values.filter((value) => value === -300).length / 4).toBe(5);
  });

  it('cuts whole densities midway, and contrasts at half the extreme', () => {
    const row = (...values) =>
      meshOf({ x: evenEdges(0, 1, 3), z: [-1, 0] }, (x) => values[Math.floor(x)]);
    expect(usualThreshold(row(2600, NaN, 2900))).toEqual([2750, 2900]);
    expect(usualThreshold(row(-600, 0, 300))).toEqual([-600, -300]);
  });

  it.each([1, -1])(
    'takes the body under the main anomaly, not the greater mass (sign %i)',
    (sign) => {
      const mesh = meshOf(
        { x: evenEdges(-3000, 100, 60), z: evenEdges(-2000, 100, 20) },
        (x, _, z) => {
          if (Math.abs(x) < 400 && Math.abs(z + 450) < 250) return -450 * sign;
          return Math.abs(x) > 2200 && z < -1500 ? 500 * sign : 0;
        },
      );
      expect(usualThreshold(mesh).map(Math.sign)).toEqual([-sign, -sign]);
    },
  );
});

describe('extract-body', () => {
  it('measures a body in unequal cells, and maps it', async () => {
    const { figure, outputs, warnings } = await runTool('extract-body', { model, parts: true });
    expect(figure).toMatchObject({
      threshold: -150,
      volume: 100 * 300 * 250,
      mass: 100 * 300 * (200 * -300 + 50 * -200),
      easting: 100,
      northing: 50,
      depth: (200 * 300 + 50 * 75) / 250,
      top: 50,
      base: 400,
      parts: 2,
    });
    const at = (x, y) => ['top', 'base', 'thickness'].map((key) => sampleGrid(outputs[key], x, y));
    expect([at(75, -75), at(225, 25)]).toEqual([
      [50, 400, 250],
      [NaN, NaN, 0],
    ]);
    expect(outputs.thickness.values.reduce((a, b) => a + b) * 50 * 50).toBe(figure.volume);
    expect(measureBody(outputs.body, [-Infinity, Infinity]).mass).toBe(figure.mass);
    expect([...outputs.parts.columns[0].values]).toEqual([6e6, 1.5e6]);
    expect(warnings).toEqual([]);
  });

  it('takes the side from the sign of the threshold, unless told', async () => {
    expect((await runTool('extract-body', { model, threshold: 100 })).figure.cells).toBe(1);
    const { figure, warnings } = await runTool('extract-body', {
      model,
      threshold: 100,
      side: 'below',
    });
    expect(figure.cells).toBe(12 * 12 * 6 - 1);
    expect(warnings).toEqual([expect.stringMatching(/side and bottom of the mesh/)]);
  });

  it('does not join parts across the end of a row', async () => {
    const edges = evenEdges(0, 1, 4);
    const ends = meshOf({ x: edges, y: edges, z: edges }, (x) => (between(x, 1, 3) ? 0 : 100));
    expect((await runTool('extract-body', { model: ends, parts: true })).figure.parts).toBe(2);
  });

  it('gives profiles under a section', async () => {
    const section = meshOf({ ...AXES, y: undefined }, blocks);
    const { figure, outputs, warnings } = await runTool('extract-body', { model: section });
    expect(figure).toMatchObject({ area: 25_000, massPerLength: -7e6, distance: 100 });
    expect(outputs.top.columns.map(({ values }) => values[3])).toEqual([75, 50]);
    expect(warnings).toEqual([]);
  });

  it('rebuilds a mesh from its cells, and warns when their sizes are in doubt', async () => {
    const rebuilt = await runTool('extract-body', { model: meshToTable(model) });
    expect(rebuilt.figure).toEqual((await runTool('extract-body', { model })).figure);
    const growing = meshToTable(meshOf({ ...AXES, z: [-700, -400, -200, -100, -50] }, blocks));
    expect((await runTool('extract-body', { model: growing })).warnings[0]).toMatch(/estimated/);
    const scattered = filterRows(growing, (row) => row % 13 === 0);
    await expect(runTool('extract-body', { model: scattered })).rejects.toThrow(/not the cells/);
  });

  it('questions a threshold that takes nothing, or looks like g/cm³', async () => {
    await expect(runTool('extract-body', { model, threshold: 500 })).rejects.toThrow(
      /-300 kg\/m³ to 120/,
    );
    expect((await runTool('extract-body', { model, threshold: -0.3 })).warnings[0]).toMatch(
      /g\/cm³/,
    );
  });
});

describe('the command line', () => {
  it('takes a model with its mesh from elsewhere', async () => {
    const [here, there] = [tempFolder(), tempFolder()];
    await writeDataset(model, join(here, 'a.den'));
    await writeDataset({ ...model, x: model.x.map((x) => x + 1000) }, join(there, 'b.msh'));
    const flags = ['--mesh-file', join(there, 'b.msh'), '--threshold', '-0.25g/cm3', '--parts'];
    const { json } = await isogal(['extract-body', '--model', 'a.den', ...flags, '--json'], {
      cwd: here,
    });
    expect(json.parts).toMatchObject([{ volume: 6e6, easting: 1100, contrast: -300 }]);
    expect((await isogal(['info', join(here, 'a.den'), '--json'])).json.kind).toBe('mesh');
  });

  it('finds the volume of the synthetic pluton', async () => {
    const { json } = await isogal(['example', 'pluton-volume', '--json']);
    const truth = (4 / 3) * Math.PI * (2400 * 1500 * 1100 + 600 * 600 * 750);
    expect(json.figures.volume / truth).toBeCloseTo(1, 2);
  });
});
