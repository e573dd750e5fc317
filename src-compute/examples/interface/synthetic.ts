import type { Grid } from '../../../src-common/data/grid';
import { type Frame, cellCentres } from '../../../src-common/data/lattice';
import type { ToolResult } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';

/** A function's values at the cell centres of a frame. */
export function valuesOn({ lattice }: Frame, at: (x: number, y: number) => number): Float64Array {
  const { x, y } = cellCentres(lattice);
  return x.map((east, i) => at(east, y[i]));
}

/** A Gaussian hill of height 1, at offsets measured in its half-widths. */
export function bump(east: number, north: number): number {
  return Math.exp(-(east * east + north * north));
}

export function gridOutput({ outputs }: ToolResult, key: string): Grid {
  const output = outputs[key];
  if (output.kind !== 'grid') throw new TypeError(`The output ${key} is not a grid.`);
  return output;
}

export function figureValue({ figures }: ToolResult, key: string): number {
  return Number(figures.find((each) => each.key === key)?.value);
}

export function rmsDifference(a: Float64Array, b: Float64Array): number {
  return statisticsOf(a.map((value, i) => value - b[i])).rms;
}
