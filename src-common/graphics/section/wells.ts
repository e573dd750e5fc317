import { offsetsOf } from './cut';
import type { Well } from './figure';
import { distancesOf } from '../../data/section/profile';
import { type Table, columnsOf, heightColumn, rowCount } from '../../data/table';
import { formatMeasure } from '../../data/units';

/** Fewer rows than this make no horizon. */
const LEAST_HORIZON = 10;

export interface DepthLayer {
  style: { depthsAs?: 'horizon' | 'wells' };
  source?: { run: number; output: string };
}

export function looksLikeWells({ style, source }: DepthLayer, table: Table): boolean {
  if (style.depthsAs) return style.depthsAs === 'wells';
  if (source) return source.output === 'control';
  const places = new Set(distancesOf(table)).size;
  return (
    places < LEAST_HORIZON ||
    places <= rowCount(table) / 2 ||
    table.columns.some(({ quantity }) => quantity === 'text')
  );
}

/**
 * Rows at one distance are one well. A text column that changes down a well names its tops, and one
 * that does not names the well. With several columns of depths, their names label the tops.
 */
export function wellsOf(table: Table, layerName: string, colour: string): Well[] {
  const groups = new Map<number, number[]>();
  distancesOf(table)?.forEach((distance, row) => {
    if (Number.isFinite(distance) && !table.excluded?.[row])
      groups.set(distance, [...(groups.get(distance) ?? []), row]);
  });
  const texts = table.columns.filter((column) => column.quantity === 'text');
  const names = texts.find(({ values }) =>
    [...groups.values()].every((rows) => rows.every((row) => values[row] === values[rows[0]])),
  );
  const labels = texts.find((column) => column !== names);
  const depths = columnsOf(table, 'depth').filter(({ name }) => name !== 'model_depth');
  const heights = heightColumn(table)?.values;
  const offsets = offsetsOf(table);
  return [...groups].flatMap(([distance, rows]) => {
    const [first] = rows;
    const tops = rows
      .flatMap((row) =>
        depths.map(({ name, values }) => ({
          depth: values[row],
          label: depths.length > 1 ? name : (labels?.values[row] ?? ''),
        })),
      )
      .filter(({ depth }) => Number.isFinite(depth))
      .sort((a, b) => a.depth - b.depth);
    const own = names?.values[first] ?? (groups.size === 1 && !offsets ? layerName : '');
    const name =
      own && offsets && offsets[first] >= 1
        ? `${own} (${formatMeasure(offsets[first], 'length', 2)} off)`
        : own;
    const collar = heights && Number.isFinite(heights[first]) ? -heights[first] : undefined;
    return tops.length > 0 ? [{ name, distance, collar, tops, colour }] : [];
  });
}
