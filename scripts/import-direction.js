import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** In `RANKS`, the files that lie directly in the folder, and the folders that are not named. */
const [FILES, OTHERS] = ['.', '*'];

/**
 * What each folder holds, from the lowest rank to the highest. A part may import itself and the
 * ranks below it, but not another part of its own rank.
 */
const RANKS = {
  'src-common': [['data'], ['graphics']],
  'src-compute': [
    ['numerics'],
    ['forward'],
    ['processing'],
    ['inverse'],
    ['tools'],
    ['examples'],
    ['process'],
  ],
  'src-compute/forward': [['assembly'], [FILES], [OTHERS], ['basin', 'layers']],
  'src-compute/inverse': [['core'], [FILES], [OTHERS], ['basin', 'shape']],
  'src-compute/tools': [['kit'], [OTHERS], [FILES]],
  'src-main': [
    [FILES],
    ['project'],
    ['figures'],
    ['formats'],
    ['jobs'],
    ['workflow'],
    ['api'],
    ['hosts'],
  ],
  'src-main/hosts': [['browser'], ['electron'], ['cli'], ['script']],
  'src-renderer': [
    ['views'],
    ['state'],
    ['ui'],
    ['layered'],
    ['export', 'map', 'scene'],
    ['charts', 'placing'],
    ['layers'],
    ['globe', 'import'],
    ['manual', 'tree'],
    ['forms'],
    ['section', 'table'],
    ['runs'],
    ['layout', 'steps'],
    ['shell'],
    [FILES],
  ],
};

/** What each tree may import from the others, as the starts of paths. */
const BORROWED = {
  'src-common': [],
  'src-compute': ['src-common/'],
  'src-main': ['src-common/', 'src-compute/'],
  'src-renderer': [
    'src-common/',
    'src-compute/forward/polygons/',
    'src-compute/forward/layers/change',
  ],
};

const HOST_PACKAGES = /^(electron|better-sqlite3|hono|@hono\/|commander)/;

/** All that the numerics take from Node. */
const THREADS = ['node:os', 'node:worker_threads'];

const fromRoot = (path) => relative(root, path).split(sep);

function packageFault([tree, folder, inner], name) {
  if (tree === 'src-main') {
    return (
      name === 'electron' && inner !== 'electron' && 'Only the Electron host imports electron.'
    );
  }
  if (inner === 'simd' && THREADS.includes(name)) return false;
  const hostOnly = HOST_PACKAGES.test(name) || (name.startsWith('node:') && folder !== 'process');
  return hostOnly && `${tree}/${folder} may not import ${name}.`;
}

function treeFault([tree], target, typesOnly) {
  const path = target.join('/');
  const apiTypes = tree === 'src-renderer' && typesOnly && path === 'src-main/api/types';
  const allowed =
    !(target[0] in BORROWED) || apiTypes || BORROWED[tree].some((start) => path.startsWith(start));
  return !allowed && `${tree} may not import ${path}.`;
}

/** Compares the ranks of two paths in the folder where they part. */
function rankFault(from, target) {
  const depth = from.findIndex((name, i) => name !== target[i]);
  const parent = from.slice(0, depth).join('/');
  const ranks = RANKS[parent];
  if (!ranks) return false;
  const parts = [from, target].map((path) => (path.length > depth + 1 ? path[depth] : FILES));
  if (parts[0] === parts[1]) return false;
  const [own, other] = parts.map((part) => {
    const name = ranks.flat().includes(part) ? part : OTHERS;
    return ranks.findIndex((rank) => rank.includes(name));
  });
  const [importer, imported] = [from, target].map((path) => path.slice(0, depth + 1).join('/'));
  if (own < 0 || other < 0) {
    return `Give ${own < 0 ? importer : imported} a rank in scripts/import-direction.js.`;
  }
  return other >= own && `${importer} may not import ${imported}.`;
}

function fileFault(filename, name, typesOnly) {
  const path = resolve(dirname(filename), name);
  const isIndex = existsSync(join(path, 'index.ts'));
  const [from, target] = [filename, isIndex ? join(path, 'index') : path].map(fromRoot);
  return from[0] === target[0] ? rankFault(from, target) : treeFault(from, target, typesOnly);
}

/** An ESLint rule that keeps imports running one way, as docs/architecture.md describes. */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== 'string') return;
      const typesOnly = node.importKind === 'type' || node.exportKind === 'type';
      const message = name.startsWith('.')
        ? fileFault(context.filename, name, typesOnly)
        : packageFault(fromRoot(context.filename), name);
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
