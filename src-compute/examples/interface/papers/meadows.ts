import { iterate } from '../../../inverse/interface/regularised/iterate';
import { scheduleOf } from '../../../inverse/interface/regularised/schedule';
import type {
  RegularisedSettings,
  ScheduleName,
} from '../../../inverse/interface/regularised/settings';
import { cellCentres } from '../../../../src-common/data/lattice';
import { plus, rms, times } from '../../../numerics/vectors';
import type { Example, ExampleContext, ExampleMetric } from '../../example';
import { modelDataset } from '../../../tools/kit/profile';
import {
  type Experiment,
  GRAVITY,
  type Kernel,
  REFERENCE,
  type Surface,
  THESIS_AREA,
  beside,
  depthsOn,
  domain,
  experimentOn,
  keyOf,
  noisy,
  problemOf,
  quadrature,
  relativeError,
  throughTools,
  withThesisNoise,
} from './experiment';
import { mirroredQuadrature } from './mirrored';
import { singularValues } from './spectrum';

/** Eq. 2.3, without the factor ρ / 4π, which the thesis's tables leave out. */
const PROFILE: Kernel = {
  component: 'g_z',
  value: (squared, z) => -Math.log(squared + z * z),
  slope: (squared, z) => (-2 * z) / (squared + z * z),
};

const LINE = domain(2, 0, 0.02);
const hill: Surface = (s) => REFERENCE - (1 - (2 * s - 1) ** 2) ** 2;
const STEPS = 8;

/** Tables 2.3 to 2.8: τ₀, the starting height, and the first condition number. */
const PAIRINGS = [
  [1, -0.2, 2.634],
  [0.1, 0, 18.68],
  [0.01, 0.5, 220],
  [0.1, 1.5, 41.17],
];

/** For each pairing, the error and the last condition number. */
const PROFILE_TABLES: Record<ScheduleName, number[][]> = {
  logarithmic: [
    [0.3971, 5.932],
    [0.1178, 55.54],
    [0.02845, 603.8],
    [0.1929, 55.72],
  ],
  power: [
    [0.2259, 19.39],
    [0.4475, 202.8],
    [0.02289, 2318],
    [0.06716, 202.8],
  ],
  exponential: [
    [0.02374, 3234],
    [0.01172, 38450],
    [0.002374, 323400],
    [0.01058, 38590],
  ],
};

/** The thesis's hill under a profile of 2 km, through the tools. */
async function profileThroughTools({ keep, run }: ExampleContext): Promise<void> {
  const frame = { ...domain(2000, 0, 20), profile: {} };
  const depths = depthsOn(LINE, hill).map((km) => 1000 * km);
  const depth = keep(modelDataset(frame, 'True interface (synthetic)', 'depth', depths));
  const model = { referenceDepth: 1000 * REFERENCE, contrast: 300, padding: 0 };
  const { field } = (await run('forward-interface', model, { depth })).outputs;
  const clean = field.kind === 'table' ? field.columns.at(-1)?.values : undefined;
  if (!(clean instanceof Float64Array)) throw new TypeError('A profile gave no column of gravity.');
  const gravity = keep(
    modelDataset(frame, 'Anomaly with 0.1% noise (synthetic)', 'gravity', noisy(clean, 1e-3)),
  );
  await run(
    'invert-interface',
    { ...model, method: 'newton', noise: 1e-3 * rms(clean), uncertainty: true },
    { gravity },
  );
}

export const newtonExample: Example = {
  name: 'newton',
  title: 'Regularised Newton on a profile',
  summary:
    'Tables 2.3 to 2.8 of Meadows (2013): a synthetic hill from four starts, under three schedules.',
  async run(context) {
    const operator = quadrature(PROFILE, LINE);
    const truth = depthsOn(LINE, hill);
    const experiment = { kernel: PROFILE, frame: LINE, operator, clean: operator.forward(truth) };
    const heights = (depths: Float64Array): Float64Array =>
      depths.map((depth) => REFERENCE - depth);
    const condition = (depths: Float64Array, tau: number): number => {
      const jacobian = operator.linearise(depths);
      const values = singularValues(
        (change) => plus(jacobian.apply(change), change, -tau),
        cellCentres(LINE.lattice).x.length,
      );
      return values[0] / values[values.length - 1];
    };
    const figures = PAIRINGS.flatMap(([tau, start, first], i) => {
      const { problem, unit } = problemOf(experiment, REFERENCE - start);
      const label = `τ₀ ${tau}, start ${start}`;
      const runs = (Object.keys(PROFILE_TABLES) as ScheduleName[]).flatMap((schedule) => {
        const { depths } = iterate(problem, {
          method: 'newton',
          penalty: 'size',
          schedule,
          regularisation: tau / unit,
          stepLength: 1,
          iterations: STEPS,
          accuracy: 1e-8,
        });
        const [error, last] = PROFILE_TABLES[schedule][i];
        return [
          beside(
            `${schedule}Error${i + 1}`,
            `${label}, ${schedule}: error`,
            relativeError(heights(depths), heights(truth)),
            error,
          ),
          beside(
            `${schedule}Condition${i + 1}`,
            `${label}, ${schedule}: last condition number`,
            condition(depths, tau * scheduleOf(schedule, 1)(STEPS - 1)),
            last,
          ),
        ];
      });
      return [
        beside(
          `firstCondition${i + 1}`,
          `${label}: first condition number`,
          condition(problem.start, tau),
          first,
        ),
        ...runs,
      ];
    });
    await profileThroughTools(context);
    return figures;
  },
};

/** Eq. 3.10. */
export const ripple: Surface = (s, u) => Math.cos((4 * s - 2) ** 2 + (4 * u - 2) ** 2) / 4 + 1;
const START = 1.9;

/** τ₀, the steps taken and the error. Without regularisation, the first row, there is no step to take. */
const TABLE_3_1 = [
  [0.001, 1, 1.132],
  [0.01, 2, 0.8224],
  [0.025, 3, 0.6942],
  [0.05, 6, 0.5161],
  [0.5, 15, 0.02858],
  [1, 16, 0.02866],
  [1.6, 17, 0.02893],
  [2, 17, 0.0288],
  [2.5, 17, 0.0287],
];
const TABLE_3_2: [ScheduleName, number][] = [
  ['logarithmic', 0.2109],
  ['power', 0.1662],
];

/** The amplitude of the noise, which the thesis calls a percentage, τ₀ and the error. */
const TABLE_4_1 = [
  [0.05, 1, 0.1513],
  [0.1, 1.6, 0.1879],
  [0.15, 2, 0.2054],
  [0.2, 2.5, 0.2107],
];

/** The most steps that the thesis's program takes. */
const MAX_STEPS = 30;

/**
 * The error of a run like those of the thesis's appendix C: whole, exact steps counted from 1, and
 * no limit on depth. Without a number of steps, it ends when the fit worsens and gives the least
 * error on the way, which is where the thesis's figure 4.1 puts the stop.
 */
export function thesisError(
  experiment: Experiment,
  tau: number,
  { iterations, schedule }: Pick<RegularisedSettings, 'iterations' | 'schedule'>,
  amplitude = 0,
): number {
  const { problem, unit } = problemOf(experiment, START);
  const truth = depthsOn(THESIS_AREA, ripple);
  const errors: number[] = [];
  let worse = false;
  iterate(
    {
      ...withThesisNoise(problem, amplitude),
      lower: times(problem.upper, -1),
      halt: () => worse,
    },
    {
      method: 'gauss-newton',
      penalty: 'size',
      regularisation: tau / unit ** 2,
      schedule,
      countFrom: 1,
      stepLength: 1,
      exact: true,
      iterations: iterations ?? MAX_STEPS,
      progress(misfits, depths) {
        worse = !iterations && misfits[misfits.length - 1] > misfits[misfits.length - 2];
        errors.push(relativeError(depths, truth));
      },
    },
  );
  return iterations ? errors[iterations - 1] : Math.min(...errors);
}

export const gaussNewtonExample: Example = {
  name: 'gauss-newton',
  title: 'Regularised Gauss-Newton',
  summary:
    'Tables 3.1, 3.2 and 4.1 of Meadows (2013): a synthetic ripple under several regularisations, schedules and noise levels.',
  async run(context) {
    const experiment = experimentOn(GRAVITY, THESIS_AREA, ripple);
    const noiseless = { ...experiment, operator: mirroredQuadrature(GRAVITY, THESIS_AREA) };
    const rows = [
      ...TABLE_3_1.map(
        ([tau, iterations, published], i) =>
          () =>
            beside(
              `tauError${i + 1}`,
              `τ₀ ${tau}, step ${iterations}: error`,
              thesisError(noiseless, tau, { iterations }),
              published,
            ),
      ),
      ...TABLE_3_2.map(
        ([schedule, published]) =>
          () =>
            beside(
              `${schedule}Error`,
              `τ₀ 0.5, ${schedule}, ${MAX_STEPS} steps: error`,
              thesisError(noiseless, 0.5, { schedule, iterations: MAX_STEPS }),
              published,
            ),
      ),
      ...TABLE_4_1.map(
        ([amplitude, tau, published]) =>
          () =>
            beside(
              `noise${keyOf(amplitude)}Error`,
              `τ₀ ${tau}, noise up to ${amplitude}: least error`,
              thesisError(experiment, tau, {}, amplitude),
              published,
            ),
      ),
    ];
    const figures = rows.map((row, i): ExampleMetric => {
      context.progress({ fraction: i / rows.length, message: `Run ${i + 1} of ${rows.length}` });
      return row();
    });
    return [
      ...figures,
      await throughTools(context, experiment, ripple, 0.05, { method: 'gauss-newton' }),
    ];
  },
};
