import type { Component } from '../../src-common/data/component';

/** The components that add up over sources: the potential and its derivatives. */
export type LinearComponent = Exclude<Component, 'g_modulus'>;

/**
 * How often a component differentiates the potential along each of the station's axes. Its kernel
 * is odd along an axis with a count of 1, and otherwise even. For a unit point mass at a distance
 * l, let p be the product of its offsets along those axes. The first derivative is p / l³, and
 * the second 3p / l⁵ − `diagonal` / l³.
 */
export interface Derivative {
  east: number;
  north: number;
  down: number;
  /** `east + north`, and that plus `down`. */
  horizontal: number;
  order: number;
  /** 1 on the diagonal of the gradient tensor, and otherwise 0. */
  diagonal: number;
}

function along(east: number, north: number, down: number): Derivative {
  const diagonal = +[east, north, down].includes(2);
  return { east, north, down, horizontal: east + north, order: east + north + down, diagonal };
}

export const DERIVATIVES: Record<LinearComponent, Derivative> = {
  potential: along(0, 0, 0),
  g_e: along(1, 0, 0),
  g_n: along(0, 1, 0),
  g_z: along(0, 0, 1),
  g_ee: along(2, 0, 0),
  g_en: along(1, 1, 0),
  g_ez: along(1, 0, 1),
  g_nn: along(0, 2, 0),
  g_nz: along(0, 1, 1),
  g_zz: along(0, 0, 2),
};
