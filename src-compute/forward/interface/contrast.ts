import { type DensityLaw, contrastAt } from '../../../src-common/data/density';
import { type PerCell, valueAt } from '../../../src-common/data/laid-model';
import type { Frame } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';

/** Density in kg/m³ as a function of depth in metres. */
export interface DepthProfile {
  at(depth: number): number;
  /** Depths at which the slope jumps, ascending. */
  kinks: readonly number[];
  /** The depth over which the slope changes by a factor e; infinite if straight between kinks. */
  scale: number;
}

export { type PerCell, valueAt };

/** A density contrast on a model's cells: the sum of a few curves, each weighted cell by cell. */
export interface Contrast {
  terms: { curve: (depth: number) => number; weight: PerCell }[];
  kinks: readonly number[];
  scale: number;
}

/** A table is hung from this many depths at most, and a cell takes the two around its ground. */
const GROUND_LEVELS = 9;

/** Even depths across the ground's range, with each cell's weight in a straight line between them. */
function groundLevels(ground: PerCell): { top: number; weight: PerCell }[] {
  if (typeof ground === 'number') return [{ top: ground, weight: 1 }];
  const { min, max } = statisticsOf(ground);
  if (min === max) return groundLevels(min);
  const step = (max - min) / (GROUND_LEVELS - 1);
  return Array.from({ length: GROUND_LEVELS }, (_, k) => {
    const top = min + k * step;
    return { top, weight: ground.map((depth) => Math.max(1 - Math.abs(depth - top) / step, 0)) };
  });
}

/** A law of burial below `ground`, a depth in each cell, as a law of depth below sea level. */
export function lawFromGround(law: DensityLaw<PerCell>, ground: Float64Array): DensityLaw<PerCell> {
  if (law.type === 'constant') return law;
  if (law.type === 'tabulated') return { ...law, ground };
  const surface = ground.map((top, cell) => {
    const atGround = valueAt(law.surface, cell);
    if (law.type === 'linear') return atGround - valueAt(law.gradient, cell) * top;
    const deep = valueAt(law.deep, cell);
    return deep + (atGround - deep) * Math.exp(top / law.scale);
  });
  return { ...law, surface };
}

export function contrastOf(law: DensityLaw<PerCell>): Contrast {
  const straight = { kinks: [], scale: Infinity };
  const level = (weight: PerCell): Contrast['terms'][number] => ({ curve: () => 1, weight });
  switch (law.type) {
    case 'constant':
      return { ...straight, terms: [level(law.contrast)] };
    case 'linear':
      return {
        ...straight,
        terms: [level(law.surface), { curve: (z) => z, weight: law.gradient }],
      };
    case 'exponential': {
      const { surface, deep, scale } = law;
      const terms: Contrast['terms'] = [
        { curve: (z) => Math.exp(-z / scale), weight: surface },
        { curve: (z) => -Math.expm1(-z / scale), weight: deep },
      ];
      return { kinks: [], scale, terms };
    }
    case 'tabulated': {
      const table = { ...law, offset: 0, ground: 0 };
      const tops = groundLevels(law.ground ?? 0);
      const terms = tops.map(({ top, weight }) => ({
        curve: (z: number) => contrastAt(table, z - top),
        weight,
      }));
      const kinks = tops.flatMap(({ top }) => law.depths.map((depth) => depth + top));
      return {
        kinks: kinks.sort((a, b) => a - b),
        scale: Infinity,
        terms: [...terms, level(law.offset)],
      };
    }
  }
}

export function contrastIn({ terms }: Contrast, cell: number, depth: number): number {
  let sum = 0;
  for (const { curve, weight } of terms) sum += valueAt(weight, cell) * curve(depth);
  return sum;
}

export function perCell(values: PerCell, { lattice }: Frame): Float64Array {
  return typeof values === 'number'
    ? new Float64Array(lattice.nx * lattice.ny).fill(values)
    : values;
}

/** The contrast in each cell at that cell's depth. */
export function contrastsAt(law: DensityLaw<PerCell>, depths: Float64Array): Float64Array {
  const contrast = contrastOf(law);
  return depths.map((depth, cell) => contrastIn(contrast, cell, depth));
}

export function profileOf(contrast: Contrast, cell: number): DepthProfile {
  const { kinks, scale } = contrast;
  return { at: (depth) => contrastIn(contrast, cell, depth), kinks, scale };
}

/** Ascending depths from `top` to `bottom` that include the kinks and lie at most `step` apart. */
export function slices(
  top: number,
  bottom: number,
  kinks: readonly number[],
  step: number,
): number[] {
  const edges = [top];
  for (const end of [...kinks.filter((kink) => kink > top && kink < bottom), bottom]) {
    const start = edges[edges.length - 1];
    const count = Math.max(1, Math.ceil((end - start) / step));
    for (let i = 1; i < count; i++) edges.push(start + ((end - start) * i) / count);
    edges.push(end);
  }
  return edges;
}
