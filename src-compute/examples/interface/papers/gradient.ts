import { iterate } from '../../../inverse/interface/regularised/iterate';
import type { Example, ExampleMetric } from '../../example';
import { bump } from '../synthetic';
import {
  GRAVITY,
  type Surface,
  beside,
  depthsOn,
  domain,
  keyOf,
  percent,
  problemOf,
  quadrature,
  relativeError,
  throughTools,
} from './experiment';

const peaks: Surface = (s, u) => {
  const [x, y] = [6 * s - 3, 6 * u - 3];
  const hills =
    3 * (1 - x) ** 2 * bump(x, y + 1) -
    10 * (x / 5 - x ** 3 - y ** 5) * bump(x, y) -
    bump(x + 1, y) / 3;
  return hills / 14 + 1;
};

/** The paper's three surfaces, with the iterations at which it stopped for 2% and 5% of noise. */
const SURFACES: { surface: Surface; stops?: number[] }[] = [
  { surface: peaks },
  { surface: (s, u) => Math.sin(Math.abs(10 * s - 5) - Math.abs(10 * u - 5)) / 3 + 1 },
  { surface: (s, u) => bump(3 * s - 1.5, 3 * u - 1.5) + 0.5, stops: [31, 22] },
];

/** 43 × 20 midpoints, and the paper's settings. */
const FRAME = domain(16.8, 7.6, 0.4);
const PAPER = { start: 0.1, step: 0.015, alpha: 0.001, noiseless: 50 };

export const gradientExample: Example = {
  name: 'gradient',
  title: 'Regularised gradient method',
  summary:
    'The three synthetic surfaces of Bakushinsky, Smirnova and Skinner (2005), with no noise, 2% and 5%.',
  async run(context) {
    const { nx, ny, dx, dy } = FRAME.lattice;
    const operator = quadrature(GRAVITY, FRAME, FRAME, new Float64Array(nx * ny).fill(dx * dy));
    const figures = SURFACES.flatMap(({ surface, stops }, i) => {
      context.progress({ fraction: i / SURFACES.length, message: `Surface ${i + 1}` });
      const truth = depthsOn(FRAME, surface);
      const experiment = {
        kernel: GRAVITY,
        frame: FRAME,
        operator,
        clean: operator.forward(truth),
      };
      return [0, 0.02, 0.05].flatMap((share, level): ExampleMetric[] => {
        const { problem, unit } = problemOf(experiment, PAPER.start, share);
        const { depths, history } = iterate(problem, {
          method: 'gradient',
          stepLength: PAPER.step * unit ** 2,
          regularisation: PAPER.alpha / unit ** 2,
          stopping: 'generalised',
          iterations: share ? undefined : PAPER.noiseless,
        });
        const [key, label] = [
          `surface${i + 1}Noise${keyOf(share)}`,
          `Surface ${i + 1}, ${percent(share)} noise`,
        ];
        const error = beside(`${key}Error`, `${label}: error`, relativeError(depths, truth));
        return share
          ? [
              error,
              beside(
                `${key}Iterations`,
                `${label}: iterations`,
                history.length - 1,
                stops?.[level - 1],
              ),
            ]
          : [error];
      });
    });
    const plain = await throughTools(
      context,
      { kernel: GRAVITY, frame: FRAME },
      SURFACES[2].surface,
      0.02,
      { method: 'gradient' },
    );
    return [...figures, plain];
  },
};
