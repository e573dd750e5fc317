import { untrack } from 'svelte';
import { shown } from './shown.svelte';
import { theme } from './theme.svelte';
import { workspace } from './workspace.svelte';
import type { ViewHandle, ViewProps } from '../views/view';

/** Ties a view of the layers to the workspace while its pane lives, and returns its props. */
export function connectView(id: string, handle: () => ViewHandle | undefined): ViewProps {
  const selected = $derived(workspace.layer?.id);
  const camera = $derived(workspace.stored.cameras[id]);
  $effect(() => {
    const own = (workspace.handle = handle());
    return () => {
      if (untrack(() => workspace.handle) === own) workspace.handle = undefined;
    };
  });
  $effect(() => {
    const [view, { framing }] = [handle(), workspace];
    if (!view || !shown.layers.some(({ layer }) => layer.id === framing)) return;
    workspace.framing = undefined;
    untrack(() => view.fit(framing));
  });
  return {
    get layers() {
      return shown.layers;
    },
    get selected() {
      return selected;
    },
    get theme() {
      return theme.name;
    },
    get camera() {
      return camera;
    },
    onCamera: (next) => workspace.keepCamera(id, next),
    onCursor: (cursor) => (workspace.cursor = cursor),
  };
}
