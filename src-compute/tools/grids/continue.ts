import { metric } from '../../../src-common/data/run';
import { formatMeasure } from '../../../src-common/data/units';
import { continueField, halvedWavelength } from '../../processing/filters/vertical';
import { SPECTRAL } from '../kit/methods';
import { dataset, measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { rangeFigures, reportFiltering, rounded, wavelengthRange } from '../kit/grids';

/** Beyond this share of the grid's size, the result depends much on the unknown field outside it. */
const FAR = 0.1;

/** Well short of the centre of the Earth, in metres. */
const DEEPEST = -3_000_000;

export const continueTool = defineTool({
  name: 'continue',
  title: 'Continue up or down',
  summary: 'Computes the field on a higher or a lower level.',
  group: 'separate',
  keywords: 'upward continuation, downward continuation, FFT, regional',
  manual: 'filters',
  method: () => [SPECTRAL],
  parameters: {
    grid: dataset({
      label: 'Grid',
      help: 'An anomaly on a level surface.',
      kinds: ['grid'],
      quantities: ['gravity', 'gradient', 'potential', 'magnetic'],
    }),
    by: measure({
      label: 'Change in height',
      help: 'Positive is up, negative down.',
      quantity: 'length',
      min: DEEPEST,
      live: true,
    }),
    maxGain: measure({
      label: 'Maximum gain',
      help: 'Going down, no wavelength grows by more than this factor, so that noise stays bounded.',
      quantity: 'number',
      min: 2,
      max: 1e6,
      advanced: true,
    }).default(20),
  },
  outputs: {
    continued: { label: 'Continued field', shortNames: ['Continued {by}'] },
    residual: { label: 'Input minus continued', diverging: true },
  },
  suggest: ({ grid }) => (grid ? { by: rounded(wavelengthRange(grid).shortest) } : {}),
  run({ grid, by, maxGain }, context) {
    reportFiltering(grid, context);
    const { shortest, longest } = wavelengthRange(grid);
    if (Math.abs(by) > FAR * longest) {
      context.warn(
        "The change in height is over a tenth of the grid's size, so the unknown field beyond its edges matters.",
      );
    }
    if (by >= 0) context.used('maxGain', null);
    const halved = halvedWavelength(-by, maxGain);
    if (halved > shortest) {
      context.note(
        `Wavelengths below about ${formatMeasure(halved, 'length', 2)} are suppressed to keep the result stable.`,
      );
    }
    const name = `${grid.name} ${by < 0 ? 'down' : 'up'} ${formatMeasure(Math.abs(by), 'length')}`;
    const continued = { ...continueField(grid, by, maxGain), name };
    const values = grid.values.map((value, i) => value - continued.values[i]);
    const height =
      continued.height === undefined
        ? []
        : [metric('height', 'New height', continued.height, 'height')];
    return {
      outputs: { continued, residual: { ...grid, name: `${name} residual`, values } },
      figures: [...rangeFigures(continued), ...height],
    };
  },
});
