import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '../../../src-common/data/errors';
import { createApp } from '../../api/app';
import { Session } from '../../api/session';
import { forkProcess } from '../../jobs/fork';
import { guard } from './guard';

export interface BrowserOptions {
  project?: string;
  /** 0 takes any free port. */
  port: number;
  launch: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function launchBrowser(url: string): void {
  const [command, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  const child = spawn(command, [...args, url], { stdio: 'ignore', detached: true });
  const fail = (): void => console.error('No browser could be started; open the address in one.');
  child.on('error', fail).on('exit', (code) => code && fail());
  child.unref();
}

/** Serves the window on this machine alone, until the process is told to end. */
export async function serveBrowser(options: BrowserOptions): Promise<void> {
  // Closing an idle connection could cut off a request that came while this process was busy.
  const server = createServer({ keepAliveTimeout: 0 });
  await once(server.listen(options.port, '127.0.0.1'), 'listening').catch(() => {
    throw new InputError(`Port ${options.port} is in use or not allowed; give another --port.`);
  });
  const session = new Session('browser', forkProcess);
  try {
    if (options.project) session.open(options.project);
  } catch (error) {
    server.close();
    throw error;
  }
  const { port } = server.address() as AddressInfo;
  const token = randomBytes(24).toString('base64url');
  const app = createApp(session);
  const answer = getRequestListener((request) => guard(request, port, token) ?? app.fetch(request));
  server.on('request', answer);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => void session.end().finally(() => process.exit(0)));
  }
  const url = `http://127.0.0.1:${port}/?token=${token}`;
  console.error('Isogal is running at this address; Ctrl-C ends it.');
  console.log(url);
  if (options.launch) launchBrowser(url);
}
