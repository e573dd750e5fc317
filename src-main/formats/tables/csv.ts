import type { Crs } from '../../../src-common/data/crs';
import { epsgSystem } from '../../../src-common/data/projection';
import { type Table, rowCount } from '../../../src-common/data/table';
import type { Written } from '../format';
import { unitLengthOf } from '../crs/assign';
import { guardFormula } from './cells';
import { type Exported, exportOrder, exported } from './exported';
import { ABOUT_EXTENSION, aboutFile, describedColumns, withFittingHeaders } from './naming';

const ROWS_AT_ONCE = 10_000;

function cellOf(value: string | number): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : 'NaN';
  const text = guardFormula(value);
  return /[",;|\t\n\r]|^[\s#%!/>]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The column types by which GDAL finds the points; it then takes their system from the .prj. */
function columnTypes(columns: Exported[]): string {
  const typeOf = ({ column }: Exported, i: number): string =>
    ['CoordX', 'CoordY'][i] ??
    { text: 'String', time: 'DateTime' }[column.quantity as string] ??
    'Real';
  return `${columns.map(typeOf).join(',')}\n`;
}

/** The files that give the points' system to GDAL and to us. */
async function systemFiles(
  crs: Crs,
  columns: Exported[],
  notes: string[],
): Promise<Record<string, Uint8Array>> {
  if (crs.kind === 'local' || !crs.code) return {};
  const system = await epsgSystem(crs.code);
  const prj = Buffer.from(await (await import('../crs/wkt-writer')).wktOf(system));
  if (!/\+axis=(?!en)/.test(system.definition))
    return { prj, csvt: Buffer.from(columnTypes(columns)) };
  notes.push(
    `EPSG:${system.code} counts west or south, but the columns written count east and north.`,
  );
  return { prj };
}

export async function writeCsv(table: Table): Promise<Written> {
  const { axes, others } = exportOrder(table);
  const systemUnit = await unitLengthOf(table.crs);
  const columns = withFittingHeaders([
    ...axes.map((axis) => exported(axis, systemUnit)),
    ...others.map((column) => exported(column)),
  ]);
  const chunks = [Buffer.from(`${columns.map(({ header }) => cellOf(header)).join(',')}\n`)];
  const rows = rowCount(table);
  for (let start = 0; start < rows; start += ROWS_AT_ONCE) {
    let text = '';
    for (let row = start; row < Math.min(start + ROWS_AT_ONCE, rows); row++) {
      text += `${columns.map(({ valueAt }) => cellOf(valueAt(row))).join(',')}\n`;
    }
    chunks.push(Buffer.from(text));
  }
  const notes: string[] = [];
  const sidecars = axes.length < 2 ? {} : await systemFiles(table.crs, columns, notes);
  const [described, about] = [describedColumns(columns, table), `csv.${ABOUT_EXTENSION}`];
  if (described) sidecars[about] = aboutFile({ columns: described });
  const obsolete = ['prj', 'csvt', about].filter((extension) => !(extension in sidecars));
  return { bytes: Buffer.concat(chunks), sidecars, obsolete, notes };
}
