import { existsSync } from 'node:fs';
import { InputError } from '../../../src-common/data/errors';
import { runDesktop } from '../electron/launch';
import { builtPath } from '../../installation';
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

export async function open(project: string | undefined, options: OpenOptions): Promise<void> {
  const port = parsePort(options.port);
  if (project !== undefined) makeIfAbsent(project);
  // PowerShell drops the `--` of `npm start -- --browser`, and npm then takes the flag as its own.
  const browser = options.browser ?? process.env.npm_config_browser === 'true';
  if (!browser && options.port === undefined && options.launch) {
    const obstacle = await runDesktop(project, say);
    if (!obstacle) return;
    say(`The window opens in a web browser, because ${obstacle}.`);
  }
  if (!existsSync(builtPath('renderer/index.html'))) {
    say('Warning: The window is not built; run npm run build.');
  }
  const { serveBrowser } = await import('../browser/host');
  await serveBrowser({ project, port, launch: options.launch });
}
