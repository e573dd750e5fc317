import type { Dataset } from '../../src-common/data/dataset';
import { messageOf } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { cutSeismic } from '../../src-common/graphics/section/seismic';
import type { Mesh } from '../../src-common/data/mesh';
import { cutGrid, cutMesh, cutTable } from '../../src-common/graphics/section/cut';
import type { Trace } from '../../src-common/data/section/trace';
import type { Table } from '../../src-common/data/table';

interface Cut {
  trace: Trace;
  reach: number;
  /** What a seismic line in time is converted with. */
  model?: LayeredModel;
  done?: boolean;
  data?: Table | Mesh;
  fault?: string;
}

async function cut(dataset: Dataset, { trace, reach, model }: Cut): Promise<Cut['data']> {
  if (dataset.kind === 'grid') return cutGrid(dataset, trace);
  if (dataset.kind === 'mesh') return cutMesh(dataset, trace);
  if (dataset.kind === 'seismic') return cutSeismic(dataset, trace, reach, model);
  return dataset.kind === 'table' ? cutTable(dataset, trace, reach) : undefined;
}

/** Cuts each dataset once for a line. Whoever asked is run again when the cut is ready. */
export class Cutter {
  readonly #cuts = new WeakMap<Dataset, Cut>();
  #arrivals = $state(0);

  of(dataset: Dataset, trace: Trace, reach: number, stack?: LayeredModel): Cut {
    void this.#arrivals;
    const model = dataset.kind === 'seismic' && dataset.domain === 'time' ? stack : undefined;
    const known = this.#cuts.get(dataset);
    if (known?.trace === trace && known.reach === reach && known.model === model) return known;
    const wanted: Cut = { trace, reach, model };
    this.#cuts.set(dataset, wanted);
    void cut(dataset, wanted)
      .then(
        (data) => (wanted.data = data),
        (error: unknown) => (wanted.fault = messageOf(error)),
      )
      .then(() => {
        wanted.done = true;
        this.#arrivals++;
      });
    return wanted;
  }
}
