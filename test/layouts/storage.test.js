import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Project } from '../../src-main/project/project';
import { tempFolder } from '../support/cli.js';

const PAGE = { title: `x'); DROP TABLE layouts; -- 重力`, panels: [{ type: 'map', layers: [7] }] };

const newProject = () => new Project(join(tempFolder(), 'Pages.isogal'), 'create');
const layoutsOf = (project) => project.state().layouts;

function reopened(project) {
  project.close();
  return new Project(project.path, 'open');
}

it('undoes and redoes each edit of a layout, and keeps the result', () => {
  const project = newProject();
  const edits = {
    'Add layout Moho': { type: 'add-layout', name: 'Moho', layout: PAGE },
    'Duplicate layout Moho': { type: 'duplicate-layout', id: 1 },
    'Change paper in Moho 2': {
      type: 'change-layout',
      id: 2,
      layout: { ...PAGE, paper: 'A3' },
      action: 'Change paper',
    },
    'Rename layout Moho 2': { type: 'rename-layout', id: 2, name: 'Poster' },
    'Remove layout Moho': { type: 'remove-layout', id: 1 },
  };
  const before = Object.entries(edits).map(([label, edit]) => {
    const layouts = layoutsOf(project);
    project.edit(edit);
    expect(project.state().undo).toBe(label);
    return layouts;
  });
  for (const layouts of before.toReversed()) {
    project.undo();
    expect(layoutsOf(project)).toEqual(layouts);
  }
  before.forEach(() => project.redo());
  const again = reopened(project);
  expect(layoutsOf(again)).toEqual([{ id: 2, name: 'Poster', layout: { ...PAGE, paper: 'A3' } }]);
  again.close();
});

it('refuses a name that is taken, and never gives an id twice', () => {
  const project = newProject();
  for (const name of ['A', 'B']) project.edit({ type: 'add-layout', name, layout: PAGE });
  expect(() => project.edit({ type: 'rename-layout', id: 2, name: 'A' })).toThrow(/named "A"/);
  project.edit({ type: 'remove-layout', id: 2 });
  expect(() => project.edit({ type: 'duplicate-layout', id: 2 })).toThrow(/no layout 2/);
  project.edit({ type: 'add-layout', name: 'C', layout: PAGE });
  expect(layoutsOf(project).map(({ id }) => id)).toEqual([1, 3]);
  project.close();
});

it('keeps a snapshot for as long as a layout or Undo can show it', () => {
  const project = newProject();
  const [kept, dropped] = [1, 2].map((byte) => project.addSnapshot(Uint8Array.of(byte)));
  for (const snapshot of [kept, dropped]) {
    const layout = { panels: [{ type: 'snapshot', snapshot }] };
    project.edit({ type: 'add-layout', name: 'View', layout });
  }
  project.edit({ type: 'remove-layout', id: 2 });
  expect([...project.snapshot(dropped)]).toEqual([2]);
  const again = reopened(project);
  expect([...again.snapshot(kept)]).toEqual([1]);
  expect(() => again.snapshot(dropped)).toThrow(/no snapshot/);
  again.close();
});
