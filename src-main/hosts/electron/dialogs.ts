import { BrowserWindow, type IpcMainInvokeEvent, dialog, ipcMain } from 'electron';
import type { FileDialogOptions } from '../../api/types';
import { CHANNELS } from './channels';
import { isOwnUrl } from './window';

function windowOf({ sender, senderFrame }: IpcMainInvokeEvent): BrowserWindow {
  const window = BrowserWindow.fromWebContents(sender);
  if (window && isOwnUrl(senderFrame?.url)) return window;
  throw new Error("Only Isogal's own window may open a file dialog.");
}

export function answerDialogs(): void {
  ipcMain.handle(CHANNELS.open, async (event, { title, filters }: FileDialogOptions) => {
    const { filePaths } = await dialog.showOpenDialog(windowOf(event), {
      title,
      filters,
      properties: ['openFile'],
    });
    return filePaths.at(0);
  });
  ipcMain.handle(CHANNELS.save, async (event, options: FileDialogOptions) => {
    const { canceled, filePath } = await dialog.showSaveDialog(windowOf(event), {
      title: options.title,
      filters: options.filters,
      defaultPath: options.defaultName,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  });
}
