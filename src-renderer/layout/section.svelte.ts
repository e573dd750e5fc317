import { InputError } from '../../src-common/data/errors';
import type { Snapshot } from '../../src-main/api/types';
import { SectionState } from '../section/view.svelte';
import { datasetsArrived } from '../state/datasets';
import { workspace } from '../state/workspace.svelte';

const PAUSE_MS = 20;

/** The section as its view would show it now. */
export async function takeSection(): Promise<Snapshot> {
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
    if (view.span) return view.snapshot();
    throw new InputError('There is no section yet; draw its line in the Section view first.');
  } finally {
    end();
  }
}
