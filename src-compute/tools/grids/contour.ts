import { colourScale } from '../../../src-common/graphics/colour-scale';
import { contourInterval } from '../../../src-common/graphics/contours';
import { requireContours, requireRelief } from '../../../src-common/graphics/contour-overlay';
import { InputError } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import { formatMeasure, parseMeasure } from '../../../src-common/data/units';
import { text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput } from '../kit/grids';

export const contour = defineTool({
  name: 'contour',
  title: 'Contour',
  summary: 'Traces the contour lines of a grid, as a layer for maps and GIS files.',
  group: 'grid',
  keywords: 'isolines, isogals, isopachs, levels, vector, shapefile',
  manual: 'gis-export',
  parameters: {
    grid: gridInput('The grid to contour.'),
    // Text, because its unit is that of whichever grid is chosen.
    interval: text({
      label: 'Interval',
      help: 'The step between levels, such as 2km or 5mGal; a bare number is metres, mGal or kg/m³. Left out, it is a round step that gives about 12 levels.',
      unset: 'automatic',
    }).optional(),
  },
  outputs: { contours: { label: 'Contours' } },
  run({ grid, interval: typed }, context) {
    const usual = contourInterval(colourScale(grid.quantity, requireRelief(grid)));
    try {
      const interval = typed ? parseMeasure(typed, grid.quantity) : usual;
      if (!(interval > 0)) throw new InputError(`The interval must be above zero, not ${typed}.`);
      if (!typed) {
        context.used('interval', formatMeasure(usual, grid.quantity));
        context.note(
          `The interval of ${formatMeasure(usual, grid.quantity)} was chosen from the data.`,
        );
      }
      context.progress({ message: 'Tracing' });
      const contours = requireContours(grid, interval, (message) => context.warn(message));
      const levels = new Set(contours.shapes.map(({ properties }) => properties.level));
      return {
        outputs: { contours },
        figures: [
          metric('interval', 'Interval', interval, grid.quantity),
          metric('levels', 'Levels', levels.size),
          metric('lines', 'Lines', contours.shapes.length),
        ],
      };
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, 'interval') : error;
    }
  },
});
