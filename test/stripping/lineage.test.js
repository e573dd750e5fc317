import { expect, test } from 'vitest';
import { newerInputs } from '../../src-renderer/state/lineage';

const grid = (name) => ({ kind: 'grid', name, quantity: 'gravity' });
const datasets = {
  1: grid('survey'),
  2: grid('low'),
  3: grid('map'),
  4: grid('low'),
  5: grid('survey'),
};
const run = (id, tool, input, output) => ({
  id,
  tool,
  inputs: { grid: { dataset: input } },
  outputs: { main: output },
});
const [filter, strip] = [run(1, 'filter', 1, 2), run(2, 'strip-layers', 2, 3)];

function project(shown, runs) {
  const layers = shown.map((dataset) => {
    const maker = runs.find(({ outputs }) => outputs.main === dataset);
    return { dataset, source: maker && { run: maker.id, output: 'main' } };
  });
  return { datasets, layers, runs };
}

test('an input changes when its own run is repeated, but not on other data', () => {
  const after = (input) => project([1, 2, 3, 4, 5], [filter, strip, run(3, 'filter', input, 4)]);
  expect(newerInputs(strip, after(1))).toEqual({ grid: { dataset: 4 } });
  expect(newerInputs(strip, after(5))).toEqual({});
});

test('a file imported anew stands for the old layer only once that is removed', () => {
  expect(newerInputs(filter, project([1, 2, 5], [filter]))).toEqual({});
  expect(newerInputs(filter, project([2, 5], [filter]))).toEqual({ grid: { dataset: 5 } });
  expect(newerInputs(filter, project([2], [filter]))).toEqual({});
});

test('a change passes down a chain of runs as each is repeated', () => {
  expect(newerInputs(strip, project([2, 3, 5], [filter, strip]))).toEqual({});
  const repeated = project([2, 3, 4, 5], [filter, strip, run(3, 'filter', 5, 4)]);
  expect(newerInputs(strip, repeated)).toEqual({ grid: { dataset: 4 } });
});
