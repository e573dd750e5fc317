import type { Layer } from '../../src-main/api/types';
import { chooseProject, openProject } from '../state/actions';
import { desktop } from '../state/api';
import { app } from '../state/app.svelte';
import { messages } from '../state/messages.svelte';
import { chooseFile, fileNameOf, folderOf } from '../state/files.svelte';
import { withoutCompanions } from './companions';
import { imports } from './imports.svelte';

/** Takes dropped or chosen files: a project is opened, and data are previewed for import. */
export async function receiveFiles(files: File[]): Promise<void> {
  const project = files.find(({ name }) => /\.isogal$/i.test(name));
  if (!project) return imports.addFiles(files);
  if (desktop) return openProject(desktop.pathOfFile(project));
  messages.show('info', `A browser does not tell where ${project.name} is; choose it here.`);
  return chooseProject();
}

export async function chooseData(): Promise<void> {
  if (desktop) {
    const paths = await desktop.chooseFilesToOpen({ title: 'Import data', many: true });
    const files = paths.map((path) => ({ path, name: fileNameOf(path) }));
    for (const { path } of withoutCompanions(files)) imports.addPath(path);
    return;
  }
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => void receiveFiles([...(input.files ?? [])]);
  input.click();
}

/** Asks for the file that takes the place of an imported layer's, and previews it. */
export function chooseReplacement(layer: Layer): Promise<void> {
  const near = layer.origin?.path ?? app.project?.path;
  return chooseFile({
    mode: 'open',
    title: `Replace the file of ${layer.name}`,
    verb: 'Open',
    folder: near && folderOf(near),
    use: (path) => Promise.resolve(imports.addPath(path, layer)),
  });
}
