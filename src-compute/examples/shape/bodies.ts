import { G } from '../../../src-common/data/constants';
import { circleRing, crossingsAt } from '../../../src-common/data/ring';
import type { MeshStations } from '../../forward/mesh/kernel';
import { gaussLegendre } from '../../numerics/quadrature';
import { seededRandom } from '../../numerics/random';

/** Bodies in section, with the survey and the mesh of Li and Qian (2022), section 4. */
export interface SectionCase {
  /** Distance and depth. */
  rings: number[][];
  contrast: number;
  /** In kg/m³ for each metre of depth. */
  gradient: number;
  stations: MeshStations;
  /** The mesh reaches from zero to these. */
  width: number;
  depth: number;
  cell: number;
  /** The starting ellipse: distance, depth and half-height. It is twice as wide as it is high. */
  start: [number, number, number];
  /** The paper's c, per metre. */
  c: number;
}

function line(from: number, step: number, height: number): MeshStations {
  const x = Float64Array.from({ length: 201 }, (_, i) => from + i * step);
  return { x, height: x.map(() => height) };
}

/** The paper draws its circles without figures; these two have the area of its starting ellipse. */
export const CIRCLES: SectionCase = {
  rings: [circleRing(300, 250, 100, 96), circleRing(700, 250, 100, 96)],
  contrast: 1000,
  gradient: 0,
  stations: line(-500, 10, 50),
  width: 1000,
  depth: 500,
  cell: 10,
  start: [500, 250, 100],
  c: 6e-3,
};

/** A salt wall with an overhang and a wing, lighter than its host below 600 m and ever more so. */
export const SALT: SectionCase = {
  // prettier-ignore
  rings: [[
    3600, 1750, 4400, 1450, 5200, 1000, 5900, 760, 6700, 720, 7400, 900, 8200, 1300, 9200, 1550,
    10_000, 1800, 9400, 2050, 8400, 2150, 7800, 2450, 7400, 2950, 6600, 3100, 5900, 2850,
    5500, 2350, 4800, 2100, 4000, 2020,
  ]],
  contrast: 72,
  gradient: -0.12,
  stations: line(-13_000, 200, 100),
  width: 13_400,
  depth: 4000,
  cell: 100,
  start: [6700, 2000, 1000],
  c: 2e-3,
};

const STRIPS = 200;

/** The attraction downwards and along the profile, from thin level strips instead of cells. */
function attraction({ rings, contrast, gradient, stations }: SectionCase): Float64Array[] {
  const [down, along] = [0, 1].map(() => new Float64Array(stations.x.length));
  for (const ring of rings) {
    const depths = ring.filter((_, i) => i % 2 === 1);
    const [top, half] = [Math.min(...depths), (Math.max(...depths) - Math.min(...depths)) / 2];
    const { nodes, weights } = gaussLegendre(STRIPS);
    nodes.forEach((node, k) => {
      const depth = top + half * (node + 1);
      const strength = G * (contrast + gradient * depth) * half * weights[k];
      crossingsAt(ring, depth).forEach((end, side) => {
        stations.x.forEach((x, i) => {
          const [signed, below] = [side % 2 ? strength : -strength, depth + stations.height[i]];
          down[i] += 2 * signed * Math.atan((end - x) / below);
          along[i] += signed * Math.log((end - x) ** 2 + below ** 2);
        });
      });
    });
  }
  return [down, along];
}

/** Data with a relative error in each component (eq. 40). */
export function noisyData(
  model: SectionCase,
  noise: number,
  seed: number,
): { vertical: Float64Array; modulus: Float64Array } {
  const random = seededRandom(seed);
  const [vertical, along] = attraction(model).map((part) =>
    part.map((value) => value * (1 + noise * random.normal())),
  );
  return { vertical, modulus: vertical.map((value, i) => Math.hypot(value, along[i])) };
}
