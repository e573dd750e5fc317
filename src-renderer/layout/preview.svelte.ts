import { messageOf } from '../../src-common/data/errors';
import type { Layout } from '../../src-common/data/page-layout';
import type { LayoutPreview } from '../../src-main/api/types';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { Refresher } from '../../src-common/graphics/pace';
import { editor } from './editor.svelte';
import { shortNames } from './pages';

/** A page as the exporter drew it, with the address of its image and the layout that it is of. */
export type DrawnPage = Omit<LayoutPreview, 'svg'> & { address: string; layout: Layout };

/** Keeps a drawn page in step with the open layout. Make it while a component starts. */
export class Preview {
  /** The last page stays until the next can be painted, so that nothing flickers. */
  drawn = $state.raw<DrawnPage>();
  fault = $state<string>();
  busy = $state(false);
  readonly #refresher = new Refresher(() => this.#draw());
  #ended = false;

  constructor() {
    $effect(() => {
      void [editor.layout, app.layers, app.runs];
      this.busy = true;
      void this.#refresher.request().then(() => (this.busy = this.#refresher.busy));
    });
    $effect(() => () => {
      this.#ended = true;
      if (this.drawn) URL.revokeObjectURL(this.drawn.address);
    });
  }

  async #draw(): Promise<void> {
    const { layout } = editor;
    if (!layout || this.#ended) return;
    let unused: string | undefined;
    try {
      const { svg, ...facts } = await call('figure/preview', { layout, names: shortNames() });
      const address = (unused = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })));
      await Object.assign(new Image(), { src: address }).decode();
      if (this.#ended) return;
      unused = this.drawn?.address;
      [this.drawn, this.fault] = [{ ...facts, address, layout }, undefined];
    } catch (error) {
      this.fault = messageOf(error);
    } finally {
      if (unused) URL.revokeObjectURL(unused);
    }
  }
}
