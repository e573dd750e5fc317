import type { MeshStations } from '../../forward/mesh/kernel';
import { Layout } from '../../inverse/bodies/layout';
import type { Chart } from '../../../src-common/data/chart';
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Table, requireColumn, uncertaintyOf } from '../../../src-common/data/table';
import { pickValues } from '../../numerics/vectors';
import { surveyOf as placeStations } from '../density/parts/survey';
import { ANOMALIES } from '../../../src-common/data/stage';
import { dataset } from '../kit/parameters';
import type { RunContext } from '../kit/tool';

export const ANOMALY = dataset({
  label: 'Gravity anomaly',
  help: 'A grid, stations at any heights, or a profile: a table with a distance column.',
  kinds: ['grid', 'table'],
  quantities: ['gravity'],
  stages: ANOMALIES,
});

export const FIT_OUTPUTS = {
  observed: { label: 'Observed' },
  predicted: { label: 'Predicted' },
  residual: { label: 'Residual', diverging: true },
};

/** The usable stations of a map or a profile, in metres on a plane. */
export interface Survey {
  crs: Crs;
  stations: MeshStations;
  layout: Layout;
  gravity: Float64Array;
  /** Each station's standard deviation, if the data give one for all. */
  errors?: Float64Array;
  /** Datasets of the same shape as the data. */
  outputs(predicted: Float64Array): Record<keyof typeof FIT_OUTPUTS, Grid | Table>;
}

const LEAST_STATIONS = 6;

export async function anomalyOf(
  source: Grid | Table,
  height: number | undefined,
  context: RunContext,
): Promise<Survey> {
  const table = source.kind === 'table' ? source : undefined;
  const { values } = source.kind === 'table' ? requireColumn(source, 'gravity') : source;
  const set = await placeStations(source, { height, values }, context);
  const { crs, stations } = set;
  const [gravity, layout] = [pickValues(values, set.indices), new Layout(stations)];
  const fault = (text: string): InputError => new InputError(`"${source.name}" ${text}`, 'gravity');
  if (gravity.length < LEAST_STATIONS) {
    throw fault(`has ${gravity.length} usable stations; at least ${LEAST_STATIONS} are needed.`);
  }
  if (!(layout.length > 0)) throw fault('has all its stations at one place.');
  if (layout.isLine()) {
    throw fault('has all its stations on one line; give it as a profile, with a distance column.');
  }
  const stated = table && uncertaintyOf(table, 'gravity');
  const errors = stated && pickValues(stated.values, set.indices);
  const usable = errors?.every((error) => error > 0);
  if (stated && !usable) context.warn(`"${stated.name}" has blanks or zeros, so it is not used.`);
  return {
    crs,
    stations,
    layout,
    gravity,
    errors: usable ? errors : undefined,
    outputs(predicted) {
      const residual = gravity.map((value, i) => value - predicted[i]);
      return {
        observed: set.dataset('Observed gravity', 'gravity', gravity),
        predicted: set.dataset('Predicted gravity', 'gravity', predicted),
        residual: set.dataset('Residual gravity', 'gravity', residual),
      };
    },
  };
}

export const SECTION_AXES: Pick<Chart, 'x' | 'y'> = {
  x: { label: 'Distance', quantity: 'distance' },
  y: { label: 'Depth', quantity: 'depth', reversed: true },
};

export const PLAN_AXES: Pick<Chart, 'x' | 'y'> = {
  x: { label: 'Easting', quantity: 'easting' },
  y: { label: 'Northing', quantity: 'northing' },
};
