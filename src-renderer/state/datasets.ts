import { SvelteMap } from 'svelte/reactivity';
import type { Dataset } from '../../src-common/data/dataset';
import type { Layer, ProjectState } from '../../src-main/api/types';
import { fetchDataset } from './api';
import { attempt } from './messages.svelte';

const requests = new Map<number, Promise<Dataset>>();
const loaded = new SvelteMap<number, Dataset>();
const lastOfLayer = new Map<number, Dataset>();

export function loadDataset(id: number): Promise<Dataset> {
  const known = requests.get(id);
  if (known) return known;
  const request = fetchDataset(id);
  const stillWanted = (): boolean => requests.get(id) === request;
  requests.set(id, request);
  void attempt(() =>
    request.then(
      (dataset) => stillWanted() && loaded.set(id, dataset),
      (error: unknown) => stillWanted() && Promise.reject(error),
    ),
  );
  return request;
}

/** The dataset if it has arrived. Asking fetches it, and whoever asked is run again then. */
export function datasetById(id: number): Dataset | undefined {
  void loadDataset(id);
  return loaded.get(id);
}

/** Resolves when every dataset that has been asked for has arrived or failed. */
export function datasetsArrived(): Promise<unknown> {
  return Promise.allSettled(requests.values());
}

/** While a layer's edited data are on their way it keeps the old ones, so that nothing flickers. */
export function datasetOf(layer: Layer): Dataset | undefined {
  const dataset = datasetById(layer.dataset) ?? lastOfLayer.get(layer.id);
  if (dataset) lastOfLayer.set(layer.id, dataset);
  return dataset;
}

/** Frees whatever the project does not refer to; without a project, everything. */
export function keepDatasetsOf(project: ProjectState | undefined): void {
  for (const id of requests.keys()) {
    if (project?.datasets[id]) continue;
    requests.delete(id);
    loaded.delete(id);
  }
  for (const id of lastOfLayer.keys()) {
    if (!project?.layers.some((layer) => layer.id === id)) lastOfLayer.delete(id);
  }
}
