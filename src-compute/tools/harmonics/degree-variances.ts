import type { Chart, Series } from '../../../src-common/data/chart';
import { LOCAL } from '../../../src-common/data/crs';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { metric } from '../../../src-common/data/run';
import type { NumberColumn } from '../../../src-common/data/table';
import { degreeVariances as sumOfSquares } from '../../numerics/harmonics/coefficients';
import { disturbingField } from '../../processing/harmonics/functionals';
import { HARMONICS } from '../kit/methods';
import { defineTool } from '../kit/tool';
import { modelInput } from '../kit/harmonics';

type Variances = { signal: Float64Array; error?: Float64Array };

/** Kaula's rule: the Earth's coefficients of degree n are about this over n² in size. */
const KAULA = 1e-5;

/** Of the coefficients less the normal field, and of their standard deviations. */
export function variancesOf(model: Harmonics): Variances {
  const { sigma, maxDegree } = model;
  const signal = sumOfSquares(disturbingField(model));
  return sigma ? { signal, error: sumOfSquares({ maxDegree, ...sigma }) } : { signal };
}

export function varianceChart({ surface }: Harmonics, { signal, error }: Variances): Chart {
  const x = [...signal.keys()].slice(surface ? 1 : 2);
  const curve = (label: string, mark: Series['mark'], at: (n: number) => number): Series => ({
    label,
    mark,
    x,
    y: x.map(at),
  });
  const series = [curve('Signal', 'line', (n) => signal[n])];
  if (error) series.push(curve('Error', 'line', (n) => error[n]));
  if (!surface)
    series.push(curve("Kaula's rule", 'guide', (n) => (2 * n + 1) * (KAULA / n ** 2) ** 2));
  return {
    title: 'Degree variances',
    x: { label: 'Degree', quantity: 'number' },
    y: {
      label: surface ? 'Variance (SI units squared)' : 'Variance',
      quantity: 'number',
      log: true,
    },
    series,
  };
}

export const degreeVariances = defineTool({
  name: 'degree-variances',
  title: 'Degree variances',
  summary: "Plots a model's signal and error by degree, to show how far it can be trusted.",
  group: 'global',
  keywords: 'spectrum, Kaula, harmonics, satellite',
  manual: 'harmonics',
  method: () => [HARMONICS],
  parameters: { model: modelInput },
  outputs: { variances: { label: 'Degree variances', listed: true } },
  run({ model }, context) {
    const variances = variancesOf(model);
    const { signal, error } = variances;
    const columns = Object.entries({ degree: signal.map((_, n) => n), ...variances }).map(
      ([name, values]): NumberColumn => ({ name, quantity: 'number', values }),
    );
    const figures = [metric('maxDegree', 'Maximum degree', model.maxDegree)];
    const drowned = error?.findIndex((variance, n) => n >= 2 && variance > signal[n]) ?? -1;
    if (drowned >= 0) figures.push(metric('noiseDegree', 'Error passes signal at degree', drowned));
    if (!error) context.note(`"${model.name}" gives no errors.`);
    const name = `Degree variances of ${model.name}`;
    return {
      outputs: { variances: { kind: 'table', name, crs: LOCAL, columns, main: 'signal' } },
      figures,
      charts: [varianceChart(model, variances)],
    };
  },
});
