import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import { bundle } from '../../scripts/bundle.js';
import { tempFolder } from './cli.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Builds the program with `trial-tools.js` for its lists of tools and examples, and gives the path of its bin. */
export async function buildTrialProgram() {
  const root = tempFolder();
  for (const name of ['package.json', 'bin']) {
    cpSync(inRepository(name), join(root, name), { recursive: true });
  }
  symlinkSync(inRepository('node_modules'), join(root, 'node_modules'), 'junction');
  mkdirSync(join(root, 'dist/renderer'), { recursive: true });
  writeFileSync(join(root, 'dist/renderer/index.html'), '<title>Trial</title>');
  const path = inRepository('test/support/trial-tools.js');
  const setup = (build) => build.onResolve({ filter: /(tools|examples)\/list$/ }, () => ({ path }));
  await bundle(join(root, 'dist'), [{ name: 'trial-tools', setup }]);
  return join(root, 'bin/isogal.js');
}

/** A new folder with `gravity.csv`: 10 to 15 mGal on a lattice of 3 by 2. */
export function folderWithGravity() {
  const folder = tempFolder();
  const rows = [0, 1, 2, 3, 4, 5].map((i) => `${20 + (i % 3)},${i < 3 ? -5 : -4},${10 + i}\n`);
  writeFileSync(join(folder, 'gravity.csv'), `longitude,latitude,gravity_mgal\n${rows.join('')}`);
  return folder;
}

/** Resolves to the first truthy value of `look`. */
export function until(look) {
  return vi.waitUntil(look, { timeout: 60_000, interval: 25 });
}

/** Resolves to a job of a host, once it has ended or else once `ready` holds of it. */
export function jobWhen(host, { id }, ready = () => false) {
  return until(async () => {
    const job = (await host.call('state')).jobs.find((each) => each.id === id);
    return (ready(job) || !['waiting', 'running'].includes(job.status)) && job;
  });
}

/** Makes a new project that holds `gravity.csv` of the host's home as dataset 1. */
export async function projectWithGravity(host) {
  const { project } = await host.call('project/new');
  await jobWhen(host, await host.call('import/start', { path: 'gravity.csv', options: {} }));
  return project.path;
}

export const shiftRequest = (by) => ({
  tool: 'shift',
  parameters: { by },
  inputs: { gravity: { dataset: 1 } },
});
