// Prints the scores that docs/validation-layers.md gives. No default was tuned on these seeds.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scoreTop } from '../../src-compute/examples/layers/inversion';
import { syntheticMargin } from '../../src-compute/examples/layers/margins';
import { iceShelfTrial, invertFiles, marginTrial, pelotas, rms, run } from '../layers/real';
import { tempFolder } from '../support/cli';
import { describeShared, sharedColumns, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';

const LONG = 1_800_000;

const mean = (values) => values.reduce((sum, each) => sum + each, 0) / values.length;
const show = ({ error, cover }) => `${error.toFixed(0)} m, ${(100 * cover).toFixed(0)}%`;
const print = (title, ...scores) =>
  process.stdout.write(`${title}: ${scores.map(show).join('; ')}\n`);

test(
  'eight margins',
  async () => {
    const scores = { basement: [], moho: [] };
    for (let seed = 901; seed <= 908; seed++) {
      const { model, gravity, truth } = syntheticMargin(seed, 64);
      const { outputs, verdict } = await runTool('invert-layers', { model, gravity });
      for (const [key, layer] of [
        ['basement', 2],
        ['moho', 3],
      ]) {
        const { error, cover } = await scoreTop(outputs.model.layers[layer].top, truth[key]);
        scores[key].push({ error, cover: cover / 100 });
      }
      print(`Margin ${seed}, ${verdict.grade}`, scores.basement.at(-1), scores.moho.at(-1));
    }
    for (const own of Object.values(scores))
      expect(mean(own.map(({ cover }) => cover))).toBeGreaterThan(0.85);
  },
  LONG,
);

/** CRUST1.0's layers over South America, the Bouguer anomaly at 50 km, and the seismic depths in five folds of 300 km blocks. */
async function southAmerica() {
  const folder = tempFolder();
  const write = (name, lines) => {
    writeFileSync(join(folder, name), lines.join('\n'));
    return join(folder, name);
  };
  const crust1 = sharedPath('data/crust1/crust1.bnds.gz');
  await run(
    'crust-layers',
    '--crust1',
    crust1,
    '--region',
    '-90.5/-29.5/-60.5/20.5',
    '--out',
    join(folder, 'crust.json'),
  );
  const nodes = readFileSync(
    sharedPath('data/south-america-moho/processed-goco5s-data-sam-h50km-1deg.txt'),
    'utf8',
  )
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split(' '));
  const gravity = write('bouguer.csv', [
    'longitude,latitude,height_m,bouguer_mgal',
    ...nodes.map((row) => [row[1] - 360, row[0], row[2], row[7]]),
  ]);
  const {
    longitude,
    latitude,
    depth_km: depth,
  } = sharedColumns('data/south-america-moho/seismic-moho-depth.csv');
  const points = Array.from(depth, (km, i) => [longitude[i], latitude[i], 1000 * km]);
  const blocks = points.map(([x, y]) =>
    [x * Math.cos((y * Math.PI) / 180), y].map((at) => Math.floor((at * 111.2) / 300)).join(),
  );
  const order = [...new Set(blocks)].sort();
  const fold = (i) => order.indexOf(blocks[i]) % 5;
  return async (startFromCrust1) => {
    const scores = [];
    for (let out = 0; out < 5; out++) {
      const model = JSON.parse(readFileSync(join(folder, 'crust.json'), 'utf8'));
      const [, sediment, , mantle] = model.layers;
      write('picks.csv', [
        'longitude,latitude,depth_m',
        ...points.filter((_, i) => fold(i) !== out),
      ]);
      sediment.density.uncertainty = 150;
      mantle.top = { ...(startFromCrust1 && mantle.top), free: true, picks: 'picks.csv' };
      const result = await invertFiles(
        write('model.json', [JSON.stringify(model)]),
        '--gravity',
        gravity,
        '--bouguer-density',
        '2670',
      );
      const withheld = points.filter((_, i) => fold(i) === out);
      const score = await result.score('mantle', withheld);
      scores.push(...withheld.map(() => score));
    }
    return {
      error: rms(scores.map(({ error }) => error)),
      cover: mean(scores.map(({ cover }) => cover)),
    };
  };
}

describeShared('real and shared cases', () => {
  test(
    'the trials and Pelotas',
    async () => {
      const { basement, moho } = await marginTrial();
      print('Margin trial', basement, moho);
      print('Ice shelf', (await iceShelfTrial()).bed);
      for (const flags of [[], ['--isostasy', '2km']]) {
        const profile = await pelotas(...flags);
        print(`Pelotas ${flags.join(' ')}, ${profile.verdict}`, profile.basement, profile.moho);
        expect(profile.figures.rmsResidual).toBeLessThan(2);
      }
    },
    LONG,
  );

  test.each([true, false])(
    'South America, starting from CRUST1.0’s Moho: %s',
    async (started) => {
      const score = await (await southAmerica())(started);
      print(`South America, ${started ? 'from CRUST1.0’s Moho' : 'with no start'}`, score);
      expect(score.cover).toBeGreaterThan(0.85);
    },
    LONG,
  );
});
