/** Installs from the npm registry. The git URL gives the last commit, not the working tree. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { ROOT } from '../../src-main/installation';
import { isogal, tempFolder } from '../support/cli.js';
import { expectScriptToWork, expectToWork } from '../support/installed.js';

vi.setConfig({ testTimeout: 1_800_000, hookTimeout: 600_000 });

const GIT_URL = `git+${pathToFileURL(ROOT)}`;

/** Stands where Electron would be downloaded from. */
const downloads = [];
const mirror = createServer((request, response) => {
  downloads.push(request.url);
  response.writeHead(404).end();
});

const nodes = {};
let tarball;

function npm(args, cwd, major) {
  const node = nodes[major] ?? process.execPath;
  const env = {
    ...process.env,
    PATH: dirname(node) + delimiter + process.env.PATH,
    ELECTRON_MIRROR: `http://127.0.0.1:${mirror.address().port}/`,
    // As where only the registry can be reached: no prebuilt SQLite, and Node's own headers.
    npm_config_build_from_source: 'true',
    npm_config_nodedir: dirname(dirname(node)),
    // Node 24 is given no means to compile, and Node 20 compiles quickly.
    ...(major === 24 ? { NODE_GYP_FORCE_PYTHON: '/absent' } : { CFLAGS: '-O0', CXXFLAGS: '-O0' }),
  };
  return promisify(execFile)('npm', [...args, '--prefer-offline'], { cwd, env });
}

function emptyPackage() {
  const folder = tempFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  return folder;
}

async function findNode(major) {
  if (parseInt(process.versions.node) === major) return process.execPath;
  const folder = emptyPackage();
  await npm(['install', `node-${process.platform}-${process.arch}@${major}`], folder);
  return realpathSync(join(folder, 'node_modules/.bin/node'));
}

async function installGlobally(major, ...args) {
  const prefix = tempFolder();
  await npm(['install', '--global', '--prefix', prefix, ...args], prefix, major);
  return join(prefix, 'bin/isogal');
}

beforeAll(async () => {
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  for (const major of [20, 24]) nodes[major] = await findNode(major);
  const folder = tempFolder();
  // Building again would pull dist from under other tests. The git installs do build.
  const { stdout } = await npm(['pack', '--ignore-scripts', '--pack-destination', folder], ROOT);
  tarball = join(folder, stdout.trim().split('\n').at(-1));
});
afterAll(() => void mirror.close());

describe.each([24, 20])('on Node %i', (major) => {
  it('installs from npm pack, with its licences', async () => {
    const bin = await installGlobally(major, tarball);
    await expectToWork({ bin, node: [nodes[major]] });
    for (const name of ['LICENSE', 'THIRD-PARTY-NOTICES.md', 'dist/third-party-licences.txt']) {
      expect(existsSync(join(realpathSync(bin), '../..', name)), name).toBe(true);
    }
  });

  it('installs from a git URL, without downloading Electron', async () => {
    const folder = emptyPackage();
    await npm(['install', GIT_URL], folder, major);
    await expectToWork({ bin: join(folder, 'node_modules/.bin/isogal'), node: [nodes[major]] });
    await expectScriptToWork(folder, nodes[major]);
    expect(downloads).toEqual([]);
  });
});

it('has types that hold a script to its API', async () => {
  const folder = emptyPackage();
  await npm(['install', tarball], folder, 24);
  await expectScriptToWork(folder, nodes[24]);
  writeFileSync(join(folder, 'wrong.mjs'), "import { read } from 'isogal';\nawait read(5);\n");
  const flags = '--noEmit --strict --allowJs --checkJs --module nodenext --target es2023'.split(
    ' ',
  );
  const check = (file) =>
    promisify(execFile)(join(ROOT, 'node_modules/.bin/tsc'), [...flags, file], { cwd: folder });
  await check('job.mjs');
  await expect(check('wrong.mjs')).rejects.toMatchObject({
    stdout: expect.stringMatching('TS2345'),
  });
});

it('needs no install script on Node 24, and on Node 20 says what is missing', async () => {
  const bin = await installGlobally(24, '--ignore-scripts', tarball);
  const create = (major) =>
    isogal(['example', 'basin', '--project', 'a.isogal'], {
      bin,
      node: [nodes[major]],
      cwd: tempFolder(),
    });
  expect((await create(24)).code).toBe(0);
  expect((await create(20)).stderr).toMatch(/not compiled; use Node 24, or see .*install\.md/);
});

it('says how to install globally from git, which npm cannot do in one step', async () => {
  await expect(installGlobally(24, GIT_URL)).rejects.toThrow('run "npm pack URL"');
});
