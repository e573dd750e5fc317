/** A basin's result as datasets, figures and a verdict. */
import { type Chart, histogram } from '../../../src-common/data/chart';
import { counted } from '../../../src-common/data/format';
import type { Grid } from '../../../src-common/data/grid';
import { type Metric, type Verdict, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Column, type Table, positionColumns } from '../../../src-common/data/table';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import { listWells } from '../../../src-common/data/wells';
import { basinFindings } from '../../inverse/basin/findings';
import type { BasinFit } from '../../inverse/basin/invert';
import type { Posterior, Proposal } from '../../inverse/basin/posterior';
import { type BasinResult, type Ranged, describeFit } from '../../inverse/basin/result';
import { verdictOn } from '../../inverse/core/verdict';
import { minus, plus, rms } from '../../numerics/vectors';
import { modelDataset } from '../kit/profile';
import type { Survey } from '../kit/survey';
import type { RunContext, RunOutcome } from '../kit/tool';
import type { NamedWell } from './evidence';
import type { PlacedSite } from './site';

/** Bare bedrock is pale, and is not shaded as if the values were relief. */
const FILL = { palette: 'blue-yellow', hillShade: false };
const DOUBT = { palette: 'magma', reversed: true, hillShade: false };

export const BASIN_OUTPUTS = {
  thickness: { label: 'Thickness', alone: true, style: FILL },
  uncertainty: { label: 'Uncertainty, 1σ', style: DOUBT },
  lower: { label: 'Thickness, lower limit', style: FILL },
  upper: { label: 'Thickness, upper limit', style: FILL },
  basement: { label: 'Basement' },
  regional: { label: 'Regional field', style: { hillShade: false } },
  benefit: { label: 'Benefit of a well (%)', style: DOUBT },
  residual: { label: 'Residual', diverging: true },
  wells: { label: 'Misfit at wells', diverging: true, shown: true, listed: true },
};

/** Up to this share of blunders is usual in a survey, and costs nothing once they are set aside. */
const USUAL_BLUNDERS = 0.03;

const MAX_NAMED = 12;

/** A withheld well is at odds with the rest beyond this many standard deviations. */
const ODD_WELL = 4;

/** The thickest fill known is about 20 km, in the South Caspian and the Bengal Fan. */
const THICKNESSES = [0, 25_000] as const;

export interface BasinJob {
  survey: Survey;
  site: PlacedSite;
  wells: NamedWell[];
  fit: BasinFit;
  posterior: Posterior;
}

function placeColumns(
  { frame, fromPlane }: PlacedSite,
  places: { x: number; y: number }[],
): Column[] {
  const [x, y] = [0, 1].map((axis) =>
    Float64Array.from(places, (each) => fromPlane(each.x, each.y)[axis]),
  );
  return frame.profile
    ? [{ name: 'distance', quantity: 'distance', values: x }]
    : positionColumns(frame.crs, { x, y });
}

/** Drilled less modelled. A lower limit that is met has no misfit. */
function wellMisfits(wells: NamedWell[], modelled: Float64Array): Float64Array {
  return Float64Array.from(wells, ({ depth, reached }, i) =>
    reached ? depth - modelled[i] : Math.max(depth - modelled[i], 0),
  );
}

function wellTable({ site, wells }: BasinJob, result: BasinResult): Table {
  const columns: Column[] = [
    { name: 'well', quantity: 'text', values: wells.map(({ name }) => name) },
    ...placeColumns(site, wells),
    {
      name: 'collar',
      quantity: 'height',
      values: Float64Array.from(wells, ({ collar }) => collar),
    },
    {
      name: 'drilled_thickness',
      quantity: 'thickness',
      values: Float64Array.from(wells, ({ depth }) => depth),
    },
    {
      name: 'reached',
      quantity: 'text',
      values: wells.map(({ reached }) => (reached ? 'yes' : 'no')),
    },
    { name: 'model_thickness', quantity: 'thickness', values: result.wells.modelled },
    { name: 'misfit', quantity: 'length', values: wellMisfits(wells, result.wells.modelled) },
    {
      name: 'misfit_withheld',
      quantity: 'length',
      values: wellMisfits(wells, result.wells.withheld),
    },
  ];
  return {
    kind: 'table',
    name: BASIN_OUTPUTS.wells.label,
    crs: site.frame.crs,
    columns,
    main: 'misfit_withheld',
  };
}

function stationTable({ survey }: BasinJob, { stations }: BasinResult): Table {
  const predicted = plus(stations.fill, stations.regional);
  const aside = predicted.map(() => 0);
  for (const station of stations.blunders) aside[station] = 1;
  const table = (values: Float64Array): Table =>
    survey.dataset('Residual', 'gravity', values) as Table;
  const spread = (values: Float64Array): Float64Array =>
    table(values).columns.at(-1)?.values as Float64Array;
  const gravity = {
    observed: survey.values,
    regional: stations.regional,
    predicted,
    residual: minus(survey.values, predicted),
  };
  const columns: Column[] = [
    ...table(aside)
      .columns.slice(0, -1)
      .filter(({ name }) => name !== 'set_aside'),
    {
      name: 'set_aside',
      quantity: 'text',
      values: Array.from(spread(aside), (each) => (each === 0 ? 'no' : 'yes')),
    },
    ...Object.entries(gravity).map(([name, values]): Column => ({
      name,
      quantity: 'gravity',
      values: spread(values),
    })),
  ];
  return { ...table(aside), columns, main: 'residual' };
}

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

function judge(
  job: BasinJob,
  result: BasinResult,
  residual: Float64Array,
  context: RunContext,
): Verdict {
  const { survey, fit, wells } = job;
  const { blunders, suspects, regional } = result.stations;
  const { problem } = fit;
  const named = (stations: number[]): string => {
    const each = stations
      .slice(0, MAX_NAMED)
      .map((i) => `${survey.label(i)} by ${formatMeasure(residual[i], 'gravity', 3)}`);
    return (
      each.join(', ') +
      (stations.length > MAX_NAMED ? ` and ${stations.length - MAX_NAMED} more` : '')
    );
  };
  const listed = `Set aside ${counted(blunders.length, 'blunder')}, far out of line with the stations around: ${named(blunders)}.`;
  const many = blunders.length > Math.max(USUAL_BLUNDERS * residual.length, 1);
  if (blunders.length > 0 && !many) context.note(listed);
  if (suspects.length > 0)
    context.note(
      `Gave less weight to ${counted(suspects.length, 'station')} that may be wrong: ${named(suspects)}.`,
    );
  const odd = wells.filter(
    ({ reached }, i) =>
      (reached ? Math.abs(result.wells.scores[i]) : result.wells.scores[i]) > ODD_WELL,
  );
  const sound = (values: Float64Array): Float64Array =>
    values.map((value, i) => (blunders.includes(i) || suspects.includes(i) ? 0 : value));
  return verdictOn({
    fit: {
      stations: survey.stations,
      quantity: 'gravity',
      values: sound(minus(survey.values, regional)),
      residual: sound(residual),
      errors: problem.gravity.errors ?? result.extraNoise,
      estimated: !problem.gravity.errors,
      label: survey.label,
    },
    ranges: [
      {
        what: 'The thickness',
        quantity: 'thickness',
        values: result.maps.thickness,
        plausible: THICKNESSES,
      },
    ],
    choices: problem.law
      ? []
      : [
          {
            what: 'mean contrast',
            quantity: 'density',
            given: problem.contrast,
            chosen: result.contrast.value,
          },
        ],
    control:
      wells.length === 0
        ? undefined
        : {
            misfits: wellMisfits(wells, result.wells.modelled),
            errors: Float64Array.from(wells, ({ error }) => error),
            relief: statisticsOf(result.maps.thickness).max,
          },
    unfinished: !fit.converged,
    findings: [
      ...basinFindings(fit, result),
      many && { grade: 'doubtful', reason: listed },
      odd.length > 0 && {
        grade: 'doubtful',
        reason: `The gravity and the other wells disagree with ${listWells(odd)}; check the depths and the positions.`,
      },
    ],
  });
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
      wells: wells.length > 0 ? wellTable(job, result) : undefined,
    },
    figures: basinMetrics(job, result, fitted),
    charts: [
      ...(wells.length > 0 ? [wellChart(wells, result.wells.withheld)] : []),
      histogram('Residuals', { label: 'Residual', quantity: 'gravity' }, fitted),
    ],
    verdict: judge(job, result, residual, context),
  };
}
