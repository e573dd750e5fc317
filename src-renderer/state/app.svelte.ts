import type { DatasetSummary } from '../../src-common/data/dataset';
import type { ToolDescription } from '../../src-common/data/parameter';
import type { AppState, Catalogue, Edit, Job, Layer, Run } from '../../src-main/api/types';
import { call } from './api';
import { attempt } from './messages.svelte';
import { nameLayers } from './names';

/** The backend's state as its events last gave it. Only `connection.ts` writes to it. */
class App {
  state = $state.raw<AppState>();
  catalogue = $state.raw<Catalogue>({ tools: [], examples: [], exportFormats: [] });
  lost = $state(false);

  readonly project = $derived(this.state?.project);
  readonly layers = $derived(this.project?.layers ?? []);
  readonly runs = $derived(this.project?.runs ?? []);
  readonly jobs = $derived(this.state?.jobs ?? []);
  readonly #names = $derived(this.project && nameLayers(this.project, this.catalogue.tools));

  layerById(id: number | null | undefined): Layer | undefined {
    return this.layers.find((layer) => layer.id === id);
  }

  runById(id: number | null | undefined): Run | undefined {
    return this.runs.find((run) => run.id === id);
  }

  /** The short name, such as "Tilt angle". */
  nameOf({ id, name }: Pick<Layer, 'id' | 'name'>): string {
    return this.#names?.get(id)?.short ?? name;
  }

  /** Such as "from Bouguer grid"; an import has none. */
  originOf({ id }: Pick<Layer, 'id'>): string | undefined {
    return this.#names?.get(id)?.origin;
  }

  /** For a list that has one line for each layer. */
  fullNameOf(layer: Pick<Layer, 'id' | 'name'>): string {
    return [this.nameOf(layer), this.originOf(layer)].filter(Boolean).join(', ');
  }

  summaryOf(layer: Pick<Layer, 'dataset'> | undefined): DatasetSummary | undefined {
    return layer && this.project?.datasets[layer.dataset];
  }

  toolOf(run: Run): ToolDescription | undefined {
    return this.catalogue.tools.find(({ name }) => name === run.tool);
  }

  titleOf(run: Run): string {
    return this.toolOf(run)?.title ?? run.tool;
  }
}

export const app = new App();

export function isActive({ status }: Job): boolean {
  return status === 'waiting' || status === 'running';
}

export function edit(change: Edit): Promise<void> {
  return attempt(() => call('project/edit', change));
}

export function changeLayer(
  { id }: Layer,
  change: Extract<Edit, { type: 'change-layer' }>['change'],
): Promise<void> {
  return edit({ type: 'change-layer', layer: id, change });
}

/** Changes several layers as one step of Undo. */
export function changeLayers(
  layers: Layer[],
  change: Extract<Edit, { type: 'change-layers' }>['change'],
): Promise<void> {
  return edit({ type: 'change-layers', layers: layers.map(({ id }) => id), change });
}

export function cancelJob({ id }: Job): Promise<void> {
  return attempt(() => call('job/cancel', { job: id }));
}
