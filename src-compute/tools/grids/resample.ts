import { InputError } from '../../../src-common/data/errors';
import { centreRegion, columnsAround } from '../../../src-common/data/lattice';
import { frameOver } from '../../processing/editing/frames';
import { resampleGrid } from '../../processing/editing/resample';
import { dataset, region, spacing } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput, interpolation, rangeFigures, sizeFigures } from '../kit/grids';

export const resample = defineTool({
  name: 'resample',
  title: 'Resample',
  summary: 'Puts a grid on finer or coarser cells, without aliasing.',
  group: 'grid',
  keywords: 'regrid, cell size, spacing, decimate',
  manual: 'grid-editing',
  parameters: {
    grid: gridInput('The grid to resample.'),
    spacing: spacing({
      label: 'Spacing',
      help: 'The new cell size, such as 500m or 0.05deg. Leave it out to match another grid.',
    }).optional(),
    region: region({
      label: 'Region',
      help: "The outermost cell centres. Left out, the grid's own extent.",
    }).optional(),
    like: dataset({
      label: 'Grid to match',
      help: 'The result takes its cells and coordinate system, in place of a spacing and a region.',
      kinds: ['grid'],
    }).optional(),
    interpolation,
  },
  outputs: { resampled: { label: 'Resampled' } },
  async run({ grid, spacing, region, like, interpolation }, context) {
    const own = centreRegion(grid.lattice);
    if (columnsAround(grid)) own.east = own.west + 360;
    const frame =
      like ??
      (spacing &&
        frameOver({
          crs: grid.crs,
          region: region ?? own,
          spacing,
          fit: region ? 'corner' : 'inside',
        }));
    if (!frame || (like && (spacing || region))) {
      throw new InputError(
        'Give either a spacing, with a region if you wish, or a grid to match.',
        'spacing',
      );
    }
    context.progress({ message: 'Resampling' });
    const resampled = {
      ...(await resampleGrid(grid, frame, interpolation)),
      name: `${grid.name} resampled`,
    };
    if (resampled.values.every(Number.isNaN))
      throw new InputError(
        `"${grid.name}" has no values on the new cells.`,
        like ? 'like' : 'region',
      );
    return {
      outputs: { resampled },
      figures: [...sizeFigures(resampled), ...rangeFigures(resampled)],
    };
  },
});
