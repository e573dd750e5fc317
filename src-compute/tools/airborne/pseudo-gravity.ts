import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { equivalentDensity } from '../../forward/total-field';
import { times } from '../../numerics/vectors';
import { integratedPoleField } from '../../processing/magnetics/pole';
import { rangeFigures } from '../kit/grids';
import { fieldFigures } from '../kit/inducing-field';
import { measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { MAGNETIC_GRID, POLE_PARAMETERS, TO_POLE, readPoleReduction } from './parts/pole';

export const pseudoGravity = defineTool({
  name: 'pseudo-gravity',
  title: 'Pseudo-gravity',
  summary: 'Gives the gravity that the magnetic rocks would have if they were dense in proportion.',
  group: 'airborne',
  keywords: 'pseudogravity, magnetic potential, Poisson’s relation, vertical integral',
  manual: 'magnetic-filters',
  method: () => [TO_POLE, ['It is then integrated upwards, and scaled by Poisson’s relation.']],
  parameters: {
    grid: MAGNETIC_GRID,
    density: measure({
      label: 'Density for 1 A/m',
      help: 'The density contrast that goes with a magnetisation of 1 A/m. It only scales the result.',
      quantity: 'density',
      positive: true,
    }).default(100),
    ...POLE_PARAMETERS,
  },
  outputs: { gravity: { label: 'Pseudo-gravity' } },
  async run(values, context) {
    const { grid, density } = values;
    const reduction = await readPoleReduction(grid, values, context);
    const field = times(integratedPoleField(grid, reduction), density / equivalentDensity(1));
    const gravity: Grid = {
      ...makeGrid(grid, `${grid.name} pseudo-gravity`, 'gravity', field),
      height: grid.height,
      stage: 'residual',
    };
    return {
      outputs: { gravity },
      figures: [...fieldFigures(reduction.field), ...rangeFigures(gravity)],
    };
  },
});
