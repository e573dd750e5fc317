import { resolve } from 'node:path';
import { Linter } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { importDirection } from '../../scripts/import-direction.js';

const config = {
  files: ['**/*.ts'],
  languageOptions: { parser: ts.parser },
  plugins: { isogal: { rules: { direction: importDirection } } },
  rules: { 'isogal/direction': 'error' },
};

const faults = (file, code) =>
  new Linter().verify(code, config, resolve(file)).map(({ message }) => message);

test.each([
  ['src-common/graphics/a.ts', "import '../data/b'"],
  ['src-compute/inverse/interface/a.ts', "import '../core/b'"],
  ['src-compute/forward/mesh/a.ts', "import '../prism'"],
  ['src-compute/tools/grids/a.ts', "import '../kit/b'"],
  ['src-compute/tools/list.ts', "import './grids/b'"],
  ['src-main/paths.ts', "import './installation'"],
  ['src-main/api/a.ts', "import '../formats'"],
  ['src-main/hosts/cli/a.ts', "await import('../browser/host')"],
  ['src-renderer/main.ts', "import './shell/b'"],
  ['src-renderer/state/a.ts', "import type { B } from '../../src-main/api/types'"],
  ['src-renderer/section/a.ts', "import '../../src-compute/forward/polygons/b'"],
])('%s may say %s', (file, code) => {
  expect(faults(file, code)).toEqual([]);
});

test.each([
  ['src-common/data/a.ts', "import type { B } from '../graphics/b'"],
  ['src-common/data/a.ts', "import '../../src-compute/numerics/b'"],
  ['src-compute/forward/a.ts', "import 'node:fs'"],
  ['src-compute/processing/a.ts', "export * from '../inverse/core/b'"],
  ['src-compute/inverse/core/a.ts', "import '../interface/b'"],
  ['src-compute/inverse/density/a.ts', "import '../interface/b'"],
  ['src-compute/forward/prism.ts', "import './mesh/b'"],
  ['src-compute/tools/grids/a.ts', "import '../interface/b'"],
  ['src-compute/tools/kit/a.ts', "import '../list'"],
  ['src-main/figures/a.ts', "import '../formats'"],
  ['src-main/project/a.ts', "import type { B } from '../api/types'"],
  ['src-main/hosts/browser/a.ts', "await import('../cli/b')"],
  ['src-main/api/a.ts', "import 'electron'"],
  ['src-renderer/state/a.ts', "import '../forms/b'"],
  ['src-renderer/state/a.ts', "import { B } from '../../src-main/api/types'"],
  ['src-renderer/section/a.ts', "import '../../src-compute/forward/prism'"],
])('%s may not say %s', (file, code) => {
  expect(faults(file, code)).toEqual([expect.stringMatching(/may not import|^Only the Electron/)]);
});

test('a new folder must be given a rank', () => {
  expect(faults('src-main/plugins/a.ts', "import '../api/b'")).toEqual([
    'Give src-main/plugins a rank in scripts/import-direction.js.',
  ]);
});
