import { SectionState } from '../section/view.svelte';
import { datasetsArrived } from '../state/datasets';
import { workspace } from '../state/workspace.svelte';

const PAUSE_MS = 20;

export const NO_SECTION = 'There is no section yet; draw its line in the Section view first.';

/** Reads the section as its view would show it now; undefined if that would show none. */
export async function readSection<T>(read: (view: SectionState) => T): Promise<T | undefined> {
  let view!: SectionState;
  const end = $effect.root(() => void (view = new SectionState()));
  try {
    [view.width, view.height] = workspace.sizeOf('section');
    // To look at a section asks for its data and its cuts, and each that arrives may ask for more.
    let seen;
    while (seen !== view.plot || view.stack.busy || view.subject.cuts.some(({ done }) => !done)) {
      seen = view.plot;
      await datasetsArrived();
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    return view.span && read(view);
  } finally {
    end();
  }
}
