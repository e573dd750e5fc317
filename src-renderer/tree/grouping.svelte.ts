import type { Layer } from '../../src-main/api/types';
import { changeLayers } from '../state/app.svelte';
import { foldGroup, groupNames, newGroupName } from '../state/groups';
import type { Command } from '../ui/command';

/** The group that has just been made, and waits for its name. */
export const fresh = $state<{ group?: string }>({});

function startGroup(layer: Layer): Promise<void> {
  fresh.group = newGroupName('Group');
  foldGroup(fresh.group, false);
  return changeLayers([layer], { group: fresh.group });
}

export function groupCommands(layer: Layer): Command[] {
  const move = (label: string, group: string | null): Command => ({
    label,
    run: () => changeLayers([layer], { group }),
  });
  return [
    { label: 'Put in a new group', run: () => startGroup(layer) },
    ...[...groupNames()]
      .filter((group) => group !== layer.group)
      .map((group) => move(`Put in “${group}”`, group)),
    ...(layer.group === undefined ? [] : [move('Take out of its group', null)]),
  ];
}
