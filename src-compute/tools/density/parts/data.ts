import { InputError } from '../../../../src-common/data/errors';
import type { Grid } from '../../../../src-common/data/grid';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { type Table, requireColumn, uncertaintyOf } from '../../../../src-common/data/table';
import { formatMeasure } from '../../../../src-common/data/units';
import { pickValues } from '../../../numerics/vectors';
import type { Survey } from './survey';

/** Data that average more than this, in m/s², are absolute gravity or in another unit. */
const NO_ANOMALY = 0.05;

export function gravityValues(source: Grid | Table): Float64Array {
  return source.kind === 'grid' ? source.values : requireColumn(source, 'gravity').values;
}

export function atStations({ indices }: Survey, all: Float64Array): Float64Array {
  return pickValues(all, indices);
}

export function checkAnomaly(observed: Float64Array, name: string): void {
  const { mean, rms } = statisticsOf(observed);
  if (rms === 0) throw new InputError(`"${name}" is zero throughout.`, 'gravity');
  if (Math.abs(mean) < NO_ANOMALY) return;
  throw new InputError(
    `"${name}" averages ${formatMeasure(mean, 'gravity')}, too much for an anomaly; reduce it first, or check its column and unit.`,
    'gravity',
  );
}

/** Each station's standard deviation: `noise`, or else the table's own; undefined if neither. */
export function deviationsOf(
  source: Grid | Table,
  survey: Survey,
  noise: number | undefined,
): Float64Array | undefined {
  if (noise !== undefined) return new Float64Array(survey.indices.length).fill(noise);
  const column = source.kind === 'table' ? uncertaintyOf(source, 'gravity') : undefined;
  const deviations = column && atStations(survey, column.values);
  const unusable = deviations?.filter((deviation) => !(deviation > 0)).length;
  if (!unusable) return deviations;
  throw new InputError(
    `The uncertainty of ${unusable} stations in "${source.name}" is blank, zero or negative; mend them, or give one noise level for all.`,
    'noise',
  );
}
