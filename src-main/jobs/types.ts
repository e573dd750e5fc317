import type { ApiError } from '../../src-common/data/errors';
import type { Progress } from '../../src-common/data/run';

export interface Job {
  id: number;
  kind: 'import' | 'run' | 'update' | 'example' | 'export';
  title: string;
  status: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  progress?: Progress;
  error?: ApiError;
  /** The stored run, once a tool has started; for an example, its last run. */
  run?: number;
  /** When done, the layers it added or updated; of a run, the main one first. */
  layers?: number[];
  /** The file that an export writes. */
  file?: string;
  /** When an import, an update or an export is done, what was assumed or left out. */
  notes?: string[];
}
