import type { StyledData } from '../look';
import { offsetsFromLine } from './cut';
import type { Well } from './figure';
import { distancesOf } from '../../data/section/profile';
import { type Table, columnsOf, heightColumn, rowCount } from '../../data/table';
import { formatMeasure } from '../../data/units';
import { depthDatum, wellRole } from '../../data/well-columns';
import { LINE_COLUMN } from '../../data/layer-inputs';
import { type WellList, statedWells } from '../../data/wells';

/** Fewer rows than this make no horizon. */
const LEAST_HORIZON = 10;

export function looksLikeWells({ style, source }: StyledData['layer'], table: Table): boolean {
  if (style.depthsAs) return style.depthsAs === 'wells';
  if (source) return source.output === 'control';
  const places = new Set(distancesOf(table)).size;
  return (
    places < LEAST_HORIZON ||
    places <= rowCount(table) / 2 ||
    table.columns.some(({ quantity }) => quantity === 'text')
  );
}

/** A depth, and whether it is measured from the well's top rather than from sea level. */
type Top = Well['tops'][number] & { drilled: boolean };

/** Each row's tops: one for each of several columns of depths, or else what a list of wells says. */
function topsByRow(table: Table, list: WellList | undefined): (row: number) => Top[] {
  const depths = columnsOf(table, 'depth').filter(({ name }) => name !== 'model_depth');
  const several = depths.filter(({ name }) => !wellRole(name)).length > 1;
  if (list && !several) {
    const wells = new Map(list.wells.map((well) => [well.row, well]));
    return (row) => {
      const well = wells.get(row);
      if (!well) return [];
      const { depth, datum, reached } = well;
      return [
        { depth, label: '', drilled: datum === 'ground', ...(!reached && { minimum: true }) },
      ];
    };
  }
  return (row) =>
    depths.map(({ name, values, reference }) => ({
      depth: values[row],
      label: several ? name : '',
      drilled: depthDatum({ name, reference }) === 'ground',
    }));
}

/**
 * Rows at one distance are one well. A text column that changes down a well names its tops, and one
 * that does not names the well. With several columns of depths, their names label the tops.
 * A well that is measured from the ground and has no collar starts at `groundAt`, a height.
 */
export function sectionWells(
  table: Table,
  layerName: string,
  colour: string,
  groundAt: (distance: number) => number = () => NaN,
): Well[] {
  const list = statedWells(table);
  const groups = new Map<number, number[]>();
  distancesOf(table)?.forEach((distance, row) => {
    if (Number.isFinite(distance) && !table.excluded?.[row])
      groups.set(distance, [...(groups.get(distance) ?? []), row]);
  });
  const texts = table.columns
    .filter((column) => column.quantity === 'text')
    .filter(({ name }) => name !== list?.reachedIn && !LINE_COLUMN.test(name));
  const names = texts.find(({ values }) =>
    [...groups.values()].every((rows) => rows.every((row) => values[row] === values[rows[0]])),
  );
  const labels = texts.find((column) => column !== names);
  const topsOf = topsByRow(table, list);
  const collars = columnsOf(table, 'height').find(({ name }) => name === list?.collars);
  const heights = (list ? collars : heightColumn(table))?.values;
  const offsets = offsetsFromLine(table);
  return [...groups].flatMap(([distance, rows]) => {
    const [first] = rows;
    const collar = heights && Number.isFinite(heights[first]) ? -heights[first] : undefined;
    const start = collar ?? -groundAt(distance);
    const given = rows.flatMap((row) =>
      topsOf(row).map((top) => ({ ...top, label: top.label || (labels?.values[row] ?? '') })),
    );
    const tops = given
      .map(({ drilled, ...top }) => ({ ...top, depth: top.depth + ((drilled && start) || 0) }))
      .filter(({ depth }) => Number.isFinite(depth))
      .sort((a, b) => a.depth - b.depth);
    const own = names?.values[first] ?? (groups.size === 1 && !offsets ? layerName : '');
    const remarks = [
      own && offsets && offsets[first] >= 1 && `${formatMeasure(offsets[first], 'length', 2)} off`,
      Number.isNaN(start) && given.some(({ drilled }) => drilled) && 'no collar height',
    ].filter(Boolean);
    const name = remarks.length > 0 ? `${own} (${remarks.join(', ')})`.trim() : own;
    return tops.length > 0 ? [{ name, distance, collar, tops, colour }] : [];
  });
}
