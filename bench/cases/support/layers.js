// Synthetic interfaces for the benchmarks, and the check of a field against their direct sum.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { directSum, fastOperator } from '../../../src-compute/forward/interface/model';
import { MGAL } from '../../../src-common/data/constants';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { MOHO_FRAME, syntheticMoho } from '../../../src-compute/examples/interface/moho';
import { bump, valuesOn } from '../../../src-compute/examples/interface/synthetic';
import { largestDifference } from '../../../test/support/arrays';
import { plane } from '../../../test/support/models';

export const CONTRAST = 400;

export const mgal = (value) => `${(value / MGAL).toPrecision(2)} mGal`;

/** An interface with a station at sea level on each node. */
export function layer(frame, reference, depthAt) {
  const nodes = cellCentres(frame.lattice);
  const law = { type: 'constant', contrast: CONTRAST };
  return {
    model: { frame, law, reference, padding: 0, component: 'g_z' },
    stations: { ...nodes, height: new Float64Array(nodes.x.length) },
    depths: valuesOn(frame, depthAt),
  };
}

export const tesseroids = (frame = MOHO_FRAME) => layer(frame, 35e3, syntheticMoho);

export const prisms = () =>
  layer(
    plane(100, 100, 1000),
    5000,
    (x, y) => 4500 - 3000 * bump((x - 40e3) / 2e4, (y - 55e3) / 15e3),
  );

export function gravityOf({ model, stations, depths }) {
  const values = fastOperator(model, stations).forward(depths);
  return { ...makeGrid(model.frame, 'gravity', 'gravity', values), height: 0 };
}

/** The largest error at `count` stations, which the golden ratio spreads over rows and columns. */
export function errorOf({ model, stations, depths }, field, count = 100) {
  const chosen = Array.from({ length: count }, (_, i) =>
    Math.floor(((i * 0.6180339887) % 1) * field.length),
  );
  const some = (values) => Float64Array.from(chosen, (i) => values[i]);
  const sample = { x: some(stations.x), y: some(stations.y), height: some(stations.height) };
  return largestDifference(some(field), directSum(model, sample, depths));
}

/** So far, before a check adds to it. */
export const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'isogal-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
