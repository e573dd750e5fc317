import {
  copyFileSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { unpack } from '../../src-common/data/packing';
import { packDataset } from '../../src-compute/process/messages';
import { openProjectFile } from '../../src-main/project/file';
import { Project } from '../../src-main/project/project';
import { MIGRATIONS } from '../../src-main/project/schema';
import { connect } from '../../src-main/sqlite';
import { tempFolder } from '../support/cli.js';

const newPath = () => join(tempFolder(), 'Étude 重力 1.isogal');
const newProject = () => new Project(newPath(), 'create');
const names = (project) => project.state().layers.map(({ name }) => name);

function grid(name, nx = 2) {
  const lattice = { nx, ny: 2, x0: 0, y0: 0, dx: 1, dy: 1 };
  const values = new Float64Array(2 * nx).map((_, i) => (i === 1 ? NaN : i / 3));
  return packDataset(makeGrid({ crs: LOCAL, lattice }, name, 'depth', values));
}

function table(name) {
  const columns = [{ name: 'depth', quantity: 'depth', values: Float64Array.of(1, 2, 3) }];
  return packDataset({ kind: 'table', name, crs: LOCAL, columns });
}

function addRun(project, dataset) {
  const inputs = { from: { dataset, column: 'depth' } };
  const run = project.startRun({ tool: 'trial', parameters: { contrast: 400 }, inputs });
  const tool = {
    title: 'Trial',
    outputs: [{ key: 'moho' }, { key: 'residual', diverging: true }],
  };
  const report = { figures: [{ key: 'rms', value: NaN }], charts: [], warnings: [], notes: [] };
  const outputs = { moho: grid('Moho'), residual: grid('Residual') };
  return project.finishRun(run, tool, { outputs, report });
}

function reopened(project) {
  project.close();
  return new Project(project.path, 'open');
}

function sql(path, statement) {
  const db = connect(path, {});
  db.exec(statement);
  db.close();
  return path;
}

describe('a project', () => {
  it('is one file when closed, and a copy of it holds everything', () => {
    const project = newProject();
    const name = `x'); DROP TABLE layers; -- <b>"`;
    addRun(project, project.addLayer(table(name)).dataset);
    project.edit({
      type: 'change-layer',
      layer: 2,
      change: { opacity: 0.5, style: { [name]: 1 } },
    });
    project.mergeView({ open: 'map', [name]: [1] });
    project.mergeView({ open: '3d' });
    const { layers, datasets, runs } = project.state();
    project.close();
    expect(readdirSync(dirname(project.path))).toHaveLength(1);
    const path = newPath();
    copyFileSync(project.path, path);
    const state = new Project(path, 'open').state();
    expect(state).toMatchObject({ layers, datasets, runs, view: { open: '3d', [name]: [1] } });
    expect(state.layers[0].name).toBe(name);
    expect(state.runs[0]).toMatchObject({
      status: 'done',
      parameters: { contrast: 400 },
      inputs: { from: { dataset: 1, column: 'depth' } },
      outputs: { moho: 2, residual: 3 },
      report: { figures: [{ value: NaN }] },
    });
  });

  it('keeps a dataset of several parts bit for bit, and shrinks when it is gone', () => {
    let project = newProject();
    const data = grid('Large', 600_000);
    const { id, dataset } = project.addLayer(data);
    project = reopened(project);
    expect(Buffer.compare(project.bytes(dataset), data.bytes)).toBe(0);
    project.edit({ type: 'remove-layer', layer: id });
    project.close();
    expect(statSync(project.path).size).toBeLessThan(100_000);
  });

  it('stages a large dataset over several turns, and keeps none of it if cancelled', async () => {
    const project = newProject();
    const data = grid('Large', 600_000);
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    await expect(project.stage(data, controller.signal)).rejects.toThrow('aborted');
    expect(statSync(project.path).size).toBeLessThan(100_000);
    const staged = await project.stage(data, new AbortController().signal);
    expect(project.state().datasets).toEqual({});
    const { dataset } = project.addLayer(staged);
    expect(Buffer.compare(reopened(project).bytes(dataset), data.bytes)).toBe(0);
    expect(statSync(project.path).size).toBeLessThan(1.1 * data.bytes.length);
  });

  it('refuses changes once its file is replaced or deleted, since they would be lost', (test) => {
    test.skip(process.platform === 'win32', 'Windows lets nobody replace an open file');
    const [project, other] = [newProject(), newProject()];
    project.addLayer(table('Wells'));
    other.close();
    renameSync(other.path, project.path);
    expect(() => project.addLayer(grid('Moho'))).toThrow('moved, replaced or deleted');
    rmSync(project.path);
    expect(() => project.undo()).toThrow('moved, replaced or deleted');
    expect(unpack(project.bytes(1)).name).toBe('Wells');
    project.close();
  });

  it("keeps a run's input after its layer is removed", () => {
    const project = newProject();
    addRun(project, project.addLayer(table('Wells')).dataset);
    project.edit({ type: 'remove-layer', layer: 1 });
    expect(unpack(reopened(project).bytes(1)).name).toBe('Wells');
  });

  it("puts new grids under stations, shows a run's main result alone, and keeps names apart", () => {
    const project = newProject();
    project.addLayer(table('Wells'));
    project.addLayer(grid('Moho'));
    expect(addRun(project, 1)).toMatchObject([
      { visible: true, style: {}, source: { run: 1, output: 'moho' } },
      { visible: false, style: { diverging: true } },
    ]);
    project.addLayer(table('Wells'));
    expect(names(project)).toEqual(['Wells 2', 'Wells', 'Moho 2', 'Residual', 'Moho']);
    const rename = { type: 'change-layer', layer: 1, change: { name: 'Moho' } };
    expect(() => project.edit(rename)).toThrow('Another layer is named "Moho"');
  });

  it('undoes and redoes imports, runs and every kind of edit', () => {
    const project = newProject();
    const look = () => ({ ...project.state(), undo: undefined, redo: undefined });
    const states = [look()];
    const edits = [
      { type: 'change-layer', layer: 1, change: { name: 'Bores' } },
      { type: 'move-layer', layer: 1, index: 2 },
      { type: 'exclude-rows', layer: 1, rows: [0, 2], excluded: true },
      { type: 'remove-layer', layer: 3 },
      { type: 'remove-run', run: 1 },
    ];
    const steps = [() => project.addLayer(table('Wells')), () => addRun(project, 1)];
    for (const step of [...steps, ...edits.map((edit) => () => project.edit(edit))]) {
      step();
      expect(look()).not.toEqual(states.at(-1));
      states.push(look());
    }
    expect([...unpack(project.bytes(look().layers[0].dataset)).excluded]).toEqual([1, 0, 1]);
    for (const state of states.toReversed().slice(1)) {
      project.undo();
      expect(look()).toEqual(state);
    }
    expect(project.state()).toMatchObject({ undo: undefined, redo: 'Import Wells' });
    for (const state of states.slice(1)) {
      project.redo();
      expect(look()).toEqual(state);
    }
  });

  it('forgets what could be redone at the next change, and never uses an id again', () => {
    let project = newProject();
    project.addLayer(grid('A'));
    project.undo();
    expect(project.addLayer(grid('B'))).toMatchObject({ id: 2, dataset: 2 });
    expect(project.state().redo).toBeUndefined();
    project.undo();
    project = reopened(project);
    expect(project.addLayer(grid('C'))).toMatchObject({ id: 3, dataset: 3 });
  });

  it('is unchanged by an edit that is refused', () => {
    const project = newProject();
    project.addLayer(table('Wells'));
    const run = project.startRun({ tool: 'trial', parameters: {}, inputs: {} });
    const before = project.state();
    const exclude = { type: 'exclude-rows', layer: 1, rows: [0, 3], excluded: true };
    expect(() => project.edit(exclude)).toThrow('has no row 4');
    expect(() => project.edit({ type: 'remove-run', run })).toThrow('cancel it first');
    expect(() => project.edit({ type: 'remove-layer', layer: 9 })).toThrow('no layer 9');
    expect(project.state()).toEqual(before);
  });
});

describe('opening', () => {
  const closed = () => {
    const project = newProject();
    project.addLayer(grid('Moho', 5000));
    project.close();
    return project.path;
  };
  const holding = (bytes, path = newPath()) => (writeFileSync(path, bytes), path);

  it.each([
    ['text', () => holding('longitude,latitude\n'.repeat(20)), 'is not an Isogal project'],
    ['another database', () => sql(newPath(), 'CREATE TABLE t (a)'), 'is not an Isogal project'],
    ['a newer project', () => sql(closed(), 'PRAGMA user_version = 99'), 'newer version'],
    ['a garbled record', () => sql(closed(), "UPDATE layers SET style = '{'"), 'damaged'],
    ['a cut-off project', () => holding(readFileSync(closed()).subarray(0, 20_000)), 'damaged'],
    ['one 100 bytes short', () => holding(readFileSync(closed()).subarray(0, -100)), 'cut short'],
  ])('refuses %s and leaves it as it was', (_, make, message) => {
    const path = make();
    const before = readFileSync(path);
    for (const mode of ['open', 'create']) expect(() => new Project(path, mode)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  it('clears away the spent journal of a program that was killed while idle', () => {
    const project = newProject();
    project.addLayer(grid('Moho'));
    // A copy of both files of an open project is what a kill leaves.
    const path = newPath();
    for (const end of ['', '-journal']) copyFileSync(project.path + end, path + end);
    const survivor = new Project(path, 'open');
    expect(names(survivor)).toEqual(['Moho']);
    survivor.close();
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  it('refuses a missing file, a missing folder and a folder', () => {
    expect(() => new Project(newPath(), 'open')).toThrow('does not exist');
    expect(() => new Project(join(newPath(), 'a'), 'create')).toThrow('not an existing folder');
    expect(() => new Project(tempFolder(), 'open')).toThrow('is not an Isogal project');
  });

  it('backs a project up before migrating it, and a failed migration changes nothing', () => {
    const path = closed();
    const step = 'ALTER TABLE layers ADD COLUMN later TEXT';
    expect(() => openProjectFile(path, 'open', [...MIGRATIONS, step, 'NOT SQL'])).toThrow('syntax');
    const db = openProjectFile(path, 'open', [...MIGRATIONS, step]);
    expect(db.prepare('SELECT name, later FROM layers').get()).toEqual({
      name: 'Moho',
      later: null,
    });
    db.close();
    expect(() => new Project(path, 'open')).toThrow('newer version');
    // The backup opens in this version, so it was made before the migration.
    const backup = `${path}.format-${MIGRATIONS.length}.backup`;
    expect(names(new Project(backup, 'open'))).toEqual(['Moho']);
  });

  it('takes the empty file of a creation that was killed for a new project', () => {
    expect(names(new Project(holding(''), 'open'))).toEqual([]);
    expect(() => new Project(holding('', `${newPath()}.csv`), 'open')).toThrow('not an Isogal');
  });

  it('lets several readers in at once, but no writer among them', () => {
    const path = closed();
    const readers = [new Project(path, 'inspect'), new Project(path, 'inspect')];
    expect(readers.map(names)).toEqual([['Moho'], ['Moho']]);
    expect(() => new Project(path, 'open')).toThrow('is open in another');
    for (const reader of readers) reader.close();
    const writer = new Project(path, 'open');
    for (const mode of ['open', 'inspect'])
      expect(() => new Project(path, mode)).toThrow('is open');
    writer.close();
  });

  it('never passes a damaged page off as data, and drops nothing because of one', () => {
    const project = newProject();
    addRun(project, project.addLayer(grid('Gravity', 600)).dataset);
    project.mergeView({ open: 'map' });
    const contents = (of) => {
      const { layers, runs, view, datasets } = of.state();
      return { layers, runs, view, data: Object.keys(datasets).map((id) => of.bytes(+id)) };
    };
    const whole = contents(project);
    project.close();
    const [bytes, page, path] = [readFileSync(project.path), 4096, newPath()];
    const faults = new Set();
    for (let start = 0; start < bytes.length; start += page) {
      const damaged = Buffer.from(bytes).fill(0, start, start + page);
      let opened, found;
      try {
        opened = new Project(holding(damaged, path), 'open');
        found = contents(opened);
      } catch (error) {
        faults.add(error.message.replace(/".*"/, 'X').split(';')[0]);
      }
      opened?.close();
      if (found) expect(found).toEqual(whole);
      expect(readFileSync(path).equals(damaged)).toBe(true);
    }
    expect([...faults].sort()).toEqual([
      'The data of X are damaged',
      'X is damaged or cut short',
      'X is not an Isogal project.',
    ]);
  });

  it('names the dataset in which one bit has changed, and still gives the others', () => {
    const project = newProject();
    const [sound, hurt] = [table('Wells'), grid('Moho', 50)];
    for (const data of [sound, hurt]) project.addLayer(data);
    project.close();
    const bytes = readFileSync(project.path);
    bytes[bytes.indexOf(hurt.bytes.subarray(-64))] ^= 1;
    const opened = new Project(holding(bytes), 'open');
    expect(() => opened.bytes(2)).toThrow('The data of "Moho" are damaged');
    expect(Buffer.compare(opened.bytes(1), sound.bytes)).toBe(0);
  });
});
