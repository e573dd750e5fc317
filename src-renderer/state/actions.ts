/** What the user can do to projects, layers and files, wherever in the window they ask for it. */
import { layerLook } from '../../src-common/graphics/look';
import type { Layer } from '../../src-main/api/types';
import { live } from './live.svelte';
import { isOnProfile } from '../../src-common/data/section/kinds';
import { call, desktop, saveBytes } from './api';
import { app, changeLayer } from './app.svelte';
import { loadDataset } from './datasets';
import { chooseFile, fileNameOf, folderOf, offered } from './files.svelte';
import { messages } from './messages.svelte';
import { workspace } from './workspace.svelte';

const PROJECT_FILTERS = [{ name: 'Isogal project', extensions: ['isogal'] }];

async function projectsFolder(): Promise<string | undefined> {
  if (desktop) return undefined;
  const { places } = await call('folder', {});
  return places.find(({ name }) => /projects/i.test(name))?.path;
}

export async function newProject(): Promise<void> {
  await workspace.flush();
  await chooseFile({
    mode: 'save',
    title: 'New project',
    verb: 'Create',
    defaultName: 'Untitled.isogal',
    filters: PROJECT_FILTERS,
    folder: await projectsFolder(),
    use: (path) => call('project/new', { path }),
  });
}

export async function openProject(path: string): Promise<void> {
  await workspace.flush();
  await call('project/open', { path });
}

export async function chooseProject(): Promise<void> {
  const latest = app.state?.recent.at(0);
  await chooseFile({
    mode: 'open',
    title: 'Open project',
    verb: 'Open',
    filters: PROJECT_FILTERS,
    folder: latest ? folderOf(latest.path) : await projectsFolder(),
    use: openProject,
  });
}

export async function closeProject(): Promise<void> {
  await workspace.flush();
  await call('project/close', {});
}

export function formatsFor(layer: Layer | undefined): { name: string; extensions: string[] }[] {
  const kind = app.summaryOf(layer)?.kind;
  return app.catalogue.exportFormats
    .filter(({ kinds }) => kind && kinds.includes(kind))
    .map(({ name, extensions }) => ({ name, extensions }));
}

export async function exportLayer(layer: Layer): Promise<void> {
  const name = app.nameOf(layer);
  if (layer.source && live.resultOf(layer.source.run)) {
    return messages.show('warning', `${name} is showing a preview; keep or reset it, then export.`);
  }
  const filters = formatsFor(layer);
  return chooseFile({
    mode: 'save',
    title: `Export ${name}`,
    verb: 'Export',
    filters,
    ...offered(name, filters[0].extensions[0]),
    async use(path, overwrite, agreed) {
      const look = layerLook({ layer, dataset: await loadDataset(layer.dataset) });
      const style = { ...layer.style, colour: look.colour };
      const { notes } = await call('export', {
        dataset: layer.dataset,
        path,
        overwrite,
        agreed,
        style,
      });
      messages.show('success', `Exported ${fileNameOf(path)}.`, notes);
    },
  });
}

export async function exportView(): Promise<void> {
  const image = await workspace.handle?.toPng();
  if (!image) return;
  await chooseFile({
    mode: 'save',
    title: 'Export view',
    verb: 'Export',
    filters: [{ name: 'PNG image', extensions: ['png'] }],
    ...offered(app.project?.name ?? 'View', 'png'),
    async use(path, overwrite) {
      await saveBytes(path, image, overwrite);
      messages.show('success', `Exported ${fileNameOf(path)}.`);
    },
  });
}

export async function zoomTo(layer: Layer): Promise<void> {
  workspace.select(layer);
  const summary = app.summaryOf(layer);
  if (isOnProfile(summary) && !summary?.region) workspace.show('section');
  else if (!workspace.handle) workspace.show('map');
  workspace.framing = layer.id;
  if (!layer.visible) await changeLayer(layer, { visible: true });
}
