import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { interpolateAlong } from '../../src-compute/tools/kit/profile';
import { runTool } from '../support/tools';

/** Runs on what a synthetic basin's user would have, less or plus `changes`. */
export function mapBasin({ inputs, parameters }, changes = {}) {
  return runTool('invert-basin', { ...inputs, ...parameters, ...changes });
}

/** A grid's values, or a profile's, at the places of the true thickness. */
export function valuesAt(truth, found) {
  if (truth.kind === 'table') {
    const [distance, last] = [found.columns[0].values, found.columns.at(-1).values];
    return interpolateAlong(distance, last, truth.columns[0].values);
  }
  const { x, y } = cellCentres(truth.lattice);
  return x.map((east, i) => sampleGrid(found, east, y[i]) || 0);
}

/**
 * The RMS error over the RMS thickness where there is fill, the error of the volume, and the share
 * of the fill that the band covers.
 */
export function scoreBasin(truth, { thickness, lower = thickness, upper = thickness }) {
  const real = truth.values ?? truth.columns.at(-1).values;
  const [found, low, high] = [thickness, lower, upper].map((each) => valuesAt(truth, each));
  const fill = [...real.keys()].filter((i) => real[i] > 0);
  const sum = (term) => fill.reduce((total, i) => total + term(i), 0);
  return {
    error: Math.sqrt(sum((i) => (found[i] - real[i]) ** 2) / sum((i) => real[i] ** 2)),
    volume: found.reduce((total, each) => total + each) / sum((i) => real[i]) - 1,
    covered: sum((i) => real[i] >= low[i] && real[i] <= high[i]) / fill.length,
  };
}

/** The table with one column's values changed. */
export function withValues(table, name, change) {
  const columns = table.columns.map((column) =>
    column.name === name ? { ...column, values: column.values.map(change) } : column,
  );
  return { ...table, columns };
}

export const column = (table, name) => table.columns.find((each) => each.name === name).values;

/** All that a run said. */
export const said = ({ warnings, notes }) => [...warnings, ...notes].join('\n');
