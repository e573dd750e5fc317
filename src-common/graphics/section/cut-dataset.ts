import type { Dataset } from '../../data/dataset';
import type { LayeredModel } from '../../data/layered-model';
import type { Mesh } from '../../data/mesh';
import type { Trace } from '../../data/section/trace';
import type { Table } from '../../data/table';
import { cutGrid, cutMesh, cutTable } from './cut';
import { cutSeismic } from './seismic';

/** Any map data under a line; undefined if a section cannot show them. `model` turns seismic times into depths. */
export async function cutDataset(
  dataset: Dataset,
  trace: Trace,
  reach: number,
  model?: LayeredModel,
): Promise<Table | Mesh | undefined> {
  if (dataset.kind === 'grid') return cutGrid(dataset, trace);
  if (dataset.kind === 'mesh') return dataset.y && cutMesh(dataset, trace);
  if (dataset.kind === 'seismic') return cutSeismic(dataset, trace, reach, model);
  return dataset.kind === 'table' ? cutTable(dataset, trace, reach) : undefined;
}
