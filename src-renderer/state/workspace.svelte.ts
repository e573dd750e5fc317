import type { Layer, ViewState } from '../../src-main/api/types';
import type { Cursor, MapProps, ViewHandle } from '../views/view';
import { call } from './api';
import { app } from './app.svelte';
import { type ThemeName, theme } from './theme.svelte';
import { layersOfRun } from './tree';

/** What is stored in the project and found again on reopening. */
interface Stored {
  view: string;
  layer: number | null;
  run: number | null;
  /** By the view's id. */
  cameras: Record<string, unknown>;
  layout: number | null;
  /** Each view's width and height in pixels when it was last left, which its camera lacks. */
  sizes: Record<string, [number, number] | undefined>;
  /** The shares of each split, in percent, by its name. */
  splits: Record<string, number[]>;
  leftOpen: boolean;
  rightOpen: boolean;
  /** The Layout view has taken the tools' room, and gives it back when it is left. */
  rightLent: boolean;
  rightTab: 'tools' | 'result';
  /** The tool whose form is open. */
  tool: string | null;
  /** The layers whose nested outputs are listed. */
  expanded: number[];
  /** The groups of layers that are folded away. */
  folded: string[];
  /** The two outputs that the user chose to compare. */
  compared: { run: number; output: string }[];
  tableMap: boolean;
  theme?: ThemeName;
}

const FRESH: Stored = {
  view: 'map',
  layer: null,
  run: null,
  cameras: {},
  layout: null,
  sizes: {},
  splits: {},
  leftOpen: true,
  rightOpen: true,
  rightLent: false,
  rightTab: 'tools',
  tool: null,
  expanded: [],
  folded: [],
  compared: [],
  tableMap: true,
};

const USUAL_SIZE = [770, 670] as const;
const STORE_DELAY = 250;
const NO_ROWS: readonly number[] = [];

/** How the user is looking at the open project. */
class Workspace {
  stored = $state(structuredClone(FRESH));
  cursor = $state.raw<Cursor>();
  drawing = $state.raw<MapProps['drawing']>();
  /** The open view, when it can be framed and exported. */
  handle = $state.raw<ViewHandle>();
  /** A layer to frame as soon as the open view shows it. */
  framing = $state<number>();
  /** The opacity or style under the user's hand, before it is stored. */
  fading = $state.raw<Pick<Layer, 'id' | 'opacity'> & Partial<Pick<Layer, 'style'>>>();
  /** How the next project to open is to be shown. */
  upcoming: Partial<Stored> | undefined;
  #rows = $state.raw<{ layer: number; rows: readonly number[] }>();
  #timer: number | undefined;

  readonly layer = $derived(app.layerById(this.stored.layer));
  readonly run = $derived(
    app.runById(this.stored.run) ?? app.runById(this.layer?.source?.run) ?? app.runs.at(-1),
  );
  /** The selected rows of the selected layer. */
  readonly rows = $derived(this.#rows?.layer === this.stored.layer ? this.#rows.rows : NO_ROWS);

  restore(view: ViewState = {}): void {
    clearTimeout(this.#timer);
    this.stored = structuredClone({ ...FRESH, ...view, ...this.upcoming });
    this.upcoming = undefined;
    this.#timer = this.#rows = this.cursor = this.drawing = this.framing = this.fading = undefined;
    // The browser host has a new address at each launch, and so an empty local store.
    theme.choice ??= this.stored.theme;
  }

  set(change: Partial<Stored>): void {
    Object.assign(this.stored, change);
    this.#timer ??= window.setTimeout(() => void this.flush(), STORE_DELAY);
  }

  /** Stores what is waiting to be stored. To lose a camera position is not worth a message. */
  async flush(): Promise<void> {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (app.project) await call('project/view', { ...this.stored }).catch(() => undefined);
  }

  show(view: string): void {
    if (view === this.stored.view) return;
    this.drawing?.done();
    this.cursor = undefined;
    const { view: left, sizes, rightOpen, rightLent } = this.stored;
    this.set({ sizes: { ...sizes, [left]: this.sizeOf(left) }, view });
    if (view === 'layout') this.set({ rightLent: rightOpen, rightOpen: false });
    else if (rightLent) this.set({ rightLent: false, rightOpen: true });
  }

  /** A view's width and height in pixels, now or when it was last open. */
  sizeOf(view: string): [number, number] {
    const open = view === this.stored.view && document.querySelector('main [role=tabpanel]');
    if (open) return [open.clientWidth, open.clientHeight];
    return [...(this.stored.sizes[view] ?? USUAL_SIZE)];
  }

  select(layer: Layer): void {
    this.set({ layer: layer.id, run: layer.source?.run ?? this.stored.run });
  }

  /** Selects a layer, and unfolds whatever hides its row. */
  reveal(layer: Layer): void {
    const run = app.runById(layer.source?.run);
    const [main = layer] = run ? layersOfRun(run, app.layers) : [];
    const { expanded, folded } = this.stored;
    this.set({
      folded: folded.filter((group) => group !== main.group),
      expanded: main.id === layer.id ? expanded : [...new Set([...expanded, main.id])],
    });
    this.select(layer);
  }

  selectRows(layer: number, rows: readonly number[]): void {
    this.#rows = { layer, rows };
    if (rows.length > 0 && layer !== this.stored.layer) this.set({ layer });
  }

  showRun(run: number): void {
    this.set({ run, rightTab: 'result', rightOpen: true });
  }

  keepCamera(view: string, camera: unknown): void {
    this.set({ cameras: { ...this.stored.cameras, [view]: camera } });
  }
}

export const workspace = new Workspace();
