/** Drives the real Electron: the packaged program named by ISOGAL_APP, or else the checkout. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { unpack } from '../../src-common/data/packing';
import { findElectron } from '../../src-main/hosts/electron/binary';
import { ROOT } from '../../src-main/installation';
import { Project } from '../../src-main/project/project';
import { folderWithGravity, jobWhen, until } from '../support/trial.js';

const { ISOGAL_APP } = process.env;
const program = ISOGAL_APP ? resolve(ISOGAL_APP) : findElectron();
const skipped = !program;
if (skipped) process.stderr.write('SKIPPED, Electron is not downloaded: its smoke test\n');

/** With no switch for the GPU or the sandbox, so that it starts as it does for a user. */
function launch(home, ...args) {
  const own = [...(ISOGAL_APP ? [] : [ROOT]), `--user-data-dir=${join(home, 'profile')}`];
  const child = spawn(program, [...own, ...args], {
    env: { ...process.env, ISOGAL_HOME: home, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  child.stderr.pipe(process.stderr);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** The fuses forbid the Node inspector, which Playwright's own Electron launcher needs. */
async function pageOf(child) {
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const [address] = await until(() => /ws:\/\/127\.0\.0\.1:\S+(?=\s)/.exec(said));
  const { chromium } = await import('playwright-core');
  const [context] = (await chromium.connectOverCDP(address)).contexts();
  return until(() => context.pages()[0]);
}

const callerOf = (page) => async (name, body) => {
  const [ok, bytes] = await page.evaluate(
    async ([url, body]) => {
      const response = await fetch(url, { method: 'POST', body });
      return [response.ok, [...new Uint8Array(await response.arrayBuffer())]];
    },
    [`/api/${name}`, JSON.stringify(body ?? {})],
  );
  if (!ok) throw new Error(Buffer.from(bytes).toString());
  return unpack(Uint8Array.from(bytes));
};

it.skipIf(skipped)(
  'starts, computes, imports, exports, hands over and ends',
  { timeout: 600_000 },
  async () => {
    expect(program && existsSync(program), `the program ${program}`).toBe(true);
    const home = folderWithGravity();
    const child = launch(home, '--remote-debugging-port=0');
    const page = await pageOf(child);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.waitForSelector('button');
    const offered = await page.evaluate(() => [typeof window.isogal.onMenu, typeof window.require]);
    expect(offered).toEqual(['function', 'undefined']);

    const hasWebGl = () => document.createElement('canvas').getContext('webgl2') !== null;
    expect(await page.evaluate(hasWebGl)).toBe(true);

    const call = callerOf(page);
    const finish = async (name, body) => {
      const { status, error } = await jobWhen({ call }, await call(name, body));
      expect([status, error]).toEqual(['done', undefined]);
    };
    await finish('example/start', { name: (await call('catalogue')).examples[0].name });
    await finish('import/start', { path: join(home, 'gravity.csv'), options: {} });
    await page.waitForSelector('canvas');
    const { host, project } = await call('state');
    expect(host).toBe('electron');
    const { id, dataset } = project.layers.find(({ name }) => name === 'gravity');
    await call('export', { dataset, path: join(home, 'gravity.nc') });
    await finish('import/start', { path: join(home, 'gravity.nc'), options: {} });
    // These load the fonts, the coastlines and each WebAssembly library.
    const layout = { title: '重力', panels: [{ type: 'map', layers: [id] }] };
    for (const name of ['map.pdf', 'map.svg', 'map.png']) {
      const path = join(home, name);
      await finish('figure/export', { subject: { type: 'layout', layout }, path, dpi: 72 });
    }

    const other = join(home, 'Étude 重力.isogal');
    new Project(other, 'create').close();
    await once(launch(home, other), 'exit');
    await until(async () => (await page.title()).startsWith('Étude 重力'));
    expect(errors).toEqual([]);

    const ended = once(child, 'exit');
    await page.close();
    expect(await ended).toEqual([0, null]);
    expect(existsSync(`${other}-journal`)).toBe(false);
  },
);
