import type { ModelFrame } from '../../forward/interface/model';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid, sampleOnFrame } from '../../../src-common/data/grid';
import { transformPositions } from '../../../src-common/data/projection';
import { tableToGrid } from '../../../src-common/data/reshape';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, mainColumn } from '../../../src-common/data/table';
import { fillBlanks } from '../../processing/filters/fill';
import type { RunContext } from './tool';

/** A grid, or a table whose rows form one. */
export function asGrid(data: Grid | Table, parameter: string): Grid {
  if (data.kind === 'grid') return data;
  const column = mainColumn(data);
  const grid = column && tableToGrid(data, column);
  if (grid) return grid;
  throw new InputError(
    `The rows of "${data.name}" do not form a regular grid; grid them first.`,
    parameter,
  );
}

async function sampled(grid: Grid, frame: ModelFrame): Promise<Float64Array> {
  if (!frame.profile) return sampleOnFrame(grid, frame);
  const { track } = frame.profile;
  if (!track)
    throw new InputError(
      `"${grid.name}" is a grid, and the profile has no map coordinates at which to read it.`,
    );
  const { x, y } = await transformPositions(track, track.crs, grid.crs);
  return x.map((east, i) => sampleGrid(grid, east, y[i]));
}

/** A grid's values in every cell of a frame. Where it has none, its edges are carried on. */
export async function filledOnFrame(
  grid: Grid,
  frame: ModelFrame,
  context: RunContext,
): Promise<Float64Array> {
  const values = await sampled(grid, frame);
  const { count } = statisticsOf(values);
  if (count === 0) throw new InputError(`"${grid.name}" has no values in the area of the model.`);
  if (count < values.length) {
    context.warn(
      `"${grid.name}" has no value in ${values.length - count} of the model's ${values.length} ` +
        'cells; they were filled from the cells around them.',
    );
  }
  return fillBlanks(values, frame.lattice);
}
