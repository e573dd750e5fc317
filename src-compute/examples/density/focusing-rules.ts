import { LOCAL } from '../../../src-common/data/crs';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { meshOperator } from '../../forward/mesh/operator';
import type { Rule } from '../../inverse/core/weight-rules';
import { meshObjective } from '../../inverse/density/objective';
import { focusing } from '../../inverse/density/tikhonov';
import { seededRandom } from '../../numerics/random';
import { minus, norm } from '../../numerics/vectors';
import { RULE_LABELS } from '../../tools/density/charts';
import type { Example, ExampleMetric } from '../example';
import { profileTable, section, series } from './synthetic';

/** Vatankhah, Renaut and Ardestani (2014), section 3.1. */
const [NX, NZ, CELL] = [50, 5, 10];
const CONTRAST = 1000;
const DRAWS = 50;
const MAX_ITERATIONS = 20;

/** Their weight z^-0.6 stands inside the squared norm. */
const DEPTH_EXPONENT = 1.2;

const RULES: Rule[] = ['upre', 'gcv', 'chi2', 'discrepancy', 'l-curve'];

/** Shares of each datum and of the data's norm, and Table 3 from the paper's starting model. */
const LEVELS = [
  { name: 'Low', own: 0.01, whole: 0.001, published: [0.323, 0.314, 0.317, 0.352, 0.489] },
  { name: 'Middle', own: 0.03, whole: 0.005, published: [0.339, 0.338, 0.359, 0.413, 0.369] },
  { name: 'High', own: 0.05, whole: 0.01, published: [0.374, 0.393, 0.414, 0.47, 0.46] },
];

const depthOf = (cell: number): number => CELL * (NZ - 0.5 - Math.floor(cell / NX));

/** 60 m wide and 30 m thick, with its top 10 m down. */
function trueDensity(cell: number): number {
  const [offset, depth] = [CELL * ((cell % NX) + 0.5 - NX / 2), depthOf(cell)];
  return Math.abs(offset) < 30 && depth > 10 && depth < 40 ? CONTRAST : 0;
}

export const focusingRulesExample: Example = {
  name: 'focusing-rules',
  title: 'Focusing inversion by five rules',
  summary:
    'The mean relative error of a synthetic block over 50 draws of noise, for each rule at three noise levels.',
  async run({ keep, run, progress }) {
    const { mesh, stations } = section(NX, NZ, CELL);
    const truth = series(NX * NZ, trueDensity);
    keep({
      kind: 'mesh',
      name: 'True model (synthetic)',
      crs: LOCAL,
      ...mesh,
      quantity: 'density',
      values: truth,
    });
    const sensitivities = meshOperator(mesh, stations);
    const clean = sensitivities.apply(truth);
    const cells = {
      mean: truth.map(() => 0),
      lower: truth.map(() => 0),
      upper: truth.map(() => CONTRAST),
      variance: truth.map((_, cell) => depthOf(cell) ** DEPTH_EXPONENT),
    };
    const random = seededRandom(1);
    const figures: ExampleMetric[] = [];
    for (const { name, own, whole, published } of LEVELS) {
      const deviations = clean.map((g) => own * g + whole * norm(clean));
      const draws = Array.from({ length: DRAWS }, () =>
        clean.map((g, i) => g + deviations[i] * random.normal()),
      );
      RULES.forEach((rule, i) => {
        const label = `${name} noise: ${RULE_LABELS[rule]}`;
        progress({
          fraction: figures.length / (LEVELS.length * RULES.length),
          message: 'Inverting the draws',
        });
        const errors = draws.map((values) => {
          const objective = meshObjective(cells, sensitivities, { values, errors: deviations });
          const { model } = focusing(objective, { rule, maxIterations: MAX_ITERATIONS });
          return norm(minus(model, truth)) / norm(truth);
        });
        const key = `${rule.replace('-c', 'C')}${name}`;
        figures.push({ ...metric(key, label, statisticsOf(errors).mean), published: published[i] });
      });
      if (name !== 'Middle') continue;
      const gravity = keep(profileTable('Profile (synthetic)', stations.x, draws[0], deviations));
      const parameters = {
        method: 'focusing',
        bounds: [0, CONTRAST],
        cell: CELL,
        maxDepth: NZ * CELL,
        padding: 0,
      };
      for (const rule of RULES) await run('invert-density', { ...parameters, rule }, { gravity });
    }
    return figures;
  },
};
