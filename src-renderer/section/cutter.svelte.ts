import type { Dataset } from '../../src-common/data/dataset';
import { messageOf } from '../../src-common/data/errors';
import type { Mesh } from '../../src-common/data/mesh';
import { cutGrid, cutMesh, cutTable } from '../../src-common/graphics/section/cut';
import type { Trace } from '../../src-common/data/section/trace';
import type { Table } from '../../src-common/data/table';

interface Cut {
  trace: Trace;
  reach: number;
  done?: boolean;
  data?: Table | Mesh;
  fault?: string;
}

async function cut(dataset: Dataset, { trace, reach }: Cut): Promise<Cut['data']> {
  if (dataset.kind === 'grid') return cutGrid(dataset, trace);
  if (dataset.kind === 'mesh') return cutMesh(dataset, trace);
  return dataset.kind === 'table' ? cutTable(dataset, trace, reach) : undefined;
}

/** Cuts each dataset once for a line. Whoever asked is run again when the cut is ready. */
export class Cutter {
  readonly #cuts = new WeakMap<Dataset, Cut>();
  #arrivals = $state(0);

  of(dataset: Dataset, trace: Trace, reach: number): Cut {
    void this.#arrivals;
    const known = this.#cuts.get(dataset);
    if (known?.trace === trace && known.reach === reach) return known;
    const wanted: Cut = { trace, reach };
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
