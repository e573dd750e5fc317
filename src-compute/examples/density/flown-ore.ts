import { NANOTESLA } from '../../../src-common/data/inducing-field';
import { metric } from '../../../src-common/data/run';
import type { Example } from '../example';
import { type Deposit, flownSurvey, lens, pipe } from './flown-survey';
import { modelOf } from './synthetic';

export const LENS_AND_PIPE: Deposit = {
  bodies: [
    { holds: lens([800, 1200, 230], [330, 260, 90], 0.9, 1), density: 600, susceptibility: 0.06 },
    { holds: pipe([1550, 750, 370], 110, 320), density: 450, susceptibility: 0.04 },
  ],
  field: { strength: 48_000 * NANOTESLA, inclination: -35, declination: 12 },
  noise: { gradients: 3e-9, magnetic: 2 * NANOTESLA },
};

/** Cells above these count as ore. */
const CUT_OFF = { density: 250, susceptibility: 0.025 };

export const flownOreExample: Example = {
  name: 'flown-ore',
  title: 'Gradients and magnetics: a lens and a pipe',
  summary:
    'Two synthetic bodies under hills, found from flown gradients, from the magnetic anomaly, and from both together.',
  async run({ keep, run }) {
    const { noise } = LENS_AND_PIPE;
    const survey = flownSurvey(LENS_AND_PIPE);
    const topography = keep(survey.topography);
    const [gradients, magnetic] = [keep(survey.gradients), keep(survey.magnetic)];
    const mesh = { cell: 50, maxDepth: 200 };
    const dense = { ...mesh, gradientNoise: noise.gradients, bounds: [0, 600] };
    const bounds = [0, 0.06];
    const fromGradients = await run('invert-density', dense, { gradients, topography });
    const fromMagnetics = await run(
      'invert-susceptibility',
      { ...mesh, noise: noise.magnetic, bounds },
      { magnetic, topography },
    );
    const fromBoth = await run(
      'invert-joint',
      { ...dense, magneticNoise: noise.magnetic, susceptibilityBounds: bounds },
      { gradients, magnetic, topography },
    );
    return [
      metric(
        'gradients',
        'Overlap from the gradients',
        survey.overlap(modelOf(fromGradients), CUT_OFF.density),
      ),
      metric(
        'magnetic',
        'Overlap from the magnetics',
        survey.overlap(modelOf(fromMagnetics), CUT_OFF.susceptibility),
      ),
      metric(
        'jointDensity',
        'Overlap of the joint density',
        survey.overlap(modelOf(fromBoth), CUT_OFF.density),
      ),
      metric(
        'jointSusceptibility',
        'Overlap of the joint susceptibility',
        survey.overlap(modelOf(fromBoth, 'susceptibility'), CUT_OFF.susceptibility),
      ),
    ];
  },
};
