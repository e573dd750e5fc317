import { type Covariance, inDataSpace } from '../../inverse/core/linear-fit';
import { wholeSpectrum } from '../../inverse/core/data-space';
import { type Rule, chooseDamping, functional } from '../../inverse/core/weight-rules';
import { smoothCovariance } from '../../inverse/core/smoothness';
import { LOCAL } from '../../../src-common/data/crs';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { NumberColumn } from '../../../src-common/data/table';
import type { LinearOperator } from '../../numerics/linear-operator';
import { type Random, seededRandom } from '../../numerics/random';
import { rowMatrix } from '../../numerics/row-matrix';
import { minus, norm, times } from '../../numerics/vectors';
import type { Example, ExampleMetric } from '../example';
import { series } from './synthetic';

/** Vatankhah, Renaut and Ardestani (2014), section 2.4.1: a line of mass under a profile of length 1. */
const UNKNOWNS = 3200;
const DEPTH = 0.75;
const DRAWS = 25;
const ORDERS = [0, 1, 2];
const RULES: Rule[] = ['upre', 'gcv', 'chi2'];

/** Tables 1 and 2: for each order, the mean relative error by each rule. */
const PUBLISHED = [
  {
    data: 400,
    noise: 0.1,
    errors: [
      [0.239, 0.239, 0.327],
      [0.26, 0.26, 0.286],
      [0.28, 0.279, 0.338],
    ],
  },
  {
    data: 400,
    noise: 0.01,
    errors: [
      [0.12, 0.12, 0.232],
      [0.164, 0.164, 0.119],
      [0.102, 0.095, 0.148],
    ],
  },
  {
    data: 200,
    noise: 0.1,
    errors: [
      [0.331, 0.332, 0.29],
      [0.336, 0.337, 0.305],
      [0.361, 0.361, 0.397],
    ],
  },
  {
    data: 200,
    noise: 0.01,
    errors: [
      [0.139, 0.139, 0.267],
      [0.155, 0.155, 0.178],
      [0.101, 0.101, 0.187],
    ],
  },
];

/** Few data and many draws, so that the mean tells one degree of freedom from the next. */
const MEAN_TRIAL = { data: 20, unknowns: 100, draws: 10_000, noise: 0.01 };

const placeOf = (index: number): number => (index + 0.5) / UNKNOWNS;

function sensitivities(data: number, unknowns: number): LinearOperator {
  const byOffset = series(
    unknowns,
    (i) => (DEPTH / unknowns) * (DEPTH ** 2 + (i / unknowns) ** 2) ** -1.5,
  );
  const entry = (at: number): number =>
    byOffset[Math.abs((Math.floor(at / unknowns) * unknowns) / data - (at % unknowns))];
  return rowMatrix(series(data * unknowns, entry), unknowns);
}

/** In cells. It is so long that the model's size counts for nothing beside its derivative. */
const lengthFor = (order: number, unknowns: number): number => unknowns * 100 ** (1 / order);

function stabiliser(order: number, unknowns: number): Covariance {
  if (order === 0) return (vector) => vector;
  const edges = series(unknowns + 1, (i) => i);
  return smoothCovariance(
    [edges],
    order,
    lengthFor(order, unknowns),
    series(unknowns, () => 1),
  );
}

/** The mean of the functional's least value, for models whose derivative is white noise (theorem 2.1). */
function meanFunctional(order: number, random: Random): number {
  const { data, unknowns, draws, noise } = MEAN_TRIAL;
  const operator = sensitivities(data, unknowns);
  const solve = wholeSpectrum(inDataSpace(operator, stabiliser(order, unknowns)), data);
  const scatter = unknowns ** (0.5 - order);
  const damping = (noise / (scatter * lengthFor(order, unknowns) ** order)) ** 2;
  const least = series(draws, () => {
    const model = series(unknowns, () => scatter * random.normal());
    for (let pass = 0; pass < order; pass++) {
      for (let i = 1; i < unknowns; i++) model[i] += model[i - 1];
    }
    const r = operator.apply(model).map((value) => value / noise + random.normal());
    return functional(solve(r, () => damping).spectrum, damping);
  });
  return statisticsOf(least).mean;
}

/** The model that a rule gives for data `r` that were divided by their standard deviation. */
function inverter(
  operator: LinearOperator,
  data: number,
  order: number,
): (r: Float64Array, deviation: number, rule: Rule) => Float64Array {
  const covariance = stabiliser(order, UNKNOWNS);
  const solve = wholeSpectrum(inDataSpace(operator, covariance), data);
  return (r, deviation, rule) => {
    const { multipliers } = solve(r, (spectrum) =>
      chooseDamping(rule, { ...spectrum, nullity: order }),
    );
    return times(covariance(operator.transpose(multipliers)), deviation);
  };
}

export const derivativeOrdersExample: Example = {
  name: 'derivative-orders',
  title: 'Smooth inversion with derivative orders 0 to 2',
  summary:
    'The mean relative error of a synthetic line of mass over 25 draws of noise, by three rules, and the mean of the functional beside its degrees of freedom.',
  run({ keep, progress }) {
    const places = series(UNKNOWNS, placeOf);
    const truth = places.map((t) => Math.sin(Math.PI * t) + Math.sin(2 * Math.PI * t) / 2);
    const random = seededRandom(1);
    // As in the paper, the fewer data are a sample of the same noisy draws.
    const draws = Array.from({ length: DRAWS }, () => series(UNKNOWNS, () => random.normal()));
    const figures: ExampleMetric[] = [];
    const curves: NumberColumn[] = [];
    for (const data of new Set(PUBLISHED.map((row) => row.data))) {
      const operator = sensitivities(data, UNKNOWNS);
      const clean = operator.apply(truth);
      for (const order of ORDERS) {
        progress({ message: `Order ${order} with ${data} data` });
        const invert = inverter(operator, data, order);
        for (const { noise, errors } of PUBLISHED.filter((row) => row.data === data)) {
          const deviation = noise * statisticsOf(clean).max;
          const noisy = draws.map((draw) =>
            clean.map((g, i) => g / deviation + draw[(i * UNKNOWNS) / data]),
          );
          RULES.forEach((rule, i) => {
            const models = noisy.map((r) => invert(r, deviation, rule));
            const { mean } = statisticsOf(
              models.map((model) => norm(minus(model, truth)) / norm(truth)),
            );
            const label = `${data} data, ${100 * noise}% noise, order ${order}, ${rule}`;
            const key = `${rule}Order${order}Data${data}Noise${100 * noise}`;
            figures.push({ ...metric(key, label, mean), published: errors[order][i] });
            curves.push({ name: label, quantity: 'number', values: models[0] });
          });
        }
      }
    }
    const columns: NumberColumn[] = [
      { name: 'distance', quantity: 'distance', values: places },
      ...curves,
      { name: 'true', quantity: 'number', values: truth },
    ];
    keep({ kind: 'table', name: 'Models from the first draw (synthetic)', crs: LOCAL, columns });
    const means = ORDERS.map((order) => ({
      ...metric(
        `functional${order}`,
        `Mean of the functional, order ${order}`,
        meanFunctional(order, random),
      ),
      truth: MEAN_TRIAL.data - order,
    }));
    return Promise.resolve([...figures, ...means]);
  },
};
