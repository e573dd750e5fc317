import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { chooseFile, fileNameOf, folderOf, offered } from '../state/files.svelte';
import { messages } from '../state/messages.svelte';

const RECIPE = { name: 'Recipe', extensions: ['json'] };

export function saveRecipe(): Promise<void> {
  return chooseFile({
    mode: 'save',
    title: 'Save the steps as a recipe',
    verb: 'Save',
    filters: [RECIPE, { name: 'Shell commands', extensions: ['sh'] }],
    ...offered(`${app.project?.name} recipe`, 'json'),
    async use(path, overwrite) {
      const { notes } = await call('recipe/save', { path, overwrite });
      messages.show(notes.length > 0 ? 'warning' : 'success', `Saved ${fileNameOf(path)}.`, notes);
    },
  });
}

export function runRecipe(): Promise<void> {
  return chooseFile({
    mode: 'open',
    title: 'Run a recipe',
    verb: 'Run',
    filters: [RECIPE],
    folder: app.project && folderOf(app.project.path),
    use: (path) => call('recipe/run', { path }),
  });
}
