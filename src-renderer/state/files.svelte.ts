import type { FileDialogOptions } from '../../src-main/api/types';
import { desktop } from './api';
import { app } from './app.svelte';

export interface FileRequest extends FileDialogOptions {
  mode: 'open' | 'save';
  /** The label of the button that accepts. */
  verb: string;
  /** Acts on the chosen file. In the browser host's picker, a failure leaves it open to try again. */
  use(path: string, overwrite: boolean): Promise<unknown>;
}

/** What the browser host's own picker is being asked. */
export const picker = new (class {
  request = $state.raw<FileRequest>();
})();

export async function chooseFile(request: FileRequest): Promise<void> {
  if (!desktop) {
    picker.request = request;
    return;
  }
  const { title, defaultName, folder, filters, mode } = request;
  const options = { title, defaultName, folder, filters };
  const path =
    mode === 'open'
      ? (await desktop.chooseFilesToOpen(options)).at(0)
      : await desktop.chooseFileToSave(options);
  // The system's dialog has already asked about overwriting.
  if (path) await request.use(path, true);
}

/** Where an export is first offered: beside the project, under a name that any system allows. */
export function offered(name: string, extension: string): { defaultName: string; folder?: string } {
  const defaultName = `${name.replace(/[<>:"/\\|?*]+/g, ' ').trim() || 'Figure'}.${extension}`;
  return { defaultName, folder: app.project && folderOf(app.project.path) };
}

export function fileNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function folderOf(path: string): string {
  return path.slice(0, -fileNameOf(path).length);
}

/** A file's name without its extension, or its two when it is gzipped or a coloured GeoTIFF. */
export function stemOf(fileName: string): string {
  return fileName.replace(/\.gz$|\.rgb(?=\.tiff?$)/i, '').replace(/(?<=.)\.[a-z][^.]*$/i, '');
}
