import type { Dataset } from '../../src-common/data/dataset';
import type { Metric, Progress, ToolResult } from '../../src-common/data/run';
import type { Inputs, Parameters } from '../tools/kit/execute';

export interface ExampleMetric extends Metric {
  /** The paper's figure for the same experiment, in SI. */
  published?: number;
  /** The value that the synthetic data were made with, in SI. */
  truth?: number;
}

export interface ExampleContext {
  /** Keeps a generated dataset as a layer. Its name must hold the word "synthetic". */
  keep<D extends Dataset>(dataset: D): D;
  /** Runs a tool as a stored run. Its inputs are kept datasets or outputs of earlier runs. */
  run(tool: string, parameters: Parameters, inputs: Inputs): Promise<ToolResult>;
  progress(update: Progress): void;
}

/** A worked case on generated data, which becomes a project when opened in the window. */
export interface Example {
  name: string;
  title: string;
  summary: string;
  run(context: ExampleContext): Promise<ExampleMetric[]>;
}
