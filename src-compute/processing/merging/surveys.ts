/** Brings surveys with different columns and systems into one table. */
import { dataColumns } from '../../../src-common/data/column-roles';
import { MGAL } from '../../../src-common/data/constants';
import { type Crs, crsLabel } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { STAGE_NAMES, type Stage, stageOf } from '../../../src-common/data/stage';
import { stationColumn } from '../../../src-common/data/stations';
import {
  type NumberColumn,
  type Table,
  filterRows,
  heightColumn,
  mainColumn,
  requirePositions,
  rowCount,
} from '../../../src-common/data/table';
import { findUnit, quantityLabel, standardUnit } from '../../../src-common/data/units';
import { cloudOf } from '../gridding/space';
import type { Messages } from '../reduction/messages';
import { nameKey, textsOf } from '../reduction/station-names';
import type { Stations } from './ties';

/** The column of a survey that holds what `model` does: by its name, its stage or its quantity. */
function matchingColumn(table: Table, model: NumberColumn | undefined): NumberColumn {
  const all = dataColumns(table.columns).filter(({ quantity }) => quantity !== 'height');
  const alike = all.filter(({ quantity }) => quantity === (model?.quantity ?? 'gravity'));
  const stage = model && stageOf(model);
  const found = [
    dataColumns(table.columns).filter(({ name }) => name === table.main),
    alike.filter(({ name }) => name.toLowerCase() === model?.name.toLowerCase()),
    alike.filter((column) => stage && stageOf(column) === stage),
    alike,
    all,
  ].find(({ length }) => length === 1);
  if (found) return found[0];
  throw new InputError(
    all.length
      ? `"${table.name}" has several columns of values (${all.map(({ name }) => name).join(', ')}); say which one to use (--variable).`
      : `"${table.name}" has no column of values.`,
    'surveys',
  );
}

/** Each survey with its data as the main column, all of one quantity and stage. */
export function withCommonData(tables: Table[], say: Messages): Table[] {
  const settled = tables.find(({ main }) => main !== undefined) ?? tables[0];
  const model = matchingColumn(settled, undefined);
  const columns = tables.map((table) => matchingColumn(table, model));
  const stated = columns.find(({ quantity }) => quantity !== 'number') ?? model;
  const staged = columns.find(stageOf);
  return tables.map((table, i) => {
    let column = columns[i];
    const refuse = (held: string, wanted: string): InputError =>
      new InputError(
        `"${column.name}" of "${table.name}" holds ${held}, but another survey ${wanted}; make them alike first.`,
        'surveys',
      );
    const { quantity } = stated;
    if (column.quantity !== quantity) {
      const unit = column.unit ? findUnit(quantity, column.unit) : standardUnit(quantity);
      const [held, wanted] = [column, stated].map(
        (each) => each.unit ?? quantityLabel(each.quantity).toLowerCase(),
      );
      if (column.quantity !== 'number' || !unit) throw refuse(held, wanted);
      say.note(
        `"${column.name}" of "${table.name}" does not say what it holds; taken as ${wanted} in ${unit.symbol}.`,
      );
      column = {
        name: column.name,
        quantity,
        values: column.values.map((value) => value * unit.factor),
      };
    }
    const [own, other] = [stageOf(column), staged && stageOf(staged)];
    if (other && own !== other && (own || other === 'absolute')) {
      throw refuse(own ? STAGE_NAMES[own] : 'an anomaly', STAGE_NAMES[other]);
    }
    if (!table.main) say.note(`The data of "${table.name}" are taken from "${column.name}".`);
    return {
      ...table,
      columns: table.columns.map((each) => (each === columns[i] ? column : each)),
      main: column.name,
    };
  });
}

/** A survey that states no system gets the given one, which it needs beside any that states its own. */
export function withSystems(tables: Table[], given: Crs | undefined, say: Messages): Table[] {
  return tables.map((table) => {
    if (table.crs.kind !== 'local' || tables.every(({ crs }) => crs.kind === 'local' && !given))
      return table;
    if (given?.kind !== 'epsg') {
      throw new InputError(
        `"${table.name}" is in metres of no stated system; give its EPSG code.`,
        'system',
      );
    }
    say.note(
      `"${table.name}" states no coordinate system, and is taken to be in ${crsLabel(given)}.`,
    );
    return { ...table, crs: given };
  });
}

/** The rows that have a place and a value, with a column that names their survey. */
export function withSource(table: Table, say: Messages): Table {
  const [{ x, y }, main] = [requirePositions(table), mainColumn(table)];
  const kept = filterRows(
    table,
    (row) => !Number.isNaN(x[row] + y[row] + (main?.values[row] ?? NaN)),
  );
  const [count, lost] = [rowCount(kept), rowCount(table) - rowCount(kept)];
  if (count === 0)
    throw new InputError(`No row of "${table.name}" has a position and a value.`, 'surveys');
  if (lost)
    say.note(`Left out ${counted(lost, 'row')} of "${table.name}" with no position or value.`);
  // A survey that was itself merged keeps its sources.
  const own = kept.columns.find(({ name }) => name.toLowerCase() === 'source');
  const texts = own && textsOf(own, String);
  const values = Array.from({ length: count }, (_, row) => texts?.[row] || table.name);
  const columns = kept.columns.filter((column) => column !== own);
  return { ...kept, columns: [{ name: 'source', quantity: 'text', values }, ...columns] };
}

/** How gravity changes with a ground station's height, in s⁻², over rock of 2670 kg/m³. */
const HEIGHT_GRADIENTS: Partial<Record<Stage, number>> = {
  absolute: (0.1119 - 0.3086) * MGAL,
  'free-air': 0.1119 * MGAL,
  disturbance: 0.1119 * MGAL,
};

/** The stations of a stacked table. Their values are a copy, which levelling may change. */
export function stationsOf(table: Table, data: NumberColumn): Stations {
  const [names, stage] = [stationColumn(table), stageOf(data)];
  const heights = heightColumn(table)?.values ?? data.values.map(() => NaN);
  const gradient = stage && !heights.includes(NaN) ? HEIGHT_GRADIENTS[stage] : undefined;
  return {
    cloud: cloudOf(table.crs, requirePositions(table)),
    values: data.values.slice(),
    relief: heights.map((height) => (gradient ? gradient * height : 0)),
    heights,
    names: names ? textsOf(names, nameKey) : [],
  };
}
