/** Every later version must open this project whole. Mend the program, never the fixture. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { KIND_NAMES } from '../../src-common/data/dataset';
import { connect } from '../../src-main/sqlite';
import { tempFolder } from '../support/cli.js';
import { contentsOf, succeed } from '../workflow/support.js';
import { DATASETS, STYLES, makeProject } from './format-2.js';

const FIXTURE = fileURLToPath(new URL('../fixtures/format-2.isogal', import.meta.url));

function copy() {
  const path = join(tempFolder(), 'format-2.isogal');
  copyFileSync(FIXTURE, path);
  return path;
}

/** Takes the folder that it was made in out of the file. */
async function remake() {
  const path = await makeProject();
  const db = connect(path, {});
  db.prepare("UPDATE layers SET origin = replace(origin, ?, '/survey')").run(dirname(path));
  db.exec('VACUUM');
  db.close();
  copyFileSync(path, FIXTURE);
}

let project;
beforeAll(async () => {
  if (process.env.REMAKE_FIXTURE) await remake();
  project = contentsOf(copy());
});

const layer = (name) => project.layers.find((each) => each.name === name);

it('is of format 2, and holds every kind of dataset', () => {
  // SQLite's header has the user version at byte 60.
  expect(readFileSync(FIXTURE).readUInt32BE(60)).toBe(2);
  const kinds = new Set(Object.values(project.data).map(({ kind }) => kind));
  expect(kinds, 'A new kind needs a new format, with a fixture').toEqual(
    new Set(Object.keys(KIND_NAMES)),
  );
});

it.each(DATASETS.slice(1).map((each) => [each.name, each]))('gives back %s', (name, dataset) => {
  // Another version of zlib may pack a tile's pixels otherwise.
  const tiles = dataset.tiles && { '0/0/0': expect.any(Uint8Array) };
  expect(project.data[name]).toEqual({ ...dataset, tiles });
  expect(layer(name).style).toEqual(STYLES[name] ?? {});
});

it('gives back where its layers came from, and what was done to them', () => {
  expect(layer('stations').origin).toMatchObject({
    path: '/survey/stations.csv',
    options: { expect: 'gravity' },
  });
  expect(layer('anomalies').origin.copyOf.layer).toBe(layer('stations Bouguer').id);
  expect(layer('Bouguer').renamed).toBe(true);
  expect(project.layers.filter(({ group }) => group === 'Filters')).toHaveLength(2);
  expect(layer(DATASETS[0].name).assigned).toEqual({
    from: DATASETS[0].crs,
    to: { kind: 'epsg', code: 32634 },
  });
  expect([...project.data['stations Bouguer'].rowNumbers.slice(2, 5)]).toEqual([3, 5, 6]);
});

it('gives back its steps', () => {
  expect(
    project.runs.map(({ step, replacedBy, outOfDate }) => [step, replacedBy ?? outOfDate]),
  ).toEqual([
    [1, 4],
    [2, 5],
    [3, 6],
    [1, ['stations']],
    [2, ['stations']],
    [3, ['grid']],
  ]);
  expect(project.runs[5].suggested).toEqual(['by']);
});

it('is updated without its files, and draws its layout', async () => {
  const path = copy();
  const { json } = await succeed(['update', path, '--json']);
  expect(json.runs[1].figures.stations).toBe(38);
  await succeed(['map', '--project', path, '--dpi', '50', '--out', `${path}.pdf`]);
  expect(execFileSync('pdftotext', [`${path}.pdf`, '-'], { encoding: 'utf8' })).toMatch(
    'Station minus fit',
  );
});
