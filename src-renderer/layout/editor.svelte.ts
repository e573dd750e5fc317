import type { Layout, Panel } from '../../src-common/data/page-layout';
import type { LayoutEdit } from '../../src-main/api/types';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { attempt } from '../state/messages.svelte';
import { share } from '../state/share';
import { workspace } from '../state/workspace.svelte';

interface Draft {
  /** The opening of the project, and the layout's id in it. */
  of: string;
  layout: Layout;
  /** Once it is stored, it stands in only until the project's state moves on from this. */
  until?: Layout;
}

/** The open layout. A change shows at once, and is stored when the user's hand leaves it. */
class Editor {
  #draft = $state.raw<Draft>();
  #unstored = false;
  #storing: Promise<unknown> = Promise.resolve();

  readonly all = $derived(app.project?.layouts ?? []);
  readonly stored = $derived(
    this.all.find(({ id }) => id === workspace.stored.layout) ?? this.all.at(-1),
  );
  readonly key = $derived(`${app.project?.opening} ${this.stored?.id}`);
  readonly layout = $derived.by(() => {
    const [draft, kept] = [this.#draft, this.stored?.layout];
    return draft?.of === this.key && (draft.until ?? kept) === kept ? draft.layout : kept;
  });

  /** Shows a change without storing it. A setting given as undefined goes back to its default. */
  try(change: Partial<Layout>): void {
    const plain = JSON.parse(JSON.stringify({ ...this.layout, ...change })) as Layout;
    const layout = share(this.layout, plain);
    if (layout === this.layout) return;
    this.#draft = { of: this.key, layout };
    this.#unstored = true;
  }

  tryPanel(index: number, change: Partial<Panel>): void {
    const panels = this.layout?.panels ?? [];
    this.try({ panels: panels.with(index, { ...panels[index], ...change } as Panel) });
  }

  /** Stores what has been tried as one step, which Undo will call `action`. */
  keep(action: string): void {
    const [draft, id] = [this.#draft, this.stored?.id];
    if (!this.#unstored || draft?.of !== this.key || id === undefined) return;
    this.#unstored = false;
    const store = async (): Promise<void> => {
      let until: Layout | undefined;
      try {
        await call('project/edit', { type: 'change-layout', id, layout: draft.layout, action });
        const kept = this.stored?.layout;
        if (share(kept, draft.layout) !== kept) until = kept;
      } finally {
        if (this.#draft === draft) this.#draft = until && { ...draft, until };
      }
    };
    this.#storing = this.#storing.then(() => attempt(store));
  }

  change(action: string, change: Partial<Layout>): void {
    this.try(change);
    this.keep(action);
  }

  changePanel(action: string, index: number, change: Partial<Panel>): void {
    this.tryPanel(index, change);
    this.keep(action);
  }

  /** Makes an edit that adds a layout, and opens that. */
  async add(edit: LayoutEdit): Promise<void> {
    await this.#storing;
    const { project } = await call('project/edit', edit);
    workspace.set({ layout: project?.layouts.at(-1)?.id ?? null });
  }
}

export const editor = new Editor();
