import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import { transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requireColumn, requirePositions } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { SeismicDepth } from '../../inverse/global-moho/adjustment';
import { cellAt } from '../../inverse/global-moho/earth';
import { statedErrors } from '../kit/survey';
import type { RunContext } from '../kit/tool';

/** No Moho is shallower on average, in metres. */
const SHALLOWEST_MEAN = 1000;

/** Each row that has a depth, in the cell that holds it. `usual` stands for an uncertainty not given. */
export async function seismicDepths(
  table: Table,
  lattice: Lattice,
  usual: number,
  context: RunContext,
): Promise<SeismicDepth[]> {
  const depths = requireColumn(table, 'depth').values;
  const { x, y } = await transformPositions(requirePositions(table), table.crs, GEOGRAPHIC);
  const rows = [...depths.keys()].filter((i) => !Number.isNaN(depths[i] + x[i] + y[i]));
  const { mean } = statisticsOf(rows.map((row) => depths[row]));
  if (!(mean > SHALLOWEST_MEAN)) {
    throw new InputError(
      rows.length
        ? `The depths of "${table.name}" average ${formatMeasure(mean, 'depth')}; they must be positive down, and a column in kilometres named depth_km.`
        : `No row of "${table.name}" has both a position and a depth.`,
      'seismic',
    );
  }
  if (rows.length < depths.length)
    context.note(`${depths.length - rows.length} seismic rows lack a position or a depth.`);
  const options = { component: 'g_z', quantity: 'depth' } as const;
  const errors = statedErrors(table, Int32Array.from(rows), options, context);
  if (!errors)
    context.note(
      `The seismic depths state no uncertainty, and are given ${formatMeasure(usual, 'length')}.`,
    );
  return rows.map((row, i) => ({
    cell: cellAt(lattice, x[row], y[row]),
    depth: depths[row],
    uncertainty: errors?.[i] ?? usual,
    share: 1,
  }));
}
