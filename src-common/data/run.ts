import type { Chart } from './chart';
import type { Dataset } from './dataset';
import type { ParameterValue } from './parameter';
import type { Quantity } from './units';

/** One figure of merit. */
export interface Metric {
  /** Its name in `--json`, in camel case. */
  key: string;
  label: string;
  /** SI for a number; a phrase otherwise. */
  value: number | string;
  quantity: Quantity;
}

export function metric(
  key: string,
  label: string,
  value: number | string,
  quantity: Quantity = 'number',
): Metric {
  return { key, label, value, quantity };
}

export interface Progress {
  /** From 0 to 1; left out when it cannot be told. */
  fraction?: number;
  message: string;
  /** The convergence so far. */
  chart?: Chart;
}

/** What an inversion's answer is worth. The reasons are full sentences; a good one needs none. */
export interface Verdict {
  grade: 'good' | 'doubtful' | 'poor';
  reasons: string[];
}

/** What a run says about its result. */
export interface Report {
  /** Inversions alone have one. */
  verdict?: Verdict;
  /** By parameter: the values that the tool chose or changed, and null for those without effect. */
  used?: Record<string, ParameterValue | null>;
  figures: Metric[];
  charts: Chart[];
  /** Things that may make the result wrong, as full sentences. */
  warnings: string[];
  /** Things that were assumed or chosen for the user, as full sentences. */
  notes: string[];
}

export interface ToolResult extends Report {
  /** By the keys of the tool's `outputs`, in their order. The first is the main result. */
  outputs: Record<string, Dataset>;
}
