import type { Layer, Run } from '../../src-main/api/types';

/** A layer, and under a run's main result its other outputs. */
export interface TreeNode {
  layer: Layer;
  children: Layer[];
}

/** A run's layers, in the order of its outputs. */
export function layersOfRun(run: Run, layers: Layer[]): Layer[] {
  const own = layers.filter(({ source }) => source?.run === run.id);
  return Object.keys(run.outputs).flatMap((key) =>
    own.filter(({ source }) => source?.output === key),
  );
}

export function treeOf(layers: Layer[], runs: Run[]): TreeNode[] {
  return layers.flatMap((layer) => {
    const run = runs.find(({ id }) => id === layer.source?.run);
    const [head, ...children] = run ? layersOfRun(run, layers) : [];
    if (!children.includes(layer)) return [{ layer, children: head === layer ? children : [] }];
    return [];
  });
}

/**
 * Top first. Nested outputs lie over their run's main result, which would otherwise hide them, and
 * among themselves as they do in `layers`: stations over grids.
 */
export function drawingOrder(tree: TreeNode[], layers: Layer[]): Layer[] {
  const byHeight = (a: Layer, b: Layer): number => layers.indexOf(a) - layers.indexOf(b);
  return tree.flatMap(({ layer, children }) => [...children.toSorted(byHeight), layer]);
}

/** A group's layers, or one layer that is in none. */
export interface Shelf {
  group?: string;
  nodes: TreeNode[];
}

/** A group is listed where its top layer lies. It does not change the order of drawing. */
export function shelvesOf(tree: TreeNode[]): Shelf[] {
  return tree.flatMap((node) => {
    const { group } = node.layer;
    const nodes = group === undefined ? [node] : tree.filter(({ layer }) => layer.group === group);
    return nodes[0] === node ? [{ group, nodes }] : [];
  });
}
