import { unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Positions } from '../../../src-common/data/projection';
import {
  type Table,
  columnsOf,
  positionsOf,
  requirePositions,
} from '../../../src-common/data/table';
import { fitPolynomial, termCount } from '../../numerics/polynomial';

/** A profile without map positions is placed by its distances. */
export function trendPlaces(data: Table): Positions {
  const along = columnsOf(data, 'distance').at(0)?.values;
  if (along && !positionsOf(data)) return { x: along, y: new Float64Array(along.length) };
  const { x, y } = requirePositions(data);
  return { x: data.crs.kind === 'geographic' ? unwrapLongitudes(x) : x, y };
}

/** The fitted trend wherever there is a value. */
export function fitTrend(
  { x, y }: Positions,
  values: Float64Array,
  degree: number,
  robust = false,
): Float64Array {
  const known = (_: number, i: number): boolean => Number.isFinite(x[i] + y[i] + values[i]);
  const fitted = values.filter(known);
  if (fitted.length < termCount(degree)) {
    throw new InputError(
      `A trend of degree ${degree} needs at least ${termCount(degree)} values, and there are ${fitted.length}.`,
      'degree',
    );
  }
  const surface = fitPolynomial({ x: x.filter(known), y: y.filter(known) }, fitted, degree, robust);
  return values.map((value, i) => (known(value, i) ? surface(x[i], y[i]) : NaN));
}
