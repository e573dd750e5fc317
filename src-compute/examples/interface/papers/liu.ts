import { fastOperator } from '../../../forward/interface/model';
import type { Inversion, Iterate } from '../../../inverse/interface/problem';
import { iterate } from '../../../inverse/interface/regularised/iterate';
import { liuBound } from '../../../inverse/interface/uncertainty/error-bound';
import { G } from '../../../../src-common/data/constants';
import { type Frame, cellCentres } from '../../../../src-common/data/lattice';
import { minus, norm, times } from '../../../numerics/vectors';
import type { Example, ExampleMetric } from '../../example';
import { bump } from '../synthetic';
import {
  type Experiment,
  MAGNETIC,
  REFERENCE,
  type Surface,
  THESIS_AREA,
  beside,
  depthsOn,
  domain,
  experimentOn,
  keyOf,
  percent,
  problemOf,
  relativeError,
  throughTools,
  trapezoidWeights,
  withThesisNoise,
} from './experiment';
import { ripple } from './meadows';
import { singularValues } from './spectrum';

/** Eq. 3.31, on 41 × 21 nodes. */
const folds: Surface = (s, u) => 1 - Math.sin(Math.abs(10 * s - 5) - Math.abs(10 * u - 5)) / 3;
const START = 0.1;

/** The thesis's program (appendix A.2) makes its 2.5% of noise with an amplitude of 0.05. */
const AMPLITUDE_PER_SHARE = 2;

/** The noise, α₀, the error, and the steps taken. */
const TABLE_3_2 = [
  [0, 0.5, 0.021657, 24],
  [0.025, 1, 0.077084, 12],
  [0.05, 1.5, 0.11371, 6],
  [0.075, 2, 0.12383, 9],
  [0.1, 2.5, 0.16765, 6],
];

/** Singular values truncated at each step from a start of 1 km, with 5% of noise and α = 0.9 n^-¼. */
const TABLE_3_3 = [762, 659, 670, 663, 654, 646, 639, 634, 629, 624];

export function foldsExperiment(): Experiment {
  return experimentOn(MAGNETIC, THESIS_AREA, folds);
}

/** A row of table 3.2: the error after the thesis's number of steps. */
export function truncatedRun(experiment: Experiment, row: number): ExampleMetric {
  const [share, alpha, published, iterations] = TABLE_3_2[row];
  const { problem, unit } = problemOf(experiment, START);
  const { depths } = iterate(withThesisNoise(problem, AMPLITUDE_PER_SHARE * share), {
    method: 'truncated-newton',
    regularisation: alpha / unit,
    iterations,
    accuracy: 0.1,
  });
  const label = `${percent(share)} noise, ${iterations} steps: error`;
  return beside(
    `noise${keyOf(share)}Error`,
    label,
    relativeError(depths, depthsOn(THESIS_AREA, folds)),
    published,
  );
}

function truncatedCounts(experiment: Experiment): ExampleMetric[] {
  const { problem, unit } = problemOf(experiment, 1);
  const models = [problem.start];
  iterate(withThesisNoise(problem, AMPLITUDE_PER_SHARE * 0.05), {
    method: 'truncated-newton',
    regularisation: 0.9 / unit,
    exponent: 0.25,
    stepLength: 1,
    iterations: TABLE_3_3.length - 1,
    accuracy: 0.1,
    progress: (_, depths) => models.push(depths),
  });
  return models.map((depths, n) => {
    const values = singularValues(problem.operator.linearise(depths).transpose, depths.length);
    const cut = values.filter((value) => value < 0.9 * (n + 1) ** -0.25).length;
    return beside(
      `truncated${n + 1}`,
      `Singular values truncated at step ${n + 1}`,
      cut,
      TABLE_3_3[n],
    );
  });
}

export const truncatedNewtonExample: Example = {
  name: 'truncated-newton',
  title: 'Truncated Newton on magnetic data',
  summary: 'Tables 3.2 and 3.3 of Liu (2015): a synthetic magnetic basement with 861 unknowns.',
  async run(context) {
    const experiment = foldsExperiment();
    const errors = TABLE_3_2.map((_, row) => {
      context.progress({
        fraction: row / (TABLE_3_2.length + 2),
        message: 'Inverting at each noise level',
      });
      return truncatedRun(experiment, row);
    });
    context.progress({ message: 'Counting singular values' });
    const counts = truncatedCounts(experiment);
    const plain = await throughTools(context, experiment, folds, 0.025, {
      method: 'truncated-newton',
      startDepth: 1000,
    });
    return [...errors, ...counts, plain];
  },
};

/** Section 4.4: 81 × 41 nodes, and eq. 4.38 and 4.39. */
const SMALL = domain(4, 2, 0.05);
const SURFACES: Surface[] = [ripple, (s, u) => 1.5 - bump(3 * s - 1.5, 3 * u - 1.5)];

/** The noise, then the steps and the error for each surface. */
const TABLE_4_1 = [
  [0, 13, 0.0392, 11, 0.0364],
  [0.01, 8, 0.053, 8, 0.0531],
  [0.05, 6, 0.0671, 7, 0.0812],
  [0.1, 6, 0.0886, 5, 0.0822],
  [0.25, 6, 0.192, 2, 0.227],
];

/** Each square's south-west corner, the thesis's C, κ and δ + β, its actual error and its bound. */
const TABLE_4_2 = [
  [1.75, 0.75, 0.248, 6.81, 0.001269, 0.00349, 0.0151],
  [2, 1, 0.152, 6.81, 0.00222, 0.00353, 0.0281],
  [1.75, 1, 0.2, 5.73, 0.003138, 0.0036, 0.0359],
];

/** The thesis does not say at which noise it made table 4.2. */
const BOUND_NOISE = 0.01;

/** The side of those squares, and the thesis's M, A and σ. */
const SQUARE = { side: 0.25, curvature: 4.74, quadrature: 216, unresolved: 0.01 };

/** With 3321 unknowns the fast operator's prisms stand in for the quadrature, in the same units. */
function prismExperiment(surface: Surface): Experiment {
  const nodes = cellCentres(SMALL.lattice);
  const operator = fastOperator(
    {
      frame: SMALL,
      law: { type: 'constant', contrast: 1 / G },
      reference: REFERENCE,
      padding: 0,
      component: 'g_zz',
    },
    { ...nodes, height: nodes.x.map(() => 0) },
    { expected: { top: START / 2, bottom: 3 } },
  );
  return {
    kernel: MAGNETIC,
    frame: SMALL,
    operator,
    clean: operator.forward(depthsOn(SMALL, surface)),
  };
}

/** The L2 norm over a square of table 4.2. */
function normOver({ lattice }: Frame, west: number, south: number, values: Float64Array): number {
  const nodes = Math.round(SQUARE.side / lattice.dx) + 1;
  const corner = Math.round(south / lattice.dy) * lattice.nx + Math.round(west / lattice.dx);
  const roots = trapezoidWeights({ ...lattice, nx: nodes, ny: nodes }).map(Math.sqrt);
  return norm(
    times(
      roots,
      roots.map((_, i) => values[corner + Math.floor(i / nodes) * lattice.nx + (i % nodes)]),
    ),
  );
}

/** The thesis's Gauss-Newton, with α = exp(-ν) from ν = 1, but with Isogal's control of each step's length. */
function thesisRun(experiment: Experiment, share: number, iterations: number): Inversion & Iterate {
  const { problem, unit } = problemOf(experiment, START, share);
  const solution = iterate(problem, {
    method: 'gauss-newton',
    penalty: 'size',
    regularisation: unit ** -2,
    countFrom: 1,
    iterations,
  });
  return { ...problem, ...solution };
}

/** Eq. 4.17 and 4.31 with the thesis's constants, and our own noise, residual and error. */
function bounds(
  experiment: Experiment,
  { observed, depths, predicted }: Inversion & Iterate,
): ExampleMetric[] {
  const step = SMALL.lattice.dx;
  return TABLE_4_2.flatMap(([west, south, slope, amplification, theirs, actual, published], i) => {
    const size = (a: Float64Array, b: Float64Array): number =>
      normOver(SMALL, west, south, minus(a, b));
    const discretisation =
      (SQUARE.side ** 3 / 2) * ((SQUARE.quadrature * step ** 2) / 6 + slope * step);
    const ours = size(observed, experiment.clean) + size(observed, predicted);
    const misfits = discretisation + ours;
    const { condition, bound } = liuBound({ ...SQUARE, amplification, misfits });
    return [
      beside(
        `actualError${i + 1}`,
        `Square ${i + 1}: actual error`,
        size(depths, depthsOn(SMALL, ripple)),
        actual,
      ),
      beside(`misfits${i + 1}`, `Square ${i + 1}: noise and residual`, ours, theirs),
      beside(`condition${i + 1}`, `Square ${i + 1}: condition, to be below 1`, condition),
      beside(
        `bound${i + 1}`,
        `Square ${i + 1}: bound`,
        condition < 1 ? bound : 'condition fails',
        published,
      ),
    ];
  });
}

export const errorBoundExample: Example = {
  name: 'error-bound',
  title: 'Magnetic interface and its error bound',
  summary:
    'Tables 4.1 and 4.2 of Liu (2015): two synthetic surfaces with 3321 unknowns, and the a posteriori bound on three squares.',
  async run(context) {
    const experiments = SURFACES.map(prismExperiment);
    const squares: ExampleMetric[] = [];
    const errors = experiments.flatMap((experiment, i) =>
      TABLE_4_1.map(([share, ...results], row) => {
        context.progress({
          fraction: (i + row / TABLE_4_1.length) / SURFACES.length,
          message: `Surface ${i + 1}, ${percent(share)} noise`,
        });
        const [iterations, published] = results.slice(2 * i);
        const run = thesisRun(experiment, share, iterations);
        if (i === 0 && share === BOUND_NOISE) squares.push(...bounds(experiment, run));
        const label = `Surface ${i + 1}, ${percent(share)} noise, ${iterations} steps: error`;
        return beside(
          `surface${i + 1}Noise${keyOf(share)}Error`,
          label,
          relativeError(run.depths, depthsOn(SMALL, SURFACES[i])),
          published,
        );
      }),
    );
    const region = { west: 1750, east: 2000, south: 750, north: 1000 };
    const plain = await throughTools(context, experiments[0], ripple, 0.01, {
      startDepth: 1000,
      uncertainty: true,
      samples: 10,
      region,
    });
    return [...errors, ...squares, plain];
  },
};
