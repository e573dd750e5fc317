import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import type { Positions } from '../../../src-common/data/projection';
import type { Cloud } from '../../numerics/box-tree';

/** Cartesian metres of a map position and height; from the sphere's centre for geographic data. */
export function placeOf(crs: Crs, x: number, y: number, height = 0): [number, number, number] {
  if (crs.kind !== 'geographic') return [x, y, height];
  const radius = EARTH_RADIUS + height;
  const ring = radius * Math.cos(y * DEGREE);
  return [ring * Math.cos(x * DEGREE), ring * Math.sin(x * DEGREE), radius * Math.sin(y * DEGREE)];
}

export function cloudOf(crs: Crs, { x, y }: Positions, heights?: Float64Array): Cloud {
  const cloud = [x.slice(), x.slice(), x.slice()] as const;
  for (let i = 0; i < x.length; i++) {
    [cloud[0][i], cloud[1][i], cloud[2][i]] = placeOf(crs, x[i], y[i], heights?.[i]);
  }
  return cloud;
}
