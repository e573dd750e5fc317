/**
 * Stands in for the `electron` module, as far as the host uses it and as its documentation
 * describes it. It shows that the host's own logic holds, not that Electron accepts it.
 */
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { vi } from 'vitest';

const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));

let isReady = false;

/** A call that Electron allows only after `ready`, or only before. */
const only = (afterReady, answer) =>
  vi.fn((...args) => {
    if (isReady !== afterReady) throw new Error('Called on the wrong side of ready.');
    return answer?.(...args);
  });

export const app = Object.assign(new EventEmitter(), spies('quit', 'exit'), {
  commandLine: { appendSwitch: only(false) },
  setAboutPanelOptions: vi.fn(),
  requestSingleInstanceLock: () => true,
  whenReady: () => ready,
});
const ready = once(app, 'ready').then(() => void (isReady = true));

export const protocol = { registerSchemesAsPrivileged: only(false), handle: only(true) };
export const screen = {
  getPrimaryDisplay: only(true, () => ({ workAreaSize: { width: 1366, height: 728 } })),
};
export const nativeTheme = {};
export const ipcMain = spies('handle');
export const Menu = spies('setApplicationMenu', 'buildFromTemplate');
export const dialog = {
  showMessageBox: only(true, async () => ({ response: 0 })),
  showOpenDialog: only(true, async () => ({ filePaths: ['chosen'] })),
  showSaveDialog: only(true, async () => ({ canceled: true, filePath: '' })),
};
export const session = {
  defaultSession: spies(
    'setPermissionRequestHandler',
    'setPermissionCheckHandler',
    'setSpellCheckerEnabled',
    'setSpellCheckerLanguages',
  ),
};

export class BrowserWindow {
  static all = [];
  static fromWebContents = (contents) => this.all.find((each) => each.webContents === contents);
  webContents = Object.assign(new EventEmitter(), spies('setWindowOpenHandler', 'send'));

  constructor(options) {
    const methods = spies('loadURL', 'reload', 'show', 'restore', 'isMinimized', 'isDestroyed');
    BrowserWindow.all.push(Object.assign(this, methods, { options }));
    app.emit('web-contents-created', {}, this.webContents);
  }
}

/** Gives the child a `parentPort`, and takes Node's own channel away from it. */
const PARENT_PORT = `
  const [send, on] = [process.send.bind(process), process.on.bind(process)];
  process.send = undefined;
  process.parentPort = {
    postMessage: (message) => void send(message),
    on: (_, listener) => on('message', (data) => listener({ data })),
  };`;

export const utilityProcess = {
  fork: only(true, (script, args, { stdio }) => {
    const shim = `if (process.send) { ${PARENT_PORT} }`;
    const child = fork(script, args, {
      execArgv: ['--import', `data:text/javascript,${encodeURIComponent(shim)}`],
      serialization: 'advanced',
      stdio: [...stdio, 'ipc'],
    });
    return Object.assign(child, { postMessage: (message) => void child.send(message) });
  }),
};
