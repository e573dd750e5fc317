import type { Grid } from '../../../src-common/data/grid';
import { reduceToPole } from '../../processing/magnetics/pole';
import { rangeFigures } from '../kit/grids';
import { fieldFigures } from '../kit/inducing-field';
import { defineTool } from '../kit/tool';
import { MAGNETIC_GRID, POLE_PARAMETERS, TO_POLE, readPoleReduction } from './parts/pole';

export const reduceToPoleTool = defineTool({
  name: 'reduce-to-pole',
  title: 'Reduce to the pole',
  summary: 'Moves each magnetic anomaly over its source, as a vertical field would show it.',
  group: 'airborne',
  keywords: 'RTP, reduction, low latitude, equator, remanence, aeromagnetic',
  manual: 'magnetic-filters',
  method: () => [TO_POLE],
  parameters: { grid: MAGNETIC_GRID, ...POLE_PARAMETERS },
  outputs: { reduced: { label: 'Reduced to the pole' } },
  async run(values, context) {
    const { grid } = values;
    const reduction = await readPoleReduction(grid, values, context);
    const reduced: Grid = {
      ...grid,
      name: `${grid.name} at the pole`,
      values: reduceToPole(grid, reduction),
      inducingField: { strength: reduction.field.strength, inclination: 90, declination: 0 },
    };
    return {
      outputs: { reduced },
      figures: [...fieldFigures(reduction.field), ...rangeFigures(reduced)],
    };
  },
});
