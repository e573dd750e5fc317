/** Groups in the layer list. A group is a name that layers share. */
import type { Layer } from '../../src-main/api/types';
import { app, changeLayers } from '../state/app.svelte';
import { numbered } from '../state/names';
import { workspace } from '../state/workspace.svelte';
import type { Command } from '../ui/command';

/** The group that has just been made, and waits for its name. */
export const fresh = $state<{ group?: string }>({});

export function newGroupName(wanted: string): string {
  return numbered(wanted, new Set(app.layers.map(({ group }) => group)));
}

export function foldGroup(group: string, folded: boolean): void {
  const others = workspace.stored.folded.filter((each) => each !== group);
  workspace.set({ folded: folded ? [...others, group] : others });
}

function startGroup(layer: Layer): Promise<void> {
  fresh.group = newGroupName('Group');
  foldGroup(fresh.group, false);
  return changeLayers([layer], { group: fresh.group });
}

export function groupCommands(layer: Layer): Command[] {
  const others = new Set(
    app.layers.flatMap(({ group }) => (group === layer.group ? [] : (group ?? []))),
  );
  const leave = {
    label: 'Take out of its group',
    run: () => changeLayers([layer], { group: null }),
  };
  return [
    { label: 'Put in a new group', run: () => startGroup(layer) },
    ...[...others].map((group) => ({
      label: `Put in “${group}”`,
      run: () => changeLayers([layer], { group }),
    })),
    ...(layer.group === undefined ? [] : [leave]),
  ];
}
