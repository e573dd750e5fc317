import { gaussLegendre } from '../../../numerics/quadrature';
import { crossingsAt } from '../../../../src-common/data/ring';
import type { Boundary, Panel } from './boundary';

/** The order of the Gauss-Legendre rule across the domain, in each direction. */
const ORDER = 32;

export interface Node {
  x: number;
  y: number;
  weight: number;
}

/**
 * The potentials at each point of a unit single layer and a unit double layer on each panel:
 * the integrals of Φ = −ln(r) / 2π and of its outward derivative, in closed form.
 */
export function layerPotentials(
  points: { x: number; y: number }[],
  panels: Panel[],
): { single: Float64Array[]; double: Float64Array[] } {
  const [single, double] = [0, 1].map(() => points.map(() => new Float64Array(panels.length)));
  points.forEach((point, i) => {
    panels.forEach(({ x, y, nx, ny, length }, j) => {
      const across = (x - point.x) * nx + (y - point.y) * ny;
      const from = (y - point.y) * nx - (x - point.x) * ny - length / 2;
      const to = from + length;
      const square = across * across;
      // On its own panel a point takes the limit from inside.
      const angle = point === panels[j] ? Math.PI : Math.atan2(across * length, square + from * to);
      const logs =
        to * Math.log(to * to + square || 1) - from * Math.log(from * from + square || 1);
      single[i][j] = -(logs / 2 - length + across * angle) / (2 * Math.PI);
      double[i][j] = -angle / (2 * Math.PI);
    });
  });
  return { single, double };
}

/** A quadrature rule for the inside of the boundary, row by row, whose weights sum to its area. */
export function domainRule({ ring, area }: Boundary): Node[] {
  const { nodes, weights } = gaussLegendre(ORDER);
  const heights = ring.filter((_, i) => i % 2 === 1);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const rule: Node[] = [];
  nodes.forEach((up, row) => {
    const y = low + ((up + 1) / 2) * (high - low);
    const ends = crossingsAt(ring, y);
    const across = gaussLegendre(Math.ceil(ORDER / Math.sqrt(ends.length / 2)));
    for (let k = 0; k < ends.length; k += 2) {
      const width = ends[k + 1] - ends[k];
      across.nodes.forEach((along, column) => {
        const weight = width * weights[row] * across.weights[column];
        rule.push({ x: ends[k] + ((along + 1) / 2) * width, y, weight });
      });
    }
  });
  const total = rule.reduce((sum, node) => sum + node.weight, 0);
  return rule.map((node) => ({ ...node, weight: (node.weight * area) / total }));
}
