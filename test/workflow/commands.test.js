/** Chains made on the command line, through layers and through files. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Project } from '../../src-main/project/project';
import { findStep, namedLayers, requireNamed } from '../../src-main/workflow/names';
import { checkRecipe } from '../../src-main/workflow/recipe/check';
import { readRecipe } from '../../src-main/workflow/recipe/format';
import { largestSize } from '../support/arrays.js';
import { isogal, tempFolder } from '../support/cli.js';
import { contentsOf, range, succeed, toFormat1, withCommand, writeStations } from './support.js';

const LAST = "it's $HOME";

async function makeChain(count) {
  const cwd = tempFolder();
  writeStations(cwd, 'stations.csv', range(count));
  const run = (command, ...words) =>
    succeed([...command.split(' '), ...words, '--project', 'p.isogal'], { cwd });
  await run('reduce --stations stations.csv --out anomalies.csv');
  await run(
    'grid-stations --stations anomalies.csv --variable free_air --spacing 0.02deg --out grid.tif',
  );
  await run('remove-trend --data grid.tif');
  await run('remove-trend --data', 'grid residual', '--name-layer', `residual=${LAST}`);
  return { cwd, path: join(cwd, 'p.isogal') };
}

let old, fresh, before;
beforeAll(async () => {
  [old, fresh] = await Promise.all([makeChain(80), makeChain(110)]);
  before = contentsOf(old.path);
});

function copy() {
  const path = join(tempFolder(), 'p.isogal');
  copyFileSync(old.path, path);
  return path;
}

const replace = () => ['--replace', `stations=${join(fresh.cwd, 'stations.csv')}`];

it('updates through the files that commands wrote, and leaves those files alone', async () => {
  const [path, written] = [copy(), readFileSync(join(old.cwd, 'grid.tif'))];
  await succeed(['update', path, ...replace()]);
  expect(contentsOf(path).data).toEqual(contentsOf(fresh.path).data);
  expect(readFileSync(join(old.cwd, 'grid.tif')).equals(written)).toBe(true);
  await succeed(['export', path, '--layer', 'free_air (anomalies)', '--out', `${path}.tif`]);
  expect(readFileSync(`${path}.tif`).equals(readFileSync(join(fresh.cwd, 'grid.tif')))).toBe(true);
});

it('updates the same chain from format 1, which recorded no links', async () => {
  const path = copy();
  toFormat1(path);
  await succeed(['update', path, ...replace()]);
  // The files' formats were not recorded, so the last digits may differ.
  const [ours, theirs] = [path, fresh.path].map((each) => contentsOf(each).data[LAST].values);
  expect(ours).toHaveLength(theirs.length);
  expect(largestSize(ours.map((value, i) => value - theirs[i]))).toBeLessThan(
    1e-12 * largestSize(theirs),
  );
});

it.skipIf(process.platform === 'win32')('is repeated by its script', async () => {
  const cwd = tempFolder();
  await succeed(['recipe', old.path, '--out', 'steps.sh'], { cwd });
  execFileSync('sh', ['steps.sh', 'new one.isogal'], { cwd, env: withCommand(), stdio: 'pipe' });
  expect(contentsOf(join(cwd, 'new one.isogal')).data).toEqual(before.data);
});

it('replaces each reading of one file', async () => {
  const path = copy();
  const stations = join(old.cwd, 'stations.csv');
  await succeed([
    'grid-stations',
    '--stations',
    stations,
    '--variable',
    'height',
    '--project',
    path,
  ]);
  const { json } = await succeed(['update', path, ...replace(), '--json']);
  expect(json.notes.join()).toMatch('"stations 2" was read from the same file as "stations"');
  expect(json.runs.find(({ step }) => step === 5).figures.stations).toBe(110);
});

it('points out a file that has changed since it was imported', async () => {
  const path = copy();
  writeStations(old.cwd, 'stations.csv', range(81));
  const { stderr, stdout } = await succeed(['update', path]);
  writeStations(old.cwd, 'stations.csv', range(80));
  expect(stderr).toMatch(/stations\.csv has changed since it was imported; --replace/);
  expect(stdout).toMatch('Nothing is out of date');
});

it.each([
  [['--set', '1.densty=2'], /^isogal: --set: reduce has no parameter "densty"; it has .*density/],
  [['--replace', 'grid residual=x.tif'], /is a result of run 3; only an imported layer/],
  [['--replace', 'stations=absent.csv'], /--replace: .*absent\.csv/],
])('refuses %j and changes nothing', async (flags, message) => {
  const path = copy();
  const { code, stderr } = await isogal(['update', path, ...flags]);
  expect([code, stderr.trim().split('\n').at(-1)]).toEqual([1, expect.stringMatching(message)]);
  expect(contentsOf(path).layers).toEqual(before.layers);
});

describe('names', () => {
  it.each([
    ['2', 2],
    ['#2', 2],
    ['reduce', 1],
    [LAST, 4],
    ['grid regional', 3],
    ['grid.tif', 2],
  ])('take %s for step %i', (text, id) => expect(findStep(before, text).id).toBe(id));

  it.each([
    ['remove-trend', /Several steps .* 3 \("grid residual"\), 4 /],
    ['stations', /is an imported layer/],
    ['9', /is no run, tool or layer of the project; its steps are 1 \(reduce\), 2/],
  ])('say why %s is no step', (text, message) =>
    expect(() => findStep(before, text)).toThrow(message),
  );

  it("find a layer by its file's name, or list those there are", () => {
    expect(requireNamed(namedLayers(before), 'stations.csv').name).toBe('stations');
    expect(() => requireNamed(namedLayers(before), 'Moho')).toThrow(/there are .*"stations"/);
  });
});

it.each([
  ['process.exit(7)', /is not a recipe in JSON/],
  ['[]', /is not a recipe;/],
  [{ recipe: 2 }, /newer version/],
  [{ recipe: 1, steps: [{ shell: 'ls' }] }, /Step 1 of .* is not valid/],
  [{ recipe: 1, steps: [{ tool: 'node:child_process' }] }, /Step 1 of the recipe .*no tool/i],
  [
    { recipe: 1, steps: [{ tool: 'contour', inputs: { grid: 'Moho' } }] },
    /No step before it gives "Moho"/,
  ],
  [
    {
      recipe: 1,
      steps: [{ tool: 'continue', inputs: { grid: 'grid' }, settings: { by: '1+1' } }],
    },
    /"1\+1"/,
  ],
  [{ recipe: 1, steps: [{ layer: 'A', data: 'AAAA' }] }, /data of "A" are damaged/],
  [
    { recipe: 1, steps: [{ layer: 'grid', copy: 'grid', through: 'a.nc' }] },
    /has a layer "grid" already/,
  ],
])('refuses the recipe %j before any step', async (recipe, message) => {
  const path = join(tempFolder(), 'recipe.json');
  writeFileSync(path, typeof recipe === 'string' ? recipe : JSON.stringify(recipe));
  await expect(readRecipe(path).then((read) => checkRecipe(read, ['grid']))).rejects.toThrow(
    message,
  );
});

it('writes a recipe while the project is open elsewhere', async () => {
  const project = new Project(copy(), 'open');
  await succeed(['recipe', project.path, '--out', `${project.path}.json`]);
  project.close();
  expect((await readRecipe(`${project.path}.json`)).steps).toHaveLength(7);
});
