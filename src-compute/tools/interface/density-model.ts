import type { Coefficient, DensityLaw } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { statisticsOf } from '../../../src-common/data/statistics';
import { densityChart } from '../../../src-common/graphics/density-chart';
import { DENSEST, questionDensity } from '../kit/model-parameters';
import { choice, dataset, measure, measures, text } from '../kit/parameters';
import { type ValuesOf, defineTool } from '../kit/tool';

const CONTRAST = { quantity: 'density', min: -DENSEST, max: DENSEST } as const;

const parameters = {
  law: choice({
    label: 'With depth',
    help: 'How the contrast, which is density below the interface minus density above, changes with depth below sea level.',
    options: {
      constant: 'Constant',
      linear: 'Linear',
      exponential: 'Exponential',
      tabulated: 'Tabulated',
    },
  }).default('linear'),
  contrast: measure({
    label: 'Contrast at sea level',
    help: 'Positive for a Moho or a basement. Leave it out to use a grid of contrasts.',
    when: { law: ['constant', 'linear', 'exponential'] },
    ...CONTRAST,
  }).optional(),
  gradient: measure({
    label: 'Gradient',
    help: 'The change of contrast with each kilometre of depth. Leave it out to use a grid of gradients.',
    quantity: 'densityGradient',
    when: { law: ['linear'] },
  }).optional(),
  deepContrast: measure({
    label: 'Contrast at great depth',
    help: 'The value that the contrast decays to.',
    when: { law: ['exponential'] },
    ...CONTRAST,
  }).default(0),
  decayDepth: measure({
    label: 'Decay depth',
    help: 'The depth over which the rest of the contrast falls by a factor e: the inverse of the decay constant.',
    quantity: 'length',
    unit: 'km',
    positive: true,
    when: { law: ['exponential'] },
  }).optional(),
  depths: measures({
    label: 'Depths',
    help: 'Increasing depths, separated by commas. The contrast is straight between them and constant beyond.',
    quantity: 'depth',
    unit: 'km',
    when: { law: ['tabulated'] },
  }).optional(),
  contrasts: measures({
    label: 'Contrasts',
    help: 'The contrast at each of those depths.',
    quantity: 'density',
    when: { law: ['tabulated'] },
  }).optional(),
  contrastGrid: dataset({
    label: 'Grid of contrasts',
    help: 'The contrast at sea level from place to place. With a tabulated law, it is added to the table.',
    kinds: ['grid'],
    quantities: ['density'],
  }).optional(),
  gradientGrid: dataset({
    label: 'Grid of gradients',
    help: 'The gradient from place to place.',
    kinds: ['grid'],
    quantities: ['densityGradient'],
    when: { law: ['linear'] },
  }).optional(),
  name: text({ label: 'Name', help: 'What to call the model.' }).default('Density model'),
};

type Values = ValuesOf<typeof parameters>;

function either(key: string, value: number | undefined, grid: Grid | undefined): Coefficient {
  const chosen = grid ?? value;
  if (chosen === undefined || (grid && value !== undefined)) {
    throw new InputError(
      `Give the ${key} as a value or as a grid${grid ? ', not both' : ''}.`,
      key,
    );
  }
  if (grid && statisticsOf(grid.values).count === 0)
    throw new InputError(`Every cell of "${grid.name}" is blank.`);
  return chosen;
}

function tabulated({ depths = [], contrasts = [], contrastGrid }: Values): DensityLaw {
  if (depths.length < 2 || depths.length !== contrasts.length) {
    throw new InputError(
      `A table needs two or more depths and a contrast for each; it has ${depths.length} depths and ${contrasts.length} contrasts.`,
      'depths',
    );
  }
  if (depths.some((depth, i) => i > 0 && depth <= depths[i - 1])) {
    throw new InputError('Each depth must be greater than the one before.', 'depths');
  }
  return { type: 'tabulated', depths, contrasts, offset: contrastGrid ?? 0 };
}

function lawOf(values: Values): DensityLaw {
  const { law, gradient, gradientGrid, deepContrast, decayDepth } = values;
  if (law === 'tabulated') return tabulated(values);
  const surface = either('contrast', values.contrast, values.contrastGrid);
  if (law === 'constant') return { type: law, contrast: surface };
  if (law === 'linear')
    return { type: law, surface, gradient: either('gradient', gradient, gradientGrid) };
  if (decayDepth === undefined)
    throw new InputError('An exponential law needs a decay depth.', 'decayDepth');
  return { type: law, surface, deep: deepContrast, scale: decayDepth };
}

export const densityModel = defineTool({
  name: 'density-model',
  title: 'Make a density model',
  summary:
    "Describes how an interface's density contrast varies with depth and from place to place.",
  group: 'depth',
  keywords: 'compaction, exponential, linear, density law, sediments',
  manual: 'density-models',
  parameters,
  outputs: { model: { label: 'Density model', shortNames: ['{name}'] } },
  run(values, context) {
    const law = lawOf(values);
    const chart = densityChart(law);
    questionDensity('The largest contrast', Math.max(...chart.series[0].x.map(Math.abs)), context);
    return { outputs: { model: { kind: 'density', name: values.name, law } }, charts: [chart] };
  },
});
