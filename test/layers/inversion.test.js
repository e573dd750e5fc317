import { describe, expect, it } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid, sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { withLayer } from '../../src-common/data/layered-model';
import { statisticsOf } from '../../src-common/data/statistics';
import { scoreTop } from '../../src-compute/examples/layers/inversion';
import { syntheticMargin } from '../../src-compute/examples/layers/margins';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, plus, rms } from '../../src-compute/numerics/vectors';
import { runTool } from '../support/tools';

const constant = (value, uncertainty) => ({ type: 'constant', value, uncertainty });

/** Heights of a hilly sea floor, and of a basement with a trough, at shares of the map's width. */
const floor = (u, v) => -500 - 150 * Math.sin(31 * u) * Math.cos(23 * v + 1);
const basement = (u, v) =>
  -1500 -
  1200 * Math.exp(-((u - 0.5) ** 2 + (v - 0.4) ** 2) / 0.03) +
  200 * Math.sin(14 * u + 9 * v);

/** A map 20 by 16 cells, whose data come from cells half the size and hold a slope, a level and noise. */
function site(crs = LOCAL, width = 40_000) {
  const cells = (nx) => {
    const dx = width / nx;
    return { crs, lattice: { nx, ny: 0.8 * nx, x0: dx / 2, y0: dx / 2, dx, dy: dx } };
  };
  const grid = (at, quantity = 'height', frame = cells(20)) => {
    const { x, y } = cellCentres(frame.lattice);
    return makeGrid(
      frame,
      quantity,
      quantity,
      x.map((east, i) => at(east / width, y[i] / width, i)),
    );
  };
  const model = (top, frame, density = constant(2200)) => ({
    kind: 'layers',
    name: 'trough',
    crs,
    layers: [
      { name: 'water', top: { surface: 0 }, density: constant(1030) },
      { name: 'fill', top: { surface: grid(floor, 'height', frame) }, density },
      { name: 'rock', top, density: constant(2700), susceptibility: 0.03 },
    ],
  });
  const truth = model({ surface: grid(basement, 'height', cells(40)) }, cells(40));
  const stations = { ...grid(() => 0), height: 300 };
  const observe = async (settings, noise) => {
    const { field } = (await runTool('forward-layers', { model: truth, stations, ...settings }))
      .outputs;
    const random = seededRandom(3);
    const spoilt = grid((u, v, i) => field.values[i] + noise * (80 + 15 * u + random.normal()));
    return { ...field, values: spoilt.values };
  };
  const picks = [0.15, 0.62].flatMap((v) =>
    Array.from({ length: 15 }, (_, i) => {
      const u = (i + 0.5) / 15;
      return { x: u * width, y: v * width, height: basement(u, v), error: 30 };
    }),
  );
  const depths = grid((u, v) => -basement(u, v), 'depth');
  const invert = async (top, values, density) => {
    const result = await runTool('invert-layers', {
      model: model({ free: true, ...top }, undefined, density),
      ...values,
    });
    const [, fill, rock] = result.outputs.model.layers;
    return { ...result, fill, top: rock.top, ...(await scoreTop(rock.top, depths)) };
  };
  return { grid, model, observe, picks, invert, truth };
}

const { grid, model, observe, picks, invert, truth } = site();
const gravity = await observe({}, 0.2 * MGAL);

describe('invert-layers', () => {
  it('finds a trough between two lines, and a model that gives its own fit again', async () => {
    const result = await invert({ picks }, { gravity });
    expect(result.error).toBeLessThan(70);
    expect(result.cover).toBeGreaterThan(85);
    expect(result.verdict).toEqual({ grade: 'good', reasons: [] });
    expect(result.figure.tradeOff).toMatch(
      /top of rock is really .* deeper, the regional field is probably .* higher/,
    );
    expect(result.outputs.lines.columns[0].values).toEqual(['Line 1', 'Line 2']);

    const { predicted, regional, model: inverted } = result.outputs;
    const { field } = (await runTool('forward-layers', { model: inverted, stations: gravity }))
      .outputs;
    const apart = minus(minus(predicted.values, regional.values), field.values);
    expect(statisticsOf(apart).standardDeviation).toBeLessThan(0.005 * MGAL);
    const { lower, upper } = result.fill.thicknessBand;
    const width = minus(result.top.band.upper.values, result.top.band.lower.values);
    expect(rms(minus(minus(upper.values, lower.values), width))).toBeLessThan(1e-6);
  });

  it('works on the sphere', async () => {
    const sphere = site(GEOGRAPHIC, 0.36);
    const result = await sphere.invert(
      { picks: sphere.picks },
      { gravity: await sphere.observe({}, 0.2 * MGAL) },
    );
    expect(result.error).toBeLessThan(70);
  });

  it('keeps a known area, a maximum depth and a well that stopped short', async () => {
    const known = grid((u, v) => (u < 0.25 || u > 0.8 ? basement(u, v) : NaN));
    const well = {
      name: 'W1',
      x: 21_000,
      y: 29_000,
      height: basement(0.525, 0.725) - 200,
      reached: false,
    };
    const { top } = await invert({ known, floor: -2200, wells: [well] }, { gravity });
    known.values.forEach((height, i) => {
      if (!Number.isNaN(height))
        expect([top.surface, top.band.lower].map(({ values }) => values[i])).toEqual([
          height,
          height,
        ]);
    });
    expect(
      statisticsOf(top.surface.values.filter((_, i) => Number.isNaN(known.values[i]))).min,
    ).toBe(-2200);
    expect(sampleGrid(top.surface, well.x, well.y)).toBeLessThan(well.height + 20);
  });

  it('corrects a density that has an uncertainty', async () => {
    const crossing = picks.map(({ x }) => ({
      x,
      y: 16_000,
      height: basement(x / 40_000, 0.4),
      error: 30,
    }));
    const { figure } = await invert(
      { picks: [...picks, ...crossing.slice(0, 15)] },
      { gravity },
      constant(2330, 150),
    );
    expect(Math.abs(figure.densityFill - 2200)).toBeLessThan(
      Math.min(2.5 * figure.densityUncertaintyFill, 50),
    );
  });

  it('names a wrong pick, and does not follow it', async () => {
    const wrong = picks.with(7, { ...picks[7], height: picks[7].height - 1500 });
    const result = await invert({ picks: wrong }, { gravity });
    expect(result.verdict.reasons.join()).toMatch(/disagree with 1 pick .*\(20000, 6000\)/);
    expect(result.error).toBeLessThan(90);
  });

  it('takes a Bouguer anomaly with its density, and calls it poor without', async () => {
    const bouguer = await observe({ bouguerDensity: 2200 }, 0.2 * MGAL);
    const unlabelled = { ...bouguer, stage: undefined };
    expect(
      (await invert({ picks }, { gravity: bouguer, bouguerDensity: 2200 })).error,
    ).toBeLessThan(70);
    const { verdict } = await invert({ picks }, { gravity: unlabelled });
    expect(verdict.grade).toBe('poor');
    expect(verdict.reasons[0]).toMatch(/Bouguer anomaly, give its density/);
  });

  it('finds the trough from a gradient, and from the magnetic anomaly', async () => {
    const field = [48_000, -50, 20];
    const gradients = { ...(await observe({ components: 'g_zz' }, 0.3e-9)), name: 'g_zz' };
    expect((await invert({ picks }, { gradients })).error).toBeLessThan(120);
    expect(
      (await invert({ picks }, { magnetic: await observe({ field }, 0.5e-9), field })).error,
    ).toBeLessThan(120);
  });

  it('calls a top poor that nothing ties, and refuses a model that cannot change', async () => {
    const { verdict } = await invert({}, { gravity });
    expect(verdict.grade).toBe('poor');
    expect(verdict.reasons[0]).toMatch(/Nothing ties the top of rock/);
    await expect(runTool('invert-layers', { model: truth, gravity })).rejects.toThrow(
      /Nothing in "trough" can change/,
    );
    await expect(runTool('invert-layers', { model: model({ free: true, picks }) })).rejects.toThrow(
      /Give gravity/,
    );
  });

  it('doubts gravity of the wrong sign, and a handful of picks', async () => {
    const flipped = { ...gravity, values: gravity.values.map((value) => -value) };
    const { verdict } = await invert(
      { picks: picks.filter((_, i) => i % 5 === 0) },
      { gravity: flipped },
    );
    expect(verdict.reasons.join()).toMatch(/check .* sign/);
    expect(verdict.reasons.join()).toMatch(/Only 6 picks/);
  });

  it('balances a Moho that has no picks', async () => {
    const margin = syntheticMargin(4, 24);
    const flat = withLayer(margin.model, 3, { top: { free: true, surface: -25_000 } });
    const { outputs, notes } = await runTool('invert-layers', {
      model: flat,
      gravity: margin.gravity,
    });
    expect(notes.join()).toMatch(/within 3000 m of isostatic balance/);
    const { moho } = margin.truth;
    const error = statisticsOf(plus(outputs.model.layers[3].top.surface.values, moho.values));
    expect(error.standardDeviation).toBeLessThan(statisticsOf(moho.values).standardDeviation / 2);
  });

  it('solves for a density alone', async () => {
    const unsure = withLayer(model({ surface: grid(basement) }), 1, {
      density: constant(2350, 200),
    });
    const { figure } = await runTool('invert-layers', { model: unsure, gravity });
    expect(Math.abs(figure.densityFill - 2200)).toBeLessThan(40);
  });
});
