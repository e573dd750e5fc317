import type { Command } from '../ui/command';

export interface Place {
  /** A file of `docs/`, without its extension. */
  page: string;
  /** An anchor, or the start of a heading. Without it, or if the page has none such, the top. */
  section?: string;
  /** How far the reader has scrolled since, in pixels. */
  scroll?: number;
}

export const CONTENTS = 'README';

/** Where the reader is. It outlasts the dialog, so that a tutorial can be followed step by step. */
export const manual = new (class {
  shown = $state(false);
  trail = $state.raw<Place[]>([{ page: CONTENTS }]);

  get place(): Place {
    return this.trail[this.trail.length - 1];
  }

  show(place?: Place): void {
    if (place) this.trail = [...this.trail, place];
    this.shown = true;
  }

  back(): void {
    if (this.trail.length > 1) this.trail = this.trail.slice(0, -1);
  }
})();

export function helpCommands(): Command[] {
  const at = (label: string, page: string, section?: string): Command => ({
    label,
    run: () => manual.show({ page, section }),
  });
  return [
    { label: 'Manual', keys: 'F1', run: () => manual.show() },
    at('Tutorials', CONTENTS, 'tutorials'),
    at('Choosing a method', 'choosing-a-method'),
    at('Keys', 'window', 'keys'),
  ];
}
