import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../../src-main/installation';

const require = createRequire(import.meta.url);
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const exists = (path) => existsSync(join(ROOT, path));
const manifest = JSON.parse(read('package.json'));
const config = parse(read('electron-builder.yml'));

const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map(
    (name) => `${folder}/${name.replaceAll(sep, '/')}`,
  );

describe('the installers’ settings', () => {
  it('fit electron-builder’s schema, which refuses a misspelt key', async () => {
    const { validateConfiguration } = require('app-builder-lib/out/util/config/config');
    const validate = (given) => validateConfiguration(structuredClone(given), { isEnabled: false });
    await validate(config);
    await expect(validate({ ...config, electronFuses: { runAsNod: false } })).rejects.toThrow();
  });

  it('name only files that are built', () => {
    const { FileMatcher } = require('app-builder-lib/out/fileMatcher');
    const packages = Object.keys(manifest.dependencies).map((name) => `node_modules/${name}`);
    const shipped = ['dist', 'assets', ...packages].flatMap(filesIn);
    const matchesSome = (pattern) => {
      const filter = new FileMatcher(ROOT, ROOT, String, pattern).createFilter();
      return shipped.some((path) => filter(join(ROOT, path), { isDirectory: () => false }));
    };
    const patterns = [...config.files.filter((each) => each[0] !== '!'), ...config.asarUnpack];
    expect([...patterns, 'dist/absent'].filter((each) => !matchesSome(each))).toEqual([
      'dist/absent',
    ]);
    const resources = config.extraResources.map((each) => each.from ?? each);
    const loaded = ['preload.cjs', 'compute-process.js', 'file-process.js', 'renderer/index.html'];
    const named = [config.icon, manifest.main, ...resources, ...loaded.map((n) => `dist/${n}`)];
    expect(named.filter((path) => !exists(path))).toEqual([]);
  });

  it('have a square icon, large enough for macOS', () => {
    const png = readFileSync(join(ROOT, config.icon));
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([1024, 1024]);
  });
});

it('has a lock file that keeps npm from running node-gyp for the ready-built SQLite', () => {
  // What matters is the committed file: a plain npm install rewrites the working copy.
  const staged = spawnSync('git', ['show', ':package-lock.json'], { cwd: ROOT, encoding: 'utf8' });
  const { packages } = JSON.parse(staged.stdout || read('package-lock.json'));
  const hint = 'npm drops this line when it rewrites the lock file; put it back';
  expect(packages['node_modules/better-sqlite3'].gypfile, hint).toBe(false);
});

it('allows no Node on which npm would leave out a native part of the build', () => {
  const { subset } = require('semver');
  const native = Object.entries(JSON.parse(read('package-lock.json')).packages).filter(
    ([, { os, engines }]) => os && engines?.node,
  );
  expect(native.length).toBeGreaterThan(0);
  const narrower = native.filter(([, { engines }]) => !subset(manifest.engines.node, engines.node));
  expect(narrower.map(([name]) => name)).toEqual([]);
});

it('refuses at once to build on such a Node', () => {
  const pose = `Object.defineProperty(process.versions, 'node', { value: '22.11.0' })`;
  const args = ['--import', `data:text/javascript,${pose}`, 'scripts/setup.js'];
  expect(spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: 'Isogal cannot be built with Node 22.11.0; install Node 24.\n',
  });
});

it('has a preload that needs nothing but Electron, as the sandbox demands', () => {
  expect(new Set(read('dist/preload.cjs').match(/require\(.*?\)/g))).toEqual(
    new Set(['require("electron")']),
  );
});

it('has a workflow that gives the smoke test a packaged program on each of three systems', () => {
  const { strategy, steps } = parse(read('.github/workflows/installers.yml')).jobs.build;
  expect(strategy.matrix.include.map(({ os, app }) => [os.split('-')[0], app])).toEqual([
    ['ubuntu', expect.stringContaining(config.linux.executableName)],
    ['macos', expect.stringContaining(`${config.productName}.app`)],
    ['windows', expect.stringContaining(`${config.productName}.exe`)],
  ]);
  const { name, run, ...smoke } = steps.find((step) => step.env?.ISOGAL_APP);
  expect(smoke, name).toEqual({ env: { ISOGAL_APP: '${{ matrix.app }}' } });
  expect(exists(run.split(' ').at(-1))).toBe(true);
});

it('ships a licence text for every package that is installed with it or built into it', () => {
  const text = read('dist/third-party-licences.txt');
  const listed = [...text.matchAll(/^={80}\n(\S+) /gm)].map(([, name]) => name);
  const builtIn = ['svelte', 'three', 'maplibre-gl', 'zod', 'd3-color', 'earcut'];
  const data = ['world-atlas', 'epsg-index', 'd3-scale-chromatic', '@expo-google-fonts/inter'];
  const wanted = [...Object.keys(manifest.dependencies), ...builtIn, ...data];
  expect(wanted.filter((name) => !listed.includes(name))).toEqual([]);
  expect(text).not.toContain('has no licence text');
  for (const words of ['SIL OPEN FONT LICENSE', 'Mozilla Public License', 'Cynthia Brewer']) {
    expect(text).toContain(words);
  }
});
