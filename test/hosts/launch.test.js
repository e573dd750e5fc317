/**
 * How `npm start` comes to a window. Electron's own installer runs in a copy of the program, against
 * a mirror on this machine whose "Electron" is a shell script.
 */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { ROOT } from '../../src-main/installation';
import { startIsogal, tempFolder } from '../support/cli.js';
import { until } from '../support/trial.js';

const root = join(tempFolder(), 'isogal');
const electron = join(root, 'node_modules/electron');
const launches = join(root, 'launches.txt');

const STAND_IN = `#!/bin/sh
printf '%s\\n' "$*" >> "${launches}"
printf '%b' "$SAYS" >&2
eval "$ENDS"
`;
const EXECUTABLE = { os: 3, attrs: 0o100755 << 16 };
const zip = zipSync({ electron: [strToU8(STAND_IN), EXECUTABLE] });

let requests, served;
const mirror = createServer((request, response) => {
  requests.push(request.url);
  response.writeHead(served ? 200 : 503).end(served);
});

/** Runs what `npm start` does after the build, until it ends or serves a browser. */
async function start({ args = [], node = '24.0.0', ...env } = {}) {
  const pose = `Object.defineProperty(process.versions, 'node', { value: '${node}' })`;
  const { child, output, ended } = startIsogal(args, {
    bin: join(root, 'bin/isogal.js'),
    node: [process.execPath, '--import', `data:text/javascript,${pose}`],
    cwd: root,
    env: {
      npm_lifecycle_event: 'start',
      npm_config_electron_mirror: `http://127.0.0.1:${mirror.address().port}/`,
      electron_config_cache: tempFolder(),
      DISPLAY: ':99',
      WAYLAND_DISPLAY: undefined,
      CI: undefined,
      VITEST: undefined,
      // There is then no browser to start.
      PATH: '/nowhere',
      ...env,
    },
  });
  await until(() => output.stdout || child.exitCode !== null);
  child.kill();
  const { code, stdout, stderr } = await ended;
  const because = /^The window opens in a web browser, because (.*)\.$/m.exec(stderr)?.[1];
  return { code, stderr, because, inBrowser: stdout.startsWith('http://127.0.0.1:') };
}

describe.runIf(process.platform === 'linux')('npm start', () => {
  beforeAll(async () => {
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    const filter = (path) => !path.endsWith('renderer');
    const installer = ['package.json', 'install.js'].map((name) => `node_modules/electron/${name}`);
    for (const name of ['package.json', 'bin', 'dist', ...installer]) {
      cpSync(join(ROOT, name), join(root, name), { recursive: true, filter });
    }
    const { version } = JSON.parse(readFileSync(join(electron, 'package.json')));
    const sum = createHash('sha256').update(zip).digest('hex');
    const checksums = { [`electron-v${version}-linux-${process.arch}.zip`]: sum };
    writeFileSync(join(electron, 'checksums.json'), JSON.stringify(checksums));
    // Every other package is found further up.
    symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(root, '../node_modules'));
  });
  beforeEach(() => {
    [requests, served] = [[], zip];
    for (const path of [launches, join(electron, 'dist'), join(electron, 'path.txt')]) {
      rmSync(path, { recursive: true, force: true });
    }
  });
  afterAll(() => void mirror.close());

  it('downloads Electron once, and opens the project in it with the sandbox on', async () => {
    const first = await start();
    expect(first).toMatchObject({ code: 0, inBrowser: false });
    expect(first.stderr).toMatch(/^Downloading Electron.*\n$/);
    expect(await start({ args: ['new.isogal'] })).toMatchObject({ code: 0, inBrowser: false });
    expect(requests).toHaveLength(1);
    expect(readFileSync(launches, 'utf8')).toBe(
      `${root}\n${root} --project=${join(root, 'new.isogal')}\n`,
    );
  });

  it.each([
    ['in CI', { CI: 'true' }, /not downloaded; see .*install\.md$/],
    ['in tests', { VITEST: 'true' }, /not downloaded/],
    ['as the plain command', { npm_lifecycle_event: undefined }, /not downloaded/],
    ['without a display', { DISPLAY: undefined }, /no display/],
    ['on an old Node', { node: '22.9.0' }, /needs Node 22.12 or later/],
    ['with --browser', { args: ['--browser'] }, /^$/],
    ['with a --browser that npm kept for itself', { npm_config_browser: 'true' }, /^$/],
  ])('downloads nothing %s', async (_, setting, reason) => {
    const { inBrowser, because = '' } = await start(setting);
    expect([inBrowser, because, requests]).toEqual([true, expect.stringMatching(reason), []]);
  });

  it.each([
    ['is refused', undefined, /could not be downloaded \(Response code 503/],
    ['is damaged', zip.slice(9), /could not be downloaded \(.*checksum/],
  ])('turns to the browser in one sentence if the download %s', async (_, bytes, reason) => {
    served = bytes;
    const { inBrowser, because, stderr } = await start();
    expect([inBrowser, because]).toEqual([true, expect.stringMatching(reason)]);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(launches)).toBe(false);
  });

  it.each([
    [
      '[7:0908/1:FATAL:setuid_sandbox_host.cc:166] The SUID sandbox helper binary was found.\\n',
      'kill -TRAP $$',
      /does not allow Electron's sandbox; see .*install\.md$/,
    ],
    [
      'electron: error while loading shared libraries: libnss3.so: cannot open shared object file\\n',
      'exit 127',
      /could not start \(libnss3\.so: cannot open/,
    ],
    ['', 'kill -SEGV $$', /could not start \(SIGSEGV\)/],
  ])('turns to the browser if Electron fails with "%s" and %s', async (SAYS, ENDS, reason) => {
    const { inBrowser, because } = await start({ SAYS, ENDS });
    expect([inBrowser, because]).toEqual([true, expect.stringMatching(reason)]);
  });
});
