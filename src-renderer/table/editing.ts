/** Edits of a table, each of which is a step. */
import { addressOf, formatEdits, parseEdits } from '../../src-common/data/cell-edits';
import {
  type Column,
  type Table,
  isNumeric,
  mainColumn,
  rowNumber,
} from '../../src-common/data/table';
import { splitMeasure } from '../../src-common/data/units';
import type { Layer } from '../../src-main/api/types';
import { formFor, openTool } from '../forms/forms';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { loadDataset } from '../state/datasets';
import type { Command } from '../ui/command';
import { columnUnit } from './cells';

const EDIT_TOOL = 'edit-cells';

/** Opens a tool's form on the selected table, with any of its fields filled in. */
function open(name: string, fields: Record<string, string> = {}): void {
  const tool = app.catalogue.tools.find((each) => each.name === name);
  if (!tool) return;
  openTool(tool);
  for (const [key, text] of Object.entries(fields)) formFor(tool).enter(key, { text });
}

export function editCommands(
  table: Table,
  selected: readonly number[],
  placed: boolean,
): Command[][] {
  const column = mainColumn(table)?.name ?? '';
  const edits = (): Record<string, string> =>
    selected.length === 1
      ? { edits: formatEdits([{ station: addressOf(table, selected[0]), column, value: '' }]) }
      : {};
  return [
    [
      { label: 'Compute a column…', run: () => open('column-math') },
      { label: 'Edit cells…', keys: 'Double-click', run: () => open(EDIT_TOOL, edits()) },
    ],
    [
      { label: 'Keep rows by value…', run: () => open('select-rows') },
      { label: 'Keep rows by polygon…', disabled: !placed, run: () => open('clip') },
    ],
  ];
}

/** A bare number is in the unit that the column shows. */
function withShownUnit(text: string, column: Column): string {
  if (!isNumeric(column) || column.quantity === 'number' || splitMeasure(text)?.suffix !== '')
    return text;
  return `${text} ${columnUnit(column).symbol}`;
}

/** A table that is itself the result of cell edits takes one more into the same step. */
export async function editCell(
  layer: Layer,
  table: Table,
  row: number,
  column: Column,
  text: string,
): Promise<void> {
  const step = app.runs.find(({ id, tool }) => id === layer.source?.run && tool === EDIT_TOOL);
  const data = step?.inputs.data ?? { dataset: layer.dataset, layer: layer.id };
  const source = (await loadDataset(data.dataset)) as Table;
  const sourceRow = [...source.columns[0].values.keys()].find(
    (each) => rowNumber(source, each) === rowNumber(table, row),
  );
  const edit = {
    station: addressOf(source, sourceRow ?? row),
    column: column.name,
    value: withShownUnit(text.trim(), column),
  };
  const earlier = (step ? parseEdits(step.parameters.edits as string) : []).filter(
    (each) => each.station !== edit.station || each.column !== edit.column,
  );
  const parameters = { edits: formatEdits([...earlier, edit]) };
  await call('tool/start', { tool: EDIT_TOOL, inputs: { data }, parameters, replaces: step?.id });
}
