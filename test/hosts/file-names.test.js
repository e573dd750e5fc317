/** A checkout has to mean the same on the disks of Windows and macOS as on that of Linux. */
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../src-main/installation';

const UNTRACKED = ['.git', 'node_modules', 'dist', 'generated', 'release', 'test-results'];

const paths = readdirSync(ROOT, { withFileTypes: true })
  .filter(({ name }) => !UNTRACKED.includes(name))
  .flatMap((entry) => {
    const inside = entry.isDirectory()
      ? readdirSync(join(ROOT, entry.name), { recursive: true })
      : [];
    return [entry.name, ...inside.map((name) => `${entry.name}/${name.replaceAll(sep, '/')}`)];
  });

/** The spellings that such a disk takes for one. An import leaves out a module's extension. */
function clashes(files) {
  const spellings = [...new Set(files.flatMap((path) => [path, path.replace(/\.[jt]s$/, '')]))];
  const folded = spellings.map((path) => path.normalize().toLowerCase());
  return spellings.filter((_, i) => folded.indexOf(folded[i]) !== folded.lastIndexOf(folded[i]));
}

const forbiddenOnWindows = (path) =>
  /[<>:"\\|?*]|[. ]$|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(path);

it.each([
  ['two files', 'a/Map.ts', 'a/map.ts'],
  ['a component and a module of runes', 'a/Map.svelte', 'a/map.svelte.ts'],
  ['a folder and a module', 'a/Map', 'a/map.ts'],
  ['two ways to write an accent', '\u00e9.csv', 'e\u0301.csv'],
])('knows a clash between %s', (_, ...files) => {
  expect(clashes(files)).not.toEqual([]);
});

it('has no two files or imports that differ only in letter case', () => {
  expect(paths).toContain('src-renderer/App.svelte');
  expect(clashes(paths)).toEqual([]);
});

it('has no file that Windows cannot hold', () => {
  const planted = ['src-main/aux.ts', 'docs/what?.md'];
  expect([...paths, ...planted].filter(forbiddenOnWindows)).toEqual(planted);
});
