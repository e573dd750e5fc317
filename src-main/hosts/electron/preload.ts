import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, MenuCommand } from '../../api/types';
import { CHANNELS } from './channels';

const bridge: DesktopBridge = {
  chooseFilesToOpen: (options) => ipcRenderer.invoke(CHANNELS.open, options),
  chooseFileToSave: (options) => ipcRenderer.invoke(CHANNELS.save, options),
  pathOfFile: (file) => webUtils.getPathForFile(file),
  onMenu(listener) {
    // The event is withheld: through its sender the page would reach all of ipcRenderer.
    ipcRenderer.on(CHANNELS.menu, (_, command: MenuCommand) => listener(command));
  },
};

contextBridge.exposeInMainWorld('isogal', bridge);
