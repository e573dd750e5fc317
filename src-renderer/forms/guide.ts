/** What a tool's form knows of its job, beyond the kinds of its inputs. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { Layer } from '../../src-main/api/types';

/** The layer that an input has, by its key. */
export type Chosen = (key: string) => Pick<Layer, 'dataset'> | undefined;

export interface Guide {
  /** Whether a dataset of the right kind could be this input. */
  suits(key: string, summary: DatasetSummary, chosen: Chosen): boolean;
  /** Among suitable layers, the one to fill an empty input with, if that is no mere guess. */
  propose(key: string, layers: Layer[]): Layer | undefined;
  /** What an input holds, in a few words. */
  describe(key: string, chosen: Chosen): string | undefined;
  /** What would help the result most. */
  advise(chosen: Chosen): string;
}
