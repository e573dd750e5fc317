/** The choice of gravity's components in a forward model, and the table that holds several. */
import { InputError } from '../../../src-common/data/errors';
import type { GradientChannel } from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { type NumberColumn, type Table, positionColumns } from '../../../src-common/data/table';
import { text } from './parameters';
import type { StationSet } from './survey';

export type GravityChannel = 'g_z' | GradientChannel;

const CHANNELS: GravityChannel[] = ['g_z', 'g_ee', 'g_nn', 'g_zz', 'g_en', 'g_ez', 'g_nz', 'g_uv'];

/** Its key is `components`. */
export const COMPONENTS_PARAMETER = text({
  label: 'Components',
  help: `Any of ${CHANNELS.join(', ')}, parted by commas, on the axes east, north and down. Each is a column, in that order.`,
  unset: 'g_z',
  advanced: true,
}).optional();

export function parseComponents(list: string): GravityChannel[] {
  const names = list
    .trim()
    .toLowerCase()
    .split(/[\s,;]+/);
  return [...new Set(names)].map((name) => {
    const channel = CHANNELS.find((each) => each === name);
    if (channel) return channel;
    throw new InputError(`"${name}" is not a component; use ${CHANNELS.join(', ')}.`, 'components');
  });
}

export function componentColumn(channel: GravityChannel, values: Float64Array): NumberColumn {
  return { name: channel, quantity: channel === 'g_z' ? 'gravity' : 'gradient', values };
}

/** Columns with a value at each station as a dataset like the stations' own. Several make a table. */
export function stationDataset(
  set: StationSet,
  name: string,
  columns: NumberColumn[],
): Grid | Table {
  const parts = columns.map(({ quantity, values }) => set.dataset(name, quantity, values));
  const [first] = parts;
  if (first.kind === 'grid' && parts.length === 1) return first;
  const level = set.stations.height[0];
  const places =
    first.kind === 'table'
      ? first.columns.slice(0, -1)
      : [
          ...positionColumns(first.crs, cellCentres(first.lattice)),
          { name: 'height', quantity: 'height' as const, values: first.values.map(() => level) },
        ];
  const filled = columns.map((column, i) => {
    const part = parts[i];
    const { values } = part.kind === 'grid' ? part : (part.columns.at(-1) as NumberColumn);
    return { ...column, values };
  });
  return {
    kind: 'table',
    name,
    crs: first.crs,
    columns: [...places, ...filled],
    main: columns.at(-1)?.name,
  };
}
