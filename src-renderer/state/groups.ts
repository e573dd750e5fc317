/** Groups in the layer list. A group is a name that layers share. */
import { app } from './app.svelte';
import { numbered } from './names';
import { workspace } from './workspace.svelte';

export function groupNames(): Set<string> {
  return new Set(app.layers.flatMap(({ group }) => group ?? []));
}

export function newGroupName(wanted: string): string {
  return numbered(wanted, groupNames());
}

export function foldGroup(group: string, folded: boolean): void {
  const others = workspace.stored.folded.filter((each) => each !== group);
  workspace.set({ folded: folded ? [...others, group] : others });
}
