import { InputError } from '../../../src-common/data/errors';
import { formatMeasure } from '../../../src-common/data/units';
import { bandPass, checkBand } from '../../processing/filters/band-pass';
import { SPECTRAL } from '../kit/methods';
import { measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput, rangeFigures, reportFiltering, rounded, wavelengthRange } from '../kit/grids';

const shown = (wavelength: number): string => formatMeasure(wavelength, 'length');

const cutOff = { quantity: 'length', positive: true, live: true } as const;

export const filter = defineTool({
  name: 'filter',
  title: 'Filter by wavelength',
  summary: 'Keeps a band of wavelengths: low-pass, high-pass or band-pass.',
  group: 'separate',
  keywords: 'lowpass, highpass, bandpass, FFT, smooth, regional, residual',
  manual: 'filters',
  method: () => [SPECTRAL],
  parameters: {
    grid: gridInput('The grid to filter.'),
    shortest: measure({
      label: 'Shortest wavelength',
      help: 'Shorter ones are removed. Given alone, it makes a low-pass filter; left out, all detail is kept.',
      ...cutOff,
    }).optional(),
    longest: measure({
      label: 'Longest wavelength',
      help: 'Longer ones are removed. Given alone, it makes a high-pass filter; left out, the regional is kept.',
      ...cutOff,
    }).optional(),
  },
  outputs: {
    filtered: {
      label: 'Filtered',
      shortNames: [
        'Band-pass {shortest} to {longest}',
        'Low-pass {shortest}',
        'High-pass {longest}',
      ],
    },
    removed: { label: 'Removed' },
  },
  suggest({ grid }) {
    if (!grid) return {};
    const { shortest, longest } = wavelengthRange(grid);
    return { shortest: rounded(Math.sqrt(shortest * longest)) };
  },
  run({ grid, shortest, longest }, context) {
    if (!shortest && !longest) {
      throw new InputError(
        'Give the shortest wavelength to keep, the longest, or both.',
        'shortest',
      );
    }
    checkBand({ shortest, longest });
    const range = wavelengthRange(grid);
    for (const cut of [shortest, longest]) {
      if (cut && cut < range.shortest) {
        context.warn(
          `The cut-off of ${shown(cut)} is below the grid's shortest wavelength, ${shown(range.shortest)}; a bare number is metres.`,
        );
      } else if (cut && cut > range.longest) {
        context.warn(
          `The cut-off of ${shown(cut)} is longer than the grid, which is ${shown(range.longest)} across.`,
        );
      }
    }
    reportFiltering(grid, context);
    const kind = shortest && longest ? 'band' : shortest ? 'low' : 'high';
    const ends = [shortest, longest].flatMap((cut) => (cut ? [shown(cut)] : []));
    const name = `${grid.name} ${kind}-pass ${ends.join(' to ')}`;
    const filtered = { ...bandPass(grid, { shortest, longest }), name };
    const values = grid.values.map((value, i) => value - filtered.values[i]);
    return {
      outputs: { filtered, removed: { ...grid, name: `${name} removed`, values } },
      figures: rangeFigures(filtered),
    };
  },
});
