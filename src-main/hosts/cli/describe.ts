/** Datasets, parameters and figures for scripts, in standard units, and for people. */
import { isoDay } from '../../../src-common/data/calendar';
import { type Crs, crsLabel, crsText } from '../../../src-common/data/crs';
import type { DatasetSummary, ValueSummary } from '../../../src-common/data/dataset';
import { centreRegion } from '../../../src-common/data/lattice';
import type { ToolDescription } from '../../../src-common/data/parameter';
import type { Metric, Report } from '../../../src-common/data/run';
import { appliedSettings, isPosition } from '../../../src-common/data/run-facts';
import { sizeText } from '../../../src-common/data/size-text';
import { STAGE_NAMES } from '../../../src-common/data/stage';
import { type Table, rowCount } from '../../../src-common/data/table';
import {
  type Quantity,
  formatMeasure,
  formatNumber,
  quantityLabel,
  standardUnit,
} from '../../../src-common/data/units';
import type { Parameters } from '../../../src-compute/tools/kit/execute';

type Json = Record<string, unknown>;

/** Fifteen digits drop the rounding of the trip to SI and back, so 12.3 mGal stays 12.3. */
function inStandardUnit(value: unknown, quantity: Quantity): unknown {
  if (Array.isArray(value)) return value.map((each) => inStandardUnit(each, quantity));
  const { factor } = standardUnit(quantity);
  return typeof value === 'number' && factor !== 1 ? +(value / factor).toPrecision(15) : value;
}

/** As `--crs` takes it. */

function valuesJson({ quantity, unit, min, max, mean, blanks, stage }: ValueSummary): Json {
  return {
    quantity,
    unit: unit ?? standardUnit(quantity).symbol,
    min: inStandardUnit(min, quantity),
    max: inStandardUnit(max, quantity),
    mean: inStandardUnit(mean, quantity),
    blanks,
    stage,
  };
}

export function summaryJson(summary: DatasetSummary): Json {
  const { kind, name, crs } = summary;
  const region = summary.kind === 'grid' ? centreRegion(summary.lattice) : summary.region;
  const common = {
    kind,
    name,
    ...(crs && { crs: crsText(crs) }),
    ...(region && { x: [region.west, region.east], y: [region.south, region.north] }),
  };
  switch (summary.kind) {
    case 'grid': {
      const { lattice, height } = summary;
      return { ...common, nx: lattice.nx, ny: lattice.ny, ...valuesJson(summary), height };
    }
    case 'table': {
      const columns = summary.columns.map((column) =>
        column.quantity === 'text'
          ? column
          : { name: column.name, ...valuesJson(column), uncertainty: column.uncertainty },
      );
      const main: Json | undefined = columns.find((column) => column.name === summary.main);
      return { ...common, rows: summary.rows, quantity: main?.quantity, unit: main?.unit, columns };
    }
    case 'density':
      return { ...common, law: summary.law };
    case 'overlay':
      return { ...common, shapes: summary.shapes };
    case 'mesh': {
      const { nx, ny, nz, bottom, top } = summary;
      return {
        ...common,
        z: [bottom, top],
        nx,
        ny,
        nz,
        cells: nx * ny * nz,
        ...valuesJson(summary),
      };
    }
    case 'harmonics':
      return { ...common, maxDegree: summary.maxDegree, gm: summary.gm, radius: summary.radius };
    case 'series': {
      const { lattice, times } = summary;
      return {
        ...common,
        nx: lattice.nx,
        ny: lattice.ny,
        steps: times.length,
        ...valuesJson(summary),
      };
    }
    case 'layers':
      return { ...common, layers: summary.layers };
    case 'seismic':
      return {
        ...common,
        traces: summary.traces,
        samples: summary.samples,
        domain: summary.domain,
      };
    case 'backdrop':
      return { ...common, width: summary.width, height: summary.height };
    case 'picture':
      return common;
    case 'polygons':
      return { ...common, bodies: summary.bodies, vertices: summary.vertices };
  }
}

/** A table's rows as objects keyed by column name. */
export function rowsJson(table: Table): Json[] {
  return Array.from({ length: rowCount(table) }, (_, row) =>
    Object.fromEntries(
      table.columns.map(({ name, quantity, values }) => [
        name,
        quantity === 'text' ? values[row] : inStandardUnit(values[row], quantity),
      ]),
    ),
  );
}

function parametersJson(parameters: Parameters, tool?: ToolDescription): Json {
  const entries = Object.entries(parameters).map(([key, value]) => {
    const about = tool?.parameters.find((each) => each.key === key);
    if (about?.type === 'crs') return [key, crsText(value as Crs)];
    return [key, about && 'quantity' in about ? inStandardUnit(value, about.quantity) : value];
  });
  return Object.fromEntries(entries) as Json;
}

/** Leaves out the figures that have no `field`. */
export function figuresJson<F extends Metric>(figures: F[], field: keyof F = 'value'): Json {
  return Object.fromEntries(figures.map((f) => [f.key, inStandardUnit(f[field], f.quantity)]));
}

/** What a run was given and what it says. One that stored no verdict or used values shows none. */
export function runJson(parameters: Parameters, report?: Report, tool?: ToolDescription): Json {
  const settings = appliedSettings(tool, { parameters, report });
  const used = Object.fromEntries(settings.map(({ parameter, value }) => [parameter.key, value]));
  return {
    parameters: parametersJson({ ...used, ...parameters }, tool),
    used: report?.used && parametersJson(used, tool),
    figures: figuresJson(report?.figures ?? []),
    verdict: report?.verdict?.grade,
    verdictReasons: report?.verdict?.reasons,
    warnings: report?.warnings ?? [],
    notes: report?.notes ?? [],
  };
}

export function figureText(value: Metric['value'] | undefined, quantity: Quantity): string {
  if (typeof value === 'number' && isPosition(quantity)) return `${Math.round(value)} m`;
  return typeof value === 'number' ? formatMeasure(value, quantity) : (value ?? '');
}

function valuesText({ quantity, unit, min, max, mean, blanks }: ValueSummary): string {
  if (min === null || max === null || mean === null) return 'all blank';
  const { factor, symbol } = standardUnit(quantity);
  const [low, high, middle] = [min, max, mean].map((value) => formatNumber(value / factor, 7));
  const range = `${low} to ${high} ${unit ?? symbol}`.trim();
  return `${range}, mean ${middle}${blanks ? `, ${blanks} blank` : ''}`;
}

export function summaryRows(summary: DatasetSummary): string[][] {
  const rows = [['Kind', sizeText(summary)]];
  if (summary.crs) rows.push(['Coordinates', crsLabel(summary.crs)]);
  if (summary.kind === 'grid') {
    const { west, east, south, north } = centreRegion(summary.lattice);
    const axis = (...numbers: number[]): string => {
      const [from, to, step] = numbers.map((value) => formatNumber(value, 10));
      return `${from} to ${to}, every ${step}`;
    };
    rows.push(['x', axis(west, east, summary.lattice.dx)]);
    rows.push(['y', axis(south, north, summary.lattice.dy)]);
    rows.push([quantityLabel(summary.quantity), valuesText(summary)]);
    if (summary.stage) rows.push(['Holds', STAGE_NAMES[summary.stage]]);
    if (summary.height !== undefined) {
      rows.push(['Observed at', formatMeasure(summary.height, 'height', 7)]);
    }
  } else if (summary.kind === 'harmonics') {
    const { gm, radius, span } = summary;
    rows.push(['GM', `${gm.toExponential()} m³/s²`], ['Radius', `${radius} m`]);
    if (span) rows.push(['Covers', `${isoDay(span.start)} to ${isoDay(span.end - 1)}`]);
  } else if (summary.kind === 'mesh') {
    rows.push([quantityLabel(summary.quantity), valuesText(summary)]);
  } else if (summary.kind === 'table') {
    for (const column of summary.columns) {
      const values = column.quantity === 'text' ? '' : `: ${valuesText(column)}`;
      rows.push([`  ${column.name}`, column.quantity + values]);
    }
  }
  return rows;
}
