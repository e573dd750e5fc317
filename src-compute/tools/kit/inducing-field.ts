/** The main field that a magnetic tool works in: given, carried by the data, or from the IGRF. */
import { decimalYear, isoDay, parseDayOrYear } from '../../../src-common/data/calendar';
import { GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { gridConvergence } from '../../../src-common/data/ground';
import {
  type InducingField,
  MAIN_FIELD_RANGE,
  type MagneticSetting,
  NANOTESLA,
  fieldOfVector,
  magneticSetting,
} from '../../../src-common/data/inducing-field';
import { transformBetween } from '../../../src-common/data/projection';
import { type Metric, metric } from '../../../src-common/data/run';
import { median } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  heightColumn,
} from '../../../src-common/data/table';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { IGRF_YEARS, igrfVector } from '../../processing/magnetics/igrf';
import { isUndated } from '../../processing/reduction/messages';
import { measures, text } from './parameters';
import type { Passage, RunContext, ValuesOf } from './tool';

export const IGRF: Passage = [
  'The main field is that of the International Geomagnetic Reference Field, 14th generation (IAGA 2024).',
  'International Association of Geomagnetism and Aeronomy (2024). IGRF-14. doi:10.5281/zenodo.14012302.',
];

export const SURVEY_DATE = text({
  label: 'Survey date',
  help: 'For the IGRF, as 2024-01-10 or 1978.3. Without it, the data’s own dates are used.',
  unset: 'from the data',
}).optional();

/** Spread these into a tool's parameters, and hand its values to `resolveField`. */
export const FIELD_PARAMETERS = {
  field: measures({
    label: 'Inducing field',
    help: 'Strength in nT, inclination, and declination from the map’s north, as 48000,-35,12. Without it, it is the one that the data carry, or the IGRF at their place and date.',
    quantity: 'number',
    unset: 'from the data or the IGRF',
  }).optional(),
  date: SURVEY_DATE,
};

export function parseSurveyDate(date: string): number {
  const time = parseDayOrYear(date);
  if (!Number.isNaN(time)) return time;
  throw new InputError(`"${date}" is not a date; write it as 2024-01-10 or 1978.3.`, 'date');
}

/** Refuses a time that the IGRF does not reach, and warns of one past its last prediction. */
export function checkIgrfTime(time: number, context: RunContext): void {
  const { first, last, extrapolated } = IGRF_YEARS;
  const year = decimalYear(time);
  if (!(year >= first && year <= extrapolated)) {
    throw new InputError(
      `The IGRF covers ${first} to ${last}, and not ${Math.floor(year)}.`,
      'date',
    );
  }
  if (year > last) {
    context.warn(`The IGRF ends in ${last}; its trend is carried on, with reduced accuracy.`);
  }
}

/** The times of a table's rows, if they include the day. */
export function datedTimes(table: Table): Float64Array | undefined {
  return columnsOf(table, 'time').find(({ values }) => !isUndated(median(values)))?.values;
}

/** The middle of a survey in time, if its data tell it. */
function surveyTime(source: Grid | Table): number | undefined {
  const times = source.kind === 'table' ? datedTimes(source) : undefined;
  return source.date ?? (times && median(times));
}

/** What a grid of a table's column keeps, so that its field can still be found. */
export function inheritedSetting(table: Table, { quantity }: NumberColumn): MagneticSetting {
  return quantity === 'magnetic' ? magneticSetting({ ...table, date: surveyTime(table) }) : {};
}

function givenField(numbers: number[], context: RunContext): InducingField {
  const refuse = (reason: string): never => {
    throw new InputError(
      `${reason}; give the field as strength in nT, inclination and declination, such as 48000,-35,12.`,
      'field',
    );
  };
  const [strength, inclination, declination] = [numbers[0] * NANOTESLA, numbers[1], numbers[2]];
  if (numbers.length !== 3) refuse(`The field takes three numbers, not ${numbers.length}`);
  if (Math.abs(inclination) > 90) refuse(`An inclination of ${inclination}° is beyond ±90°`);
  if (Math.abs(declination) > 360) refuse(`A declination of ${declination}° is beyond ±360°`);
  if (strength <= 360 * NANOTESLA) refuse(`${numbers[0]} nT is far too weak for a main field`);
  if (strength < MAIN_FIELD_RANGE.min || strength > MAIN_FIELD_RANGE.max) {
    context.warn(`The Earth’s field is nowhere ${formatMeasure(strength, 'magnetic')}.`);
  }
  return { strength, inclination, declination };
}

/** The time at which to take the IGRF over a survey, which must have a place on the Earth. */
export function igrfTime(
  source: Grid | Table,
  date: string | undefined,
  context: RunContext,
): number {
  const { name, crs } = source;
  if (crs.kind === 'local') {
    throw new InputError(
      `"${name}" has no place on the Earth, so the IGRF cannot give its field; give the inducing field, or the data’s coordinate system and date.`,
      'field',
    );
  }
  const time = date === undefined ? surveyTime(source) : parseSurveyDate(date);
  if (time === undefined) {
    throw new InputError(
      `"${name}" has no date, which the IGRF needs; give the survey’s date, or the inducing field.`,
      'date',
    );
  }
  checkIgrfTime(time, context);
  return time;
}

async function igrfOver(
  source: Grid | Table,
  date: string | undefined,
  context: RunContext,
): Promise<InducingField> {
  const { name, crs } = source;
  const time = igrfTime(source, date, context);
  const { region } = summarise(source);
  if (!region) throw new InputError(`"${name}" has no positions; give the field.`, 'field');
  const [x, y] = [(region.west + region.east) / 2, (region.south + region.north) / 2];
  const [longitude, latitude] = (await transformBetween(crs, GEOGRAPHIC))(x, y);
  if (!(Math.abs(latitude) <= 90)) {
    throw new InputError(`"${name}" lies outside its coordinate system; check that.`, 'field');
  }
  const height =
    source.kind === 'grid' ? source.height : median(heightColumn(source)?.values ?? []);
  const field = fieldOfVector(igrfVector(longitude, latitude, height || 0, time));
  const turn = crs.kind === 'epsg' ? await gridConvergence(crs, x, y) : 0;
  const onMap = { ...field, declination: longitudeNear(field.declination - turn, 0) };
  context.note(`The field is the IGRF’s for ${isoDay(time)}: ${describeField(onMap)}.`);
  return onMap;
}

function describeField({ strength, inclination, declination }: InducingField): string {
  return `${formatMeasure(strength, 'magnetic')}, inclination ${formatNumber(inclination)}°, declination ${formatNumber(declination)}° from the map’s north`;
}

/** The inducing field over `source`, with its declination from the north of the source's own axes. */
export async function resolveField(
  { field, date }: Partial<ValuesOf<typeof FIELD_PARAMETERS>>,
  source: Grid | Table,
  context: RunContext,
): Promise<InducingField> {
  const atPole = source.inducingField?.inclination === 90;
  if (field) {
    if (date !== undefined) context.note('The date has no effect, since the field is given.');
    if (atPole && field[1] !== 90) {
      context.warn(
        `"${source.name}" is reduced to the pole, so the field that was given is not its own.`,
      );
    }
    return givenField(field, context);
  }
  const carried = date === undefined || atPole ? source.inducingField : undefined;
  if (carried) context.note(`The field is that of "${source.name}": ${describeField(carried)}.`);
  const found = carried ?? (await igrfOver(source, date, context));
  const numbers = [found.strength / NANOTESLA, found.inclination, found.declination];
  context.used(
    'field',
    numbers.map((value) => Number(value.toFixed(2))),
  );
  return found;
}

export function fieldFigures({ strength, inclination, declination }: InducingField): Metric[] {
  return [
    metric('strength', 'Field strength', strength, 'magnetic'),
    metric('inclination', 'Inclination', inclination, 'angle'),
    metric('declination', 'Declination', declination, 'angle'),
  ];
}
