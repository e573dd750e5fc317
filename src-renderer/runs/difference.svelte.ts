import { messageOf } from '../../src-common/data/errors';
import type { Grid } from '../../src-common/data/grid';
import { centreRegion } from '../../src-common/data/lattice';
import type { Overlay } from '../../src-common/data/overlay';
import type { ToolResult } from '../../src-common/data/run';
import { call } from '../state/api';
import { type Pair, datasetOfSide } from './pair';

/** Where the profile runs, as the tool `compare` takes it. */
export type Cut = { atY: number } | { atX: number } | { line: number[] };

/** The tool `compare` on two outputs, run without being stored. */
export class Difference {
  /** The first answer. It holds whatever does not depend on the cut, so that maps are drawn once. */
  whole = $state.raw<ToolResult>();
  latest = $state.raw<ToolResult>();
  error = $state('');
  cut = $state.raw<Cut>();
  #busy = false;

  constructor(private readonly pair: Pair) {}

  /** One request at a time, until the latest cut has been answered. */
  async ask(cut?: Cut): Promise<void> {
    this.cut = cut;
    if (this.#busy) return;
    this.#busy = true;
    const [first, second] = this.pair.map((side) => ({ dataset: datasetOfSide(side) }));
    const request = { tool: 'compare', inputs: { first, second }, parameters: { ...cut } };
    const outcome = await call('tool/preview', request).catch(messageOf);
    this.error = typeof outcome === 'string' ? outcome : '';
    this.latest = typeof outcome === 'string' ? undefined : outcome;
    this.whole ??= this.latest;
    this.#busy = false;
    if (this.cut !== cut) await this.ask(this.cut);
  }
}

/** The row in which a difference is largest, where the tool cuts by itself. */
export function widestRow({ values, lattice }: Grid): Cut {
  let [widest, size] = [0, -1];
  values.forEach((value, cell) => {
    if (Math.abs(value) > size) [widest, size] = [cell, Math.abs(value)];
  });
  return { atY: lattice.y0 + Math.floor(widest / lattice.nx) * lattice.dy };
}

export function traceOf(cut: Cut, { crs, lattice }: Grid): Overlay {
  const { west, east, south, north } = centreRegion(lattice);
  let line: number[];
  if ('line' in cut) line = cut.line;
  // The middle vertex keeps a row round the globe from being drawn the short way.
  else if ('atY' in cut) line = [west, (west + east) / 2, east].flatMap((x) => [x, cut.atY]);
  else line = [cut.atX, south, cut.atX, north];
  const shape = { type: 'line' as const, parts: [Float64Array.from(line)], properties: {} };
  return { kind: 'overlay', name: 'Profile', crs, shapes: [shape] };
}
