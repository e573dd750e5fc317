import { describe, expect, it } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { directionCosines } from '../../src-common/data/inducing-field';
import { layModel } from '../../src-common/data/laid-model';
import { withLayer } from '../../src-common/data/layered-model';
import { magneticField } from '../../src-compute/forward/layers/fields';
import { plus } from '../../src-compute/numerics/vectors';
import { largestDifference, largestSize } from '../support/arrays';
import { expectConsistent } from '../support/simulation';
import { runTool } from '../support/tools';

const lattice = { nx: 9, ny: 9, x0: -400, y0: -400, dx: 100, dy: 100 };
const heights = (value) =>
  makeGrid(
    { crs: LOCAL, lattice },
    'top',
    'height',
    Float64Array.from({ length: 81 }, (_, i) => value(i)),
  );
const constant = (value) => ({ type: 'constant', value });

/** A cube of 100 m stands on the basement, centred 1950 m down. */
const model = {
  kind: 'layers',
  name: 'block',
  crs: LOCAL,
  layers: [
    { name: 'cover', top: { surface: 0 }, density: constant(2300) },
    {
      name: 'Basement',
      top: { surface: heights((cell) => (cell === 40 ? -1900 : -2000)) },
      density: constant(2800),
      susceptibility: 0.05,
      remanence: { strength: 2, inclination: 20, declination: 130 },
    },
  ],
};
const places = { x: Float64Array.of(0, 900, -500), y: Float64Array.of(0, -300, 1000) };
const stations = {
  kind: 'table',
  name: 'stations',
  crs: LOCAL,
  columns: [
    { name: 'easting', quantity: 'easting', values: places.x },
    { name: 'northing', quantity: 'northing', values: places.y },
  ],
};
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

describe('forward-layers', () => {
  it('gives the components as the last columns, in their order', async () => {
    const { outputs } = await runTool('forward-layers', {
      model,
      height: 0,
      components: 'g_zz,g_ee,g_nn',
    });
    const columns = outputs.field.columns.slice(-3);
    expect(columns.map(({ name }) => name)).toEqual(['g_zz', 'g_ee', 'g_nn']);
    const trace = columns.map(({ values }) => values).reduce((a, b) => plus(a, b));
    expect(largestSize(trace)).toBeLessThan(1e-5 * largestSize(columns[0].values));
  });

  it("gives a small block's total field as that of a dipole", async () => {
    const { outputs } = await runTool('forward-layers', {
      model,
      stations,
      field: [48000, -35, 12],
    });
    const along = directionCosines({ inclination: -35, declination: 12 });
    const kept = directionCosines(model.layers[1].remanence);
    const moment = along.map(
      (part, i) => 1e6 * ((0.05 * 48e-6 * part) / (4e-7 * Math.PI) + 2 * kept[i]),
    );
    const dipole = places.x.map((east, i) => {
      const r = [east, places.y[i], -1950];
      const squared = dot(r, r);
      return (
        (1e-7 * ((3 * dot(moment, r) * dot(along, r)) / squared - dot(moment, along))) /
        squared ** 1.5
      );
    });
    const computed = outputs.field.columns.at(-1).values;
    expect(largestDifference(computed, dipole)).toBeLessThan(1e-4 * largestSize(dipole));
  });

  it('has a true Jacobian for a magnetic top', () => {
    const laid = layModel(model, lattice);
    const inducing = { strength: 48e-6, inclination: -35, declination: 12 };
    const field = magneticField(laid, { ...places, height: places.x.map(() => 80) }, inducing, {
      slack: 0.2,
    });
    const moved = (top) => laid.layers.with(1, { ...laid.layers[1], top });
    const simulation = {
      forward: (top) => field.forward(moved(top)),
      linearise: (top) => field.linearise(moved(top), [{ layer: 1, of: 'top' }]),
    };
    expectConsistent(simulation, laid.layers[1].top, { adjoint: 1e-6 });
  });

  it('leaves no residual of its own field at another level', async () => {
    const { field } = (await runTool('forward-layers', { model, height: 50 })).outputs;
    const gravity = { ...field, values: field.values.map((value) => value + 7 * MGAL) };
    const { figure, outputs } = await runTool('forward-layers', { model, gravity, shares: true });
    expect(figure.level / MGAL).toBeCloseTo(7);
    expect(figure.misfit / MGAL).toBeLessThan(1e-9);
    expect(outputs.shares.columns.slice(-2).map(({ name }) => name)).toEqual(['cover', 'Basement']);
  });

  it('asks for the density of a Bouguer anomaly', async () => {
    const gravity = { ...heights(() => 0), quantity: 'gravity', stage: 'bouguer' };
    await expect(runTool('forward-layers', { model, gravity })).rejects.toThrow(
      /density that it was reduced with/,
    );
  });

  it('warns of stations under the ground', async () => {
    const { warnings } = await runTool('forward-layers', {
      model: withLayer(model, 0, { top: { surface: 600 } }),
      stations,
    });
    expect(warnings).toEqual([
      expect.stringMatching(/3 of the 3 stations lie under the top of "cover"/),
    ]);
  });
});

describe('extract-layer', () => {
  it('gives depths, thickness and the band from shallow to deep', async () => {
    const band = { lower: heights(() => -2200), upper: heights(() => -1800) };
    const banded = withLayer(model, 1, { top: { ...model.layers[1].top, band } });
    const extract = async (layer) => {
      const { outputs } = await runTool('extract-layer', { model: banded, layer });
      return Object.fromEntries(
        Object.entries(outputs).map(([key, { values }]) => [key, values[40]]),
      );
    };
    expect(await extract('cover')).toEqual({ top: 0, thickness: 1900, base: 1900 });
    expect(await extract('basement')).toEqual({ top: 1900, lower: 1800, upper: 2200 });
    await expect(extract('moho')).rejects.toThrow('its layers are cover, Basement');
  });
});
