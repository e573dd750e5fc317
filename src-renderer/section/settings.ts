import type { OwnLine } from '../../src-common/data/section/trace';
import type { Camera } from '../../src-common/graphics/section/figure';
import { workspace } from '../state/workspace.svelte';

export type Along = 'profile' | 'line';

/** What the view keeps in the project. */
interface Settings {
  /** `of` says what it was aimed at; at anything else the view fits its data. */
  camera?: Camera & { of: string };
  line?: number;
  /** The user's word, which holds while the same layer is selected. */
  along?: { way: Along; selected?: number };
  /** How far from the line stations and wells are taken, in metres. */
  reach?: number;
  /** A line through a layered model that is no layer. It holds until one is chosen. */
  cut?: OwnLine;
  /** How far around a dragged horizon follows, in metres. */
  radius?: number;
  /** Each layer's share of the field is drawn. */
  shares?: boolean;
  /** The table of layers and the plan are put away. */
  folded?: boolean;
}

export function sectionSettings(): Settings {
  return (workspace.stored.cameras.section ?? {}) as Settings;
}

export function keepSettings(change: Settings): void {
  workspace.keepCamera('section', { ...sectionSettings(), ...change });
}
