import { counted } from '../../../src-common/data/format';
import { HOUR } from '../../../src-common/data/clock';
import { InputError } from '../../../src-common/data/errors';
import {
  type Column,
  type Table,
  columnsOf,
  filterRows,
  positionColumns,
  requireColumn,
  rowCount,
  withColumns,
} from '../../../src-common/data/table';
import { fixedStations, givenBases } from '../../processing/reduction/bases';
import { withGravity } from '../../processing/reduction/counter';
import { type Messages } from '../../processing/reduction/messages';
import { correctReadings } from '../../processing/reduction/meter-corrections';
import { byNumber } from '../../processing/reduction/meter-model';
import { adjustReadings } from '../../processing/reduction/adjust-readings';
import { stackTables } from '../../processing/reduction/stack';
import {
  identifyMeters,
  identifyStations,
  labelsOf,
  nameKey,
} from '../../processing/reduction/station-names';
import {
  type Places,
  joinedPlaces,
  recordedPlaces,
} from '../../processing/reduction/station-positions';
import { parseTares, withTimes } from '../../processing/reduction/times';
import { gatherVisits } from '../../processing/reduction/visits';
import { choice, count, dataset, datasets, flag, measure, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import {
  type Adjusted,
  loopTable,
  readingCharts,
  readingFigures,
  warnOfFaults,
} from './readings-report';

const parameters = {
  readings: dataset({
    label: 'Readings',
    help: 'A CG-5, CG-6 or Burris dump, or a table of station, time and reading.',
    kinds: ['table'],
    quantities: ['gravity', 'number'],
  }),
  positions: dataset({
    label: 'Positions',
    help: 'A GPS table, joined by station name. Without it, positions and heights come from the readings.',
    kinds: ['table'],
  }).optional(),
  base: text({
    label: 'Base station',
    unset: 'the first one read',
    help: 'Its name in the readings. With no base, gravity is relative to the first station.',
  }).optional(),
  baseGravity: measure({
    label: 'Base gravity',
    unset: '0: relative gravity',
    help: 'Absolute gravity at the base station. Without it, gravity is relative to that station.',
    quantity: 'gravity',
  }).optional(),
  bases: dataset({
    label: 'Table of bases',
    help: 'Station names with their absolute gravity and any errors, instead of one base.',
    kinds: ['table'],
    quantities: ['gravity'],
  }).optional(),
  tide: choice({
    label: 'Tide',
    help: 'The tide is never corrected twice: a correction that the meter recorded is kept or replaced.',
    options: {
      auto: 'The meter’s if it applied one, otherwise Longman’s',
      longman: 'Longman’s, replacing the meter’s',
      'as-read': 'Leave the readings as they are',
    },
  }).default('auto'),
  moreReadings: datasets({
    label: 'More readings',
    help: 'Those of other days or meters, which are adjusted together with the first.',
    kinds: ['table'],
    quantities: ['gravity', 'number'],
    advanced: true,
  }).optional(),
  calibrationTable: dataset({
    label: 'Calibration table',
    help: 'For readings in counter units, as a LaCoste & Romberg gives: counter, value in mGal and factor.',
    kinds: ['table'],
    advanced: true,
  }).optional(),
  scale: choice({
    label: 'Meters’ scales',
    help: 'A meter is rescaled only where two or more bases, or the other meters, prove its scale wrong.',
    options: { auto: 'Fit where proven wrong', fixed: 'Keep as calibrated' },
    advanced: true,
  }).default('auto'),
  calibration: measure({
    label: 'Calibration factor',
    help: 'Multiplies the readings.',
    quantity: 'number',
    positive: true,
    advanced: true,
  }).default(1),
  driftDegree: count({
    label: 'Drift degree',
    unset: 'steady, or a spline if it curves',
    help: 'Of the polynomial in time fitted to each loop: 0 for no drift, 1 for a steady one. Left out, it is steady unless the repeats show a curve.',
    min: 0,
    max: 6,
    advanced: true,
  }).optional(),
  settling: choice({
    label: 'Settling',
    help: 'A meter that has been carried may creep for some minutes after it is set up.',
    options: { auto: 'Use a visit’s later half if it creeps', none: 'Use every reading' },
    advanced: true,
  }).default('auto'),
  loopGap: measure({
    label: 'Hours between loops',
    help: 'After a longer pause the meter gets a new zero and a new drift.',
    quantity: 'number',
    positive: true,
    advanced: true,
  }).default(6),
  tares: text({
    label: 'Tares',
    unset: 'none',
    help: 'Times in UTC at which the meter’s zero jumped, such as 2024-03-05T14:20, with commas between.',
    advanced: true,
  }).optional(),
  ignoreLines: flag({
    label: 'Ignore lines',
    help: 'Takes a station name as one place, whatever line it was read on.',
    advanced: true,
  }),
};

function completeRows(table: Table, say: Messages): Table {
  const labels = labelsOf(table, 'readings');
  const [times, values] = [requireColumn(table, 'time'), requireColumn(table, 'gravity')];
  const kept = filterRows(
    table,
    (row) => labels[row].name !== '' && !Number.isNaN(times.values[row] + values.values[row]),
  );
  if (rowCount(kept) === 0) {
    throw new InputError(
      `No row of "${table.name}" has a station, a time and a reading.`,
      'readings',
    );
  }
  const lost = rowCount(table) - rowCount(kept);
  if (lost) say.warn(`Left out for lack of a station, time or reading: ${counted(lost, 'row')}.`);
  return kept;
}

function stationTable({ stations, visits, fit }: Adjusted, places: Places, name: string): Table {
  const lines = stations.map(({ line }) => line);
  const stays = Float64Array.from(
    byNumber(visits, ({ station }) => station),
    ({ length }) => length,
  );
  const columns: Column[] = places.positions ? positionColumns(places.crs, places.positions) : [];
  const { heights, reference } = places;
  if (heights)
    columns.push({
      name: 'height',
      quantity: 'height',
      ...(reference && { reference }),
      values: heights,
    });
  if (new Set(lines).size > 1) columns.push({ name: 'line', quantity: 'text', values: lines });
  columns.push(
    { name: 'station', quantity: 'text', values: stations.map((label) => label.name) },
    { name: 'visits', quantity: 'number', values: stays },
  );
  if (!Number.isNaN(fit.repeatability)) {
    columns.push({ name: 'sd', quantity: 'gravity', uncertainty: true, values: fit.uncertainty() });
  }
  columns.push({ name: 'gravity', quantity: 'gravity', values: fit.gravity });
  return { kind: 'table', name, crs: places.crs, columns, main: 'gravity' };
}

export const reduceReadings = defineTool({
  name: 'reduce-readings',
  title: 'Reduce meter readings',
  summary:
    'Corrects gravimeter readings for tide and drift, ties them to bases and joins positions.',
  group: 'reduce',
  keywords:
    'gravimeter, Scintrex, CG-5, CG-6, Burris, LaCoste, dump, drift, Longman, loop, tie, network adjustment',
  manual: 'meter-readings',
  method: ({ tide }) => [
    tide !== 'as-read' && [
      'Where the tide is computed, it is by the formulas of Longman (1959), without ocean loading.',
      'Longman I. M. (1959). Formulas for computing the tidal accelerations due to the Moon and the Sun. Journal of Geophysical Research 64, 2351–2355.',
    ],
  ],
  parameters,
  outputs: {
    stations: { label: 'Stations', newStations: true },
    corrected: { label: 'Corrected readings' },
    loops: { label: 'Loops' },
  },
  async run(options, context) {
    const files = [options.readings, ...(options.moreReadings ?? [])].map((table) =>
      completeRows(withTimes(withGravity(table, options, context), context), context),
    );
    const readings = await stackTables(files, 'moreReadings');
    const { names, meters, series } = identifyMeters(files);
    if (options.calibrationTable && names.length > 1) {
      throw new InputError(
        `It is one meter’s, but the readings are by ${names.join(' and ')}.`,
        'calibrationTable',
      );
    }
    const bases = givenBases(options);
    const { stations, indices } = identifyStations(
      labelsOf(readings, 'readings'),
      (name) => options.ignoreLines || bases.has(nameKey(name)),
      context,
    );
    const places = options.positions
      ? joinedPlaces(stations, options.positions, context)
      : recordedPlaces(
          readings,
          byNumber([...indices.keys()], (row) => indices[row]),
          context,
        );
    const { values, tides } = await correctReadings(readings, indices, places, options, context);
    const times = requireColumn(readings, 'time').values;
    const [gap, tares] = [options.loopGap * HOUR, parseTares(options.tares ?? '')];
    const dials = columnsOf(readings, 'number').find(({ name }) => /^dial$/i.test(name))?.values;
    const taken = { stations: indices, times, values, meters, series, dials };
    const gathered = gatherVisits(taken, gap, tares, context);
    const ties = fixedStations(stations, gathered[0].station, options, context);
    context.progress({ message: 'Fitting drift' });
    const adjusted = adjustReadings(taken, gathered, ties, options, context);
    const { visits, fit, gravity, drift, residuals } = adjusted;
    if (!fit.network.flexibility) context.used('driftDegree', fit.network.degree);
    const stays = byNumber(visits, ({ station }) => station);
    const checked = (station: number): boolean => stays[station].length > 1 || ties.has(station);
    const survey = { ...adjusted, stations, meters: names, ties, times, checked };
    warnOfFaults(survey, context);
    const added = Object.entries({
      tide: tides,
      drift,
      residual: residuals,
      corrected_gravity: gravity,
    });
    const corrected = withColumns(
      readings,
      added.map(([name, column]) => ({ name, quantity: 'gravity', values: column })),
    );
    return {
      outputs: {
        stations: stationTable(survey, places, `${readings.name} stations`),
        corrected: { ...corrected, name: `${readings.name} corrected` },
        ...(fit.drifts.length > 1 && { loops: loopTable(survey, `${readings.name} loops`) }),
      },
      figures: readingFigures(survey),
      charts: readingCharts(survey),
    };
  },
});
