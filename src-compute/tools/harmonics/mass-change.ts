import { DAY, isoDay } from '../../../src-common/data/calendar';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { type Region, cellCentres } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import { metric } from '../../../src-common/data/run';
import type { GridSeries } from '../../../src-common/data/series';
import { densityOf } from '../../inverse/pursuit/functions';
import type { Table } from '../../../src-common/data/table';
import { synthesise } from '../../numerics/harmonics/synthesis';
import { frameOver } from '../../processing/editing/frames';
import { type MonthlyChange, monthlyChanges } from '../../processing/mass-change/months';
import { SURROUNDINGS, pursuitRegion, siteOf } from '../../processing/mass-change/site';
import { waterHeight } from '../../processing/mass-change/water';
import { rangeFigures } from '../kit/grids';
import { PURSUIT } from '../kit/methods';
import {
  choice,
  count,
  dataset,
  datasets,
  measure,
  measures,
  region,
  spacing,
} from '../kit/parameters';
import { PURSUIT_REGULARISATION, PURSUIT_STEPS, pursueMonths } from '../kit/pursuit';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { GLOBE, topDegree } from '../kit/harmonics';
import { type MonthlyValues, cycleFit, cycleMaps, timeSeries } from './time-series';

/** Above this degree a monthly solution is mostly noise. */
const USUAL_DEGREE = 60;

/** Some solutions gather two months of data; a static model has years. */
const LONGEST_MONTH = 100 * DAY;

const parameters = {
  months: datasets({
    label: 'Months',
    help: 'Two or more monthly solutions, as GRACE GSM or .gfc files, in any order. Their mean is removed.',
    kinds: ['harmonics'],
    dated: true,
  }),
  method: choice({
    label: 'Method',
    help: 'A thin layer of water, or the harmonic density that a matching pursuit finds over a region.',
    options: { water: 'Equivalent water height', pursuit: 'Matching pursuit' },
  }).default('water'),
  filter: choice({
    label: 'Filter',
    help: 'Damps the north-south stripes of the high degrees, and some signal with them. The cubic ones end at the highest degree.',
    options: {
      gaussian: 'Gaussian',
      cubic: 'Cubic polynomial',
      'cubic-wavelet': 'Cubic-polynomial wavelet (band-pass)',
      none: 'None',
    },
  }).default('gaussian'),
  gaussian: measure({
    label: 'Gaussian radius',
    help: 'The distance at which the weight falls to half.',
    quantity: 'length',
    unit: 'km',
    min: 10_000,
    max: 10_000_000,
    when: { filter: ['gaussian'] },
  }).default(400_000),
  at: measures({
    label: 'Point (longitude, latitude)',
    unset: 'not set',
    help: 'Where to give the time series, as in -60,-4.',
    quantity: 'angle',
  }).optional(),
  basin: dataset({
    label: 'Basin',
    help: 'An outline over which to give the time series, as mean height and as mass.',
    kinds: ['overlay'],
  }).optional(),
  region: region({
    label: 'Region',
    help: `Of the maps. Left out, the whole Earth, or for a pursuit ${SURROUNDINGS}° round the point or basin.`,
  }).optional(),
  degreeOne: dataset({
    label: 'Degree 1 (TN-13)',
    help: 'The motion of the geocentre, which GRACE cannot see.',
    kinds: ['table'],
  }).optional(),
  c20: dataset({
    label: 'C20 and C30 (TN-14)',
    help: "Values from laser ranging, which replace the months' own.",
    kinds: ['table'],
  }).optional(),
  minDegree: count({
    label: 'Minimum degree',
    help: "Left out, 1 with TN-13 and else 2. Use 3 to drop GRACE's poor C20 when there is no TN-14.",
    min: 1,
  }).optional(),
  maxDegree: count({
    label: 'Maximum degree',
    help: `Left out, ${USUAL_DEGREE}, or all that the months have if that is less.`,
    min: 1,
  }).optional(),
  steps: count({ ...PURSUIT_STEPS, when: { method: ['pursuit'] } }).default(1000),
  regularisation: measure({
    ...PURSUIT_REGULARISATION,
    when: { method: ['pursuit'] },
    advanced: true,
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    degrees: true,
    help: 'Of the maps.',
    advanced: true,
  }).default({
    value: 1,
    unit: 'deg',
  }),
};

type Values = ValuesOf<typeof parameters>;

function checkAlike(months: Harmonics[], context: RunContext): void {
  const systems = new Set(months.flatMap(({ tideSystem }) => tideSystem ?? []));
  if (systems.size < 2) return;
  context.warn(
    `The months mix tide systems (${[...systems].join(', ')}), which shows as a false change of C20; replace C20 or start at degree 3.`,
  );
}

/** Each technical note has its own coefficients, and the other's would leave them as they are. */
function checkNote(table: Table | undefined, parameter: 'degreeOne' | 'c20'): void {
  const [term, wanted] = parameter === 'c20' ? ['C20', 'TN-14'] : ['C10', 'TN-13'];
  if (!table || table.columns.some(({ name }) => name === term)) return;
  const held = table.columns.map(({ name }) => name).filter((name) => /^[CS]\d\d$/.test(name));
  if (held.length === 0) return;
  throw new InputError(
    `"${table.name}" holds ${held.join(', ')} and no ${term}, so it is not ${wanted}; TN-13 is for degree 1 (--degree-one) and TN-14 for C20 (--c20).`,
    parameter,
  );
}

function changesOf(values: Values, context: RunContext): MonthlyChange[] {
  const { months, filter, degreeOne, c20, minDegree = degreeOne ? 1 : 2 } = values;
  const [shortest] = months.toSorted((a, b) => a.maxDegree - b.maxDegree);
  const asked = values.maxDegree ?? Math.min(USUAL_DEGREE, shortest.maxDegree);
  const maxDegree = topDegree({ minDegree, maxDegree: asked }, shortest);
  checkNote(degreeOne, 'degreeOne');
  checkNote(c20, 'c20');
  context.used('minDegree', minDegree);
  context.used('maxDegree', maxDegree);
  const long = months.find(({ span }) => span && span.end - span.start > LONGEST_MONTH);
  if (long) context.warn(`"${long.name}" covers far more than a month, yet is treated as one.`);
  if (minDegree <= 2 && !c20) {
    checkAlike(months, context);
    context.note("C20 is the months' own, which GRACE measures poorly; TN-14 has better values.");
  }
  const smoothing = { filter, radius: values.gaussian };
  const replacements = [degreeOne, c20].filter((table) => table !== undefined);
  return monthlyChanges(months, { minDegree, maxDegree, smoothing, replacements }, context.note);
}

function asWater(fields: Harmonics[]): MonthlyValues {
  const waters = fields.map(waterHeight);
  const on: MonthlyValues['on'] = (month, lattice) => synthesise(waters[month], lattice);
  return {
    label: 'Water height',
    key: 'waterHeight',
    quantity: 'length',
    on,
    figures: [],
    charts: [],
  };
}

function byPursuit(
  fields: Harmonics[],
  region: Region,
  given: Values,
  context: RunContext,
): MonthlyValues {
  const { months, ...report } = pursueMonths(fields, { ...given, region }, context);
  const on: MonthlyValues['on'] = (month, lattice) =>
    densityOf(months[month], cellCentres(lattice));
  return { label: 'Density change', key: 'density', quantity: 'density', on, ...report };
}

export const massChange = defineTool({
  name: 'mass-change',
  title: 'Monthly mass change',
  summary:
    'Maps monthly GRACE solutions as water height or by matching pursuit, with a time series for a point or a basin.',
  group: 'global',
  keywords: 'GRACE-FO, satellite, hydrology, groundwater, ice, EWH, trend, seasonal',
  manual: 'mass-change',
  method: ({ method }) => [
    method === 'pursuit'
      ? PURSUIT
      : [
          'The change in each coefficient becomes a height of water through the load Love numbers (Wahr et al. 1998).',
          'Wahr J., Molenaar M. and Bryan F. (1998). Time variability of the Earth’s gravity field: hydrological and oceanic effects and their possible detection using GRACE. Journal of Geophysical Research 103, 30205–30229.',
        ],
  ],
  parameters,
  outputs: {
    maps: { label: 'Monthly maps', diverging: true },
    series: { label: 'Time series', listed: true },
    trend: { label: 'Trend in a year', diverging: true },
    amplitude: { label: 'Annual amplitude' },
    phase: { label: 'Annual phase' },
  },
  async run(given, context) {
    const [site, changes] = [await siteOf(given.at, given.basin), changesOf(given, context)];
    const times = changes.map(({ time }) => time);
    const pursuit = given.method === 'pursuit';
    const region = pursuit ? pursuitRegion(given.region, site) : (given.region ?? GLOBE);
    context.used('region', region);
    const mostCells = Math.round(LIMITS.seriesCells / times.length / 1e4) * 1e4;
    const frame = frameOver({
      crs: GEOGRAPHIC,
      region,
      spacing: given.spacing,
      fit: 'corner',
      mostCells,
    });
    const fields = changes.map(({ field }) => field);
    const found = pursuit ? byPursuit(fields, region, given, context) : asWater(fields);
    const size = frame.lattice.nx * frame.lattice.ny;
    const values = new Float64Array(size * times.length);
    times.forEach((time, month) => {
      context.progress({ fraction: month / times.length, message: `Mapping ${isoDay(time)}` });
      values.set(found.on(month, frame.lattice), month * size);
    });
    const { label: name, quantity } = found;
    const maps: GridSeries = { kind: 'series', name, quantity, ...frame, times, values };
    const fit = cycleFit(times, context);
    const series = site && timeSeries(site, times, found, fit);
    return {
      outputs: { maps, series: series?.table, ...(fit && cycleMaps(fit, maps)) },
      figures: [
        metric('months', 'Months', times.length),
        ...rangeFigures(maps),
        ...(series?.figures ?? []),
        ...found.figures,
      ],
      charts: series ? [series.chart, ...found.charts] : found.charts,
    };
  },
});
