import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it, vi } from 'vitest';
import { unpack } from '../../src-common/data/packing';
import { CHANNELS } from '../../src-main/hosts/electron/channels';
import { VERSION } from '../../src-main/installation';
import { Project } from '../../src-main/project/project';
import * as electron from '../support/electron.js';
import { folderWithGravity, jobWhen, until } from '../support/trial.js';

vi.mock('electron', () => import('../support/electron.js'));

const { app, dialog, protocol, BrowserWindow } = electron;
const home = folderWithGravity();
const [first, second] = ['Étude 1.isogal', '重力 2.isogal'].map((name) => join(home, name));

const request = (url, init) => protocol.handle.mock.calls[0][1](new Request(url, init));

async function call(name, body = {}) {
  const init = { method: 'POST', body: JSON.stringify(body) };
  const response = await request(`app://isogal/api/${name}`, init);
  return unpack(new Uint8Array(await response.arrayBuffer()));
}

const openPath = async () => (await call('state')).project?.path;

function prevented(emitter, name, details, ...args) {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...details, preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
}

let window;
beforeAll(async () => {
  vi.stubEnv('ISOGAL_HOME', home);
  // Were the real package loaded by mistake, this would keep it from downloading Electron.
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', home);
  for (const path of [first, second]) new Project(path, 'create').close();
  await import('../../src-main/hosts/electron/main');
  prevented(app, 'open-file', {}, first);
  app.emit('ready');
  window = await until(() => BrowserWindow.all[0]);
});

it('opens the project that macOS named before it was ready, in a window that fits', async () => {
  expect(await openPath()).toBe(first);
  expect(window.loadURL).toHaveBeenCalledWith('app://isogal/');
  expect(window.options).toMatchObject({
    height: 728,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  });
});

it.each([
  ['a relative path', '重力 2.isogal', second],
  ['a URL', pathToFileURL(first).href, first],
  ['a switch', `--project=${second}`, second],
])('takes over the project of a second instance, given as %s', async (_, argument, path) => {
  window.restore.mockClear();
  window.isMinimized.mockReturnValueOnce(true);
  app.emit('second-instance', {}, ['isogal', '--added', argument, '--later=1'], home);
  expect(await openPath()).toBe(path);
  expect(window.restore).toHaveBeenCalled();
});

it('says why a project is refused, and keeps the one it has', async () => {
  expect(prevented(app, 'open-file', {}, join(home, 'gravity.csv'))).toBe(true);
  expect(await openPath()).toBe(second);
  expect(dialog.showMessageBox.mock.lastCall[1].message).toMatch('is not an Isogal project');
});

it('serves, navigates to and takes dialog requests from its own origin alone', async () => {
  const { webContents: sender } = window;
  const open = electron.ipcMain.handle.mock.calls.find(([name]) => name === CHANNELS.open)[1];
  const own = 'app://isogal/';
  expect((await request(own)).headers.get('content-security-policy')).toMatch("default-src 'none'");
  expect(prevented(sender, 'will-navigate', { url: own })).toBe(false);
  expect(await open({ sender, senderFrame: { url: own } }, { folder: home })).toEqual(['chosen']);
  for (const url of ['app://isogal.test/', 'app://other/', pathToFileURL(home).href]) {
    expect((await request(url)).status).toBe(404);
    expect(prevented(sender, 'will-navigate', { url })).toBe(true);
    await expect(open({ sender, senderFrame: { url } }, {})).rejects.toThrow('own window');
  }
  expect(sender.setWindowOpenHandler.mock.lastCall[0]({ url: own })).toEqual({ action: 'deny' });
});

it('allows WebGL in software, and fills the About panel', () => {
  expect(app.commandLine.appendSwitch.mock.calls).toEqual([['enable-unsafe-swiftshader']]);
  const [about] = app.setAboutPanelOptions.mock.lastCall;
  expect(about).toMatchObject({ applicationName: 'Isogal', applicationVersion: VERSION });
  expect(existsSync(about.iconPath)).toBe(true);
});

it('starts its dialogs beside the project, or where its data came from', async () => {
  const event = { sender: window.webContents, senderFrame: { url: 'app://isogal/' } };
  const ask = (channel, options) =>
    electron.ipcMain.handle.mock.calls.find(([name]) => name === channel)[1](event, options);
  expect(await ask(CHANNELS.save, { defaultName: 'map.pdf' })).toBeUndefined();
  expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe(join(home, 'map.pdf'));

  const filePaths = ['a.csv', 'b.csv'].map((name) => join(home, 'field', name));
  dialog.showOpenDialog.mockResolvedValueOnce({ filePaths });
  expect(await ask(CHANNELS.open, { many: true })).toEqual(filePaths);
  expect(dialog.showOpenDialog.mock.lastCall[1]).toMatchObject({
    defaultPath: home,
    properties: ['openFile', 'multiSelections'],
  });
  await ask(CHANNELS.open, {});
  expect(dialog.showOpenDialog.mock.lastCall[1]).toMatchObject({
    defaultPath: join(home, 'field'),
    properties: ['openFile'],
  });
});

it('offers to reload a page that has crashed', async () => {
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await vi.waitFor(() => expect(window.reload).toHaveBeenCalledOnce());
});

it('works through a parent port, and closes the project before it exits', async () => {
  const job = await call('import/start', { path: join(home, 'gravity.csv'), options: {} });
  expect((await jobWhen({ call }, job)).status).toBe('done');
  expect(prevented(app, 'will-quit')).toBe(true);
  await vi.waitFor(() => expect(app.exit).toHaveBeenCalled(), 30_000);
  expect(electron.utilityProcess.fork.mock.results[0].value.killed).toBe(true);
  expect(readdirSync(home).filter((name) => name.endsWith('-journal'))).toEqual([]);
  const project = new Project(second, 'open');
  expect(project.state().layers).toMatchObject([{ name: 'gravity' }]);
  project.close();
});
