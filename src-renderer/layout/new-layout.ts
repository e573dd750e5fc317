import type { Layout } from '../../src-common/data/page-layout';
import { app } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';
import type { Command } from '../ui/command';
import { editor } from './editor.svelte';
import { likelyLayers, mainLayer, mapsOfRun, mapPage, pageOfRun, visibleMapLayers } from './pages';

function making(label: string, layout: Layout): Command {
  const name = layout.title ?? 'Page';
  return { label, run: () => editor.add({ type: 'add-layout', name, layout }) };
}

/** The pages that one click can make now, the likeliest first. */
export function newLayoutCommands(): Command[] {
  const [likely, visible, { run }] = [likelyLayers(), visibleMapLayers(), workspace];
  const main = mainLayer(likely);
  const others = visible.length !== likely.length || visible.some((each) => !likely.includes(each));
  return [
    main && making(`Map of ${app.nameOf(main)}`, mapPage(likely)),
    others && visible.length > 0 && making('Map of the visible layers', mapPage(visible)),
    run && mapsOfRun(run).length > 1 && making(`Maps of run #${run.id}`, pageOfRun(run)),
    making('Empty page', { panels: [] }),
  ].filter((command) => !!command);
}
