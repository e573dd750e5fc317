import { listed } from '../../../src-common/data/format';
import { histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  filterRows,
  heightColumn,
  mainColumn,
  rowCount,
  withColumns,
} from '../../../src-common/data/table';
import { formatMeasure, standardUnit } from '../../../src-common/data/units';
import {
  type Repeat,
  findRepeats,
  levelSurveys,
  resolveRepeat,
  suitableLimit,
  suitableTolerance,
} from '../../processing/merging/merge';
import {
  stationsOf,
  withCommonData,
  withSource,
  withSystems,
} from '../../processing/merging/surveys';
import { StationSet } from '../../processing/merging/ties';
import { stackTables } from '../../processing/reduction/stack';
import { choice, crs, datasets, flag, measure, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { conflictTable, reportLevels, shiftTable, warnOfConflicts } from './merge-report';

const parameters = {
  surveys: datasets({
    label: 'Surveys',
    help: 'Two or more tables of stations with one kind of data, in any columns and coordinate systems.',
    kinds: ['table'],
  }),
  datum: text({
    label: 'Datum',
    unset: 'the first survey',
    help: 'The name of the survey whose level, coordinate system and column names the others take.',
  }).optional(),
  repeats: choice({
    label: 'Repeated stations',
    help: 'What becomes of a station that has several rows. Those that disagree are listed, and never averaged.',
    options: { first: 'Keep the first survey’s', mean: 'Average them', all: 'Keep them all' },
  }).default('first'),
  keepLevels: flag({
    label: 'Keep levels',
    help: 'Joins the surveys without shifting any.',
    advanced: true,
  }),
  system: crs({
    label: 'Unstated system',
    unset: 'that of a survey on which they fall',
    help: 'The coordinate system of the surveys that are in metres and state none.',
    advanced: true,
  }).optional(),
  tolerance: measure({
    label: 'Same station within',
    unset: 'as the positions suggest, at most 30 m',
    help: 'Stations this close are one. Those of the same name may lie further apart.',
    quantity: 'length',
    min: 0,
    advanced: true,
  }).optional(),
  disagreement: measure({
    label: 'Repeats disagree beyond',
    unset: 'four times their scatter',
    help: 'In the standard unit of the data, such as mGal.',
    quantity: 'number',
    positive: true,
    advanced: true,
  }).optional(),
};

/** The surveys under names of their own, the datum first. */
function inOrder(tables: Table[], datum: string | undefined): Table[] {
  if (tables.length < 2) throw new InputError('Give at least two surveys.', 'surveys');
  const named = tables.map((table, i) =>
    tables.slice(0, i).some(({ name }) => name === table.name)
      ? { ...table, name: `${table.name} ${i + 1}` }
      : table,
  );
  const first = named.find(
    ({ name }) => datum === undefined || [name, `${name}.csv`].includes(datum),
  );
  if (first) return [first, ...named.filter((table) => table !== first)];
  throw new InputError(
    `No survey is named "${datum}"; they are ${listed(named.map(({ name }) => name))}.`,
    'datum',
  );
}

function withoutRepeats(
  all: Table,
  data: NumberColumn,
  repeats: Repeat[],
  average: boolean,
): Table {
  const values = data.values.slice();
  const dropped = new Uint8Array(values.length);
  for (const { rows, kept, disagrees } of repeats) {
    for (const row of rows) dropped[row] = Number(row !== kept);
    if (average && !disagrees) values[kept] = statisticsOf(rows.map((row) => values[row])).mean;
  }
  return filterRows(withColumns(all, [{ ...data, values }]), (row) => !dropped[row]);
}

export const mergeSurveys = defineTool({
  name: 'merge-surveys',
  title: 'Merge surveys',
  summary: 'Joins surveys into one table, levels them to the first and resolves repeated stations.',
  group: 'reduce',
  keywords: 'join, combine, append, levelling, datum shift, duplicates, compilation',
  manual: 'merging',
  method: ({ keepLevels }) => [
    !keepLevels && [
      'Each survey is shifted by the mean of its differences from the datum, or from surveys already shifted, at shared stations or else by local quadratic interpolation. Differences far from the median are left out.',
    ],
  ],
  parameters,
  outputs: {
    merged: { label: 'Merged stations' },
    shifts: { label: 'Shifts', listed: true },
    conflicts: { label: 'Repeats that disagree', listed: true },
  },
  async run(options, context) {
    const given = withCommonData(inOrder(options.surveys, options.datum), context);
    const tables = withSystems(given, options.system, context).map((table) =>
      withSource(table, context),
    );
    if (
      new Set(tables.flatMap((table) => heightColumn(table) ?? []).map((c) => c.reference)).size > 1
    ) {
      context.warn(
        'Some heights are above the ellipsoid and some above sea level, so they stay in two columns.',
      );
    }
    const stacked = await stackTables(tables, 'surveys');
    const original = mainColumn(stacked) as NumberColumn;
    const stations = stationsOf(stacked, original);
    let next = 0;
    const surveys = tables.map(
      (table) =>
        new StationSet(
          stations,
          Array.from({ length: rowCount(table) }, () => next++),
        ),
    );
    const everywhere = new StationSet(stations, [...stations.values.keys()]);
    const tolerance = options.tolerance ?? suitableTolerance(surveys, everywhere);
    const progress = (fraction: number): void =>
      context.progress({ fraction, message: 'Levelling' });
    const levels = options.keepLevels ? undefined : levelSurveys(surveys, tolerance, progress);
    const data = { ...original, values: stations.values };
    const shifts = levels ? reportLevels(tables, levels, data, context) : [];

    context.progress({ message: 'Finding repeats' });
    const groups = findRepeats(everywhere, tolerance);
    const unit = standardUnit(data.quantity).factor;
    const limit = options.disagreement
      ? options.disagreement * unit
      : suitableLimit(groups, data.values, unit);
    const repeats = groups.map((rows) => resolveRepeat(rows, data.values, limit));
    const disputed = repeats.filter(({ disagrees }) => disagrees);
    const conflicts = disputed.length ? conflictTable(stacked, data, disputed, limit) : undefined;
    if (conflicts) warnOfConflicts(conflicts, formatMeasure(limit, data.quantity, 2), context);
    context.used('datum', tables[0].name);
    context.used('tolerance', tolerance);
    context.used('disagreement', limit / unit);
    const merged = withoutRepeats(
      stacked,
      data,
      options.repeats === 'all' ? [] : repeats,
      options.repeats === 'mean',
    );
    const differences = Float64Array.from(
      groups,
      ([first, second]) => data.values[second] - data.values[first],
    );
    const axis = { label: 'Later survey less earlier', quantity: data.quantity };
    return {
      outputs: {
        merged: { ...merged, name: `${tables[0].name} merged` },
        ...(levels && { shifts: shiftTable(tables, levels, data) }),
        ...(conflicts && { conflicts }),
      },
      figures: [
        metric('stations', 'Stations', rowCount(merged)),
        metric('repeats', 'Stations with several rows', groups.length),
        metric('conflicts', 'Of those, that disagree', disputed.length),
        ...shifts,
      ],
      charts: groups.length > 1 ? [histogram('Repeats', axis, differences)] : [],
    };
  },
});
