import type { Chart, Series } from '../../../src-common/data/chart';
import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Metric, metric } from '../../../src-common/data/run';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure, standardUnit } from '../../../src-common/data/units';
import { checkBand } from '../../processing/filters/band-pass';
import {
  MIN_RINGS,
  type Slope,
  type Spectrum,
  findSlopes,
  radialSpectrum,
  slopeOver,
  wavelengthOf,
} from '../../processing/filters/spectrum';
import { measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput } from '../kit/grids';

const KILOMETRE = 1000;

const cyclesPerKilometre = (wavenumber: number): number => KILOMETRE / wavelengthOf(wavenumber);

function slopeFigures({ wavenumbers }: Spectrum, [deep, shallow]: Slope[]): Metric[] {
  const [longest, shortest] = [deep.from, deep.to - 1].map((i) => wavelengthOf(wavenumbers[i]));
  return [
    metric('depth', 'Source depth below the grid', deep.depth, 'length'),
    metric('depthError', 'Its standard error', deep.error, 'length'),
    metric('longest', 'Longest wavelength fitted', longest, 'length'),
    metric('shortest', 'Shortest wavelength fitted', shortest, 'length'),
    ...(shallow
      ? [metric('shallowDepth', 'Depth of shallower sources', shallow.depth, 'length')]
      : []),
  ];
}

/** `shift` takes the log power from SI to the units shown. */
function spectrumChart({ wavenumbers, logPower }: Spectrum, slopes: Slope[], shift: number): Chart {
  const lines = slopes.map(({ from, to, depth, intercept }): Series => {
    const ends = [wavenumbers[from], wavenumbers[to - 1]];
    const y = ends.map((k) => intercept - 2 * depth * k + shift);
    return {
      label: `Depth ${formatMeasure(depth, 'length', 3)}`,
      mark: 'line',
      x: ends.map(cyclesPerKilometre),
      y,
    };
  });
  const [x, y] = [
    Array.from(wavenumbers, cyclesPerKilometre),
    Array.from(logPower, (power) => power + shift),
  ];
  return {
    title: 'Radial power spectrum',
    x: { label: 'Wavenumber (cycles/km)', quantity: 'number' },
    y: { label: 'Natural log of power', quantity: 'number' },
    series: [{ label: 'Ring average', mark: 'points', x, y }, ...lines],
  };
}

const bandEnd = (end: string): ReturnType<typeof measure> =>
  measure({
    label: `${end} wavelength`,
    help: 'One end of the band over which the depth is fitted. With both left out, the band is found from the spectrum.',
    quantity: 'length',
    positive: true,
    live: true,
  });

export const spectrum = defineTool({
  name: 'spectrum',
  title: 'Power spectrum',
  summary: 'Plots the radial power spectrum and estimates source depths from its slope.',
  group: 'separate',
  keywords: 'spectral depth, Spector and Grant, FFT',
  manual: 'filters',
  method: () => [
    [
      'Depth follows from the slope of the logarithm of power against wavenumber (Spector and Grant 1970).',
      'Spector A. and Grant F. S. (1970). Statistical models for interpreting aeromagnetic data. Geophysics 35, 293–302.',
    ],
  ],
  parameters: {
    grid: gridInput('An anomaly on a level surface.'),
    shortest: bandEnd('Shortest').optional(),
    longest: bandEnd('Longest').optional(),
  },
  outputs: { spectrum: { label: 'Spectrum' } },
  run({ grid, shortest, longest }, context) {
    checkBand({ shortest, longest });
    context.progress({ message: 'Computing the spectrum' });
    const rings = radialSpectrum(grid);
    if (rings.logPower.length < MIN_RINGS) {
      throw new InputError(`"${grid.name}" is too small or too flat to have a spectrum.`, 'grid');
    }
    const slopes =
      shortest || longest ? [slopeOver(rings, { shortest, longest })] : findSlopes(rings);
    if (slopes[0].depth < 2 * slopes[0].error)
      context.warn('The power does not fall clearly over the band, so the depth means little.');
    const { symbol, factor } = standardUnit(grid.quantity);
    const shift = -2 * Math.log(factor * KILOMETRE);
    context.note(`Power is in (${grid.unit ?? (symbol || 'value')} × km)².`);
    const table: Table = {
      kind: 'table',
      name: `${grid.name} spectrum`,
      crs: LOCAL,
      columns: [
        { name: 'wavelength', quantity: 'length', values: rings.wavenumbers.map(wavelengthOf) },
        {
          name: 'log_power',
          quantity: 'number',
          values: rings.logPower.map((power) => power + shift),
        },
      ],
      main: 'log_power',
    };
    return {
      outputs: { spectrum: table },
      figures: slopeFigures(rings, slopes),
      charts: [spectrumChart(rings, slopes, shift)],
    };
  },
});
