/** Format 1 recorded no links, so they are recovered from what it did record. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { packDataset } from '../../src-compute/process/messages';
import { openProjectFile } from '../../src-main/project/file';
import { Project } from '../../src-main/project/project';
import { MIGRATIONS } from '../../src-main/project/schema';
import { tempFolder } from '../support/cli.js';
import { toFormat1 } from '../workflow/support.js';

const LATTICE = { nx: 1, ny: 1, x0: 0, y0: 0, dx: 1, dy: 1 };
const REPORT = { figures: [], charts: [], warnings: [], notes: [] };

function table(...values) {
  const columns = [{ name: 'gravity', quantity: 'gravity', values: Float64Array.from(values) }];
  return packDataset({ kind: 'table', name: 'stations', crs: LOCAL, columns });
}

/** Builds a project with `make`, and gives its path in format 1 with the state that it had. */
function oldProject(make) {
  const project = new Project(join(tempFolder(), 'old.isogal'), 'create');
  const run = (tool, { id }, parameters = {}) => {
    const inputs = { gravity: { dataset: project.layer(id).dataset } };
    const number = project.startRun({ tool, parameters, inputs });
    const grid = makeGrid(
      { crs: LOCAL, lattice: LATTICE },
      'Result',
      'gravity',
      Float64Array.of(number),
    );
    const outputs = { grid: packDataset({ ...grid, height: 50e3 }) };
    return project.finishRun(number, { title: tool, outputs: [] }, { outputs, report: REPORT })[0];
  };
  const off = ({ id }, row) =>
    project.edit({ type: 'exclude-rows', layer: id, rows: [row], excluded: true });
  const remove = ({ id }) => project.edit({ type: 'remove-layer', layer: id });
  make({ project, run, off, remove });
  const state = project.state();
  project.close();
  toFormat1(project.path);
  return { path: project.path, state };
}

function stateOf(path, mode = 'open') {
  const project = new Project(path, mode);
  const state = project.state();
  project.close();
  return state;
}

const stale = ({ runs }) => runs.filter(({ outOfDate }) => outOfDate).map(({ id }) => id);

function editedChain({ project, run, off }) {
  const [stations] = [table(1, 2, 3), table(1, 2, 4)].map((each) => project.addLayer(each));
  off(stations, 0);
  const grid = run('grid-stations', stations);
  run('filter', run('filter', grid));
  project.edit({ type: 'change-layer', layer: grid.id, change: { name: 'Bouguer 2' } });
  off(stations, 1);
}

it('recovers a chain below rows that were switched off since, and a rename', () => {
  const { path, state } = oldProject(editedChain);
  const { layers, runs } = stateOf(path);
  expect({ layers, runs }).toEqual({ layers: state.layers, runs: state.runs });
  expect(stale(state)).toEqual([1, 2, 3]);
});

it('links through a result whose layer was removed', () => {
  const { path } = oldProject(({ project, run, off, remove }) => {
    const stations = project.addLayer(table(1, 2));
    const grid = run('grid-stations', stations);
    run('filter', grid);
    remove(grid);
    off(stations, 0);
  });
  expect(stale(stateOf(path))).toEqual([1, 2]);
});

it('does not take another import of the same name for one that was removed', () => {
  const { path } = oldProject(({ project, run, remove }) => {
    const [used] = [table(1, 2), table(1, 3)].map((each) => project.addLayer(each));
    run('grid-stations', used);
    remove(used);
  });
  expect(stateOf(path).runs[0].inputs).toEqual({ gravity: { dataset: 1 } });
});

it("takes a height for a suggestion only if it is the data's own", () => {
  const { path } = oldProject(({ project, run }) => {
    const grid = run('synthesise', project.addLayer(table(1)), { height: 50e3 });
    for (const height of [50e3, 10e3]) run('strip-layers', grid, { height });
  });
  expect(stateOf(path).runs.map(({ suggested }) => suggested)).toEqual([
    undefined,
    ['height'],
    undefined,
  ]);
});

describe('leaves the file as it is', () => {
  it('for a command that only reads', () => {
    const { path, state } = oldProject(editedChain);
    const bytes = readFileSync(path);
    expect(stateOf(path, 'inspect').runs).toEqual(state.runs);
    expect([readFileSync(path).equals(bytes), existsSync(`${path}.format-1.backup`)]).toEqual([
      true,
      false,
    ]);
  });

  it('if the migration stops before its end', () => {
    const { path, state } = oldProject(editedChain);
    const bytes = readFileSync(path);
    expect(() => openProjectFile(path, 'open', [...MIGRATIONS, 'NOT SQL'])).toThrow('syntax');
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(stateOf(path).runs).toEqual(state.runs);
  });
});
