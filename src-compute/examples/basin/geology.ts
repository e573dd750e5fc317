/** The truth of a synthetic basin. Positions are metres from the map's centre. */
import { DEGREE } from '../../../src-common/data/constants';
import type { Random } from '../../numerics/random';
import { type BasinFamily, FAMILIES, type Field, between, roughness } from './families';

/** The map's height over its width. */
export const ASPECT = 0.75;

const FAULT_DIP = 65 * DEGREE;

export interface Geology {
  /** The map's width. */
  size: number;
  /** About the greatest thickness. */
  depth: number;
  /** Positive over fill, where it is the thickness over `depth`; negative on bedrock. */
  level: Field;
  thickness: Field;
  /** Height above sea level, given the `level` there. */
  ground(x: number, y: number, level: number): number;
  /** How much lighter than the basement the fill is, on average between two depths of burial. */
  contrast(top: number, bottom: number): number;
  /** The factor by which the contrast varies sideways. */
  facies: Field;
  /** The place that lies so far along and across the basin's axis, in map widths. */
  place(along: number, across: number): [x: number, y: number];
  /** x, y pairs. */
  faultTrace?: Float64Array;
}

/** `deep + (surface - deep) exp(-burial / scale)`, averaged over an interval. */
function compaction(random: Random, depth: number): Geology['contrast'] {
  const surface = between(random, 460, 660);
  const deep = surface * between(random, 0.3, 0.55);
  const scale = depth * between(random, 0.6, 2);
  return (top, bottom) =>
    deep +
    ((surface - deep) * scale * (Math.exp(-top / scale) - Math.exp(-bottom / scale))) /
      (bottom - top);
}

export function makeGeology(family: BasinFamily, size: number, random: Random): Geology {
  const shape = FAMILIES[family](random);
  const { fault } = shape;
  // Wider basins are deeper, but less than in proportion.
  const depth = 300 * (size / 6000) ** 0.85 * between(random, 0.8, 1.25);
  const strike = between(random, -25, 25) * DEGREE;
  const [cos, sin] = [Math.cos(strike), Math.sin(strike)];
  const [floor, hills, facies] = [0.45, 0.3, 0.7].map((share) => roughness(random, share * size));
  const [plain, relief] = [between(random, 300, 1300), 250 + 0.2 * depth];
  const tilt = (between(random, -0.1, 0.1) * relief) / size;

  const level: Field = (x, y) => {
    const [along, across] = [(x * cos + y * sin) / size, (y * cos - x * sin) / size];
    const smooth = shape.level(along, across);
    const rough = smooth + floor(x, y) * (0.025 + 0.08 * Math.max(smooth, 0));
    if (!fault) return rough;
    return Math.min(rough, ((fault(along) - across) * size * Math.tan(FAULT_DIP)) / depth);
  };
  const place: Geology['place'] = (along, across) => [
    size * (along * cos - across * sin),
    size * (along * sin + across * cos),
  ];
  const trace = Array.from({ length: 21 }, (_, i) => 0.04 * (i - 10));
  return {
    size,
    depth,
    level,
    thickness: (x, y) => depth * Math.max(level(x, y), 0),
    ground(x, y, at) {
      const rise = at < 0 ? (1 - Math.exp(at)) * (1 + 0.22 * hills(x, y)) : 0;
      return plain + tilt * x + relief * rise;
    },
    contrast: compaction(random, depth),
    facies: (x, y) => 1 + 0.05 * facies(x, y),
    place,
    faultTrace: fault && Float64Array.from(trace.flatMap((along) => place(along, fault(along)))),
  };
}
