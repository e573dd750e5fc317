import { describe, expect, test } from 'vitest';
import { withFieldNames } from '../../src-common/data/field-names';
import { TOOLS, findTool } from '../../src-compute/tools/list';
import { nameLayers } from '../../src-renderer/state/names';
import { shelvesOf, treeOf } from '../../src-renderer/state/tree';
import { NODE, graphOf } from '../../src-renderer/steps/graph';

const tools = TOOLS.map(({ description }) => description);

/** A survey in layer 1, and for each step `[tool, inputs by layer, parameters, ...outputs]`. */
function projectOf(...steps) {
  const layers = [{ id: 1, dataset: 1, name: 'bushveld' }];
  const datasets = { 1: { kind: 'table', name: 'bushveld', main: 'complete_bouguer' } };
  const runs = steps.map(([tool, given, parameters, ...keys], i) => {
    const made = keys.map((output) => {
      const id = layers.length + 1;
      layers.push({ id, dataset: id, name: `long name ${id}`, source: { run: i + 1, output } });
      return [output, id];
    });
    const inputs = Object.entries(given).map(([key, layer]) => [key, { layer, dataset: layer }]);
    const outputs = Object.fromEntries(made);
    return {
      id: i + 1,
      step: i + 1,
      tool,
      parameters,
      inputs: Object.fromEntries(inputs),
      outputs,
      layers: outputs,
    };
  });
  return { layers, datasets, runs };
}

const chain = () =>
  projectOf(
    ['grid-stations', { stations: 1 }, {}, 'grid'],
    ['remove-trend', { data: 2 }, {}, 'residual', 'regional'],
    ['derivative', { grid: 3 }, { kind: 'tilt' }, 'derivative'],
    ['filter', { grid: 4 }, { shortest: 20_000 }, 'filtered'],
    ['remove-trend', { data: 2 }, {}, 'residual'],
  );

const namesIn = (project) => [...nameLayers(project, tools).values()].map(Object.values);

describe('short names', () => {
  test('differ at the front, and say where a layer came from', () => {
    expect(namesIn(chain())).toEqual([
      ['bushveld'],
      ['Complete Bouguer grid', 'from bushveld'],
      ['Residual', 'from Complete Bouguer grid'],
      ['Regional', 'of Residual'],
      ['Tilt angle', 'from Residual'],
      ['Low-pass 20 km', 'from Regional'],
      ['Residual 2', 'from Complete Bouguer grid'],
    ]);
  });

  test('give way to a rename, which later results then name as their origin', () => {
    const project = chain();
    Object.assign(project.layers[1], { name: 'Residual', renamed: true });
    expect(namesIn(project).slice(1, 3)).toEqual([
      ['Residual', 'from bushveld'],
      ['Residual 2', 'from Residual'],
    ]);
  });

  test('are made only of what their tools have', () => {
    for (const { name, parameters, outputs } of tools) {
      const wanted = outputs.flatMap(({ shortNames = [], uncertaintyOf = [] }) =>
        [...shortNames.join().matchAll(/\{(\w+)\}/g)].map(([, key]) => key).concat(uncertaintyOf),
      );
      const keys = [...parameters, ...outputs].map(({ key }) => key);
      expect(keys, name).toEqual(expect.arrayContaining(wanted));
    }
  });
});

test('a group is listed once, where its top layer lies', () => {
  const layers = [{ id: 1 }, { id: 2, group: 'Days' }, { id: 3 }, { id: 4, group: 'Days' }];
  const listed = shelvesOf(treeOf(layers, [])).map(({ nodes }) => nodes.map((n) => n.layer.id));
  expect(listed).toEqual([[1], [2, 4], [3]]);
});

test('the graph puts each step under what it takes, and marks the links that are behind', () => {
  const { runs, layers } = chain();
  runs[2].outOfDate = ['grid'];
  const { nodes, links } = graphOf(runs, [...layers, { id: 9, name: 'unused' }]);
  const place = Object.fromEntries(nodes.map((node) => [node.key, node]));
  expect(nodes).toHaveLength(6);
  expect(links.map(({ key }) => key)).toEqual([
    'layer 1 run 1',
    'run 1 run 2',
    'run 2 run 3',
    'run 2 run 4',
    'run 1 run 5',
  ]);
  expect(links.filter(({ stale }) => stale).map(({ key }) => key)).toEqual(['run 2 run 3']);
  expect(place['run 3'].y - place['run 2'].y).toBeGreaterThan(NODE.height);
  expect(Math.abs(place['run 3'].x - place['run 4'].x)).toBeGreaterThan(NODE.width);
});

test.each([
  [
    'Give a grid (--geoid) or a height (--geoid-height).',
    'Give a grid (“Geoid”) or a height (“Geoid height”).',
  ],
  [
    'Say so (--negative-heights water-depth).',
    'Say so (“Negative heights”: Depth of water under a ship).',
  ],
  ['Say which one to use (--variable on the command line).', 'Say which one to use.'],
  ['It is "a" (--variable names another).', 'It is "a" (“Column” names another).'],
  ['"north--terrain" and "b --x" are names.', '"north--terrain" and "b --x" are names.'],
])('the window words "%s" with its fields', (message, worded) => {
  expect(withFieldNames(message, findTool('reduce').description)).toBe(worded);
});
