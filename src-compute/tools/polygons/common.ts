import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { type PolygonModel, levelSetting } from '../../../src-common/data/polygons';
import { type Metric, metric } from '../../../src-common/data/run';
import { checkPolygons, isFar } from '../../../src-common/data/section/outline';
import { type Profile, distancesOf, profileOf } from '../../../src-common/data/section/profile';
import { endsOf } from '../../../src-common/data/section/trace';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Column,
  type NumberColumn,
  type Table,
  heightColumn,
  isCoordinate,
  isNumeric,
  rowCount,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { Anomaly, compare } from '../../forward/polygons/anomaly';
import { dataset } from '../kit/parameters';
import type { RunContext } from '../kit/tool';

export const modelInput = dataset({
  label: 'Model',
  help: 'Bodies drawn in the Section view, or read from a GeoJSON, talwani2d or GM-SYS file.',
  kinds: ['polygons'],
});

export const COMPARED_OUTPUTS = {
  predicted: { label: 'Predicted' },
  observed: { label: 'Observed' },
  residual: { label: 'Residual', diverging: true },
  magneticPredicted: { label: 'Predicted magnetic' },
  magneticObserved: { label: 'Observed magnetic' },
  magneticResidual: { label: 'Magnetic residual', diverging: true },
};

/** A kind of data that a model is compared with, and what its results are called. */
export interface Kind {
  channel: 'g_z' | 'total_field';
  quantity: 'gravity' | 'magnetic';
  column: string;
  noun: string;
  key(name: string): string;
  label(name: string): string;
}

export const KINDS: Kind[] = [
  {
    channel: 'g_z',
    quantity: 'gravity',
    column: 'gravity',
    noun: 'gravity',
    key: String,
    label: String,
  },
  {
    channel: 'total_field',
    quantity: 'magnetic',
    column: 'total_field',
    noun: 'magnetic anomaly',
    key: (name) => `magnetic${name[0].toUpperCase()}${name.slice(1)}`,
    label: (name) => `${name} (magnetic)`,
  },
];

/** A model and a profile that differ this much in size are probably in different units. */
const WRONG_UNIT = 300;

export function checkModel(model: PolygonModel, profile: Profile, context: RunContext): void {
  if (checkPolygons(model).bodies.length === 0) {
    throw new InputError(`"${model.name}" has no bodies; draw one in the Section view.`, 'model');
  }
  const [from, to] = endsOf(profile);
  const { min, max } = statisticsOf(
    model.vertices.filter((value, i) => i % 2 === 0 && !isFar(value)),
  );
  if (to > from && Math.max((to - from) / (max - min), (max - min) / (to - from)) > WRONG_UNIT) {
    const [wide, long] = [max - min, to - from].map((length) => formatMeasure(length, 'length'));
    context.warn(
      `The model is ${wide} wide and the profile ${long} long. Is one of them in kilometres?`,
    );
  }
  const largest = Math.max(...model.bodies.map(({ contrast }) => Math.abs(contrast)));
  if (largest > 0 && largest < FAINT_DENSITY) {
    context.warn(
      `The largest contrast is only ${formatMeasure(largest, 'density')}. Was g/cm³ meant?`,
    );
  }
}

export function stationsIn(
  table: Table,
  column: NumberColumn | undefined,
  parameter: string,
  context: RunContext,
): Profile {
  const distances = distancesOf(table);
  if (!distances) {
    throw new InputError(
      `"${table.name}" has no distance column; name one, or make a profile with sample-line.`,
      parameter,
    );
  }
  const profile = profileOf(table, distances, column);
  const lost = rowCount(table) - profile.rows.length;
  if (profile.rows.length === 0)
    throw new InputError(`"${table.name}" has no usable stations.`, parameter);
  if (lost)
    context.warn(`Rows of "${table.name}" left out for a blank: ${lost} of ${rowCount(table)}.`);
  if (!heightColumn(table))
    context.note(`"${table.name}" gives no station heights; sea level is used.`);
  return profile;
}

/** Values at the stations, beside the coordinates that their table gives them. */
export function profileTable(
  source: Table,
  profile: Profile,
  name: string,
  data: NumberColumn[],
): Table {
  const columns: Column[] = [
    ...source.columns
      .filter(isNumeric)
      .filter(isCoordinate)
      .map((column) => ({
        ...column,
        values: Float64Array.from(profile.rows, (row) => column.values[row]),
      })),
    { name: 'height', quantity: 'height', values: profile.height },
    ...data,
  ];
  return { kind: 'table', name, crs: source.crs, columns, main: data[data.length - 1].name };
}

export function compared(
  kind: Kind,
  model: PolygonModel,
  source: Table,
  profile: Profile,
  misfit?: number,
): { kind: Kind; level: number; outputs: Record<string, Table>; figures: Metric[] } {
  const { channel, quantity, column, noun, key, label } = kind;
  const calculated = new Anomaly(profile, channel).of(model);
  const { predicted, residual, level, rms } = compare(
    profile.values,
    calculated,
    model[levelSetting(channel)],
  );
  const table = (name: string, values: Float64Array): Table =>
    profileTable(source, profile, `${name} ${noun}`, [{ name: column, quantity, values }]);
  return {
    kind,
    level,
    outputs: {
      [key('predicted')]: table('Predicted', predicted),
      [key('observed')]: table('Observed', profile.values),
      [key('residual')]: table('Residual', residual),
    },
    figures: [
      metric(key('rms'), label('RMS misfit'), misfit ?? rms, quantity),
      metric(key('level'), label('Level shift'), level, quantity),
    ],
  };
}
