import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { findElectron } from '../electron/binary';
import { ROOT, builtPath } from '../../installation';
import { PROJECT_EXTENSION, isProjectPath } from '../../paths';
import { Project } from '../../project/project';
import { say } from './terminal';

interface OpenOptions {
  browser?: boolean;
  port?: string;
  launch: boolean;
}

function parsePort(text = '0'): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InputError(`"${text}" is not a whole number from 0 to 65535.`, 'port');
}

function makeIfAbsent(path: string): void {
  if (existsSync(path)) return;
  if (!isProjectPath(path)) {
    throw new InputError(`"${path}" does not exist; end a new project in ${PROJECT_EXTENSION}.`);
  }
  new Project(path, 'create').close();
  say(`Made the new project "${path}".`);
}

async function runElectron(binary: string, project: string | undefined): Promise<void> {
  const env = { ...process.env };
  // Editors' terminals set this, and it would start Electron as plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  const args = project ? [ROOT, `--project=${resolve(project)}`] : [ROOT];
  const child = spawn(binary, args, { stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [code] = (await once(child, 'exit')) as [number | null];
  if (code !== 0 && !child.killed) {
    throw new Error('The desktop window ended with a fault; isogal open --browser needs none.');
  }
}

export async function open(project: string | undefined, options: OpenOptions): Promise<void> {
  const port = parsePort(options.port);
  if (project !== undefined) makeIfAbsent(project);
  if (!options.browser && options.port === undefined && options.launch) {
    const binary = findElectron();
    if (binary) return runElectron(binary, project);
    say('The desktop window needs Electron, which is not downloaded, so a browser is used.');
    say(`${join(ROOT, 'docs', 'install.md')} says how to get it.`);
  }
  if (!existsSync(builtPath('renderer/index.html'))) {
    say('Warning: The window is not built; run npm run build.');
  }
  const { serveBrowser } = await import('../browser/host');
  await serveBrowser({ project, port, launch: options.launch });
}
