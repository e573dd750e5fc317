/** The project's steps and what they take, laid out from the top down. */
import { Graph, type Point, layout } from '@dagrejs/dagre';
import type { Layer, Run } from '../../src-main/api/types';

/** In pixels. */
export const NODE = { width: 188, height: 62 };
const SPACING = { nodesep: 12, ranksep: 26, marginx: 16, marginy: 16 };

/** A step, or a layer that was imported or drawn. Its place is its centre. */
export type StepNode = Point & { key: string } & ({ run: Run } | { layer: Layer });

export interface StepGraph {
  width: number;
  height: number;
  nodes: StepNode[];
  /** Each runs from an input to what takes it, and is stale if that has not had it as it is. */
  links: { key: string; stale: boolean; points: Point[] }[];
}

interface Link {
  from: string;
  to: string;
  stale: boolean;
}

/** By the two nodes that each joins. */
function linksOf(steps: Run[], layers: Layer[]): Map<string, Link> {
  // A result that was edited by hand has left its step, and one that was removed has not.
  const nodes = new Map([
    ...steps.flatMap(({ id, layers: made }) =>
      Object.values(made).map((layer) => [layer, `run ${id}`] as const),
    ),
    ...layers.filter(({ source }) => !source).map(({ id }) => [id, `layer ${id}`] as const),
  ]);
  const links = new Map<string, Link>();
  const link = (layer: number | undefined, to: string, stale = false): void => {
    const from = nodes.get(layer ?? NaN);
    const key = `${from} ${to}`;
    if (from) links.set(key, { from, to, stale: stale || !!links.get(key)?.stale });
  };
  for (const { id, inputs, outOfDate } of steps) {
    for (const [key, { layer }] of Object.entries(inputs))
      link(layer, `run ${id}`, outOfDate?.includes(key));
  }
  for (const { id, origin, outOfDate } of layers)
    link(origin?.copyOf?.layer, `layer ${id}`, outOfDate);
  return links;
}

/** Layers that no step takes are left out. */
export function graphOf(steps: Run[], layers: Layer[]): StepGraph {
  const links = linksOf(steps, layers);
  const linked = new Set([...links.values()].flatMap(({ from, to }) => [from, to]));
  const nodes = [
    ...layers
      .toSorted((a, b) => a.id - b.id)
      .map((layer) => ({ key: `layer ${layer.id}`, layer }))
      .filter(({ key }) => linked.has(key)),
    ...steps.toSorted((a, b) => a.step - b.step).map((run) => ({ key: `run ${run.id}`, run })),
  ];
  const graph = new Graph().setGraph({ ...SPACING });
  for (const { key } of nodes) graph.setNode(key, { ...NODE });
  for (const { from, to } of links.values()) graph.setEdge(from, to, {});
  layout(graph);
  const { width, height } = graph.graph() as Pick<StepGraph, 'width' | 'height'>;
  return {
    width,
    height,
    nodes: nodes.map((node) => {
      const { x, y } = graph.node(node.key) as Point;
      return { ...node, x, y };
    }),
    links: [...links].map(([key, { from, to, stale }]) => {
      const { points } = graph.edge(from, to) as { points: Point[] };
      return { key, stale, points };
    }),
  };
}

/** An SVG path through a link's points, with its corners rounded. */
export function pathThrough(points: Point[]): string {
  const [first, ...rest] = points;
  const curves = rest.slice(0, -1).map(({ x, y }, i) => {
    const next = rest[i + 1];
    const share = i === rest.length - 2 ? 1 : 0.5;
    return `Q${x} ${y} ${x + share * (next.x - x)} ${y + share * (next.y - y)}`;
  });
  return `M${first.x} ${first.y}${curves.join('')}`;
}
