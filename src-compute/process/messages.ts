/** What a child process and its parent say to each other. */
import { type Dataset, type DatasetSummary, summarise } from '../../src-common/data/dataset';
import { pack } from '../../src-common/data/packing';
import type { Progress, Report } from '../../src-common/data/run';
import type { Parameters } from '../tools/kit/execute';

/** A dataset as the project stores it, so that the parent need never unpack one. */
export interface PackedDataset {
  summary: DatasetSummary;
  bytes: Uint8Array;
}

export function packDataset(dataset: Dataset): PackedDataset {
  return { summary: summarise(dataset), bytes: pack(dataset) };
}

export interface PackedResult {
  outputs: Record<string, PackedDataset>;
  report: Report;
}

/** An example numbers its datasets from 0, in the order in which its events carry them. */
export type TaskEvent =
  | { type: 'progress'; progress: Progress }
  | { type: 'dataset'; dataset: PackedDataset; layer: boolean }
  | { type: 'run-start'; tool: string; parameters: Parameters; inputs: Record<string, number> }
  | { type: 'run-end'; result: PackedResult };

/** Resolves once the event has left the process. */
export type Emit = (event: TaskEvent) => Promise<void>;

export type Tasks = Record<string, (input: never, emit: Emit) => unknown>;

/** A process is given one task at a time. */
export interface TaskRequest {
  task: string;
  input: unknown;
}

export type TaskReply =
  | TaskEvent
  | { type: 'result'; result: unknown }
  | { type: 'error'; message: string; userError: boolean; parameter?: string };
