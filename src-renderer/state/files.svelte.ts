import type { FileDialogOptions } from '../../src-main/api/types';
import { Refusal, desktop } from './api';
import { app } from './app.svelte';

export interface FileRequest extends FileDialogOptions {
  mode: 'open' | 'save';
  /** The label of the button that accepts. */
  verb: string;
  /**
   * Acts on the chosen file; `agreed` are the files that the user has let it replace. In the browser
   * host's picker, a failure leaves it open to try again.
   */
  use(path: string, overwrite: boolean, agreed: string[]): Promise<unknown>;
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
  if (!path) return;
  try {
    // The system's dialog has asked about this file, but not about those written beside it.
    await request.use(path, true, []);
  } catch (error) {
    const exists = error instanceof Refusal && error.detail.files;
    if (!exists) throw error;
    if (confirm(replacementQuestion(exists))) await request.use(path, true, exists);
  }
}

export function replacementQuestion(paths: string[]): string {
  const names = new Intl.ListFormat('en-GB').format(paths.map(fileNameOf));
  const [exist, them] = paths.length > 1 ? ['exist', 'them'] : ['exists', 'it'];
  return `${names} already ${exist}. Replace ${them}, or give another name.`;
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
