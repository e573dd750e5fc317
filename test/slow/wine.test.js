/**
 * Builds and uses a copy of the checkout with Windows' own Node, under Wine. It needs `wine`, and
 * `micromamba` to fetch that Node from conda-forge.
 */
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { ROOT } from '../../src-main/installation';
import { launchApp } from '../support/app.js';
import { tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { expectToWork } from '../support/installed.js';
import { waitForMap } from '../support/map.js';
import { folderWithGravity, jobWhen } from '../support/trial.js';
import { drawLess, importFile } from '../support/window.js';

vi.setConfig({ testTimeout: 1_800_000, hookTimeout: 1_800_000 });

/** Tests that touch the system. None calls a host, since Node cannot open a connection under Wine 8. */
const TESTS = [
  'test/cli/wildcards.test.js',
  'test/formats/atomic.test.js',
  'test/hosts/electron.test.js',
  'test/hosts/file-names.test.js',
  'test/hosts/windows.test.js',
  'test/numerics/threaded-work.test.js',
  'test/project/project.test.js',
];

const missing = ['wine', 'micromamba'].filter((name) => spawnSync(name, ['--version']).error);
if (missing.length > 0)
  process.stderr.write(`SKIPPED, no ${missing.join(' or ')}: Windows' Node\n`);

const folder = tempFolder();
const checkout = join(folder, 'Étude 重力', 'isogal');
const WINE = ['sh', join(ROOT, 'test/support/wine.sh')];
const env = {
  WINEPREFIX: join(folder, 'wine'),
  WINEPATH: `Z:${join(folder, 'node').replaceAll('/', '\\')}`,
  WINEDEBUG: '-all',
  // Wine would offer to download these.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  LC_ALL: 'C.UTF-8',
  NO_COLOR: '1',
  npm_config_offline: 'true',
};
const program = { node: [...WINE, 'node'], bin: join(checkout, 'bin/isogal.js'), env };

function run([command, ...args], own = env) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|VITEST|CI$)/.test(name),
  );
  const options = { cwd: checkout, env: { ...Object.fromEntries(inherited), ...own } };
  return promisify(execFile)(command, args, options).catch(({ stdout, stderr }) => {
    throw new Error(`${args.join(' ')}\n${stdout}${stderr}`);
  });
}

/** With CRLF, which an editor or an archive may bring although `.gitattributes` asks for LF. */
function copyCheckout() {
  const files = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const { stdout } = spawnSync('git', files, { cwd: ROOT, encoding: 'utf8' });
  for (const name of stdout.split('\0').filter(Boolean)) {
    const bytes = readFileSync(join(ROOT, name));
    const isText = /\.(ts|js|json|svelte|css|html|md)$/.test(name);
    mkdirSync(dirname(join(checkout, name)), { recursive: true });
    writeFileSync(join(checkout, name), isText ? String(bytes).replaceAll('\n', '\r\n') : bytes);
  }
}

/** Wine 8 lacks the library from which esbuild and Vite take random numbers; this forwards to an older. */
async function addProcessPrng() {
  const library = join(env.WINEPREFIX, 'drive_c/windows/system32/bcryptprimitives.dll');
  if (existsSync(library)) return;
  const definition = join(folder, 'forward.def');
  writeFileSync(definition, 'EXPORTS ProcessPrng = advapi32.SystemFunction036\n');
  await run(['ld', '-m', 'i386pep', '--shared', '--entry=0', '-o', library, definition], {});
}

describe.skipIf(missing.length > 0)("with Windows' Node", () => {
  beforeAll(async () => {
    copyCheckout();
    const node = '--yes --channel conda-forge --platform win-64 --no-deps nodejs=22'.split(' ');
    await run(['micromamba', 'create', '--prefix', join(folder, 'node'), ...node], {});
    await run([...WINE, 'winecfg', '-v', 'win10']);
    await addProcessPrng();
    // This system's npm unpacks Windows' packages far sooner than Windows' npm does under Wine.
    await run(
      'npm ci --os=win32 --cpu=x64 --ignore-scripts --no-bin-links --prefer-offline'.split(' '),
      {},
    );
  });
  afterAll(() => run(['wineserver', '--kill']).catch(() => undefined));

  it('npm start builds, and starts the program', async () => {
    const { stdout, stderr } = await run([...WINE, ...'cmd /c npm start -- --version'.split(' ')]);
    expect(stderr).toBe('Building Isogal.\n');
    expect(stdout).toMatch(/^\d+\.\d+\.\d+\s*$/m);
    // Wine's cmd carries on after a command that fails.
    expect(existsSync(join(checkout, 'dist/renderer/index.html'))).toBe(true);
  });

  it('inverts, stores, maps and serves', () => expectToWork(program));

  it('passes the tests of files, projects, processes and threads', async () => {
    const vitest = ['node', 'node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1'];
    const { stdout } = await run([...WINE, ...vitest, ...TESTS]);
    expect(stdout).toContain(`Test Files  ${TESTS.length} passed`);
  });

  it('cancels a run, computes again, and has the project after being killed', async () => {
    const host = await startHost(program);
    const start = () => host.call('example/start', { name: 'basin' });
    const cancelled = await start();
    await jobWhen(host, cancelled, ({ progress }) => progress);
    await host.call('job/cancel', { job: cancelled.id });
    expect((await jobWhen(host, cancelled)).status).toBe('cancelled');
    expect((await jobWhen(host, await start())).status).toBe('done');
    const { path, layers } = (await host.call('state')).project;
    await host.close();
    const again = await startHost({ ...program, project: path });
    expect((await again.call('state')).project.layers).toEqual(layers);
    await again.close();
  });

  it("shows a dropped file in this system's Chromium", async () => {
    const { page, call, errors, close } = await launchApp(program);
    try {
      await drawLess(page);
      await importFile(page, join(folderWithGravity(), 'gravity.csv'), 'Étude 重力');
      await waitForMap(page, 'Étude 重力');
      expect((await call('state')).project.path).toMatch(/^Z:\\.*\\Étude 重力\.isogal$/);
      expect(errors).toEqual([]);
    } finally {
      await close();
    }
  });
});
