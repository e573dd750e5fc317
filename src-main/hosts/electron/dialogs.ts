import { dirname, join } from 'node:path';
import { BrowserWindow, type IpcMainInvokeEvent, dialog, ipcMain } from 'electron';
import type { FileDialogOptions } from '../../api/types';
import { projectsFolder } from '../../project/home';
import { CHANNELS } from './channels';
import { isOwnUrl } from './window';

function windowOf({ sender, senderFrame }: IpcMainInvokeEvent): BrowserWindow {
  const window = BrowserWindow.fromWebContents(sender);
  if (window && isOwnUrl(senderFrame?.url)) return window;
  throw new Error("Only Isogal's own window may open a file dialog.");
}

/**
 * Electron starts every dialog in Downloads unless told otherwise. These start beside the project,
 * or where a file was last chosen for it.
 */
export function answerDialogs(projectPath: () => string | undefined): void {
  const lastChosen = new Map<string | undefined, string>();
  const startFolder = (): string => {
    const file = lastChosen.get(projectPath()) ?? projectPath();
    return file ? dirname(file) : projectsFolder();
  };
  ipcMain.handle(CHANNELS.open, async (event, options: FileDialogOptions & { many?: boolean }) => {
    const { filePaths } = await dialog.showOpenDialog(windowOf(event), {
      title: options.title,
      filters: options.filters,
      defaultPath: options.folder ?? startFolder(),
      properties: options.many ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (filePaths.length > 0 && !options.folder) lastChosen.set(projectPath(), filePaths[0]);
    return filePaths;
  });
  ipcMain.handle(CHANNELS.save, async (event, options: FileDialogOptions) => {
    const { canceled, filePath } = await dialog.showSaveDialog(windowOf(event), {
      title: options.title,
      filters: options.filters,
      defaultPath: join(options.folder ?? startFolder(), options.defaultName ?? ''),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  });
}
