import { describe, expect, test } from 'vitest';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { insertLayer, removeLayer, swapLayers } from '../../src-common/data/layer-editing';
import { withLayer } from '../../src-common/data/layered-model';
import { indexBelow, valueAlong } from '../../src-common/data/section/profile';
import { offsetToLeft, parallelLine, traceIn, traceOf } from '../../src-common/data/section/trace';
import { drawnModel } from '../../src-common/graphics/layered';
import { asMapped } from '../../src-common/graphics/mapped';
import { cutSeismic } from '../../src-common/graphics/section/seismic';
import { layeredSection } from '../../src-main/figures/layered-section';
import { drawLayout } from '../../src-main/figures/layout-page';
import { textsIn } from '../../src-main/figures/page/marks';
import { runTool } from '../support/tools';

const crs = { kind: 'epsg', code: 32732 };
const [WEST, SOUTH] = [400_000, 7_000_000];
const frame = { crs, lattice: { nx: 21, ny: 11, x0: WEST, y0: SOUTH, dx: 1000, dy: 1000 } };
const places = { ...cellCentres(frame.lattice), lattice: frame.lattice };
const field = (at) => places.x.map((x, i) => at(x - WEST, places.y[i] - SOUTH));
const depths = (at) =>
  makeGrid(
    frame,
    'Top',
    'height',
    field((x, y) => -at(x, y)),
  );
const point = (x, y, depth) => ({ x: WEST + x, y: SOUTH + y, height: -depth });
const constant = (value) => ({ type: 'constant', value });

const model = {
  kind: 'layers',
  name: 'Wedge',
  crs,
  layers: [
    { name: 'water', top: { surface: 0 }, density: constant(1030), velocity: 1500 },
    {
      name: 'sand',
      top: { surface: depths((x) => 300 + x / 20) },
      density: constant(2200),
      velocity: 2000,
    },
    {
      name: 'granite',
      top: {
        free: true,
        surface: depths((_, y) => 2000 + y / 10),
        band: { upper: depths(() => 1900), lower: depths(() => 3100) },
        picks: [{ ...point(4000, 5200, 2450), error: 50 }, point(4000, 9000, 2900)],
        wells: [{ ...point(12_000, 4900, 1800), name: 'Dry 1', reached: false }],
      },
      density: constant(2700),
      velocity: 5000,
    },
  ],
};

const lineAt = (y, from = 0, to = 20_000) =>
  traceOf(crs, Float64Array.of(WEST + from, SOUTH + y, WEST + to, SOUTH + y));
const cut = { trace: lineAt(5000), reach: 500 };

describe('the section of a layered model', () => {
  test('holds its layers, its band, and the picks and wells within reach', () => {
    const { areas, horizons, wells } = layeredSection(model, cut).scenery;
    const at = ({ label, distance, top, bottom }) => [
      label,
      ...[top, bottom].map((each) => Math.round(valueAlong(distance, each, 10_010))),
    ];
    expect(areas.slice(0, 3).map(at)).toEqual([
      ['Band of granite', 1900, 3100],
      ['water', 0, 801],
      ['sand', 801, 2500],
    ]);
    const { distance, values, deviations } = horizons[0];
    expect([...distance, ...values, ...deviations]).toEqual([4000, 2450, 50]);
    expect(wells).toMatchObject([
      { name: 'Dry 1', distance: 12_000, tops: [{ depth: 1800, minimum: true }] },
    ]);
  });

  test('is blank beyond the model, and refuses a line that misses it', () => {
    const [, { top }] = layeredSection(model, { ...cut, trace: lineAt(5000, -9000) }).scenery.areas;
    expect([top[0], top.at(-1)]).toEqual([NaN, 0]);
    expect(() => layeredSection(model, { ...cut, trace: lineAt(50_000) })).toThrow(
      /misses "Wedge"/,
    );
  });

  test('in a layout has the curves of the model as it is now, with no run behind it', async () => {
    const { field: gravity } = (await runTool('forward-layers', { model })).outputs;
    const panel = { type: 'section', layers: [0], line: 'west-east', observed: { layer: 1 } };
    const wordsFor = async (now) => {
      const layer = (id) => ({
        layer: { id, name: 'Wedge', opacity: 1, style: {} },
        dataset: [now, gravity][id],
      });
      const { page, warnings } = await drawLayout({ panels: [panel] }, { layer });
      expect(warnings).toEqual([]);
      return textsIn(page.marks)
        .map(({ text }) => text)
        .join(' ');
    };
    const [same, edited] = [await wordsFor(model), await wordsFor(removeLayer(model, 1))];
    expect(same).toContain('RMS misfit 0 mGal Observed Calculated');
    expect(edited).toMatch(/RMS misfit [1-9]/);
  });

  test('levels the calculated field over the whole map, not along the line', () => {
    const calculated = field((x) => x * 1e-9);
    const observed = field((x, y) => 7e-4 + x * 1e-9 + (y - 5000) * 1e-8);
    const { curves, rms } = layeredSection(
      model,
      { ...cut, trace: lineAt(7000) },
      { places, calculated, observed },
    ).plot;
    expect(curves.map(({ values }) => values[0])).toEqual(
      [7.2e-4, 7e-4].map((each) => expect.closeTo(each, 12)),
    );
    expect(rms).toBeCloseTo(2e-5, 12);
  });

  test('follows a line given in another system', async () => {
    const trace = await traceIn(await traceIn(cut.trace, { kind: 'geographic' }), crs);
    const { distance, values } = layeredSection(model, { ...cut, trace }).scenery.horizons[2];
    expect(valueAlong(distance, values, 10_000)).toBeCloseTo(800, 1);
  });
});

test('a parallel line lies as far to the left as was asked, in degrees too', () => {
  const trace = traceOf({ kind: 'geographic' }, Float64Array.of(179, 60, -179, 61));
  const [x, y] = parallelLine(trace, 20_000);
  expect([x < 179, y > 60]).toEqual([true, true]);
  expect(traceOf(trace.crs, Float64Array.of(179, 60, x, y)).distance.at(-1)).toBeCloseTo(
    20_000,
    -3,
  );
  expect(offsetToLeft(trace, x - 360, y)).toBeCloseTo(20_000, 3);
});

describe('a seismic line behind a section', () => {
  /** Along y = 5000, from east to west, with one peak in each trace. */
  function spiked(domain, step, sampleOf) {
    const x = new Float64Array(41).map((_, i) => WEST + 20_000 - 500 * i);
    const amplitudes = new Uint8Array(41 * 400).fill(128);
    x.forEach((east, i) => (amplitudes[400 * i + sampleOf(east - WEST)] = 255));
    const y = x.map(() => SOUTH + 5000);
    return {
      kind: 'seismic',
      name: 'Line',
      crs,
      x,
      y,
      domain,
      datum: 0,
      start: 0,
      step,
      samples: 400,
      amplitudes,
    };
  }

  function depthOfPeak({ x, z, values }, distance) {
    const [i, nx] = [indexBelow(x, distance), x.length - 1];
    const rows = [...z.keys()].filter((k) => values[k * nx + i] === 1);
    return -(z[rows[0]] + z[rows.at(-1) + 1]) / 2;
  }

  test('in depth, it hangs from its datum whichever way it was shot', async () => {
    const line = { ...spiked('depth', 10, (x) => 50 + x / 100), datum: 200 };
    const mesh = await cutSeismic(line, cut.trace, 500);
    expect([0, 15_000].map((at) => depthOfPeak(mesh, at))).toEqual([300, 1800]);
  });

  const timed = spiked('time', 0.01, () => 300);

  test('in time, it is converted through the layers at each trace', async () => {
    const mesh = await cutSeismic(timed, cut.trace, 500, model);
    for (const distance of [0, 10_000, 18_000]) {
      const floor = 300 + distance / 20;
      const left = 3 - (2 * floor) / 1500 - (2 * (2500 - floor)) / 2000;
      expect(Math.abs(depthOfPeak(mesh, distance) - (2500 + left * 2500))).toBeLessThan(6);
    }
  });

  test('in time, it is refused without a model or a velocity that it needs', async () => {
    await expect(cutSeismic(timed, cut.trace, 500)).rejects.toThrow(/show a layered model/);
    const unknown = withLayer(model, 2, { velocity: undefined });
    await expect(cutSeismic(timed, cut.trace, 500, unknown)).rejects.toThrow(
      /"granite" has no interval velocity/,
    );
    expect(await cutSeismic({ ...timed, step: 0.001 }, cut.trace, 500, unknown)).toBeDefined();
  });

  test('is left out of a section that lies far from it, or crosses it', async () => {
    const across = traceOf(crs, Float64Array.of(WEST + 9000, SOUTH, WEST + 11_000, SOUTH + 10_000));
    for (const trace of [lineAt(8000), across])
      expect(await cutSeismic(timed, trace, 2000, model)).toBeUndefined();
  });
});

test('the map shows the part that the style chooses, or else the first free top', () => {
  const mapped = (choice) => {
    const { dataset } = asMapped({
      layer: { name: 'Wedge', style: { mapped: choice } },
      dataset: model,
    });
    return [dataset.name, dataset.values[0]];
  };
  expect(mapped({ layer: 'sand', part: 'thickness' })).toEqual(['Thickness of sand', 1700]);
  expect(mapped({ layer: 'granite', part: 'band' })[1]).toBe(1200);
  expect(mapped({ layer: 'renamed', part: 'thickness' })).toEqual(['Top of granite', 2000]);
});

test('layers are added between their neighbours, removed, and swapped over fixed surfaces', () => {
  const column = (each) =>
    drawnModel(each).layers.map(
      ({ name, top, density }) => `${name} ${0 - top[0]} ${density.surface}`,
    );
  expect(column(insertLayer(model, 1)).slice(1, 3)).toEqual([
    'sand 300 2200',
    'New layer 1150 2450',
  ]);
  expect(column(removeLayer(model, 1))).toEqual(['water 0 1030', 'granite 2000 2700']);
  expect(column(swapLayers(model, 1, 2)).slice(1)).toEqual(['granite 300 2700', 'sand 2000 2200']);
});
