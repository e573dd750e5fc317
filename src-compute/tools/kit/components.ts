/** The choice of gravity's components in a forward model, and the table that holds several. */
import type { AttractionComponent } from '../../../src-common/data/component';
import { InputError } from '../../../src-common/data/errors';
import {
  type GradientChannel,
  channelOf,
  gradientLetters,
} from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { type NumberColumn, type Table, positionColumns } from '../../../src-common/data/table';
import { text } from './parameters';
import type { StationSet } from './survey';

const ATTRACTIONS = ['g_z', 'g_e', 'g_n'] as const;

export type GravityChannel = AttractionComponent | GradientChannel;

const KNOWN = 'g_z, g_e, g_n, g_ee, g_nn, g_zz, g_en, g_ez, g_nz, and Falcon’s GNE and GUV';

/** Its key is `components`. */
export const COMPONENTS_PARAMETER = text({
  label: 'Components',
  help: `Any of ${KNOWN}, parted by commas. The axes are east, north and down. Left out, it is gravity.`,
  unset: 'gravity, or such as g_zz, g_ez',
}).optional();

function componentNamed(word: string): GravityChannel {
  const attraction = ATTRACTIONS.find((each) => each === word.toLowerCase());
  if (attraction) return attraction;
  const found = channelOf(gradientLetters(word) ?? 'xy');
  if (found?.sign === 1) return found.component;
  throw new InputError(
    `"${word}" is not a component on the axes east, north and down; choose from ${KNOWN}.`,
    'components',
  );
}

export function parseComponents(list: string): GravityChannel[] {
  const names = (list.match(/[^\s,;]+/g) ?? [list]).map(componentNamed);
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice) throw new InputError(`${twice} is asked for twice.`, 'components');
  return names;
}

export function componentColumn(channel: GravityChannel, values: Float64Array): NumberColumn {
  const attracts = ATTRACTIONS.some((each) => each === channel);
  return { name: channel, quantity: attracts ? 'gravity' : 'gradient', values };
}

/** Columns with a value at each station as a dataset like the stations' own. Several make a table. */
export function stationDataset(
  set: Pick<StationSet, 'dataset'>,
  name: string,
  columns: NumberColumn[],
): Grid | Table {
  const parts = columns.map(({ quantity, values }) => set.dataset(name, quantity, values));
  const [first] = parts;
  if (first.kind === 'grid' && parts.length === 1) return first;
  const places =
    first.kind === 'table'
      ? first.columns.slice(0, -1)
      : [
          ...positionColumns(first.crs, cellCentres(first.lattice)),
          {
            name: 'height',
            quantity: 'height' as const,
            values: first.values.map(() => first.height ?? 0),
          },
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
