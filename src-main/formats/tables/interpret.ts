import { columnRoles, evidentMain } from '../../../src-common/data/column-roles';
import { InputError } from '../../../src-common/data/errors';
import { countLines, denseLines } from '../../../src-common/data/flight-lines';
import { detectLattice } from '../../../src-common/data/lattice';
import type { ColumnMeaning, Preview, ReadOptions } from '../../../src-common/data/reading';
import { stageOf, stageOfName } from '../../../src-common/data/stage';
import {
  type Table,
  axisQuantities,
  columnsOf,
  filterRows,
  positionsOf,
  requireColumn,
  rowCount,
} from '../../../src-common/data/table';
import { findUnit, isLength } from '../../../src-common/data/units';
import type { Reading } from '../format';
import { Question } from '../question';
import { readAngles } from './angles';
import { fieldOf, settleAxes } from './axes';
import {
  checkUnits,
  noteCandidates,
  noteUnread,
  preferPositions,
  settleHeights,
  systemInHeader,
} from './candidates';
import { blankDummies } from './dummies';
import { quantityOfUnit, unitIn } from './header-units';
import { checkColumnCount, describedIn, meaningsOf } from './meanings';
import { applyUnits, readPreamble } from './preamble';
import { Remarks } from './remarks';
import { type Field, holdsNumbers, scanSheet } from './scan';
import { shapeOf } from './shape';
import type { Sheet } from './sheet';
import { readTimes } from './times';
import { attachUncertainties, toColumns } from './values';

const PREVIEW_ROWS = 12;
const POSITIONS = ['longitude', 'latitude', 'easting', 'northing', 'distance'];

/** A sheet that has been read through once. */
export interface Interpretation {
  outline(): Pick<Preview, 'table' | 'variables' | 'variable' | 'sheets' | 'sheet'>;
  /** Throws the question, if there is one. */
  finish(): Promise<Reading>;
}

function nameUniquely(fields: Field[]): void {
  const taken = new Set<string>();
  for (const field of fields.filter(({ quantity }) => quantity !== 'skip')) {
    const base = field.name || field.quantity;
    field.name = base;
    for (let n = 2; taken.has(field.name); n++) field.name = `${base}_${n}`;
    taken.add(field.name);
  }
}

function dataFields(fields: Field[]): Field[] {
  return fields.filter((f) => holdsNumbers(f) && !f.uncertainty && !POSITIONS.includes(f.quantity));
}

function namedField(fields: Field[], variable: string): Field | undefined {
  const data = dataFields(fields);
  const wanted = variable.trim().toLowerCase();
  return (
    data.find(({ name }) => name === variable) ??
    data.find(({ name, header }) => [name.toLowerCase(), header.toLowerCase()].includes(wanted)) ??
    data.find((field) => field === fields[Number(wanted) - 1])
  );
}

/** The data column: the one that the user names, or our own export did, or that is evident. */
function mainField(fields: Field[], sheet: Sheet, { variable }: ReadOptions): Field | undefined {
  if (variable) return namedField(fields, variable);
  const data = dataFields(fields);
  return (
    data.find(({ header }) => header === sheet.main || describedIn(sheet, header)?.main) ??
    evidentMain(data)
  );
}

/** Gives the data column the quantity and unit that the user names for the file. */
function applyMeaning(
  field: Field,
  { quantity, unit, expect }: ReadOptions,
  notes: string[],
): void {
  if (
    !quantity &&
    field.quantity === 'length' &&
    expect &&
    expect !== 'length' &&
    isLength(expect)
  ) {
    field.quantity = expect;
    notes.push(`"${field.name}" does not say what length it is; taken as ${expect}.`);
  }
  const open = field.quantity === 'number' && unit;
  const wanted = quantity ?? (open ? (expect ?? quantityOfUnit(unit)) : undefined);
  if (wanted) {
    field.quantity = wanted;
    const other = quantityOfUnit(field.unit ?? '') && !findUnit(wanted, field.unit ?? '');
    if (wanted !== 'number') field.unit = other ? undefined : unitIn(field.unit ?? '', wanted);
  }
  field.unit = unit ?? field.unit;
}

/** The table without the rows that have no place, unless they are timed readings. */
function placedRows(table: Table, lines: number[], remarks: Remarks, notes: string[]): Table {
  const distance = columnsOf(table, 'distance').at(0)?.values;
  const { x, y } = positionsOf(table) ?? { x: distance, y: distance };
  if (!x || !y) {
    const timeless = columnsOf(table, 'time').length === 0;
    if (timeless) notes.push('No columns give positions; if some do, name the columns.');
    return table;
  }
  const timed =
    columnsOf(table, 'time').length > 0 &&
    table.columns.some(({ name }) => /reading|^(counter|dial)$/i.test(name));
  const onEarth = (row: number): boolean => Math.abs(y[row]) <= 90 && Math.abs(x[row]) <= 720;
  const degrees = table.crs.kind === 'geographic' && x !== y;
  const impossible = (row: number): boolean =>
    degrees && !Number.isNaN(x[row] + y[row]) && !onEarth(row);
  const wrong = lines.filter((_, row) => impossible(row));
  if (wrong.length > Math.max(1, lines.length / 100) || wrong.length === lines.length) {
    const row = lines.indexOf(wrong[0]);
    throw new Question(
      `Line ${wrong[0]} has longitude ${x[row]} and latitude ${y[row]}, which is nowhere on Earth; ` +
        'check whether the columns are swapped, in metres or packed (latitude_ddmmss), and name them',
      ' with --columns',
    );
  }
  if (wrong.length === 0 && !x.includes(NaN) && !y.includes(NaN)) return table;
  return filterRows(table, (row) => {
    const unplaced = !timed && Number.isNaN(x[row] + y[row]);
    if (!unplaced && !impossible(row)) return true;
    remarks.add(`Left out {row} with ${unplaced ? 'no' : 'an impossible'} position`, lines[row]);
    return false;
  });
}

/** The markers' line names replace a column that only repeats them. */
function addSurveyLines(fields: Field[], texts: string[]): void {
  for (const field of fields) if (field.name.toLowerCase() === 'line') field.quantity = 'skip';
  fields.push({ name: 'line', header: '', quantity: 'text', numbers: new Float64Array(), texts });
}

/** A file of which most rows are left out is not the table that it was taken for. */
function checkReadable(rows: number, remarks: Remarks): void {
  if (rows > 0 && remarks.leftOut <= Math.max(rows, 5)) return;
  const reasons = remarks.notes().slice(0, 2);
  throw new InputError(
    ['Too little of it reads as a table; check that it is the right file.', ...reasons].join(' '),
  );
}

/** Gravity whose column does not say how far it is reduced takes that from the file's name. */
function stageByFileName(table: Table): void {
  const [column, ...others] = columnsOf(table, 'gravity');
  const stage = stageOfName(table.name);
  const silent =
    column && others.length === 0 && /^(g|gz|grav|gravity|anomaly|value|z)$/i.test(column.name);
  if (stage && silent && !stageOf(column)) column.stage = stage;
}

function meaningOf({ name, quantity, unit, uncertainty, reference, stage }: Field): ColumnMeaning {
  const facts = Object.entries({ unit, uncertainty, reference, stage }).filter(([, fact]) => fact);
  return { name, quantity, ...Object.fromEntries(facts) };
}

/** Works out what a sheet's columns are, by its header, its values and the user's options. */
export function interpret(sheet: Sheet, name: string, asked: ReadOptions): Interpretation {
  const { layers = [] } = sheet;
  const options = layers.includes(asked.variable ?? '') ? { ...asked, variable: undefined } : asked;
  const remarks = new Remarks();
  const scan = scanSheet(sheet, meaningsOf(sheet, options), options, remarks);
  const { fields, lines } = scan;
  const notes = [...sheet.notes];
  const preamble = readPreamble(sheet.preamble);
  blankDummies(scan, { given: options.dummy, declared: preamble.dummy }, notes);

  const headerless = !options.columns && sheet.header.every((header) => header === '');
  const stated = sheet.crs ?? (sheet.described ? undefined : systemInHeader(sheet.header));
  const axes = settleAxes(fields, { headerless, given: options.crs, stated });
  const { crs } = axes;
  applyUnits(fields, preamble, notes);
  if (!options.columns) settleHeights(fields, notes);
  nameUniquely(fields);
  const main = mainField(fields, sheet, options);
  const data = dataFields(fields);
  const proposed = main ?? data.findLast((f) => f.quantity === options.expect) ?? data.at(-1);
  // What a tool expects settles the meaning of the data column, but never which column that is.
  if (proposed) applyMeaning(proposed, main ? options : { ...options, expect: undefined }, notes);
  attachUncertainties(fields);
  const unitQuestion = checkUnits(fields, notes);
  // Taken before any columns are joined, so that sending them back gives the same table.
  const columns = fields.map(meaningOf);
  const questions = [
    scan.question ? new InputError(scan.question) : undefined,
    unitQuestion,
    axes.question,
    readAngles(fields, notes),
    readTimes(fields, { ...options, declaredZone: preamble.zone }, notes),
  ];
  preferPositions(fields);
  noteUnread(fields, notes);
  if (sheet.surveyLine) addSurveyLines(fields, lines.map(sheet.surveyLine));
  const variables = [
    ...data.filter(holdsNumbers).map((field) => field.name),
    ...(layers.length > 1 ? layers : []),
  ];

  function outline(): ReturnType<Interpretation['outline']> {
    const [x, y] = axisQuantities(crs).map((axis) => fieldOf(fields, axis)?.numbers);
    const lattice = Boolean(x && y && detectLattice({ x, y }, crs));
    const rows = sheet.sample.slice(0, PREVIEW_ROWS);
    return {
      table: { header: sheet.header, rows, columns, lattice },
      variables,
      variable: proposed?.name,
      ...sheet.workbook,
    };
  }

  async function finish(): Promise<Reading> {
    checkColumnCount(sheet, options.columns);
    checkReadable(lines.length, remarks);
    const question = questions.find(Boolean);
    if (question) throw question;
    if (options.variable && !main) {
      throw new InputError(
        `It has no data column "${options.variable}"; choose one of ${variables.join(', ')}.`,
      );
    }
    notes.push(...axes.notes);
    const all: Table = { kind: 'table', name, crs, columns: await toColumns(fields, crs, notes) };
    if (sheet.inducingField) all.inducingField = sheet.inducingField;
    const table = placedRows(main ? { ...all, main: main.name } : all, lines, remarks, notes);
    checkReadable(rowCount(table), remarks);
    noteCandidates(table, notes);
    const survey = denseLines(table);
    if (survey) notes.push(`It holds ${countLines(survey)}.`);
    stageByFileName(table);
    notes.push(...remarks.notes());
    if (
      options.as === 'grid' &&
      options.expect &&
      !main &&
      columnsOf(table, options.expect).length
    ) {
      table.main = requireColumn(table, options.expect).name;
    }
    const dataset = shapeOf(table, options.as ?? (sheet.stations ? 'table' : undefined), notes);
    const expected = data.filter(({ quantity }) => quantity === options.expect);
    const roles = columnRoles(
      table,
      expected.length === 1 && !options.variable ? expected[0].name : table.main,
    );
    const named = Boolean(options.variable);
    return { dataset, notes, roles, named, variables, variable: proposed?.name };
  }

  return { outline, finish };
}
