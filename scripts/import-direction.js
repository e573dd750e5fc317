import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** A folder of src-compute may import itself and those of a lower rank. */
const RANKS = {
  numerics: 1,
  forward: 2,
  inverse: 3,
  processing: 3,
  tools: 4,
  examples: 5,
  process: 6,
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

function fileFault([tree, folder], target, typesOnly) {
  const [toTree, toFolder] = target;
  if (tree === 'src-common') {
    const allowed = toTree === tree && (folder === 'graphics' || toFolder === 'data');
    return !allowed && `${tree}/${folder} may not import ${toTree}/${toFolder}.`;
  }
  if (toTree === 'src-common') return false;
  if (tree === 'src-compute') {
    const allowed = toTree === tree && (toFolder === folder || RANKS[toFolder] < RANKS[folder]);
    return !allowed && `${tree}/${folder} may not import ${toTree}/${toFolder}.`;
  }
  if (tree === 'src-main')
    return toTree === 'src-renderer' && 'src-main may not import the window.';
  const talwani = target.join('/').startsWith('src-compute/forward/polygons/');
  const apiTypes = typesOnly && target.join('/') === 'src-main/api/types';
  const allowed = !toTree.startsWith('src-') || toTree === tree || talwani || apiTypes;
  return (
    !allowed && "The window imports only src-common, the field of polygons and the API's types."
  );
}

/** An ESLint rule that keeps imports running one way, as docs/architecture.md describes. */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = fromRoot(context.filename);
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== 'string') return;
      const typesOnly = node.importKind === 'type' || node.exportKind === 'type';
      const message = name.startsWith('.')
        ? fileFault(from, fromRoot(resolve(dirname(context.filename), name)), typesOnly)
        : packageFault(from, name);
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
