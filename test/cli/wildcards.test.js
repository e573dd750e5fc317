import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { addToolCommands } from '../../src-main/hosts/cli/tool-commands';
import { expandWildcards } from '../../src-main/hosts/cli/wildcards';
import { isogal, tempFolder } from '../support/cli.js';
import { folderWithGravity } from '../support/trial.js';

const folder = tempFolder();
const at = (...names) => names.map((name) => join(folder, name));
const [february, january, later] = at(
  '2008 (é)/GSM-2_02.gz',
  '2008 (é)/GSM-2_01.gz',
  '2009/GSM-2_01.gz',
);
for (const path of [february, january, later, ...at('2009/._GSM-2_01.gz', '2009/GSM-2_01xgz')]) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, '');
}

const program = new Command();
addToolCommands(program);
const expand = (...args) => expandWildcards(program, ['mass-change', ...args]).slice(1);

it.each([
  ['2008 (é)/GSM-2_*', [january, february]],
  ['*/GSM-2_?1.gz', [january, later]],
  ['2009/*.gz', [later]],
  ['2010/*', at('2010/*')],
])('expands %s in order of name', (pattern, paths) => {
  expect(expand('--months', february, ...at(pattern), '--json')).toEqual([
    '--months',
    february,
    ...paths,
    '--json',
  ]);
});

it('leaves alone what is no file to read', () => {
  for (const flag of ['--out', '--out-series', '--project', '--variable']) {
    expect(expand(flag, ...at('2009/*.gz'))).toEqual([flag, ...at('2009/*.gz')]);
  }
});

it('takes a pattern for one file, unless it fits several', async () => {
  expect(expand('--basin', ...at('2009/*.gz'))).toEqual(['--basin', later]);
  const cwd = folderWithGravity();
  expect((await isogal(['convert', 'g*.csv', 'copy.csv'], { cwd })).code).toBe(0);
  expect((await isogal(['convert', '*.csv'], { cwd })).stderr).toMatch('fits 2 files');
});
