import { InputError } from '../../../src-common/data/errors';
import { asDepths, makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { requireColumn, withColumns } from '../../../src-common/data/table';
import { usualPadding } from '../../inverse/interface/setup';
import { REDUCED } from '../../../src-common/data/stage';
import { interpolatedField } from '../../processing/reduction/smooth-field';
import { airyMoho } from '../../processing/stripping/airy';
import { CELLS, HEISKANEN_1967 } from '../kit/methods';
import {
  DENSEST,
  STATION_HEIGHT,
  WATER_DENSITY,
  checkDensity,
  questionDensity,
  questionDepth,
} from '../kit/model-parameters';
import { dataset, measure } from '../kit/parameters';
import { stationsOf } from '../kit/survey';
import { defineTool } from '../kit/tool';

const DENSITY = { quantity: 'density', positive: true, max: DENSEST } as const;

export const isostaticResidual = defineTool({
  name: 'isostatic-residual',
  title: 'Isostatic residual',
  summary:
    'Removes from a Bouguer anomaly the pull of the Airy roots that would hold up the topography.',
  group: 'separate',
  keywords: 'isostasy, Heiskanen, compensation, Moho',
  manual: 'isostatic-residual',
  method: () => [
    ['Compensation is local, as in Airy’s model (Heiskanen and Moritz 1967).', HEISKANEN_1967],
    CELLS,
  ],
  parameters: {
    gravity: dataset({
      label: 'Bouguer anomaly',
      help: 'A grid or stations.',
      kinds: ['grid', 'table'],
      quantities: ['gravity'],
      stages: REDUCED,
      refusesOtherStages: true,
    }),
    topography: dataset({
      label: 'Topography',
      help: 'Heights of land and sea floor, best reaching some hundreds of kilometres beyond the survey.',
      kinds: ['grid'],
      quantities: ['height', 'depth'],
    }),
    referenceDepth: measure({
      label: 'Normal crustal thickness',
      help: 'The depth of the Moho under land at sea level.',
      quantity: 'depth',
      unit: 'km',
      positive: true,
      max: 200_000,
      live: true,
    }).default(30_000),
    contrast: measure({
      label: 'Contrast at the Moho',
      help: 'Mantle minus crust.',
      live: true,
      ...DENSITY,
    }).default(400),
    density: measure({
      label: 'Density of the topography',
      help: 'As used for the Bouguer correction.',
      ...DENSITY,
    }).default(2670),
    waterDensity: WATER_DENSITY,
    height: STATION_HEIGHT,
  },
  outputs: {
    anomaly: { label: 'Isostatic residual', diverging: true },
    roots: { label: 'Gravity of the roots' },
    moho: { label: 'Airy Moho' },
  },
  async run(values, context) {
    const { gravity, topography, referenceDepth, contrast, density, waterDensity, height } = values;
    questionDensity('The contrast', contrast, context);
    questionDensity('The density', density, context);
    const ground = asDepths(topography);
    checkDensity(waterDensity, 'waterDensity');
    if (!ground.values.some((depth) => depth > 0)) context.used('waterDensity', null);
    else if (waterDensity > 0) {
      context.note(
        'Topography below sea level is taken to lie under water; for dry land set the water density to 0 (--water-density).',
      );
    }
    const { frame, depths } = await airyMoho(ground, values, context);
    questionDepth('The normal crustal thickness', referenceDepth, frame, context);
    const observed =
      gravity.kind === 'grid' ? gravity.values : requireColumn(gravity, 'gravity').values;
    const set = await stationsOf(gravity, { crs: frame.crs, height, values: observed }, context);
    const law = { type: 'constant', contrast } as const;
    const model = {
      frame,
      law,
      reference: referenceDepth,
      padding: usualPadding(frame),
      component: 'g_z',
    } as const;
    const roots = interpolatedField(model, depths, set.stations, (fraction) =>
      context.progress({ fraction, message: 'Computing the gravity of the roots' }),
    );
    const covered = statisticsOf(roots).count;
    if (covered === 0)
      throw new InputError(`"${topography.name}" does not cover "${gravity.name}".`, 'topography');
    if (covered < roots.length)
      context.warn(
        `${roots.length - covered} points lie outside the topography and are left blank.`,
      );

    const rest = observed.map(() => NaN);
    set.indices.forEach((index, i) => (rest[index] = observed[index] - roots[i]));
    const name = `${gravity.name} isostatic residual`;
    const { mean, standardDeviation } = statisticsOf(rest);
    return {
      outputs: {
        anomaly:
          gravity.kind === 'grid'
            ? { ...gravity, name, stage: 'residual', values: rest }
            : withColumns({ ...gravity, name }, [
                { name: 'isostatic_residual', quantity: 'gravity', values: rest },
              ]),
        roots: set.dataset('Gravity of the roots', 'gravity', roots),
        moho: makeGrid(frame, 'Airy Moho', 'depth', depths),
      },
      figures: [
        metric('mean', 'Mean residual', mean, 'gravity'),
        metric('standardDeviation', 'Standard deviation', standardDeviation, 'gravity'),
        metric(
          'standardDeviationBefore',
          'Standard deviation before',
          statisticsOf(observed).standardDeviation,
          'gravity',
        ),
      ],
    };
  },
});
