import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { unpack } from '../../src-common/data/packing';
import { ROOT } from '../../src-main/installation';
import { Project } from '../../src-main/project/project';
import { connect } from '../../src-main/sqlite';
import { isogal, tempFolder } from '../support/cli.js';
import { jobWhen } from '../support/trial.js';

const HEADER = 'station,longitude,latitude,height_m,gravity_mgal';

/** Station `i` of a synthetic survey over a low of 20 mGal. The places are a quasi-random sequence. */
export function stationLine(i) {
  const [x, y] = [0.754878, 0.56984].map((step) => 0.4 * ((0.5 + i * step) % 1));
  const height = 1000 + 100 * Math.sin(20 * x) * Math.cos(15 * y);
  const low = 20 * Math.exp(-((x - 0.2) ** 2 + (y - 0.2) ** 2) / 0.01);
  const gravity = 978956 - 69 * y - 0.197 * height - low;
  return `S${i},${(25 + x).toFixed(5)},${(y - 25).toFixed(5)},${height.toFixed(1)},${gravity.toFixed(2)}`;
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Writes the stations of these numbers, or these lines, and gives the path. */
export function writeStations(folder, name, rows) {
  const lines = rows.map((row) => (typeof row === 'number' ? stationLine(row) : row));
  writeFileSync(join(folder, name), `${[HEADER, ...lines].join('\n')}\n`);
  return join(folder, name);
}

export async function newWorkbench(host) {
  const { path } = (await host.call('project/new')).project;
  return { path, ...workbench(host) };
}

/** A host's open project, worked as the window would. */
export function workbench(host) {
  const state = async () => (await host.call('state')).project;
  const layer = async ({ id }) => (await state()).layers.find((each) => each.id === id);
  const job = async (name, body) => jobWhen(host, await host.call(name, body));
  const done = async (name, body) => {
    const ended = await job(name, body);
    expect(ended.error).toBeUndefined();
    const { layers } = await state();
    return ended.layers.map((id) => layers.find((each) => each.id === id));
  };
  const references = async (inputs) => {
    const { layers } = await state();
    const entries = Object.entries(inputs).map(([key, { id, column }]) => {
      const { dataset } = layers.find((each) => each.id === id);
      return [key, { dataset, layer: id, column }];
    });
    return Object.fromEntries(entries);
  };
  return {
    state,
    layer,
    job,
    done,
    references,
    add: async (path, more) => (await done('import/start', { path, options: {}, ...more }))[0],
    /** `inputs` are layers. What the tool suggests fills the parameters that are not given. */
    async run(tool, inputs, given = {}, more = {}) {
      const request = { tool, inputs: await references(inputs) };
      const offered = await host.call('tool/suggest', request);
      const suggested = Object.keys(offered).filter((key) => !(key in given));
      return done('tool/start', {
        ...request,
        parameters: { ...offered, ...given },
        suggested,
        ...more,
      });
    },
    edit: (edit) => host.call('project/edit', edit),
    update: () => done('project/update', {}),
    data: async (of) => host.answer(`/api/datasets/${(await layer(of)).dataset}`),
    stale: async () =>
      (await state()).layers
        .filter(({ outOfDate }) => outOfDate)
        .map(({ id }) => id)
        .sort((a, b) => a - b),
  };
}

/** A closed project's state, and each layer's data by name. */
export function contentsOf(path) {
  const project = new Project(path, 'inspect');
  const state = project.state();
  const data = state.layers.map(({ name, dataset }) => [name, unpack(project.bytes(dataset))]);
  project.close();
  return { ...state, data: Object.fromEntries(data) };
}

/** Takes out of a closed project all that format 2 added. */
export function toFormat1(path) {
  const db = connect(path, {});
  const added = {
    runs: 'repeats suggested',
    run_datasets: 'layer written',
    layers: 'origin renamed group_name assigned',
  };
  for (const [table, columns] of Object.entries(added)) {
    for (const column of columns.split(' ')) db.exec(`ALTER TABLE ${table} DROP COLUMN ${column}`);
  }
  db.pragma('user_version = 1');
  db.close();
}

/** An environment whose path has the command `isogal`. */
export function withCommand() {
  const folder = tempFolder();
  const script = `#!/bin/sh\nexec "${process.execPath}" "${ROOT}/bin/isogal.js" "$@"\n`;
  writeFileSync(join(folder, 'isogal'), script, { mode: 0o755 });
  return { ...process.env, PATH: folder + delimiter + process.env.PATH };
}

/** Runs a command that must succeed. */
export async function succeed(args, options) {
  const ended = await isogal(args, options);
  expect(ended.code, ended.stderr).toBe(0);
  return ended;
}
