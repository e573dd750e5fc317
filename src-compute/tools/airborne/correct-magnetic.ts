import type { Chart } from '../../../src-common/data/chart';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  heightColumn,
  requireColumn,
  requirePositions,
  withColumns,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { minus } from '../../numerics/vectors';
import type { BaseRecord } from '../../processing/lines/base-station';
import { igrfVector } from '../../processing/magnetics/igrf';
import { rangeFigures } from '../kit/grids';
import {
  FIELD_PARAMETERS,
  IGRF,
  datedTimes,
  igrfTime,
  parseSurveyDate,
  resolveField,
} from '../kit/inducing-field';
import { dataset, measure } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';
import { holdsMainField } from '../kit/total-field';
import { diurnalVariation } from './parts/diurnal';

/** The crust seldom shifts a whole survey by more than this, in tesla. */
const USUAL_LEVEL = 1500e-9;

/** The IGRF's strength at each reading, on its own date unless one is given. */
async function igrfAtReadings(
  readings: Table,
  date: string | undefined,
  context: RunContext,
): Promise<Float64Array> {
  const middle = igrfTime(readings, date, context);
  const times = date === undefined ? datedTimes(readings) : undefined;
  const { x, y } = await transformPositions(requirePositions(readings), readings.crs, GEOGRAPHIC);
  const heights = heightColumn(readings)?.values;
  if (!heights) context.note('The readings have no heights, so the IGRF is that at sea level.');
  const usual = median(heights ?? [0]) || 0;
  return x.map((longitude, i) => {
    if (i % 10_000 === 0) context.progress({ fraction: i / x.length, message: 'The main field' });
    const height = heights && !Number.isNaN(heights[i]) ? heights[i] : usual;
    return Math.hypot(...igrfVector(longitude, y[i], height, times?.[i] || middle));
  });
}

function baseChart({ times, values }: BaseRecord): Chart {
  const every = Math.ceil(times.length / 2000);
  const [x, y] = [times, values].map((all) => [...all.filter((_, i) => i % every === 0)]);
  return {
    title: 'Base station',
    x: { label: 'Time', quantity: 'time' },
    y: { label: 'Total field', quantity: 'magnetic' },
    series: [{ label: 'Base station', mark: 'line', x, y }],
  };
}

export const correctMagnetic = defineTool({
  name: 'correct-magnetic',
  title: 'Correct magnetic readings',
  summary:
    'Takes a base station’s variation and the main field off a total field, for its anomaly.',
  group: 'airborne',
  keywords: 'diurnal, IGRF removal, TMI, residual magnetic intensity, aeromagnetic',
  manual: 'flight-lines',
  method: ({ field }) => [
    ['A base station’s variation about its level, if one is given, is taken off by time.'],
    !field && IGRF,
  ],
  parameters: {
    readings: dataset({
      label: 'Readings',
      help: 'The total field, with positions, and with times if there is a base station.',
      kinds: ['table'],
      quantities: ['magnetic'],
    }),
    base: dataset({
      label: 'Base station',
      help: 'The field at a fixed place, by time. Without it, only the main field is taken off.',
      kinds: ['table'],
      quantities: ['magnetic'],
    }).optional(),
    date: FIELD_PARAMETERS.date,
    field: FIELD_PARAMETERS.field,
    baseLevel: measure({
      label: 'Level of the base',
      help: 'Its undisturbed field; give the same one for each part of a survey. Left out, the record’s mean.',
      quantity: 'magnetic',
      advanced: true,
    }).optional(),
    baseSmoothing: measure({
      label: 'Smoothing of the base (s)',
      help: 'The seconds of a running median, which takes out spikes such as a passing car’s.',
      quantity: 'number',
      min: 0,
      max: 3600,
      advanced: true,
    }).default(30),
  },
  outputs: { anomaly: { label: 'Total-field anomaly' } },
  async run(values, context) {
    const { readings, base, date } = values;
    const column = requireColumn(readings, 'magnetic');
    if (column.values.every(Number.isNaN)) {
      throw new InputError(`Every value of "${column.name}" is blank.`, 'readings');
    }
    const terms: NumberColumn[] = [];
    const add = (name: string, term: Float64Array): void =>
      void terms.push({ name, quantity: 'magnetic', values: term });
    const diurnal = base && diurnalVariation({ ...values, base }, context);
    if (diurnal) add('diurnal', diurnal.variation);
    const inducingField = values.field && (await resolveField(values, readings, context));
    if (!holdsMainField(column.values)) {
      const finding = `"${column.name}" is about ${formatMeasure(median(column.values), 'magnetic')}, so it is an anomaly already`;
      if (!base) throw new InputError(`${finding}, and there is no base station.`, 'readings');
      context.note(`${finding}; no main field is taken off.`);
    } else if (inducingField) {
      add(
        'main_field',
        column.values.map(() => inducingField.strength),
      );
    } else add('igrf', await igrfAtReadings(readings, date, context));

    // A magnetometer that loses its lock writes zero.
    const dropped = (value: number): boolean => value <= 0;
    const lost = holdsMainField(column.values) ? column.values.filter(dropped).length : 0;
    if (lost) context.warn(`The field is zero or less at ${counted(lost, 'reading')}, left blank.`);
    const measured = lost ? column.values.map((v) => (dropped(v) ? NaN : v)) : column.values;
    const anomaly = terms.reduce((rest, term) => minus(rest, term.values), measured);
    add('total_field_anomaly', anomaly);
    const level = median(anomaly);
    if (Math.abs(level) > USUAL_LEVEL) {
      context.warn(
        `The anomaly lies about ${formatMeasure(level, 'magnetic')}, which is far from zero; check the date, the coordinate system and the base’s level.`,
      );
    }
    const { min, max } = statisticsOf(diurnal?.variation ?? []);
    const table: Table = {
      ...withColumns(readings, terms),
      name: `${readings.name} anomaly`,
      ...(inducingField && { inducingField }),
      ...(date !== undefined && { date: parseSurveyDate(date) }),
    };
    return {
      outputs: { anomaly: table },
      figures: [
        metric('median', 'Median anomaly', level, 'magnetic'),
        ...rangeFigures({ values: anomaly, quantity: 'magnetic' }),
        ...(diurnal ? [metric('diurnalRange', 'Range of the diurnal', max - min, 'magnetic')] : []),
      ],
      charts: diurnal ? [baseChart(diurnal.record)] : [],
    };
  },
});
