import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BrowserWindow, app, dialog, protocol } from 'electron';
import { messageOf } from '../../../src-common/data/errors';
import { createApp } from '../../api/app';
import { Session } from '../../api/session';
import { isProjectPath } from '../../paths';
import { answerDialogs } from './dialogs';
import { installMenu } from './menu';
import { forkUtility } from './utility';
import { SCHEME, createWindow, isOwnUrl, lockDown, raise } from './window';

const SWITCH = '--project=';

/**
 * `isogal open` names the project in a switch. A double click gives its bare path, or on Linux
 * perhaps a URL. Chromium adds and reorders arguments, so their places mean nothing.
 */
function projectIn(argv: string[], folder: string): string | undefined {
  const named = argv.find((each) => each.startsWith(SWITCH))?.slice(SWITCH.length);
  const path = named ?? argv.slice(1).findLast(isProjectPath);
  return path?.startsWith('file:///') ? fileURLToPath(path) : path && resolve(folder, path);
}

function serve(session: Session): BrowserWindow {
  const api = createApp(session);
  protocol.handle(SCHEME, (request) =>
    isOwnUrl(request.url) ? api.fetch(request) : new Response(null, { status: 404 }),
  );
  lockDown();
  answerDialogs(() => session.state().project?.path);
  const window = createWindow();
  installMenu(window);
  return window;
}

function start(): void {
  const session = new Session('electron', forkUtility);
  // Awaiting `ready` at the top level of an ES module would keep it from ever coming.
  const ready = app.whenReady().then(() => serve(session));
  const show = async (project: string | undefined): Promise<void> => {
    const window = await ready;
    if (window.isDestroyed()) return;
    raise(window);
    try {
      if (project) session.open(project);
    } catch (error) {
      // An error box would stop the backend, and any job's progress, until it was dismissed.
      await dialog.showMessageBox(window, { type: 'error', message: messageOf(error) });
    }
  };
  // macOS sends this before `ready` when a double click starts the program.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void show(path);
  });
  app.on('second-instance', (_, argv, folder) => void show(projectIn(argv, folder)));
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void session.end().finally(() => app.exit());
  });
  void show(projectIn(process.argv, process.cwd()));
}

protocol.registerSchemesAsPrivileged([
  {
    scheme: SCHEME,
    privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true },
  },
]);

// Without a usable GPU, as in a virtual machine, Chromium offers WebGL only if this allows it to
// draw in software. It is unsafe for pages from the web, and the window loads none.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');

if (app.requestSingleInstanceLock()) start();
else app.quit();
