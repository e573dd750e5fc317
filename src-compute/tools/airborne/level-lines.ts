import { listed } from '../../../src-common/data/format';
import type { Chart } from '../../../src-common/data/chart';
import { unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { countLines } from '../../../src-common/data/flight-lines';
import { type Metric, metric } from '../../../src-common/data/run';
import { median, quantilesOf } from '../../../src-common/data/statistics';
import {
  type Column,
  type Table,
  positionColumns,
  requirePositions,
} from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { rms } from '../../numerics/vectors';
import { type Crossover, findCrossovers, valueOnLine } from '../../processing/lines/crossovers';
import { type Misties, levelLines } from '../../processing/lines/levelling';
import { requireMainColumn } from '../kit/grids';
import { count } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { LINES_INPUT, readLines, withCorrection } from './parts/line-survey';

const STAGES: [keyof Misties, string][] = [
  ['before', 'before'],
  ['after', 'after'],
  ['withheld', 'when withheld'],
];

function crossoverTable(
  table: Table,
  crossovers: Crossover[],
  misties: Misties,
  quantity: Quantity,
): Table {
  const { crs, name } = table;
  const own = requirePositions(table);
  const [x, y] = [crs.kind === 'geographic' ? unwrapLongitudes(own.x) : own.x, own.y].map((axis) =>
    Float64Array.from(crossovers, ({ line }) => valueOnLine(axis, line)),
  );
  const columns: Column[] = [
    ...positionColumns(crs, { x, y }),
    { name: 'crossing', quantity: 'text', values: crossovers.map(({ line }) => line.line.name) },
    { name: 'tie', quantity: 'text', values: crossovers.map(({ tie }) => tie.line.name) },
    ...STAGES.map(([key]) => ({ name: `error_${key}`, quantity, values: misties[key] })),
  ];
  return { kind: 'table', name: `${name} crossovers`, crs, columns, main: 'error_after' };
}

function mistieFigures(misties: Misties, quantity: Quantity): Metric[] {
  return STAGES.flatMap(([key, label]) => [
    metric(`${key}Rms`, `RMS crossover error ${label}`, rms(misties[key]), quantity),
    metric(`${key}Median`, `Median size ${label}`, median(misties[key].map(Math.abs)), quantity),
  ]);
}

function mistieChart(misties: Misties, quantity: Quantity): Chart {
  const y = Array.from({ length: 96 }, (_, percent) => percent);
  const shares = y.map((percent) => percent / 100);
  return {
    title: 'Crossover errors',
    x: { label: 'Size of the error', quantity },
    y: { label: 'Crossovers with less (%)', quantity: 'number' },
    series: STAGES.map(([key, label]) => ({
      label: label[0].toUpperCase() + label.slice(1),
      mark: 'line',
      x: quantilesOf(misties[key].map(Math.abs), shares),
      y,
    })),
  };
}

export const levelLinesTool = defineTool({
  name: 'level-lines',
  title: 'Level lines to ties',
  summary: 'Shifts and tilts each flight line so that it agrees with the ties that it crosses.',
  group: 'airborne',
  keywords: 'tie-line levelling, leveling, crossover, mistie, intersection, heading error, drift',
  manual: 'flight-lines',
  method: () => [
    [
      'Each line and tie has an error that is a polynomial along it. They are fitted together to the crossover errors by damped, robust least squares, with less weight where the field is steep.',
    ],
  ],
  parameters: {
    lines: LINES_INPUT,
    degree: count({
      label: 'Degree',
      help: '0 shifts each line, 1 also tilts it, and 2 bends it. Left out, it is up to 2, as the number of ties allows.',
      min: 0,
      max: 6,
    }).optional(),
  },
  outputs: {
    levelled: { label: 'Levelled lines' },
    crossovers: { label: 'Crossover errors', diverging: true },
  },
  run({ lines: table, degree: given }, context) {
    const column = requireMainColumn(table, 'lines');
    const survey = readLines(table, column, context);
    context.progress({ message: 'Finding the crossovers' });
    const crossovers = findCrossovers(survey);
    if (crossovers.length === 0) {
      throw new InputError(
        `"${table.name}" has ${countLines(survey)}, and no line crosses a tie. Without ties, use Micro-level lines (micro-level).`,
        'lines',
      );
    }
    const crossings = new Map(survey.lines.map((line) => [line, 0]));
    for (const { line } of crossovers.flatMap(({ line, tie }) => [line, tie])) {
      crossings.set(line, (crossings.get(line) ?? 0) + 1);
    }
    const loose = survey.lines.filter((line) => !crossings.get(line)).map(({ name }) => name);
    if (loose.length) context.warn(`With no crossover, and so not levelled: ${listed(loose)}.`);
    const usual = median(crossovers.map(({ line }) => crossings.get(line.line) ?? 0));
    const degree = given ?? Math.min(2, Math.max(0, Math.floor(usual) - 2));
    context.used('degree', degree);
    context.progress({ message: 'Levelling' });
    const { corrections, ...misties } = levelLines(survey, crossovers, column.values, degree);
    const [before, withheld] = [misties.before, misties.withheld].map((each) =>
      median(each.map(Math.abs)),
    );
    if (usual > 1 && withheld > before) {
      context.warn(
        'Crossovers that are withheld are no better for the levelling: the lines are level already, or their errors are too short for these ties.',
      );
    }
    const { quantity } = column;
    const levelled = withCorrection(table, column, 'levelling_correction', corrections);
    return {
      outputs: {
        levelled: { ...levelled, name: `${table.name} levelled` },
        crossovers: crossoverTable(table, crossovers, misties, quantity),
      },
      figures: [
        metric('survey', 'Survey', countLines(survey)),
        metric('crossovers', 'Crossovers', crossovers.length),
        ...mistieFigures(misties, quantity),
        metric('correctionRms', 'RMS correction', rms(corrections), quantity),
      ],
      charts: [mistieChart(misties, quantity)],
    };
  },
});
