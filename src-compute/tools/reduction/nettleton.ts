import { counted } from '../../../src-common/data/format';
import type { Chart, Series } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import type { Positions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { filterRows, rowCount, withColumns } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { termCount } from '../../numerics/polynomial';
import { minus } from '../../numerics/vectors';
import { cropTable } from '../../processing/editing/crop';
import { type Messages } from '../../processing/reduction/messages';
import {
  type Relation,
  bestDensity,
  bouguerFor,
  correlationFor,
  detrend,
  flatPositions,
  mainProfile,
} from '../../processing/reduction/nettleton';
import { checkTerrain, topographyAt } from '../../processing/reduction/topography';
import { count, region } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { STATION_PARAMETERS, SURVEY_PARAMETERS, settleSurvey, suggestSurvey } from './survey';

/** Trial densities run over those of common rocks, in kg/m³. */
const [LIGHTEST, HEAVIEST] = [1600, 3200];
const TRIALS = 81;
/** The profile shows the best density and these departures from it. */
const PROFILE_STEPS = [-400, -200, 0, 200, 400];
/** An estimate this uncertain, in kg/m³, is no better than a guess from the rock type. */
const POOR_ESTIMATE = 150;
/** Relief about the trend, in metres RMS, below which there is nothing to correlate with. */
const MIN_RELIEF = 0.01;
const SPARE_STATIONS = 3;

const parameters = {
  ...STATION_PARAMETERS,
  region: region({
    label: 'Region',
    help: 'Best a hill or valley of one rock type. Left out, all stations are used.',
  }).optional(),
  trend: count({
    label: 'Trend degree',
    help: 'Of the polynomial regional field taken out first; 0 takes out the mean alone.',
    min: 0,
    max: 5,
  }).default(1),
  ...SURVEY_PARAMETERS,
};

function chartsOf(
  relation: Relation,
  points: Positions,
  heights: Float64Array,
  best: number,
): Chart[] {
  const [low, high] = [Math.min(LIGHTEST, best), Math.max(HEAVIEST, best)];
  const trials = Array.from({ length: TRIALS }, (_, k) => low + ((high - low) * k) / (TRIALS - 1));
  const profile = mainProfile(points);
  const along = (label: string, values: Float64Array): Series => ({
    label,
    mark: 'line',
    x: profile.map(({ distance }) => distance),
    y: profile.map(({ row }) => values[row]),
  });
  const x = { label: 'Distance along the survey', quantity: 'distance' } as const;
  const correlations = trials.map((density) => correlationFor(relation, density));
  return [
    {
      title: 'Correlation of Bouguer anomaly with height',
      x: { label: 'Trial density', quantity: 'density' },
      y: { label: 'Correlation', quantity: 'number' },
      series: [
        { label: 'Correlation', mark: 'line', x: trials, y: correlations },
        { label: 'None', mark: 'guide', x: [low, high], y: [0, 0] },
        { label: 'Best density', mark: 'points', x: [best], y: [0] },
      ],
    },
    {
      title: 'Bouguer anomaly for trial densities',
      x,
      y: { label: 'Anomaly less trend', quantity: 'gravity' },
      series: PROFILE_STEPS.map((step) =>
        along(formatMeasure(best + step, 'density'), bouguerFor(relation, best + step)),
      ),
    },
    {
      title: 'Topography',
      x,
      y: { label: 'Height', quantity: 'height' },
      series: [along('Ground', heights)],
    },
  ];
}

function judge(density: number, uncertainty: number, say: Messages): void {
  if (density < LIGHTEST || density > HEAVIEST) {
    say.warn(
      'No common rock has this density, so geology or isostasy follows the topography here; ' +
        'choose a smaller region or a higher trend degree.',
    );
  } else if (uncertainty > POOR_ESTIMATE) {
    say.warn(
      'The density is poorly determined; choose a region with more relief and simpler geology.',
    );
  }
}

export const nettleton = defineTool({
  name: 'nettleton',
  title: 'Nettleton density',
  summary: 'Finds the density for which the Bouguer anomaly no longer follows the topography.',
  group: 'reduce',
  keywords: 'reduction density, terrain',
  manual: 'reduction',
  method: () => [
    [
      'A trend is removed from anomaly and height, and the density is the one that leaves them uncorrelated (Nettleton 1939).',
      'Nettleton L. L. (1939). Determination of density for reduction of gravimeter observations. Geophysics 4, 176–183.',
    ],
  ],
  parameters,
  outputs: { anomalies: { label: 'Anomaly at the best density, less trend', diverging: true } },
  suggest: suggestSurvey,
  async run(values, context) {
    const { region, terrain, waterDensity } = values;
    const stations = region ? cropTable(values.stations, region) : values.stations;
    if (rowCount(stations) === 0) throw new InputError('No station lies in the region.', 'region');
    const { survey, placed, gravity, disturbance } = await settleSurvey(
      { ...values, stations },
      context,
    );
    checkTerrain(placed, terrain, context);
    if (gravity.assumed) {
      context.note(
        'The gravity is not absolute; it is taken as observed, less a constant, and not as an anomaly.',
      );
    }
    // The attraction of topography is linear in rock density; water adds a part that is not scaled.
    const attraction = (rock: number, water: number): Float64Array =>
      topographyAt(placed, survey, { rock, water }, context.progress).total;
    const wet = terrain?.values.some((height) => height < 0);
    const anomaly = wet ? minus(disturbance, attraction(0, waterDensity)) : disturbance;
    const [effect, flat] = [attraction(1, 0), flatPositions(stations)];
    const usable = (i: number): boolean =>
      !placed.atSea[i] && !Number.isNaN(anomaly[i] + effect[i] + flat.x[i] + flat.y[i]);
    const used = (of: Float64Array): Float64Array => of.filter((_, i) => usable(i));
    const points = { x: used(flat.x), y: used(flat.y) };
    const [n, terms] = [points.x.length, termCount(values.trend)];
    if (n < terms + SPARE_STATIONS) {
      throw new InputError(
        `A trend of degree ${values.trend} needs ${terms + SPARE_STATIONS} land stations, and there are ${n}.`,
        'trend',
      );
    }
    if (n < flat.x.length) {
      context.note(`Left out as at sea or incomplete: ${counted(flat.x.length - n, 'station')}.`);
    }
    const height = used(placed.ground);
    const relation = detrend(
      { anomaly: used(anomaly), effect: used(effect), height },
      points,
      values.trend,
    );
    if (statisticsOf(relation.height).rms < MIN_RELIEF) {
      throw new InputError(
        'The stations have no relief beyond the trend, so they say nothing of density.',
        'stations',
      );
    }
    const { density, uncertainty } = bestDensity(relation, points, terms);
    judge(density, uncertainty, context);
    const residual = bouguerFor(relation, density);
    const table = withColumns(filterRows(survey.stations, usable), [
      { name: 'residual_bouguer', quantity: 'gravity', values: residual },
    ]);
    return {
      outputs: { anomalies: { ...table, name: `${table.name} Nettleton` } },
      figures: [
        metric('density', 'Best density', density, 'density'),
        metric('densityUncertainty', 'Its standard error', uncertainty, 'density'),
        metric('stations', 'Stations used', n),
        metric('residualRms', 'RMS anomaly less trend', statisticsOf(residual).rms, 'gravity'),
      ],
      charts: chartsOf(relation, points, height, density),
    };
  },
});
