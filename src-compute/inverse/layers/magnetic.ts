import { G } from '../../../src-common/data/constants';
import type { InducingField } from '../../../src-common/data/inducing-field';
import type { LaidLayer } from '../../../src-common/data/laid-model';
import { statisticsOf } from '../../../src-common/data/statistics';
import { magneticDensity } from '../../forward/layers/fields';
import { INDEPENDENT_GRADIENTS } from '../../forward/total-field';
import { dot } from '../../numerics/dense';
import { minus, norm, times } from '../../numerics/vectors';
import type { LayerSurvey } from './problem';

/**
 * How the priors see a total-field anomaly: as the gradients of the free top across which the
 * magnetisation changes most. The other tops count by their change in that same direction.
 */
export function magneticSheets(
  layers: LaidLayer[],
  inducing: InducingField,
): Pick<LayerSurvey, 'gradients' | 'sheet'> {
  const densities = layers.map((layer) =>
    Float64Array.from(INDEPENDENT_GRADIENTS, (component) => {
      const density = magneticDensity(layer, inducing, component);
      return typeof density === 'number' ? density : statisticsOf(density).mean;
    }),
  );
  const steps = densities.map((own, i) => (i > 0 ? minus(own, densities[i - 1]) : own));
  const size = (i: number): number => (layers[i].free ? norm(steps[i]) : 0);
  const largest = [...steps.keys()].reduce((best, i) => (size(i) > size(best) ? i : best));
  const direction = times(steps[largest], 1 / (size(largest) || 1));
  return {
    gradients: Object.fromEntries(INDEPENDENT_GRADIENTS.map((each, k) => [each, direction[k]])),
    sheet: (_, { of, layer }) =>
      layers[layer].top.map(() =>
        of === 'top' ? 2 * Math.PI * G * dot(steps[layer], direction) : 0,
      ),
  };
}
