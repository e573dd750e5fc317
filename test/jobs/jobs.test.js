import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { throttleProgress } from '../../src-compute/process/throttle';
import { isogal } from '../support/cli.js';
import { startHost } from '../support/host.js';
import {
  buildTrialProgram,
  folderWithGravity,
  jobWhen,
  projectWithGravity,
  shiftRequest,
  until,
} from '../support/trial.js';

const SPIN = { tool: 'spin', parameters: {}, inputs: {} };

let bin;
beforeAll(async () => (bin = await buildTrialProgram()));

const figures = ({ figures }) => Object.fromEntries(figures.map((f) => [f.key, f.value]));
const projectOf = async (host) => (await host.call('state')).project;
const run = async (host, request) => jobWhen(host, await host.call('tool/start', request));

/** Starts a job that never ends, and gives it with the id of its process once it is busy. */
async function spinning(host, call = 'tool/start', body = SPIN) {
  const started = await host.call(call, body);
  const job = await jobWhen(host, started, ({ progress }) => /Spinning/.test(progress?.message));
  return { job, pid: Number(/\d+/.exec(job.progress.message)) };
}

/** A process that has ended is listed as Z until it is collected. */
function gone(pid) {
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', String(pid)]).stdout.toString();
  return until(() => /^\s*(Z|$)/.test(state()));
}

describe('jobs', () => {
  let host;
  beforeAll(async () => (host = await startHost({ bin, home: folderWithGravity() })));
  beforeEach(async () => void (await projectWithGravity(host)));
  afterAll(() => host.close());

  it('stores a run with its defaults, and keeps the process and its inputs for previews', async () => {
    expect(await run(host, shiftRequest(1e-5))).toMatchObject({ run: 1, layers: [2, 3] });
    const before = await projectOf(host);
    const [{ parameters, report }] = before.runs;
    expect(parameters).toEqual({ by: 1e-5, depth: 35e3, noChange: false });
    expect(figures(report).seen).toBe(0);
    const preview = await host.call('tool/preview', shiftRequest(5e-5));
    expect(figures(preview)).toMatchObject({ pid: figures(report).pid, seen: 1 });
    expect(preview.outputs.shifted.values[5]).toBeCloseTo(20e-5, 15);
    expect(await projectOf(host)).toEqual(before);
  });

  it("does not mistake another project's dataset for the one it holds", async () => {
    await host.call('tool/preview', shiftRequest(0));
    await projectWithGravity(host);
    expect(figures(await host.call('tool/preview', shiftRequest(0))).seen).toBe(0);
  });

  it('refuses a faulty request at once, leaving no job or run', async () => {
    const refused = host.call('tool/start', shiftRequest(1));
    await expect(refused).rejects.toMatchObject({ status: 400, parameter: 'by' });
    const absent = { ...shiftRequest(0), inputs: { gravity: { dataset: 9 } } };
    await expect(host.call('tool/start', absent)).rejects.toThrow('no dataset 9');
    expect(await host.call('state')).toMatchObject({ jobs: [{}], project: { runs: [] } });
  });

  it('queues jobs, previews beside them, and cancels by ending the process', async () => {
    const { job, pid } = await spinning(host);
    expect(job.progress.chart.title).toBe('Convergence');
    const dropped = await host.call('tool/start', shiftRequest(1e-5));
    const queued = await host.call('tool/start', shiftRequest(2e-5));
    expect(figures(await host.call('tool/preview', shiftRequest(0))).pid).not.toBe(pid);
    const { tool, inputs } = shiftRequest();
    expect((await host.call('tool/suggest', { tool, inputs })).by).toBeCloseTo(10e-5, 15);
    await host.call('job/cancel', { job: dropped.id });
    const statuses = async () => (await host.call('state')).jobs.slice(1).map((j) => j.status);
    expect(await statuses()).toEqual(['running', 'cancelled', 'waiting']);
    await host.call('job/cancel', { job: job.id });
    expect((await statuses())[0]).toBe('cancelled');
    await gone(pid);
    await jobWhen(host, queued);
    expect((await projectOf(host)).runs).toMatchObject([
      { tool: 'spin', status: 'cancelled' },
      { parameters: { by: 2e-5 }, status: 'done' },
    ]);
  });

  it('gives up an endless preview that nobody awaits', async () => {
    await expect(host.call('tool/preview', SPIN, AbortSignal.timeout(500))).rejects.toThrow();
    expect((await host.call('tool/preview', shiftRequest(0))).outputs.shifted.kind).toBe('grid');
  });

  it('survives a killed or crashing process, with a reason and the layers untouched', async () => {
    const { layers, datasets, undo } = await projectOf(host);
    const { job, pid } = await spinning(host);
    process.kill(pid, 'SIGKILL');
    expect((await jobWhen(host, job)).error.message).toMatch(/was killed/);
    const fail = async (how) =>
      (await run(host, { ...SPIN, tool: 'fail', parameters: { how } })).error;
    expect((await fail('exit')).message).toMatch(/exit code 7/);
    expect((await fail('reject')).message).toMatch(/RangeError: Nobody caught this/);
    expect(await fail('refuse')).toEqual({ message: 'That will not do.', parameter: 'how' });
    const after = await projectOf(host);
    expect([after.layers, after.datasets, after.undo]).toEqual([layers, datasets, undo]);
    expect(after.runs.map(({ status }) => status)).toEqual(Array(3).fill('failed'));
    expect((await run(host, shiftRequest(0))).status).toBe('done');
  });

  it('cancels an import', async () => {
    const rows = 'longitude,latitude,gravity\n' + '20.125,-5.25,10.5\n'.repeat(2e6);
    writeFileSync(join(host.home, 'long.csv'), rows);
    const job = await host.call('import/start', { path: 'long.csv', options: {} });
    await host.call('job/cancel', { job: job.id });
    const next = await host.call('import/start', { path: 'gravity.csv', options: {} });
    expect((await jobWhen(host, next)).status).toBe('done');
    expect((await jobWhen(host, job)).status).toBe('cancelled');
    expect((await projectOf(host)).layers.map(({ name }) => name)).toEqual([
      'gravity 2',
      'gravity',
    ]);
  });

  it('makes an example into a project of layers and runs, and keeps them if cancelled', async () => {
    const { job, pid } = await spinning(host, 'example/start', { name: 'endless' });
    await host.call('job/cancel', { job: job.id });
    await gone(pid);
    const { name, layers, runs } = await projectOf(host);
    expect(name).toBe('Two shifts, a trial');
    expect(layers.at(-1).name).toBe('synthetic');
    expect(runs.map(({ status }) => status)).toEqual(['done', 'done', 'cancelled']);
    expect(runs[1].inputs.gravity.dataset).toBe(runs[0].outputs.shifted);
  });

  it('stops a job when its project is closed', async () => {
    const { path } = await projectOf(host);
    const { pid } = await spinning(host);
    expect(await host.call('project/close')).toMatchObject({ jobs: [] });
    await gone(pid);
    expect((await host.call('project/open', { path })).project.runs[0].status).toBe('interrupted');
  });
});

it.each(['SIGKILL', 'SIGINT'])(
  '%s in mid-job loses nothing and leaves no process',
  async (signal) => {
    const host = await startHost({ bin, home: folderWithGravity() });
    const path = await projectWithGravity(host);
    await run(host, shiftRequest(1e-5));
    const { pid } = await spinning(host);
    const files = () => readdirSync(host.home).filter((name) => name.includes('.isogal'));
    expect((await isogal(['list', path], { bin })).stderr).toMatch(/is open in another Isogal/);
    const { code } = await host.close(signal);
    if (signal === 'SIGINT') expect([code, files().length]).toEqual([0, 1]);
    await gone(pid);
    const { json } = await isogal(['list', path, '--json'], { bin });
    expect(json.runs.map(({ status }) => status)).toEqual(['done', 'interrupted']);
    expect(json.datasets.map(({ layer }) => layer)).toEqual(['gravity', 'Shifted', 'Residual']);
    expect(files()).toHaveLength(1);
  },
);

it('thins progress, but passes each new stage with the latest chart', () => {
  const shown = [];
  const progress = throttleProgress((update) => shown.push(update));
  for (let i = 0; i < 1000; i++) progress({ message: `Misfit ${i / 7}`, chart: i });
  progress({ message: 'Writing' });
  expect(shown.length).toBeLessThan(100);
  expect(shown.at(-1)).toEqual({ message: 'Writing', chart: 999 });
});
