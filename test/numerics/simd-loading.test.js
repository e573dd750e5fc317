import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startIsogal, tempFolder } from '../support/cli';

/** Whether any of the program's own modules that a command loads holds the kernels' memory. */
async function loadsKernels(args) {
  const { code, stderr } = await startIsogal(args, { env: { NODE_DEBUG: 'esm' } }).ended;
  expect(code).toBe(0);
  const modules = new Set(stderr.match(/file:\S+\/dist\/[\w/-]+\.js/g));
  expect(modules.size).toBeGreaterThan(1);
  return [...modules].some((url) =>
    readFileSync(new URL(url), 'utf8').includes('WebAssembly.Memory'),
  );
}

test('isogal info loads no kernels, though a tool does', async () => {
  const path = join(tempFolder(), 'stations.csv');
  writeFileSync(path, 'longitude,latitude,gravity_mgal\n10,20,1.5\n11,21,2.5\n');
  expect(await loadsKernels(['info', path])).toBe(false);
  expect(await loadsKernels(['forward-interface', '--help'])).toBe(true);
});
