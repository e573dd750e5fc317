/** The stations and wells of a basin, beside what its model gives at them. */
import { type Column, type Table, positionColumns } from '../../../src-common/data/table';
import type { BasinFit } from '../../inverse/basin/invert';
import type { Posterior } from '../../inverse/basin/posterior';
import type { BasinResult } from '../../inverse/basin/result';
import { minus, plus } from '../../numerics/vectors';
import type { Survey } from '../kit/survey';
import type { NamedWell } from './evidence';
import type { PlacedSite } from './site';

export interface BasinJob {
  survey: Survey;
  site: PlacedSite;
  wells: NamedWell[];
  fit: BasinFit;
  posterior: Posterior;
}

export function placeColumns(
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
export function wellMisfits(wells: NamedWell[], modelled: Float64Array): Float64Array {
  return Float64Array.from(wells, ({ depth, reached }, i) =>
    reached ? depth - modelled[i] : Math.max(depth - modelled[i], 0),
  );
}

export function wellTable({ site, wells }: BasinJob, result: BasinResult, name: string): Table {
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
    name,
    crs: site.frame.crs,
    columns,
    main: 'misfit_withheld',
  };
}

export function stationTable({ survey }: BasinJob, { stations }: BasinResult): Table {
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
