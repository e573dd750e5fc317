import type { Dataset } from '../../src-common/data/dataset';
import { messageOf } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import type { Mesh } from '../../src-common/data/mesh';
import { cutDataset } from '../../src-common/graphics/section/cut-dataset';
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
    void cutDataset(dataset, trace, reach, model)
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
