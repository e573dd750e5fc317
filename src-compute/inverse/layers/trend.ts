/** Shapes that a field may hold, each times a standard normal coefficient. */
import { minus, times } from '../../numerics/vectors';
import { topContrast } from './columns';
import { type Field, freeMean } from './fields';
import type { Plane } from './plane';
import type { LayersProblem } from './problem';

/** A survey's level is as good as unknown, at this many times the size of its regional field. */
const LEVEL = 30;

/** A deep top follows a shallow one over this many times their distance apart. */
const FOLLOWING_WIDTH = 1.5;

/** It does so by up to Airy's ratio, which is taken as no more than this. */
const MAX_RATIO = 5;

/** Filtered data lack some of the model's field at less than this many cells. */
const FILTER_WIDTH = 3;

/** The nearest fixed top above, smoothed: a basement may follow the sea floor, and a Moho mirror it. */
function followed(
  { start: { layers } }: LayersProblem,
  plane: Plane,
  layer: number,
): Float64Array[] {
  const fixed = layers.findLastIndex(({ free }, i) => i < layer && !free?.includes(1));
  if (fixed < 0) return [];
  const own = layers[layer];
  const [guide, level] = [layers[fixed], own].map(({ top }) => freeMean(top, own));
  const [load, root] = [fixed, layer].map((i) => freeMean(topContrast(layers, i), own));
  const ratio = Math.min(Math.max(Math.abs(load / root), 1), MAX_RATIO) || 1;
  const smooth = plane.blur(layers[fixed].top, FOLLOWING_WIDTH * (guide - level));
  return [smooth.map((height) => ratio * (height - guide))];
}

/** `predicted` is each survey's field of the starting model. */
export function trendShapes(
  problem: LayersProblem,
  plane: Plane,
  field: Field,
  predicted: Float64Array[],
): Float64Array[] {
  const level = (sizes: number): Float64Array => plane.map(() => sizes * field.size);
  if (field.of === 'density') return [level(1)];
  if (field.of === 'regional') {
    const { stations, regional } = problem.surveys[field.survey];
    if (regional) return [level(LEVEL)];
    const slope = (axis: 'x' | 'y'): Float64Array =>
      plane.map((place) => (field.size * place[axis]) / plane.extent);
    const own = plane.grid(stations, predicted[field.survey]);
    const sharp = minus(own, plane.blur(own, FILTER_WIDTH * plane.cell));
    return [level(LEVEL), slope('x'), slope('y'), sharp];
  }
  const { surface, uncertainty, known } = problem.model.layers[field.layer].top;
  const step = known && field.taper ? [times(field.taper, field.size)] : [];
  if (surface !== undefined) return [level(uncertainty ? 1 : 2), ...step];
  return [level(3), ...step, ...followed(problem, plane, field.layer)];
}
