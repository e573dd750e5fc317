import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { standardUnit } from '../../src-common/data/units';
import { readDataset } from '../../src-main/formats';

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'isogal tablès '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function saved(content, name = 'survey.csv') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

export function readText(content, options, name) {
  return readDataset(saved(content, name), options);
}

/** A column's or grid's values in the standard unit, without the noise of converting them. */
export function shown({ quantity, values }) {
  if (quantity === 'text') return values;
  const { factor } = standardUnit(quantity);
  return Array.from(values, (value) => Number((value / factor).toPrecision(12)));
}

export function column(table, name) {
  return shown(table.columns.find((each) => each.name === name));
}

/** Each column's role and values, whatever its name. */
export function contents({ columns }) {
  return columns.map((each) => [each.quantity, shown(each)]);
}
