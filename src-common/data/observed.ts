import type { ParameterValue } from './parameter';

/** The gravity that a layered model is compared with, and how. Layers are given by their ids. */
export interface ObservedGravity {
  /** Null for none; left out, the first that was imported. */
  layer?: number | null;
  column?: string;
  height?: number;
  bouguerDensity?: number;
  /** The layer of the regional field that an inversion of these data found. */
  regional?: number;
}

interface Inversion {
  inputs: Partial<Record<string, { layer?: number; column?: string }>>;
  parameters: Partial<Record<string, ParameterValue>>;
  layers: Partial<Record<string, number>>;
}

/** That of the run that made a model, if it took any. */
export function observedByRun(run: Inversion | undefined): ObservedGravity | undefined {
  const gravity = run?.inputs.gravity;
  if (!gravity) return undefined;
  const { height, bouguerDensity } = run.parameters as ObservedGravity;
  const { layer, column } = gravity;
  return { layer, column, height, bouguerDensity, regional: run.layers.regional };
}
