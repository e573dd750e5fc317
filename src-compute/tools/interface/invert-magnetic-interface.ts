import { InputError } from '../../../src-common/data/errors';
import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { statisticsOf } from '../../../src-common/data/statistics';
import { equivalentDensity } from '../../forward/total-field';
import { readCellSurvey } from '../kit/cell-survey';
import { BLAKELY_1995 } from '../kit/methods';
import { MAGNETISATION, STATION_HEIGHT } from '../kit/model-parameters';
import { choice, dataset, measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { checkAnomaly } from '../kit/total-field';
import { outcomeOf } from './parts/outcome';
import { jobOf, solved } from './parts/solve';
import {
  CONTROL_PARAMETERS,
  INVERSION_OUTPUTS,
  METHOD_PARAMETERS,
  MODEL_PARAMETERS,
  REGULARISED_METHODS,
  SPECIALIST_METHODS,
  UNCERTAINTY_PARAMETERS,
} from './parts/solver-parameters';
import { SOLVER_METHODS } from './solver-methods';

export const invertMagneticInterface = defineTool({
  name: 'invert-magnetic-interface',
  title: 'Invert for a magnetic interface',
  summary: 'Finds the depth of a magnetic basement from its anomaly, reduced to the pole.',
  group: 'depth',
  keywords: 'aeromagnetic, RTP, inversion',
  manual: 'solvers',
  method: ({ method }) => [
    SOLVER_METHODS[method],
    [
      'The field of a vertical magnetisation follows from the gravity gradient by Poisson’s relation (Blakely 1995).',
      BLAKELY_1995,
    ],
  ],
  parameters: {
    magnetic: dataset({
      label: 'Magnetic anomaly',
      help: 'The downward field, or the total-field anomaly reduced to the pole: a grid, stations or a profile.',
      kinds: ['grid', 'table'],
      quantities: ['magnetic'],
    }),
    height: STATION_HEIGHT,
    referenceDepth: measure({
      label: 'Reference depth',
      help: 'The usual depth of the interface. Magnetic data hardly show it, so the result rests on this value.',
      quantity: 'depth',
      unit: 'km',
      live: true,
      ...DEPTH_LIMITS,
    }),
    magnetisation: measure(MAGNETISATION),
    method: choice({
      label: 'Method',
      help: 'Gauss-Newton gives the smoothest surface that fits noisy data.',
      options: REGULARISED_METHODS,
      specialist: SPECIALIST_METHODS,
    }).default('gauss-newton'),
    noise: measure({
      label: 'Noise',
      help: 'The standard deviation of errors in the data; the run stops when it fits this well. Without it, it is estimated.',
      quantity: 'magnetic',
      positive: true,
    }).optional(),
    ...CONTROL_PARAMETERS,
    ...UNCERTAINTY_PARAMETERS,
    ...METHOD_PARAMETERS,
    ...MODEL_PARAMETERS,
  },
  outputs: INVERSION_OUTPUTS,
  suggest: ({ magnetic }) => ({ height: magnetic?.kind === 'grid' ? magnetic.height : undefined }),
  async run(values, context) {
    const { referenceDepth, magnetisation } = values;
    if (magnetisation === 0)
      throw new InputError('A magnetisation of zero gives no anomaly to fit.', 'magnetisation');
    const data = await readCellSurvey(
      values.magnetic,
      { ...values, component: 'g_zz', quantity: 'magnetic' },
      context,
    );
    checkAnomaly({ name: values.magnetic.name, values: data.values }, 'magnetic');
    if ((values.startDepth ?? referenceDepth) + statisticsOf(data.stations.height).min <= 0)
      throw new InputError(
        'A magnetic interface must start below every station; give a greater depth.',
        values.startDepth === undefined ? 'referenceDepth' : 'startDepth',
      );
    const law = { type: 'constant', contrast: equivalentDensity(magnetisation) } as const;
    const model = { frame: data.frame, law, reference: referenceDepth, component: 'g_zz' } as const;
    const job = await jobOf(values, data, model, context);
    return outcomeOf(job, () => solved(job));
  },
});
