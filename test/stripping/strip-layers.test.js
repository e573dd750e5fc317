import { describe, expect, test } from 'vitest';
import { directSum } from '../../src-compute/forward/interface/model';
import { G, MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { positionColumns } from '../../src-common/data/table';
import { bandPass } from '../../src-compute/processing/filters/band-pass';
import { bump, rmsDifference, valuesOn } from '../../src-compute/examples/interface/synthetic';
import { isogal } from '../support/cli.js';
import { runTool } from '../support/tools.js';

const KM = 1000;
const square = (n, start) => ({
  crs: LOCAL,
  lattice: { nx: n, ny: n, x0: start, y0: start, dx: 30 * KM, dy: 30 * KM },
});
const [FRAME, WIDE] = [square(17, 0), square(25, -120 * KM)];
const HEIGHT = 3 * KM;
const gridOf = (quantity, at, frame = FRAME) =>
  makeGrid(frame, quantity, quantity, valuesOn(frame, at));
const hill = (east, north, width) => (x, y) =>
  bump((x / KM - east) / width, (y / KM - north) / width);

/** The field of an interface on the wide frame, by the direct sum. */
function fieldOf(depth, reference, contrast) {
  const nodes = cellCentres(FRAME.lattice);
  const law = { type: 'constant', contrast };
  return directSum(
    { frame: WIDE, law, reference, padding: 0, component: 'g_z' },
    { ...nodes, height: nodes.x.map(() => HEIGHT) },
    valuesOn(WIDE, depth),
  );
}

const basement = (x, y) => 4 * KM * hill(-20, 240, 80)(x, y);
const moho = (x, y) => 35 * KM + 8 * KM * hill(260, 240, 90)(x, y);
const [basin, root] = [fieldOf(basement, 0, 300), fieldOf(moho, 35 * KM, 400)];
const anomaly = (at) => ({
  ...makeGrid(FRAME, 'Bouguer', 'gravity', root.map(at)),
  height: HEIGHT,
});
const gravity = anomaly((value, i) => value + basin[i]);
const layerBase = gridOf('depth', basement, WIDE);
const CRUST = { gravity, layerBase, layerDensity: 2370, padding: 120 * KM, shortest: 0 };
const strip = (values) => runTool('strip-layers', { ...CRUST, ...values });

describe('known layers', () => {
  test('a basin that lies mostly beyond the data is removed as it really is', async () => {
    const { outputs } = await strip();
    expect(rmsDifference(outputs.cover.values, basin)).toBeLessThan(0.005 * MGAL);
    expect(rmsDifference(outputs.depth.values, valuesOn(FRAME, moho))).toBeLessThan(50);
    const cut = await strip({ padding: 0 });
    expect(rmsDifference(cut.outputs.cover.values, basin)).toBeGreaterThan(0.1 * MGAL);
  });

  test('a density, a density model and a base given as heights are one layer', async () => {
    const layerDensityModel = {
      kind: 'density',
      name: 'm',
      law: { type: 'constant', contrast: 300 },
    };
    const { outputs } = await strip({
      layerDensity: undefined,
      layerDensityModel,
      layerBase: gridOf('height', (x, y) => -basement(x, y), WIDE),
    });
    expect(rmsDifference(outputs.cover.values, basin)).toBeLessThan(0.005 * MGAL);
  });

  test('each field is filtered like the data, and the terms add up', async () => {
    const band = { shortest: 100 * KM, longest: 400 * KM };
    const { outputs, figure, notes } = await strip(band);
    const expected = bandPass({ ...gravity, values: basin }, band).values;
    expect(rmsDifference(outputs.cover.values, expected)).toBeLessThan(0.01 * MGAL);
    const sum = outputs.observed.values.map((v, i) => v + outputs.cover.values[i] + figure.level);
    expect(rmsDifference(sum, bandPass(gravity, band).values)).toBeLessThan(1e-9 * MGAL);
    expect(Math.abs(figure.meanDepth - 35 * KM)).toBeLessThan(100);
    expect(notes.join()).toMatch(/assumed, not measured/);
  });

  test('blanks stay blank in every result', async () => {
    const holed = anomaly((value, i) => (i % 17 < 2 || i === 150 ? NaN : value + basin[i]));
    const { outputs } = await strip({ gravity: holed, shortest: 100 * KM });
    for (const { values } of Object.values(outputs))
      expect([...values].map(Number.isNaN)).toEqual([...holed.values].map(Number.isNaN));
  });
});

describe('the map', () => {
  test('thickness is measured from the ground or the sea floor', async () => {
    const ground = (x) => 1500 - x / 200;
    const topography = gridOf('height', ground, WIDE);
    const { outputs } = await runTool('strip-layers', { gravity: anomaly((v) => v), topography });
    const added = outputs.thickness.values.map((value, i) => value - outputs.depth.values[i]);
    expect(rmsDifference(added, valuesOn(FRAME, ground))).toBeLessThan(1e-6);
  });

  test('control points set the level of data whose zero is unknown', async () => {
    const [x, y] = [Float64Array.of(90e3, 270e3, 390e3), Float64Array.of(120e3, 240e3, 390e3)];
    const depth = { name: 'depth', quantity: 'depth', values: x.map((e, i) => moho(e, y[i])) };
    const columns = [...positionColumns(LOCAL, { x, y }), depth];
    const control = { kind: 'table', name: 'Wells', crs: LOCAL, columns };
    const raised = anomaly((value, i) => value + basin[i] + 50 * MGAL);
    const { figure } = await strip({ gravity: raised, control });
    expect(Math.abs(figure.controlMean)).toBeLessThan(50);
    expect(Math.abs(figure.level / MGAL - 50)).toBeLessThan(2);
    const free = await strip({ gravity: raised, control, level: 'data' });
    expect(free.figure.controlMean).toBeGreaterThan(2.5 * KM);
  });

  test('the lithosphere stays under the Moho, and risky detail draws a warning', async () => {
    const { outputs, figure, warnings } = await strip({
      target: 'lithosphere',
      moho: gridOf('depth', moho, WIDE),
      mohoContrast: 100,
      referenceDepth: 60 * KM,
    });
    const mantle = valuesOn(FRAME, moho).map((top, i) => outputs.depth.values[i] - top);
    expect(statisticsOf(mantle).min).toBeCloseTo(0, 6);
    expect(figure.depthPerMgal).toBeCloseTo(MGAL / (2 * Math.PI * G * 40), 6);
    expect(warnings.join()).toMatch(/comes from shallower rocks/);
  });
});

test.each([
  [{ layerDensity: undefined }, /either a density or a density model/],
  [{ layerDensity: 2.37 }, /did you mean 2.37 g\/cm3/],
  [{ layerBase: undefined }, /base of the known layer/],
  [{ layerBase: gridOf('depth', () => -2000) }, /positive down/],
  [{ layerBase: gridOf('depth', () => 2000, square(5, 5000 * KM)) }, /no values in the area/],
  [{ target: 'lithosphere', mohoContrast: 400 }, /known Moho too/],
  [{ target: 'lithosphere', moho: gridOf('depth', moho) }, /either a contrast/],
  [{ shortest: 500 * KM, longest: 100 * KM }, /must be below the longest/],
  [{ level: 'control' }, /Give control points/],
])('bad request %# is refused', async (values, message) => {
  await expect(strip(values)).rejects.toThrow(message);
});

test.each([
  ['sediment', 100, 10],
  ['crust', 500, 1.5],
  ['lithosphere', 3000, 10],
])('the %s example is within %d m of the truth', async (target, most, gain) => {
  const { json } = await isogal(['example', `${target}-thickness`, '--json']);
  const { error, unstrippedError } = json.figures;
  expect(error).toBeLessThan(most);
  expect(unstrippedError).toBeGreaterThan(gain * error);
});
