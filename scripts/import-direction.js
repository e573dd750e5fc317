import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** A folder of src-compute may import itself and those of a lower rank. */
const RANKS = {
  model: 0,
  numerics: 1,
  forward: 2,
  inverse: 3,
  processing: 3,
  tools: 4,
  process: 5,
};

const HOST_PACKAGES = /^(electron|better-sqlite3|hono|@hono\/|commander)/;

/** All that the numerics take from Node. */
const THREADS = ['node:os', 'node:worker_threads'];

const fromRoot = (path) => relative(root, path).split(sep);

function packageFault([tree, folder, inner], name) {
  if (tree === 'src-main') {
    return (
      name === 'electron' && folder !== 'electron' && 'Only the Electron host imports electron.'
    );
  }
  if (inner === 'simd' && THREADS.includes(name)) return false;
  const hostOnly = HOST_PACKAGES.test(name) || (name.startsWith('node:') && folder !== 'process');
  return hostOnly && `${tree}/${folder} may not import ${name}.`;
}

function fileFault([tree, folder], target, typesOnly) {
  const [toTree, toFolder] = target;
  if (tree === 'src-compute') {
    const allowed = toTree === tree && (toFolder === folder || RANKS[toFolder] < RANKS[folder]);
    return !allowed && `${tree}/${folder} may not import ${toTree}/${toFolder}.`;
  }
  if (tree === 'src-main')
    return toTree === 'src-renderer' && 'src-main may not import the window.';
  const model = toTree === 'src-compute' && toFolder === 'model';
  const apiTypes = typesOnly && target.join('/') === 'src-main/api/types';
  const allowed = !toTree.startsWith('src-') || toTree === tree || model || apiTypes;
  return !allowed && 'The window imports only the model and the types of the API.';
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
