import { componentQuantity } from '../../../src-common/data/component';
import type { Grid } from '../../../src-common/data/grid';
import type { Table } from '../../../src-common/data/table';
import { quantityLabel } from '../../../src-common/data/units';
import type { Observations } from '../../inverse/core/observations';
import type { FitEvidence } from '../../inverse/core/verdict';
import { minus, rms } from '../../numerics/vectors';
import { flag } from './parameters';
import type { Survey } from './survey';

export const FIT_OUTPUTS = {
  observed: { label: 'Observed' },
  predicted: { label: 'Predicted' },
  residual: { label: 'Residual', diverging: true },
};

export const KEEP_OUTLIERS = flag({
  label: 'Fit outliers too',
  help: 'Otherwise a station far out of line with its neighbours is named and set aside. Keep it if a real anomaly shows at one station alone.',
  advanced: true,
});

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

/** What the verdict judges a fit by. `noise` is one standard deviation for data that state none. */
export function fitEvidence(
  survey: Omit<Observations, 'stations'> & Pick<FitEvidence, 'stations' | 'setAside' | 'label'>,
  predicted: Float64Array,
  noise?: number,
): FitEvidence {
  const { stations, values, errors = noise || undefined, setAside, label } = survey;
  const quantity = componentQuantity(survey.component);
  return {
    stations,
    values,
    errors,
    setAside,
    label,
    quantity,
    residual: minus(values, predicted),
  };
}

/** The RMS residual of the stations that were fitted. */
export function fittedRms({ residual, setAside = [] }: FitEvidence): number {
  return rms(residual.filter((_, station) => !setAside.includes(station)));
}
