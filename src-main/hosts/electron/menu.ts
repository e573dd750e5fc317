import { type BrowserWindow, Menu, type MenuItemConstructorOptions as Item, app } from 'electron';
import type { MenuCommand } from '../../api/types';
import { ICON, VERSION } from '../../installation';
import { CHANNELS } from './channels';

const LINE: Item = { type: 'separator' };

const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export function installMenu(window: BrowserWindow): void {
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    label,
    accelerator,
    // The window handles these keys itself, as it must in a browser.
    registerAccelerator: false,
    click: () => window.webContents.send(CHANNELS.menu, command),
  });
  const mac = process.platform === 'darwin';
  const file = [
    item('New Project…', 'new'),
    item('Open Project…', 'open', 'CmdOrCtrl+O'),
    item('Close Project', 'close'),
    LINE,
    item('Import…', 'import', 'CmdOrCtrl+I'),
    item('Export Layer…', 'export', 'CmdOrCtrl+E'),
    item('Export Figure…', 'export-figure', 'CmdOrCtrl+P'),
    item('Export View as PNG…', 'export-view', 'Shift+CmdOrCtrl+E'),
    item('Run Report…', 'report'),
    LINE,
    item('Save as a Recipe…', 'save-recipe'),
    item('Run a Recipe…', 'run-recipe'),
    LINE,
    ...roles(mac ? 'close' : 'quit'),
  ];
  const edit = [
    item('Undo', 'undo', 'CmdOrCtrl+Z'),
    item('Redo', 'redo', 'Shift+CmdOrCtrl+Z'),
    LINE,
    item('Update', 'update', 'CmdOrCtrl+U'),
    LINE,
    ...roles('cut', 'copy', 'paste', 'selectAll'),
  ];
  const template: Item[] = [
    ...(mac ? roles('appMenu') : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen') },
    ...(mac ? roles('windowMenu') : []),
    { role: 'help', submenu: [item('Manual', 'manual', 'F1'), ...(mac ? [] : roles('about'))] },
  ];
  // On Linux the panel shows only what it is given.
  app.setAboutPanelOptions({
    applicationName: 'Isogal',
    applicationVersion: VERSION,
    copyright: '© The Isogal authors, under the MIT licence',
    iconPath: ICON,
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
