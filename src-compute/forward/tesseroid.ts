import { EARTH_RADIUS, G } from '../../src-common/data/constants';
import type { Region } from '../../src-common/data/lattice';
import { DERIVATIVES, type Derivative, type LinearComponent } from './derivative';
import { type SpherePoint, SphereQuadrature } from './sphere-quadrature';

/** Sides in degrees; `bottom` and `top` are heights above the sphere, in metres. */
export interface Tesseroid extends Region {
  bottom: number;
  top: number;
}

/** Uniform, or linear in radius between its values at the two faces. */
export type TesseroidDensity = number | { bottom: number; top: number };

/** The gradient jumps at a face, so a station on one is moved this far out, in metres. */
export const FACE_CLEARANCE = 1e-4;

/** Each order is good to about 1e-8 at these ratios. */
const quadrature = new SphereQuadrature({ order2: 30, order3: 6, order4: 2.5 });

/**
 * The integral along one radius of density × r'² × the field of a point mass, in closed form.
 * It replaces eq. 4 of Cui and Wang (2023) with a form that does not cancel at small angles:
 * the variable is u = r' - r cos ψ, so that the distance is l = √(u² + b²) with b = r sin ψ.
 * `below` and `above` are the ends' heights over the station, which is at radius r.
 */
function radialIntegral(
  { order, horizontal, down, diagonal }: Derivative,
  r: number,
  haversine: number,
  offset: number,
  below: number,
  above: number,
  densityBelow: number,
  slope: number,
): number {
  const t = 1 - 2 * haversine;
  const bb = Math.max(4 * r * r * haversine * (1 - haversine), 1e-30);
  const u1 = below + 2 * r * haversine,
    u2 = above + 2 * r * haversine;
  const l1 = Math.sqrt(u1 * u1 + bb),
    l2 = Math.sqrt(u2 * u2 + bb);
  const span = above - below;
  // Density × r'² as a cubic in u.
  const c = r * t,
    d = densityBelow - slope * u1;
  const p0 = d * c * c,
    p1 = c * (2 * d + slope * c),
    p2 = d + 2 * slope * c,
    p3 = slope;

  // an, bn and cn are the integrals of uⁿ over l, l³ and l⁵.
  const a1 = (span * (u1 + u2)) / (l1 + l2);
  const plus1 = u1 >= 0 ? u1 + l1 : bb / (l1 - u1);
  const plus2 = u2 >= 0 ? u2 + l2 : bb / (l2 - u2);
  const a0 = Math.log1p((span * (plus1 + plus2)) / ((l1 + l2) * plus1));
  const a2 = (span * l2 + u1 * a1 - bb * a0) / 2;
  const squares = l1 * l1 + l1 * l2 + l2 * l2;
  if (order === 0) return p0 * a0 + p1 * a1 + p2 * a2 + p3 * a1 * (squares / 3 - bb);

  const product = l1 * l2;
  const b0 =
    u1 * u2 > 0 ? (span * (u1 + u2)) / (product * (u2 * l1 + u1 * l2)) : (u2 / l2 - u1 / l1) / bb;
  const b1 = a1 / product,
    b2 = a0 - bb * b0,
    b3 = a1 - bb * b1;
  const overCube = p0 * b0 + p1 * b1 + p2 * b2 + p3 * b3;
  // A point's offset along each axis is linear in u: downwards r - r' cos ψ = b² / r - u t, and
  // horizontally in proportion to r' = c + u.
  const first = horizontal ? offset * c : bb / r,
    firstSlope = horizontal ? offset : -t;
  if (order === 1) {
    return first * overCube + firstSlope * (p0 * b1 + p1 * b2 + p2 * b3 + p3 * (a2 - bb * b2));
  }

  const second = down ? bb / r : c,
    secondSlope = down ? -t : 1;
  const c0 = (b0 * (3 / (l1 * l1) + 3 / (l2 * l2) + bb * b0 * b0)) / 6;
  const c1 = (a1 * squares) / (3 * product ** 3);
  const c2 = b0 - bb * c0,
    c3 = b1 - bb * c1,
    c4 = b2 - bb * c2,
    c5 = b3 - bb * c3;
  const overFifth =
    first * second * (p0 * c0 + p1 * c1 + p2 * c2 + p3 * c3) +
    (first * secondSlope + second * firstSlope) * (p0 * c1 + p1 * c2 + p2 * c3 + p3 * c4) +
    firstSlope * secondSlope * (p0 * c2 + p1 * c3 + p2 * c4 + p3 * c5);
  return 3 * overFifth - diagonal * overCube;
}

/**
 * A field of a tesseroid in SI, exact in radius and by adaptive quadrature sideways. It is valid
 * outside, on and inside the mass; on the top or bottom face the gradient is the limit from outside.
 * Inside, g_ee, g_en and g_nn are NaN, for their sideways integrals do not converge.
 */
export function tesseroidField(
  component: LinearComponent,
  tesseroid: Tesseroid,
  density: TesseroidDensity,
  at: SpherePoint,
): number {
  const { bottom, top } = tesseroid;
  if (top === bottom) return 0;
  let { height } = at;
  const derivative = DERIVATIVES[component];
  if (derivative.order === 2) {
    if (Math.abs(height - top) < FACE_CLEARANCE) height = top + FACE_CLEARANCE;
    else if (Math.abs(height - bottom) < FACE_CLEARANCE) height = bottom - FACE_CLEARANCE;
  }
  const lower = typeof density === 'number' ? density : density.bottom;
  const slope = typeof density === 'number' ? 0 : (density.top - lower) / (top - bottom);
  const below = bottom - height,
    above = top - height;
  quadrature.cover(tesseroid, at, Math.max(below, -above, 0), derivative);
  const { count, haversines, weights, offsets } = quadrature;
  if (derivative.horizontal === 2 && quadrature.reachesStation) return NaN;
  const r = EARTH_RADIUS + height;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    sum +=
      weights[i] *
      radialIntegral(derivative, r, haversines[i], offsets[i], below, above, lower, slope);
  }
  return G * sum;
}
