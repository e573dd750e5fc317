import { DERIVATIVES, type LinearComponent } from '../derivative';
import { type Corner, CORNERS } from '../prism';

/** What stations read of a mesh's values: one component, or a weighted sum such as the total field. */
export type Field = LinearComponent | Partial<Record<LinearComponent, number>>;

export type Term = [component: LinearComponent, weight: number];

/** A field's closed forms, less the factor G. Offsets are from the station, with z up. */
export interface CellKernel {
  terms: Term[];
  corner: Corner;
  /** Of 1 kg at a point, or under a profile of 1 kg/m along strike. */
  point: Corner;
}

/** A gradient jumps at a face, so a station on a level one is taken to be this far above it, in metres. */
const CLEARANCE = 1e-6;

/** Twice the integral of b / (a² + b²) over a and b. */
function stripCorner(a: number, b: number): number {
  const logarithm = a === 0 ? 0 : a * Math.log(a * a + b * b);
  return b === 0 ? logarithm : logarithm + 2 * b * Math.atan(a / b);
}

const stripAngle = (a: number, b: number): number => (b === 0 ? 0 : -2 * Math.atan(a / b));

/** Of a cell with no end along strike, towards which every derivative is zero. */
const STRIPS: Partial<Record<LinearComponent, (x: number, z: number) => number>> = {
  g_z: (x, z) => -stripCorner(x, z),
  g_e: (x, z) => stripCorner(z, x),
  g_zz: stripAngle,
  g_ee: (x, z) => stripAngle(z, x),
  g_ez: (x, z) => Math.log(x * x + z * z),
};

function cornerOf(component: LinearComponent, profile: boolean): Corner {
  const strip = STRIPS[component];
  // An endless cell is given the edges 0 and 1 along strike, so that one code serves both kinds.
  const corner: Corner = profile ? (x, y, z) => (strip && y ? strip(x, z) : 0) : CORNERS[component];
  return DERIVATIVES[component].order < 2 ? corner : (x, y, z) => corner(x, y, z || -CLEARANCE);
}

function pointOf(terms: Term[], profile: boolean): Corner {
  const { g_e = 0, g_n = 0, g_z = 0, ...second } = Object.fromEntries(terms);
  const { g_ee = 0, g_nn = 0, g_zz = 0, g_en = 0, g_ez = 0, g_nz = 0 } = second;
  const trace = g_ee + g_zz + (profile ? 0 : g_nn);
  const dimensions = profile ? 2 : 3;
  return (x, y, z) => {
    const square = x * x + y * y + z * z;
    const linear = g_e * x + g_n * y - g_z * z;
    const quadratic =
      x * (g_ee * x + g_en * y - g_ez * z) + y * (g_nn * y - g_nz * z) + g_zz * z * z;
    const field = linear + (dimensions * quadratic) / square - trace;
    return field / (square * (profile ? 0.5 : Math.sqrt(square)));
  };
}

/** The components that a field is the sum of, with their weights. */
export function fieldTerms(field: Field): Term[] {
  const weights = typeof field === 'string' ? { [field]: 1 } : field;
  return (Object.entries(weights) as Term[]).filter(([, weight]) => weight !== 0);
}

export function cellKernel(field: Field, profile: boolean): CellKernel {
  const terms = fieldTerms(field);
  if (terms.some(([component]) => component === 'potential'))
    throw new RangeError('A mesh gives derivatives of the potential only.');
  const corners = terms.map(([component]) => cornerOf(component, profile));
  const sum: Corner = (x, y, z) => {
    let total = 0;
    for (let i = 0; i < corners.length; i++) total += terms[i][1] * corners[i](x, y, z);
    return total;
  };
  return {
    terms,
    corner: typeof field === 'string' ? corners[0] : sum,
    point: pointOf(terms, profile),
  };
}
