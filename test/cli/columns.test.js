import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readDataset, writeDataset } from '../../src-main/formats';
import { readText } from '../formats/files';
import { isogal, tempFolder } from '../support/cli';

const cwd = tempFolder();
const run = (line) => isogal(line.split(' '), { cwd });
const save = (name, text) => writeFileSync(join(cwd, name), text);

const rows = Array.from({ length: 9 }, (_, i) => `${i * 90},${(i * i * 37) % 500},8,${i},${-i}`);
save('two.csv', `east,north,elev,Tzz,bouguer\n${rows.join('\n')}\n`);

test.each(['', ' --project p.isogal'])('a named column is used or refused%s', async (more) => {
  const { code, stderr } = await run(`reduce --stations two.csv --variable Tzz${more}`);
  expect([code, stderr]).toEqual([1, expect.stringContaining('"Tzz" holds gravity gradient')]);
});

test('the column taken for each role is said', async () => {
  const { stderr, json } = await run('info two.csv --variable bouguer --json');
  expect(stderr).toContain('northing from "north", height from "elev", data from "bouguer"');
  expect(json.roles[0]).toEqual({ role: 'easting', column: 'east' });
});

test.each(['csv', 'gpkg', 'shp'])('a .%s file keeps its main column', async (extension) => {
  const text = 'lon,lat,residual_mgal,bouguer_mgal\n1,2,3,4\n2,5,6,7\n';
  const { dataset } = await readText(text, { variable: 'residual' });
  await writeDataset(dataset, join(cwd, `result.${extension}`));
  expect((await readDataset(join(cwd, `result.${extension}`))).dataset.main).toBe('residual');
});

test('corrections beside the data do not compete with them', async () => {
  const mainOf = async (header) => (await readText(`${header}\n1,2,3\n`)).dataset.main;
  expect(await mainOf('reading,tide_applied,temperature')).toBe('reading');
  expect(await mainOf('bouguer,terrain_correction,normal_gravity')).toBe('bouguer');
  expect(await mainOf('grav_raw,grav_corr,height')).toBeUndefined();
});

test.each([
  'reduce --stations a.csv --stations b.csv',
  'map --grid a.csv --grid b.csv --out m.svg',
  'report p.isogal --out a.csv --out b.csv',
])('a second file is refused: %s', async (line) => {
  const { code, stderr } = await run(line);
  expect([code, stderr]).toEqual([1, expect.stringContaining('twice, as "a.csv" and "b.csv"')]);
});

test('a map draws every overlay', async () => {
  save('Faults.bln', '2\n0 0\n700 400\n');
  save('Roads.bln', '2\n0 400\n700 0\n');
  await run('map --stations two.csv --overlay Faults.bln --overlay Roads.bln --out m.svg');
  const drawn = readFileSync(join(cwd, 'm.svg'), 'utf8');
  expect(['Faults', 'Roads'].filter((name) => drawn.includes(name))).toHaveLength(2);
});
