// How soon the program answers: the command line, the window at launch, and with large data.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blankRaster, encodePng, pixelWords } from '../../src-main/figures/page/raster';
import { writeDataset } from '../../src-main/formats';
import { GEOGRAPHIC, gridOf } from '../../test/processing/fields.js';
import { launchApp } from '../../test/support/app.js';
import { tempFolder } from '../../test/support/cli.js';
import { startHost } from '../../test/support/host.js';
import { mapOf, waitForMap } from '../../test/support/map.js';
import { command, gmt } from '../peer.js';
import { surveyText } from '../surveys.js';
import { median, timed } from '../timing.js';
import { jobInWindow, watchTasks, withWindow } from '../window.js';

function surveyFile(rows) {
  const path = join(tempFolder(), 'survey.csv');
  writeFileSync(path, surveyText(rows));
  return path;
}

async function gridFile(side) {
  const path = join(tempFolder(), 'anomaly.tif');
  const field = (x, y) => 2e-4 * Math.sin(2 * x) * Math.cos(3 * y) + 1e-5 * Math.sin(40 * x * y);
  await writeDataset(gridOf(GEOGRAPHIC, [20, 30, -30, -20], 10 / (side - 1), field), path);
  return path;
}

/** Squares that are ruled every 100 pixels, placed in degrees by a world file. */
function pictureFile(side) {
  const [path, raster] = [join(tempFolder(), 'scan.png'), blankRaster(side, side)];
  const words = pixelWords(raster);
  for (let i = 0; i < words.length; i++) {
    const [x, y] = [i % side, Math.floor(i / side)];
    words[i] = 0xff800000 | (x % 100 && y % 100 ? (x % 256) + 256 * (y % 256) : 0);
  }
  writeFileSync(path, encodePng(raster));
  writeFileSync(path.replace(/png$/, 'pgw'), [1e-4, 0, 0, -1e-4, 25, -25].join('\n'));
  return path;
}

function node(...args) {
  const runs = Array.from({ length: 9 }, () => command(process.execPath, args));
  return { seconds: median(runs.map(({ seconds }) => seconds)), megabytes: runs[0].megabytes };
}

const info = (kind, makeFile) => ({
  name: `isogal info on a small ${kind}, whole process`,
  target: { overPeer: 0.15 },
  run: async () => node('bin/isogal.js', 'info', await makeFile()),
  peer: { name: "Node's own start", run: () => node('-e', '') },
});

/** From starting the program to `ready`, in a browser that is running, and then in a new one. */
async function launch(project, ready) {
  const app = await launchApp();
  await app.page.goto('about:blank');
  const { seconds, result: host } = await timed(async () => {
    const started = await startHost({ project });
    await app.page.goto(started.url);
    await ready(app.page);
    return started;
  });
  await Promise.all([host.close(), app.close()]);
  const cold = await timed(async () => {
    const started = await launchApp({ project });
    await ready(started.page);
    return started;
  });
  await cold.result.close();
  return {
    seconds,
    elsewhere: true,
    detail: `${cold.seconds.toFixed(1)} s with starting Chromium`,
  };
}

/** Drags the map about and turns the wheel. The time is the median from one frame to the next. */
async function panAndZoom(app, path) {
  const { page } = app;
  const longestTask = await watchTasks(page);
  await jobInWindow(app, 'import/start', { path, options: {}, name: 'Large' });
  const shown = await timed(() => waitForMap(page, 'Large'));
  const whileLoading = await longestTask();
  const { x, y, width, height } = await mapOf(page).boundingBox();
  const [frames, settling] = [[], []];
  for (let zoom = 0; zoom < 4; zoom++) {
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    for (let step = 1; step <= 10; step++) {
      const moved = await timed(async () => {
        await page.mouse.move(x + width / 2 + 4 * step, y + height / 2 + 2 * step);
        await page.evaluate(() => new Promise(requestAnimationFrame));
      });
      frames.push(moved.seconds);
    }
    await page.mouse.up();
    await page.mouse.wheel(0, -400);
    settling.push((await timed(() => waitForMap(page))).seconds);
  }
  const detail = [
    `first drawn in ${shown.seconds.toFixed(1)} s`,
    `sharp ${median(settling).toFixed(1)} s after a zoom`,
    `longest task ${whileLoading.words} in loading and ${(await longestTask()).words} in moving`,
  ];
  return { seconds: median(frames), elsewhere: true, detail: detail.join(', ') };
}

export default [
  info('CSV', () => surveyFile(100)),
  info('GeoTIFF', () => gridFile(50)),
  {
    name: 'Launch to the welcome screen',
    target: { seconds: 2 },
    run: () =>
      launch(undefined, (page) => page.getByRole('button', { name: 'New' }).first().waitFor()),
  },
  {
    name: "Launch to a project's drawn map",
    target: { seconds: 2 },
    run() {
      const project = join(tempFolder(), 'basin.isogal');
      command(process.execPath, ['bin/isogal.js', 'example', 'moho', '--project', project]);
      return launch(project, (page) => waitForMap(page, 'Interface depth'));
    },
  },
  {
    name: 'Import a CSV of a million rows into a project, window open',
    target: { seconds: 5 },
    run() {
      const path = surveyFile(1e6);
      return withWindow((app) => jobInWindow(app, 'import/start', { path, options: {} }));
    },
    peer: { name: 'GMT info, which only reads', run: () => gmt(['info', '-h1', surveyFile(1e6)]) },
  },
  {
    name: 'Pan and zoom a 4000 × 4000 grid, each frame',
    run: () => withWindow(async (app) => panAndZoom(app, await gridFile(4000))),
  },
  {
    name: 'Pan and zoom a 10,000 × 10,000 picture, each frame',
    run: () => withWindow((app) => panAndZoom(app, pictureFile(10_000))),
  },
  {
    name: 'Pan and zoom a million stations, each frame',
    run: () => withWindow((app) => panAndZoom(app, surveyFile(1e6))),
  },
];
