import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { waitForMap } from '../../test/support/map';
import { command } from '../peer';
import { median } from '../timing';
import { jobInWindow, stepAndWait, withWindow } from '../window';

const TRIAL = '../shared/trials/basin-graben';
const LOST_RIVER = '../shared/data/lost-river-valley/LRV_AllGrav_tcg_parsedElev.csv';

const FILES = {
  gravity: 'stations.csv',
  surface: 'ground.tif',
  outcrop: 'outcrop.geojson',
  wells: 'wells.csv',
  faults: 'faults.geojson',
};
const SYSTEM = { kind: 'epsg', code: 32611 };

const guessed = () => JSON.parse(readFileSync(`${TRIAL}/known.json`, 'utf8'));

/** The whole command, from reading its files to writing the thickness and its band. */
function invert(flags) {
  const folder = mkdtempSync(join(tmpdir(), 'isogal-bench-'));
  const outputs = ['out', 'out-lower', 'out-upper'].map((to) => [
    `--${to}`,
    join(folder, `${to}.csv`),
  ]);
  try {
    const args = ['bin/isogal.js', 'invert-basin', '--json', ...flags, ...outputs.flat()];
    const { stdout, ...cost } = command(process.execPath, args);
    const { figures, verdict } = JSON.parse(stdout);
    return { ...cost, elsewhere: true, detail: `${figures.iterations} iterations, ${verdict}` };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function sliderSteps(app) {
  const inputs = {};
  for (const [key, file] of Object.entries(FILES)) {
    const options = file.endsWith('.csv') ? { crs: SYSTEM } : {};
    await jobInWindow(app, 'import/start', { path: resolve(TRIAL, file), options, name: key });
    const { layers } = (await app.call('state')).project;
    inputs[key] = { dataset: layers.find(({ name }) => name === key).dataset };
  }
  await jobInWindow(app, 'tool/start', { tool: 'invert-basin', parameters: guessed(), inputs });
  await waitForMap(app.page, 'Thickness');
  const slider = app.page.getByRole('slider', { name: 'Density contrast' });
  const times = [];
  for (let step = 0; step < 11; step++) times.push(await slider.evaluate(stepAndWait));
  const [first, ...rest] = times;
  const solving = [];
  for (const contrast of [540, 520, 500]) {
    const start = performance.now();
    await app.call('tool/preview', {
      tool: 'invert-basin',
      parameters: { ...guessed(), contrast },
      inputs,
    });
    solving.push((performance.now() - start) / 1000);
  }
  const detail = `median of 10, after a first of ${first.toFixed(2)} s; the backend takes ${median(solving).toFixed(2)} s of it`;
  return { seconds: median(rest), detail, elsewhere: true };
}

const needing = (path, run) => () => (existsSync(path) ? run() : { skipped: `${path} is absent` });

export default [
  {
    name: 'A half-graben under 604 stations with its band, from the command line',
    target: { seconds: 5 },
    run: needing(TRIAL, () => {
      const { contrast, contrastUncertainty } = guessed();
      const flags = [
        ...Object.entries(FILES).flatMap(([key, file]) => [`--${key}`, `${TRIAL}/${file}`]),
        ...['--contrast', `${contrast}`, '--contrast-uncertainty', `${contrastUncertainty}`],
      ];
      return [0, 1, 2].map(() => invert(flags)).sort((a, b) => a.seconds - b.seconds)[1];
    }),
  },
  {
    name: 'The half-graben, from the slider of its contrast to the redrawn map',
    target: { seconds: 0.5 },
    run: needing(TRIAL, () => withWindow(sliderSteps)),
  },
  {
    name: 'Lost River Valley, 10,824 stations, from the command line',
    target: { seconds: 60, megabytes: 1500 },
    run: needing(LOST_RIVER, () => invert(['--gravity', LOST_RIVER, '--contrast', '450'])),
  },
];
