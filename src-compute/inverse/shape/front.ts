import type { Domain } from './domain';

/* The level-set function φ is a distance in cells from the body's surface, positive inside. */

/** φ is kept within this, and only cells within it are ever visited. */
const BAND = 2.5;

/** Half the thickness of the smoothed surface: τ of Li and Qian (2022), eq. 9. */
const THICKNESS = 1;

const SMOOTHING = 0.1;

/** φ may pass the limits of the body by this, so that the last cell within them can be full. */
export const OVERLAP = 0.499;

/** The share of a cell that the body fills. */
export function fillOf(phi: number): number {
  if (Math.abs(phi) >= THICKNESS) return phi > 0 ? 1 : 0;
  const share = phi / THICKNESS;
  return (1 + share + Math.sin(Math.PI * share) / Math.PI) / 2;
}

/** The derivative of `fillOf`. */
export function fillRate(phi: number): number {
  if (Math.abs(phi) >= THICKNESS) return 0;
  return (1 + Math.cos((Math.PI * phi) / THICKNESS)) / (2 * THICKNESS);
}

/**
 * The distance to the surface from a cell beside it, by the slope of φ (Russo and Smereka 2000),
 * which leaves the surface where it is. Infinite for any other cell.
 */
function distanceBeside(phi: Float64Array, cell: number, strides: number[]): number {
  const here = phi[cell];
  let [square, beside] = [0, false];
  for (const stride of strides) {
    const before = phi[cell - stride],
      after = phi[cell + stride];
    let slope = Math.abs(after - before) / 2;
    const crosses = before > 0 !== here > 0,
      goesOn = after > 0 !== here > 0;
    if (crosses) slope = Math.abs(here - before);
    if (goesOn) slope = Math.max(Math.abs(after - here), crosses ? slope : 0);
    beside ||= crosses || goesOn;
    square += slope * slope;
  }
  return beside ? Math.abs(here) / Math.sqrt(square) : Infinity;
}

/** The upwind solution of |∇d| = 1 at a cell, from its neighbours' distances. */
function distanceBeyond(distance: Float64Array, cell: number, strides: number[]): number {
  const p = Math.min(distance[cell - 1], distance[cell + 1]);
  const q = Math.min(distance[cell - strides[1]], distance[cell + strides[1]]);
  const r = strides[2] ? Math.min(distance[cell - strides[2]], distance[cell + strides[2]]) : BAND;
  const a = Math.min(p, q, r),
    c = Math.max(p, q, r),
    b = p + q + r - a - c;
  if (a + 1 <= b) return a + 1;
  const two = (a + b + Math.sqrt(2 - (a - b) ** 2)) / 2;
  if (two <= c) return two;
  const sum = a + b + c;
  return (sum + Math.sqrt(sum * sum - 3 * (a * a + b * b + c * c - 1))) / 3;
}

/** Moves the surface a little way by its curvature, which wipes out ripples of a cell or two. */
export function smooth(phi: Float64Array, band: Int32Array, { strides }: Domain): void {
  const bends = Float64Array.from(band, (cell) => {
    if (Math.abs(phi[cell]) > BAND - 1.2) return 0;
    return strides.reduce(
      (sum, step) => sum + phi[cell + step] + phi[cell - step] - 2 * phi[cell],
      0,
    );
  });
  band.forEach((cell, k) => (phi[cell] += SMOOTHING * bends[k]));
}

/** Makes φ a signed distance again, in place, and returns the cells of the narrow band. */
export function reinitialise(phi: Float64Array, domain: Domain): Int32Array {
  const { inner, strides, room } = domain;
  for (let i = 0; i < phi.length; i++) phi[i] = Math.min(phi[i], room[i] + OVERLAP);
  const distance = new Float64Array(phi.length).fill(BAND);
  const open = new Uint8Array(phi.length);
  const band: number[] = [];
  for (const cell of inner) {
    const beside = distanceBeside(phi, cell, strides);
    if (beside === Infinity) open[cell] = 1;
    else distance[band[band.push(cell) - 1]] = beside;
  }
  const fixed = band.length;
  const steps = strides.flatMap((stride) => [stride, -stride]);
  for (let layer = 0, from = 0; layer < BAND - 1; layer++) {
    for (const end = band.length; from < end; from++) {
      for (const step of steps) {
        if (open[band[from] + step]) open[band[band.push(band[from] + step) - 1]] = 0;
      }
    }
  }
  for (let pass = 0; pass < 2; pass++) {
    for (let k = fixed; k < band.length; k++) {
      distance[band[k]] = Math.min(distanceBeyond(distance, band[k], strides), BAND);
    }
  }
  for (const cell of inner) phi[cell] = phi[cell] > 0 ? distance[cell] : -distance[cell];
  for (const [cell, within] of domain.rim) phi[cell] = Math.max(phi[within] - 1, -BAND);
  return Int32Array.from(band.filter((cell) => distance[cell] < BAND));
}
