/** A basin's result as datasets, figures and charts. */
import { type Chart, histogram } from '../../../src-common/data/chart';
import type { Grid } from '../../../src-common/data/grid';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import type { Proposal } from '../../inverse/basin/posterior';
import { type BasinResult, type Ranged, describeFit } from '../../inverse/basin/result';
import { minus, plus, rms } from '../../numerics/vectors';
import { modelDataset } from '../kit/profile';
import type { RunContext, RunOutcome } from '../kit/tool';
import type { NamedWell } from './evidence';
import { judgeBasin } from './judge';
import { basinLayers } from './layers';
import type { PlacedSite } from './site';
import { type BasinJob, placeColumns, stationTable, wellMisfits, wellTable } from './tables';

/** Bare bedrock is pale, and is not shaded as if the values were relief. */
const FILL = { palette: 'blue-yellow', hillShade: false };
const DOUBT = { palette: 'magma', reversed: true, hillShade: false };

export const BASIN_OUTPUTS = {
  thickness: { label: 'Thickness', alone: true, style: FILL },
  uncertainty: { label: 'Uncertainty, 1σ', uncertaintyOf: 'thickness', style: DOUBT },
  lower: { label: 'Thickness, lower limit', style: FILL },
  upper: { label: 'Thickness, upper limit', style: FILL },
  basement: { label: 'Basement' },
  regional: { label: 'Regional field', style: { hillShade: false } },
  benefit: { label: 'Benefit of a well (%)', style: DOUBT },
  residual: { label: 'Residual', diverging: true },
  wells: { label: 'Misfit at wells', diverging: true, shown: true, listed: true },
  model: { label: 'Layered model' },
};

function rangeMetrics(
  key: string,
  label: string,
  range: Ranged,
  quantity: Quantity,
  per = 1,
): Metric[] {
  return [
    metric(key, label, range.value / per, quantity),
    metric(`${key}Lower`, `${label}, lower limit (95%)`, range.lower / per, quantity),
    metric(`${key}Upper`, `${label}, upper limit (95%)`, range.upper / per, quantity),
  ];
}

function proposalText(site: PlacedSite, proposal: Proposal): string {
  const place = placeColumns(site, [proposal]).map(({ quantity, values }) =>
    quantity === 'longitude' || quantity === 'latitude'
      ? `${Number(values[0]).toFixed(4)}°`
      : `${Math.round(Number(values[0]))} m`,
  );
  return `${place.join(', ')}: ${(100 * proposal.narrowing).toFixed(1)}% narrower`;
}

function basinMetrics(
  { site, wells, posterior, fit }: BasinJob,
  result: BasinResult,
  residual: Float64Array,
): Metric[] {
  const { dy } = site.lattice;
  const withheld = wellMisfits(wells, result.wells.withheld).filter((_, i) => wells[i].reached);
  const totals = site.frame.profile
    ? [
        ...rangeMetrics('sectionArea', 'Area of the section', result.volume, 'area', dy),
        ...rangeMetrics('width', 'Width', result.area, 'length', dy),
      ]
    : [
        ...rangeMetrics('volume', 'Volume', result.volume, 'volume'),
        ...rangeMetrics('area', 'Area', result.area, 'area'),
      ];
  return [
    metric(
      'maxThickness',
      'Maximum thickness',
      statisticsOf(result.maps.thickness).max,
      'thickness',
    ),
    ...totals,
    ...rangeMetrics('contrast', 'Mean contrast', result.contrast, 'density'),
    metric('surfaceContrast', 'Contrast at the ground', result.surfaceContrast, 'density'),
    ...(result.compactionDepth
      ? [metric('compactionDepth', 'Compaction depth', result.compactionDepth, 'length')]
      : []),
    metric('rmsResidual', 'RMS residual', rms(residual), 'gravity'),
    metric('blunders', 'Stations set aside', result.stations.blunders.length),
    ...(withheld.length > 0
      ? [metric('withheldMisfit', 'RMS misfit of withheld wells', rms(withheld), 'length')]
      : []),
    metric('nextWell', 'Best place for a well', proposalText(site, posterior.nextWell)),
    metric('nextStation', 'Best place for a station', proposalText(site, posterior.nextStation)),
    metric('iterations', 'Iterations', fit.iterations),
  ];
}

function wellChart(wells: NamedWell[], withheld: Float64Array): Chart {
  const points = (reached: boolean): { x: number[]; y: number[] } => ({
    x: wells.filter((well) => well.reached === reached).map(({ depth }) => depth),
    y: [...withheld].filter((_, i) => wells[i].reached === reached),
  });
  const ends = [0, Math.max(...wells.map(({ depth }) => depth))];
  const series: Chart['series'] = [
    { label: 'Reached bedrock', mark: 'points', ...points(true) },
    { label: 'Stopped in fill', mark: 'points', ...points(false) },
    { label: 'Equal', mark: 'guide', x: ends, y: ends },
  ];
  return {
    title: 'Each well as predicted without it',
    x: { label: 'Drilled', quantity: 'thickness' },
    y: { label: 'Predicted', quantity: 'thickness' },
    series: series.filter(({ x }) => x.length > 0),
  };
}

export function basinOutcome(
  job: BasinJob,
  context: RunContext,
): RunOutcome<keyof typeof BASIN_OUTPUTS> {
  const { survey, site, wells } = job;
  const result = describeFit(job.fit, job.posterior);
  const { maps, stations } = result;
  const residual = minus(survey.values, plus(stations.fill, stations.regional));
  const fitted = residual.filter((_, i) => !stations.blunders.includes(i));
  const map = (
    key: keyof typeof BASIN_OUTPUTS,
    quantity: Quantity,
    values: Float64Array,
  ): Grid | Table => modelDataset(site.frame, BASIN_OUTPUTS[key].label, quantity, values);
  context.note(
    `The ${site.frame.profile ? 'width' : 'area'} is that of fill thicker than ${formatMeasure(result.areaThreshold, 'thickness')}.`,
  );
  return {
    outputs: {
      thickness: map('thickness', 'thickness', maps.thickness),
      uncertainty: map('uncertainty', 'thickness', maps.uncertainty),
      lower: map('lower', 'thickness', maps.lower),
      upper: map('upper', 'thickness', maps.upper),
      basement: map('basement', 'height', minus(site.ground, maps.thickness)),
      regional: map('regional', 'gravity', maps.regional),
      benefit: map(
        'benefit',
        'number',
        maps.benefit.map((share) => 100 * share),
      ),
      residual: stationTable(job, result),
      wells: wells.length > 0 ? wellTable(job, result, BASIN_OUTPUTS.wells.label) : undefined,
      model: basinLayers(job, result),
    },
    figures: basinMetrics(job, result, fitted),
    charts: [
      ...(wells.length > 0 ? [wellChart(wells, result.wells.withheld)] : []),
      histogram('Residuals', { label: 'Residual', quantity: 'gravity' }, fitted),
    ],
    verdict: judgeBasin(job, result, residual, context),
  };
}
