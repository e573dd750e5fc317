import { G } from '../../../../src-common/data/constants';
import { LOCAL } from '../../../../src-common/data/crs';
import { makeGrid } from '../../../../src-common/data/grid';
import {
  type Frame,
  type Lattice,
  cellCentres,
  centreRegion,
} from '../../../../src-common/data/lattice';
import { metric } from '../../../../src-common/data/run';
import { contrastOf } from '../../../forward/interface/contrast';
import { FLAT_RESPONSES } from '../../../forward/interface/flat-response';
import type { InterfaceOperator } from '../../../forward/interface/operator';
import { Modes } from '../../../inverse/interface/modes';
import type { Inversion } from '../../../inverse/interface/problem';
import { unitGain } from '../../../inverse/interface/regularised/method';
import { seededRandom } from '../../../numerics/random';
import { rowMatrix } from '../../../numerics/row-matrix';
import { minus, norm, plus, rms } from '../../../numerics/vectors';
import type { Parameters } from '../../../tools/kit/execute';
import type { ExampleContext, ExampleMetric } from '../../example';
import { gridOutput, valuesOn } from '../synthetic';

/** A depth in kilometres, at a place given as shares of the domain's sides. */
export type Surface = (s: number, u: number) => number;

/** A paper's integrand and its derivative in depth, at a squared horizontal distance. */
export interface Kernel {
  component: 'g_z' | 'g_zz';
  value(squared: number, depth: number): number;
  slope(squared: number, depth: number): number;
}

export const GRAVITY: Kernel = {
  component: 'g_z',
  value: (squared, z) => 1 / Math.sqrt(squared + z * z),
  slope: (squared, z) => -z / ((squared + z * z) * Math.sqrt(squared + z * z)),
};

export const MAGNETIC: Kernel = {
  component: 'g_zz',
  value: (squared, z) => -GRAVITY.slope(squared, z),
  slope(squared, z) {
    const far = squared + z * z;
    return (squared - 2 * z * z) / (far * far * Math.sqrt(far));
  },
};

/** Every paper's plane of reference, in kilometres. */
export const REFERENCE = 2;

/** Nodes `step` apart over a rectangle. With no height it is a profile. */
export function domain(width: number, height: number, step: number): Frame {
  const [nx, ny] = [width, height].map((side) => Math.round(side / step) + 1);
  return { crs: LOCAL, lattice: { nx, ny, x0: 0, y0: 0, dx: step, dy: step } };
}

/** The programs in both theses' appendices have 41 × 21 nodes over 16.8 × 8 km. */
export const THESIS_AREA: Frame = {
  crs: LOCAL,
  lattice: { nx: 41, ny: 21, x0: 0, y0: 0, dx: 0.42, dy: 0.4 },
};

export function depthsOn(frame: Frame, surface: Surface): Float64Array {
  const { east, north } = centreRegion(frame.lattice);
  return valuesOn(frame, (x, y) => surface(x / east, y / north));
}

export function trapezoidWeights({ nx, ny, dx, dy }: Lattice): Float64Array {
  const along = (i: number, n: number, step: number): number =>
    n === 1 ? 1 : i % (n - 1) ? step : step / 2;
  return new Float64Array(nx * ny).map(
    (_, i) => along(i % nx, nx, dx) * along(Math.floor(i / nx), ny, dy),
  );
}

/** The Jacobian of `quadrature`, with a row for each station. */
export function weightedSlopes(
  kernel: Kernel,
  cells: Frame,
  stations: Frame,
  depths: Float64Array,
  weights = trapezoidWeights(cells.lattice),
): Float64Array {
  const [from, at] = [cells, stations].map(({ lattice }) => cellCentres(lattice));
  const n = weights.length;
  const entries = new Float64Array(at.x.length * n);
  for (let i = 0; i < at.x.length; i++) {
    for (let j = 0; j < n; j++) {
      const squared = (at.x[i] - from.x[j]) ** 2 + (at.y[i] - from.y[j]) ** 2;
      entries[i * n + j] = weights[j] * kernel.slope(squared, depths[j]);
    }
  }
  return entries;
}

/** The papers' discretisation: the integrand at the nodes, weighted, with no physical constants. */
export function quadrature(
  kernel: Kernel,
  cells: Frame,
  stations = cells,
  weights = trapezoidWeights(cells.lattice),
): InterfaceOperator {
  const [from, at] = [cells, stations].map(({ lattice }) => cellCentres(lattice));
  const n = weights.length;
  const squared = (i: number, j: number): number =>
    (at.x[i] - from.x[j]) ** 2 + (at.y[i] - from.y[j]) ** 2;
  const sum = (depths: Float64Array): Float64Array =>
    at.x.map((_, i) => {
      let total = 0;
      for (let j = 0; j < n; j++) total += weights[j] * kernel.value(squared(i, j), depths[j]);
      return total;
    });
  const flat = sum(weights.map(() => REFERENCE));
  return {
    forward: (depths) => minus(sum(depths), flat),
    linearise: (depths) => rowMatrix(weightedSlopes(kernel, cells, stations, depths, weights), n),
  };
}

export interface Experiment {
  kernel: Kernel;
  frame: Frame;
  operator: InterfaceOperator;
  clean: Float64Array;
}

/** An experiment whose data are summed on nodes a quarter as far apart as the model's. */
export function experimentOn(kernel: Kernel, frame: Frame, surface: Surface): Experiment {
  const { nx, ny, dx, dy } = frame.lattice;
  const lattice = { ...frame.lattice, nx: 4 * nx - 3, ny: 4 * ny - 3, dx: dx / 4, dy: dy / 4 };
  const fine = { ...frame, lattice };
  const clean = quadrature(kernel, fine, frame).forward(depthsOn(fine, surface));
  return { kernel, frame, clean, operator: quadrature(kernel, frame) };
}

/** Values with Gaussian errors whose norm is exactly `share` of their own. */
export function noisy(clean: Float64Array, share: number): Float64Array {
  const random = seededRandom(1);
  const errors = clean.map(() => random.normal());
  return plus(clean, errors, (share * norm(clean)) / norm(errors));
}

/**
 * The noise of the theses' programs: the difference of two uniform draws from 0 to `amplitude`,
 * in the units of the data and not as a share of them.
 */
export function withThesisNoise(problem: Inversion, amplitude: number): Inversion {
  const random = seededRandom(1);
  return {
    ...problem,
    observed: problem.observed.map(
      (value) => value + amplitude * (random.uniform() - random.uniform()),
    ),
    noise: amplitude / Math.sqrt(6) || undefined,
  };
}

/**
 * An experiment as a problem in the paper's own units, from a flat `start` and with a share of
 * noise. A paper's α is ours times `unit`, or its square where it is added to JᵀJ.
 */
export function problemOf(
  { kernel, frame, operator, clean }: Experiment,
  start: number,
  share = 0,
): { problem: Inversion; unit: number } {
  const flat = (depth: number): Float64Array => clean.map(() => depth);
  const problem = {
    frame,
    operator,
    response: FLAT_RESPONSES[kernel.component],
    height: 0,
    contrast: contrastOf({ type: 'constant', contrast: 1 / G }),
    observed: noisy(clean, share),
    noise: share * rms(clean) || undefined,
    reference: flat(REFERENCE),
    guess: flat(start),
    start: flat(start),
    lower: flat(0.01),
    upper: flat(100),
    toCells: (values: Float64Array) => values,
  };
  return { problem, unit: unitGain(problem, new Modes(frame)) };
}

export function relativeError(found: Float64Array, truth: Float64Array): number {
  return norm(minus(found, truth)) / norm(truth);
}

export function beside(
  key: string,
  label: string,
  value: number | string,
  published?: number,
): ExampleMetric {
  return { ...metric(key, label, value), published };
}

/** A share as a percentage that can end a key: 0.025 gives 2p5. */
export function keyOf(share: number): string {
  return percent(share).replace('.', 'p').replace('%', '');
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(2))}%`;
}

/**
 * The paper's surface at full scale, through the tools as a user would run them: given only the
 * noise, which is `share` of the data. Returns the relative error.
 */
export async function throughTools(
  { keep, run }: ExampleContext,
  { kernel, frame }: Pick<Experiment, 'kernel' | 'frame'>,
  surface: Surface,
  share: number,
  parameters: Parameters,
): Promise<ExampleMetric> {
  const { dx, dy } = frame.lattice;
  const metres = { ...frame, lattice: { ...frame.lattice, dx: 1000 * dx, dy: 1000 * dy } };
  const values = depthsOn(frame, surface).map((km) => 1000 * km);
  const depth = keep(makeGrid(metres, 'True interface (synthetic)', 'depth', values));
  const magnetic = kernel === MAGNETIC;
  const model = {
    referenceDepth: 1000 * REFERENCE,
    height: 0,
    padding: 0,
    ...(magnetic ? { magnetisation: 1 } : { contrast: 300 }),
  };
  const field = magnetic ? 'magnetic' : 'gravity';
  const clean = gridOutput(await run('forward-interface', { ...model, field }, { depth }), 'field');
  const data = keep({
    ...clean,
    name: `Anomaly with ${percent(share)} noise (synthetic)`,
    values: noisy(clean.values, share),
  });
  const result = await run(
    magnetic ? 'invert-magnetic-interface' : 'invert-interface',
    { ...model, ...parameters, noise: share * rms(clean.values) },
    { [field]: data },
  );
  const error = relativeError(gridOutput(result, 'depth').values, values);
  return beside('defaultsError', `Error with our defaults, ${percent(share)} noise`, error);
}
