/** Starts the desktop window from plain Node, and downloads Electron first if `npm start` may. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../../src-common/data/errors';
import { ROOT } from '../../installation';
import { findElectron, inElectronPackage } from './binary';

/** The oldest Node that Electron's installer supports. */
const INSTALLER_NODE = '22.12';

/** A fault within this time is a failure to launch. After it, the user has been at work. */
const LAUNCH_SECONDS = 60;

const SEE_MANUAL = `see ${join(ROOT, 'docs', 'install.md')}`;

/** Runs a program to its end. Gives the cause if it failed, which Ctrl-C does not count as. */
async function run(program: string, args: string[]): Promise<string | undefined> {
  // Editors' terminals set this, and it would start Electron as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'], env });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr = (stderr + String(chunk)).slice(-8192)));
  const interrupt = (signal: NodeJS.Signals): void => {
    child.kill(signal);
    process.exit(0);
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, string | null];
    if (code === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return undefined;
    // Its last words may still be on their way, but its own children can hold the pipe open.
    if (child.stderr.readable) await Promise.race([once(child.stderr, 'end'), setTimeout(500)]);
    // Chromium writes harmless lines of ERROR too, so the last is the likeliest cause.
    const said =
      /FATAL.*?\] (.+)/.exec(stderr) ?? [...stderr.matchAll(/error.*?(?:\] |: )(.+)/gi)].at(-1);
    return said?.[1].trim().replace(/\.$/, '') ?? signal ?? `exit code ${code}`;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    child.stderr.destroy();
  }
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  const builtIn = process.platform === 'win32' || process.platform === 'darwin';
  return builtIn ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Gives what kept Electron from being downloaded, if anything did. */
async function download(say: (line: string) => void): Promise<string | undefined> {
  const { npm_lifecycle_event: script, CI, VITEST } = process.env;
  const installer = inElectronPackage('install.js');
  // Isogal itself uses no network; `npm start` is known to.
  if (!installer || script !== 'start' || CI || VITEST) {
    return `Electron is not downloaded; ${SEE_MANUAL}`;
  }
  if (process.versions.node.localeCompare(INSTALLER_NODE, 'en', { numeric: true }) < 0) {
    return `the desktop window needs Node ${INSTALLER_NODE} or later`;
  }
  say('Downloading Electron for the desktop window; "npm start -- --browser" does without it.');
  const cause = await run(process.execPath, [installer]);
  return cause && `Electron could not be downloaded (${cause})`;
}

/** Shows the desktop window until it is closed, or else gives what kept it from opening. */
export async function runDesktop(
  project: string | undefined,
  say: (line: string) => void,
): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display for a desktop window';
  const obstacle = findElectron() ? undefined : await download(say);
  const binary = findElectron();
  if (!binary) return obstacle;
  const started = performance.now();
  const args = project ? [ROOT, `--project=${resolve(project)}`] : [ROOT];
  const cause = await run(binary, args).catch(messageOf);
  if (!cause) return undefined;
  if (performance.now() - started > 1000 * LAUNCH_SECONDS) {
    throw new Error(`The desktop window stopped (${cause}); your project is saved.`);
  }
  return /sandbox/i.test(cause)
    ? `this system does not allow Electron's sandbox; ${SEE_MANUAL}`
    : `Electron could not start (${cause})`;
}
