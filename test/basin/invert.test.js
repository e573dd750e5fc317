import { beforeAll, describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { sampleGrid } from '../../src-common/data/grid';
import { transformPositions } from '../../src-common/data/projection';
import { filterRows, positionColumns, positionsOf } from '../../src-common/data/table';
import { syntheticBasin, syntheticProfile } from '../../src-compute/examples/basin/synthetic';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { statisticsOf } from '../../src-common/data/statistics';
import { minus } from '../../src-compute/numerics/vectors';
import { largestDifference } from '../support/arrays';
import { runTool } from '../support/tools';
import { column, mapBasin, said, scoreBasin, withValues } from './support';

const CENTRE = { crs: { kind: 'epsg', code: 32611 }, x: 500_000, y: 4_200_000 };
const COARSE = { spacing: { value: 500, unit: 'm' } };

let basin, result;
const run = (changes) => mapBasin(basin, { ...COARSE, ...changes });

beforeAll(async () => {
  basin = syntheticBasin({
    family: 'sag',
    size: 20_000,
    seed: 7,
    stations: 150,
    blunders: 2,
    centre: CENTRE,
  });
  result = await run();
});

describe('a small survey of a sag', () => {
  test('gives the thickness, a band that covers it, and the volume', () => {
    const { error, covered } = scoreBasin(basin.truth.thickness, result.outputs);
    expect(error).toBeLessThan(0.18);
    expect(covered).toBeGreaterThan(0.85);
    expect(result.figure.volumeLower).toBeLessThan(basin.truth.volume);
    expect(result.figure.volumeUpper).toBeGreaterThan(basin.truth.volume);
    expect(result.outputs.thickness.values[0]).toBe(0);
    expect(result.verdict).toEqual({ grade: 'good', reasons: [] });
  });

  test('is a layered model too, with the same field', async () => {
    const { model, residual, thickness } = result.outputs;
    const layer = await runTool('extract-layer', { model, layer: 'fill' });
    expect(largestDifference(layer.outputs.thickness.values, thickness.values)).toBeLessThan(1e-6);
    const { outputs } = await runTool('forward-layers', {
      model,
      stations: residual,
      bouguerDensity: 2670,
    });
    const fill = minus(column(residual, 'predicted'), column(residual, 'regional'));
    const difference = statisticsOf(minus(column(outputs.field, 'gravity'), fill));
    expect(difference.standardDeviation).toBeLessThan(0.1 * statisticsOf(fill).standardDeviation);
  });

  test('sets the blunders aside and names them', () => {
    const [names, aside] = ['station', 'set_aside'].map((name) =>
      column(result.outputs.residual, name),
    );
    expect(names.filter((_, i) => aside[i] === 'yes')).toEqual(basin.truth.blunders);
    for (const name of basin.truth.blunders) expect(said(result)).toContain(`${name} (`);
  });

  test('meets the wells, more closely than when they are withheld', () => {
    const [drilled, misfit, withheld] = ['drilled_thickness', 'misfit', 'misfit_withheld'].map(
      (name) => column(result.outputs.wells, name),
    );
    misfit.forEach((each, i) => expect(Math.abs(each)).toBeLessThan(20 + 0.03 * drilled[i]));
    expect(Math.hypot(...withheld)).toBeGreaterThan(2 * Math.hypot(...misfit));
  });

  test('obeys a lower limit, and ignores one that is far too shallow to matter', async () => {
    const { wells } = basin.inputs;
    const last = column(wells, 'well').length - 1;
    const there = column(result.outputs.wells, 'model_thickness')[last];
    const after = async (depth) => {
      const changed = withValues(wells, 'depth_below_ground', (own, i) =>
        i === last ? depth : own,
      );
      return column((await run({ wells: changed })).outputs.wells, 'model_thickness')[last];
    };
    // The well and its cell are uncertain by about 13 m.
    expect(await after(1.25 * there)).toBeGreaterThan(1.25 * there - 2 * 13);
    expect(Math.abs((await after(1)) / there - 1)).toBeLessThan(0.05);
  });

  test('narrows its band more with a well where it asks for one than beside an old one', async () => {
    const { benefit } = result.outputs;
    const { x, y } = positionsOf(basin.inputs.wells);
    const best = Math.max(...benefit.values);
    expect(sampleGrid(benefit, x[0], y[0])).toBeLessThan(best / 2);
    expect(result.figure.nextWell).toContain(`${best.toFixed(1)}%`);
  });

  test.each([
    ['wells', { wells: undefined }],
    ['outcrop', { outcrop: undefined }],
    ['either', { wells: undefined, outcrop: undefined }],
  ])('without %s, has a wider band that still covers', async (_, changes) => {
    const { outputs, figure } = await run(changes);
    expect(scoreBasin(basin.truth.thickness, outputs).covered).toBeGreaterThan(0.85);
    expect(figure.volumeUpper / figure.volumeLower).toBeGreaterThan(
      result.figure.volumeUpper / result.figure.volumeLower,
    );
  });

  test('from stations and a contrast alone, answers and says why it is unsure', async () => {
    const { gravity } = basin.inputs;
    const bare = {
      ...gravity,
      columns: gravity.columns.filter(({ name }) => !['height', 'sigma'].includes(name)),
    };
    const { verdict, outputs } = await mapBasin(
      { inputs: { gravity: bare } },
      { ...COARSE, contrast: basin.parameters.contrast },
    );
    expect(verdict.grade).toBe('doubtful');
    expect(verdict.reasons.join()).toMatch(/no outcrop and no well/);
    expect(scoreBasin(basin.truth.thickness, outputs).covered).toBeGreaterThan(0.85);
  });

  test('gives the same volume from longitudes and latitudes', async () => {
    const { gravity } = basin.inputs;
    const places = await transformPositions(positionsOf(gravity), gravity.crs, GEOGRAPHIC);
    const columns = [...positionColumns(GEOGRAPHIC, places), ...gravity.columns.slice(2)];
    const { figure, outputs } = await run({ gravity: { ...gravity, crs: GEOGRAPHIC, columns } });
    expect(outputs.thickness.crs).toEqual(GEOGRAPHIC);
    expect(Math.abs(figure.volume / result.figure.volume - 1)).toBeLessThan(0.04);
  });

  test('takes the system of the ground for tables that state none, and says so', async () => {
    const [gravity, wells] = [basin.inputs.gravity, basin.inputs.wells].map((each) => ({
      ...each,
      crs: LOCAL,
    }));
    const found = await run({ gravity, wells });
    expect(found.figure.volume).toBe(result.figure.volume);
    expect(said(found)).toMatch(/Wells.* states no coordinate system .* EPSG:32611/);
  });

  test("follows the user's law of density", async () => {
    const densityModel = { kind: 'density', name: 'law', law: { type: 'constant', contrast: 700 } };
    const { figure } = await run({ densityModel, wells: undefined, contrastUncertainty: 0 });
    expect(figure.contrast).toBeCloseTo(700, -1);
    expect(figure.surfaceContrast).toBeCloseTo(700, -1);
  });

  test("previews a slider's step close to the run that it would keep", async () => {
    const inputs = { ...basin.inputs, wells: undefined };
    const volume = async (contrast, preview) => {
      const { figures } = await executeTool(
        findTool('invert-basin'),
        { ...COARSE, contrast },
        inputs,
        undefined,
        preview,
      );
      return figures.find(({ key }) => key === 'volume').value;
    };
    const [start, previewed, kept] = [
      await volume(450),
      await volume(520, true),
      await volume(520),
    ];
    expect(previewed).not.toBe(kept);
    expect(Math.abs(previewed - kept)).toBeLessThan(0.25 * (start - kept));
  });
});

describe('a mistake is named', () => {
  const square = (half) =>
    Float64Array.of(-1, -1, 1, -1, 1, 1, -1, 1).map(
      (v, i) => half * v + (i % 2 ? CENTRE.y : CENTRE.x),
    );
  const outcrop = (...parts) => ({
    ...basin.inputs.outcrop,
    shapes: [{ type: 'polygon', parts, properties: {} }],
  });
  const changed = (key, name, change) => ({ [key]: withValues(basin.inputs[key], name, change) });

  test.each([
    [() => ({ contrast: -450 }), /wrong sign.*Give 450/],
    [() => ({ contrast: 0.45 }), /g\/cm³/],
    [() => ({ outcrop: outcrop(square(50_000)) }), /covers the whole survey/],
    [() => changed('wells', 'easting', (x) => x + 1e5), /Every well .* outside the survey/],
    [() => changed('wells', 'depth_below_ground', (depth) => -depth), /above the ground/],
    [() => changed('gravity', 'height', (height) => height / 0.3048), /in feet/],
    [() => ({ gravity: filterRows(basin.inputs.gravity, (row) => row < 5) }), /5 usable stations/],
  ])('in a refusal: %#', (changes, message) => expect(run(changes())).rejects.toThrow(message));

  test.each([
    [() => changed('wells', 'easting', (x, i) => (i ? x : x + 1e5)), /outside the survey: W1\./],
    [
      () => changed('wells', 'northing', (y, i) => (i ? y : CENTRE.y + 7000)),
      /map shows outcrop: W1\./,
    ],
    [() => changed('wells', 'depth_below_ground', (depth) => depth / 0.3048), /in feet/],
    [
      () => ({
        ...changed('wells', 'depth_below_ground', (depth) => depth / 0.3048),
        outcrop: undefined,
      }),
      /in feet/,
    ],
    [
      () => changed('wells', 'depth_below_ground', (depth, i) => (i ? depth : 2.5 * depth)),
      /disagree with W1/,
    ],
    [() => changed('gravity', 'bouguer', (value) => -value), /higher over the fill.*wrong sign/],
  ])('in the verdict: %#', async (changes, message) => {
    const { verdict } = await run(changes());
    expect(verdict.grade).not.toBe('good');
    expect(verdict.reasons.join('\n')).toMatch(message);
  });
});

test.each(['u-valley', 'v-valley', 'half-graben'])(
  'a profile across a %s beats its five wells joined up',
  async (family) => {
    const line = syntheticProfile({ family, size: 6000, seed: 11 });
    const { outputs } = await mapBasin(line);
    const { wells } = line.inputs;
    const joined = {
      ...wells,
      columns: wells.columns.filter(({ quantity }) => quantity !== 'text'),
    };
    const [found, drilled] = [outputs, { thickness: joined }].map((each) =>
      scoreBasin(line.truth.thickness, each),
    );
    expect(found.error).toBeLessThan(drilled.error);
    expect(found.covered).toBeGreaterThan(0.8);
  },
);
