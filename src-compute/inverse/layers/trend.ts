/** Shapes that a field may hold, each times a standard normal coefficient. */
import { isGrid } from '../../../src-common/data/layered-model';
import { statisticsOf } from '../../../src-common/data/statistics';
import { minus, times } from '../../numerics/vectors';
import { columnMass, isMantle, topContrast } from './columns';
import { type Field, freeMean } from './fields';
import type { Plane } from './plane';
import type { LayersProblem } from './problem';

/** A survey's level is as good as unknown, at this many times the size of its regional field. */
const LEVEL = 30;

/** A deep top answers to what is above it over this many times their distance apart. */
const FOLLOWING_WIDTH = 1.5;

/** Deeper masses may cancel this share of the fixed tops' field, over these metres or this share of the map. */
const CANCELLED = { share: 0.3, minWidth: 100_000, width: 0.04 };

/** Filtered data lack some of the model's field at less than this many cells. */
const FILTER_WIDTH = 3;

/** A basement may follow the nearest fixed top above it, and a Moho balance all the load above. */
function followed(
  { start: { layers } }: LayersProblem,
  plane: Plane,
  layer: number,
): Float64Array[] {
  const fixed = layers.findLastIndex(({ free }, i) => i < layer && !free?.includes(1));
  if (fixed < 0) return [];
  const own = layers[layer];
  const gap = freeMean(minus(layers[fixed].top, own.top), own);
  const relief = (values: Float64Array): Float64Array => {
    const mean = freeMean(values, own);
    return plane.blur(values, FOLLOWING_WIDTH * gap).map((each) => each - mean);
  };
  const contrast = freeMean(topContrast(layers, layer), own);
  const isMoho = isMantle(own) && contrast > 0;
  return [relief(isMoho ? times(columnMass(layers), 1 / contrast) : layers[fixed].top)];
}

/** `problem` starts with its free tops at their means, and `fixed` is each survey's field of that, on the cells. */
export function trendShapes(
  problem: LayersProblem,
  plane: Plane,
  field: Field,
  fixed: Float64Array[],
): Float64Array[] {
  const level = (sizes: number): Float64Array => plane.map(() => sizes * field.size);
  if (field.of === 'hidden') return [];
  if (field.of === 'density') return [level(1)];
  if (field.of === 'regional') {
    const { regional } = problem.surveys[field.survey];
    if (regional) return [level(LEVEL)];
    const slope = (axis: 'x' | 'y'): Float64Array =>
      plane.map((place) => (field.size * place[axis]) / plane.extent);
    const own = fixed[field.survey];
    const sharp = minus(own, plane.blur(own, FILTER_WIDTH * plane.cell));
    const { mean } = statisticsOf(own);
    const broad = plane
      .blur(own, Math.max(CANCELLED.minWidth, CANCELLED.width * plane.extent))
      .map((each) => CANCELLED.share * (each - mean));
    return [level(LEVEL), slope('x'), slope('y'), sharp, broad];
  }
  const { surface, uncertainty, known } = problem.model.layers[field.layer].top;
  const step = known && field.taper ? [times(field.taper, field.size)] : [];
  const own = [level(surface === undefined ? 3 : uncertainty ? 1 : 2), ...step];
  return isGrid(surface) ? own : [...own, ...followed(problem, plane, field.layer)];
}
