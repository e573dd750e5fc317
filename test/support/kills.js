/** Kills the program at random moments, and checks after each that the project has lost nothing. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { seededRandom } from '../../src-compute/numerics/random';
import { writeDataset } from '../../src-main/formats';
import { connect } from '../../src-main/sqlite';
import { tempFolder } from './cli.js';
import { startHost } from './host.js';
import { buildTrialProgram, jobWhen, shiftRequest, until } from './trial.js';

const SHIFT = 2e-5;
const IMPORT = { path: 'gravity.nc', options: {} };

/** A kill that is aimed at a write comes within this long of one. */
const AIM_MS = 10;

const same = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));

async function finish(host, name, body) {
  const job = await jobWhen(host, await host.call(name, body));
  expect([job.status, job.error]).toEqual(['done', undefined]);
}

/** One turn of each kind of work. `known` gathers what the program has said is done. */
const WORK = {
  import: (host) => finish(host, 'import/start', IMPORT),
  run: (host) => finish(host, 'tool/start', shiftRequest(SHIFT)),
  async save(host, known, path) {
    const turn = known.turn + 1;
    await host.call('project/view', { turn });
    await host.call('project/edit', {
      type: 'change-layer',
      layer: 1,
      change: { style: { turn } },
    });
    known.turn = turn;
    // Closing drops what was removed, and moves pages to shrink the file.
    await host.call('project/close');
    await host.call('project/open', { path });
    await host.call('export', { dataset: 1, path: 'out.nc', overwrite: true });
  },
};

/** Keeps in `known.shown` the project as a window would last have shown it. */
async function follow(host, known) {
  const input = Readable.fromWeb((await host.request('/api/events')).body);
  createInterface({ input })
    .on('line', (line) => (known.shown = JSON.parse(line).state?.project ?? known.shown))
    .on('error', () => undefined);
}

async function expectNothingLost(host, known, truth) {
  const { layers, runs, view } = (await host.call('state')).project;
  const kept = ({ id, name, dataset }) => ({ id, name, dataset });
  expect(layers.map(kept)).toEqual(expect.arrayContaining(known.shown.layers.map(kept)));
  for (const { id, status } of known.shown.runs) {
    const now = runs.find((run) => run.id === id)?.status;
    expect(status === 'running' ? ['done', 'interrupted'] : [status]).toContain(now);
  }
  for (const turn of [view.turn, layers.at(-1).style.turn]) {
    expect(turn ?? 0).toBeGreaterThanOrEqual(known.turn);
  }
  for (const { id, status } of runs) {
    const results = layers.filter(({ source }) => source?.run === id).length;
    expect(['done with 2', 'interrupted with 0']).toContain(`${status} with ${results}`);
  }
  for (const { name, dataset, source } of layers) {
    const { values } = await host.answer(`/api/datasets/${dataset}`);
    expect(same(values, truth[source?.output ?? 'gravity']), name).toBe(true);
  }
  expect(readFileSync(join(host.home, 'out.nc')).equals(truth.exported)).toBe(true);
  return runs.filter(({ status }) => status === 'interrupted');
}

/** Keeps the project small: only the first import stays. */
async function clearAway(host) {
  const { layers, runs } = (await host.call('state')).project;
  for (const { id } of runs) await host.call('project/edit', { type: 'remove-run', run: id });
  for (const { id } of layers.filter((layer) => layer.id !== 1 && !layer.source)) {
    await host.call('project/edit', { type: 'remove-layer', layer: id });
  }
}

/** Resolves soon after the next write to a file, so that the kill often lands inside a commit. */
async function nextWrite(path, random) {
  let watcher;
  await new Promise((resolve) => (watcher = watch(path, resolve)));
  watcher.close();
  if (random.uniform() < 0.5) await sleep(AIM_MS * random.uniform());
}

/** The processes of the host's group that still run. One that has ended is Z until collected. */
function survivors({ pid }) {
  const lines = execFileSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' }).split('\n');
  return lines.filter((line) => new RegExp(`^\\s*${pid}\\s+[^Z\\s]`).test(line)).length;
}

/** SQLite zeroes the journal's header as the last step of a commit. */
const insideCommit = (path) =>
  existsSync(`${path}-journal`) && readFileSync(`${path}-journal`)[0] > 0;

async function timeTurn(name, ...args) {
  const began = performance.now();
  await WORK[name](...args);
  return performance.now() - began;
}

/** Makes the project, and does a first turn of each work. */
async function prepare(start, path, side) {
  const lattice = { nx: side, ny: side, x0: 0, y0: 0, dx: 100, dy: 100 };
  const values = new Float64Array(side ** 2).map((_, i) => 1e-4 * Math.sin(i));
  const grid = makeGrid({ crs: LOCAL, lattice }, 'gravity', 'gravity', values);
  await writeDataset(grid, join(path, '..', IMPORT.path));
  const host = await start();
  const [known, spans] = [{ turn: 0 }, {}];
  for (const name of Object.keys(WORK)) spans[name] = await timeTurn(name, host, known, path);
  const gravity = (await host.answer('/api/datasets/1')).values;
  expect(gravity.at(-1)).toBeCloseTo(values.at(-1), 10);
  const truth = {
    gravity,
    shifted: gravity.map((value) => value + SHIFT),
    residual: gravity.map(() => SHIFT),
    exported: readFileSync(join(host.home, 'out.nc')),
  };
  known.shown = (await host.call('state')).project;
  return { host, known, spans, truth };
}

/**
 * Kills the program `count` times as it works on a grid of `side` by `side` cells. Half of the
 * kills come at any moment, and half just after a write. Gives a tally of where they landed.
 */
export async function killRepeatedly({ count, side, seed }) {
  const [bin, home, random] = [await buildTrialProgram(), tempFolder(), seededRandom(seed)];
  const path = join(home, 'Étude 重力.isogal');
  const start = () => startHost({ bin, home, project: path, detached: true });
  const { known, spans, truth, ...first } = await prepare(start, path, side);
  const tally = { insideCommit: 0, interrupted: 0, withChildren: 0 };
  let { host } = first;
  for (let round = 0; round < count; round++) {
    const name = Object.keys(WORK)[round % 3];
    await clearAway(host);
    known.shown = (await host.call('state')).project;
    await follow(host, known);
    // Kills are spread over as long as a turn has just taken. Some meet a process as it starts.
    if (round % 5) spans[name] = await timeTurn(name, host, known, path);
    const working = (async () => {
      for (;;) await WORK[name](host, known, path);
    })().catch((error) => error);
    await sleep(spans[name] * random.uniform());
    tally.withChildren += +(survivors(host) > 1);
    if (round % 2) await Promise.race([nextWrite(path, random), working]);
    await host.close('SIGKILL');
    expect((await working).message).toMatch(/fetch failed|terminated/);
    await until(() => survivors(host) === 0);
    tally.insideCommit += +insideCommit(path);

    host = await start();
    for (const { tool, parameters, inputs } of await expectNothingLost(host, known, truth)) {
      tally.interrupted++;
      await finish(host, 'tool/start', { tool, parameters, inputs });
      await expectNothingLost(host, known, truth);
    }
  }
  await host.close();
  const db = connect(path, {});
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  db.close();
  return tally;
}
