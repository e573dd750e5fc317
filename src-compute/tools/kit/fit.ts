import { componentQuantity } from '../../../src-common/data/component';
import type { Grid } from '../../../src-common/data/grid';
import type { Table } from '../../../src-common/data/table';
import { quantityLabel } from '../../../src-common/data/units';
import { minus } from '../../numerics/vectors';
import type { Survey } from './survey';

export const FIT_OUTPUTS = {
  observed: { label: 'Observed' },
  predicted: { label: 'Predicted' },
  residual: { label: 'Residual', diverging: true },
};

/** The data, the model's prediction and their difference, in the shape of the data's source. */
export function fitOutputs(
  survey: Pick<Survey, 'component' | 'values' | 'dataset'>,
  predicted: Float64Array,
): Record<keyof typeof FIT_OUTPUTS, Grid | Table> {
  const quantity = componentQuantity(survey.component);
  const named = (label: string, values: Float64Array): Grid | Table =>
    survey.dataset(`${label} ${quantityLabel(quantity).toLowerCase()}`, quantity, values);
  return {
    observed: named('Observed', survey.values),
    predicted: named('Predicted', predicted),
    residual: named('Residual', minus(survey.values, predicted)),
  };
}
