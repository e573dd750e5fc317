import { type Backdrop, backdropRegion, pixelSize } from './backdrop';
import { type Crs, unwrapLongitudes } from './crs';
import { type DensityLaw, type DensityModel, gridsOf } from './density';
import type { Grid } from './grid';
import type { Harmonics } from './harmonics';
import { modelLattice } from './laid-model';
import { type LayeredModel, seenPoints } from './layered-model';
import { type Lattice, type Region, edgeRegion } from './lattice';
import { type Mesh, type MeshSize, meshSize } from './mesh';
import type { Overlay } from './overlay';
import type { Picture } from './picture';
import type { PolygonModel } from './polygons';
import type { Positions } from './projection';
import type { SeismicLine } from './seismic';
import type { GridSeries } from './series';
import { type Stage, stageOf } from './stage';
import { statisticsOf } from './statistics';
import {
  type NumberColumn,
  type Table,
  isNumeric,
  mainColumn,
  positionsOf,
  rowCount,
} from './table';
import type { Quantity } from './units';

/** Datasets are immutable plain data: JSON values and typed arrays. */
export type Dataset =
  | Grid
  | Table
  | DensityModel
  | Overlay
  | Mesh
  | PolygonModel
  | Harmonics
  | GridSeries
  | Picture
  | Backdrop
  | LayeredModel
  | SeismicLine;

export type DatasetKind = Dataset['kind'];

export const KIND_NAMES: Record<DatasetKind, string> = {
  grid: 'a grid',
  table: 'a table',
  density: 'a density model',
  overlay: 'an overlay',
  mesh: 'a mesh',
  polygons: 'a polygon model',
  harmonics: 'a spherical-harmonic model',
  series: 'a series of grids',
  picture: 'an image',
  backdrop: 'a backdrop',
  layers: 'a layered model',
  seismic: 'a seismic line',
};

/** The range of a grid or a column, in SI; null where every value is blank. */
export interface ValueSummary {
  quantity: Quantity;
  unit?: string;
  min: number | null;
  max: number | null;
  mean: number | null;
  blanks: number;
  stage?: Stage;
}

export type ColumnSummary = { name: string; uncertainty?: boolean } & (
  ValueSummary | { quantity: 'text' }
);

/** What can be said of a dataset in a little JSON, without its values. */
export type DatasetSummary = { name: string; crs?: Crs; region?: Region } & (
  | ({ kind: 'grid'; lattice: Lattice; height?: number } & ValueSummary)
  | { kind: 'table'; rows: number; excluded: number; columns: ColumnSummary[]; main?: string }
  | { kind: 'density'; law: DensityLaw['type']; lateral: boolean }
  | { kind: 'overlay'; shapes: number }
  | ({ kind: 'mesh'; profile: boolean; bottom: number; top: number } & MeshSize & ValueSummary)
  | { kind: 'polygons'; bodies: number; vertices: number }
  | ({ kind: 'harmonics' } & Pick<Harmonics, 'maxDegree' | 'gm' | 'radius' | 'span'>)
  | { kind: 'picture' }
  | { kind: 'backdrop'; width: number; height: number }
  | {
      kind: 'layers';
      layers: { name: string; free: boolean }[];
      cells?: Lattice;
      profile?: boolean;
    }
  | ({ kind: 'seismic'; traces: number } & Pick<SeismicLine, 'samples' | 'domain'>)
  | ({ kind: 'series'; lattice: Lattice; times: number[] } & ValueSummary)
);

/** Whether a layer is drawn as a sheet of colour, which hides what lies under it. */
export function coversMap(summary: DatasetSummary | undefined): boolean {
  return ['grid', 'series', 'mesh', 'layers'].includes(summary?.kind ?? '');
}

function summariseValues(of: Pick<Grid, 'quantity' | 'unit' | 'values'>): ValueSummary {
  const { count, min, max, mean } = statisticsOf(of.values);
  const range = count ? { min, max, mean } : { min: null, max: null, mean: null };
  return { quantity: of.quantity, unit: of.unit, ...range, blanks: of.values.length - count };
}

function summariseField(field: Grid | NumberColumn): ValueSummary {
  const stage = stageOf(field);
  return { ...summariseValues(field), ...(stage && { stage }) };
}

/** The smallest region that holds the points; `east` passes 180 when they straddle the date line. */
export function regionOf(points: Positions, crs: Crs): Region | undefined {
  const x = statisticsOf(crs.kind === 'geographic' ? unwrapLongitudes(points.x) : points.x);
  const y = statisticsOf(points.y);
  return x.count && y.count ? { west: x.min, east: x.max, south: y.min, north: y.max } : undefined;
}

function summariseTable(table: Table): DatasetSummary {
  const positions = positionsOf(table);
  return {
    kind: 'table',
    name: table.name,
    crs: table.crs,
    region: positions && regionOf(positions, table.crs),
    rows: rowCount(table),
    excluded: table.excluded?.reduce((sum, off) => sum + off, 0) ?? 0,
    main: mainColumn(table)?.name,
    columns: table.columns.map((column) =>
      isNumeric(column)
        ? { name: column.name, uncertainty: column.uncertainty, ...summariseField(column) }
        : { name: column.name, quantity: 'text' },
    ),
  };
}

function verticesOf({ shapes }: Overlay): Positions {
  const pairs = Float64Array.from(shapes.flatMap(({ parts }) => parts.flatMap((run) => [...run])));
  return { x: pairs.filter((_, i) => i % 2 === 0), y: pairs.filter((_, i) => i % 2 === 1) };
}

function summariseMesh(mesh: Mesh): DatasetSummary {
  const { name, crs, x, y, z } = mesh;
  const region = y && { west: x[0], east: x[x.length - 1], south: y[0], north: y[y.length - 1] };
  const place = { crs, region, profile: !y, bottom: z[0], top: z[z.length - 1] };
  return { kind: 'mesh', name, ...place, ...meshSize(mesh), ...summariseValues(mesh) };
}

function summariseLayers(model: LayeredModel): DatasetSummary {
  const { name, crs } = model;
  const cells = modelLattice(model);
  const points = model.layers.flatMap(({ top }) => seenPoints(top));
  const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(points, (at) => at[axis]));
  const region = cells ? edgeRegion(cells) : regionOf({ x, y }, crs);
  const layers = model.layers.map((layer) => ({ name: layer.name, free: !!layer.top.free }));
  const { profile } = model;
  return {
    kind: 'layers',
    name,
    crs,
    region: profile ? undefined : region,
    layers,
    cells,
    profile,
  };
}

export function summarise(dataset: Dataset): DatasetSummary {
  const { name } = dataset;
  switch (dataset.kind) {
    case 'grid': {
      const { crs, lattice, height } = dataset;
      const region = edgeRegion(lattice);
      return { kind: 'grid', name, crs, region, lattice, height, ...summariseField(dataset) };
    }
    case 'table':
      return summariseTable(dataset);
    case 'density':
      return {
        kind: 'density',
        name,
        law: dataset.law.type,
        lateral: gridsOf(dataset.law).length > 0,
      };
    case 'overlay': {
      const { crs, shapes } = dataset;
      const region = regionOf(verticesOf(dataset), crs);
      return { kind: 'overlay', name, crs, region, shapes: shapes.length };
    }
    case 'harmonics': {
      const { maxDegree, gm, radius, span } = dataset;
      return { kind: 'harmonics', name, maxDegree, gm, radius, span };
    }
    case 'series': {
      const { crs, lattice, times } = dataset;
      const region = edgeRegion(lattice);
      return { kind: 'series', name, crs, region, lattice, times, ...summariseValues(dataset) };
    }
    case 'backdrop': {
      const [width, height] = pixelSize(dataset.extent);
      const region = backdropRegion(dataset);
      return { kind: 'backdrop', name, crs: dataset.crs, region, width, height };
    }
    case 'picture':
      return { kind: 'picture', name };
    case 'seismic': {
      const { crs, x, samples, domain } = dataset;
      const region = regionOf(dataset, crs);
      return { kind: 'seismic', name, crs, region, traces: x.length, samples, domain };
    }
    case 'layers':
      return summariseLayers(dataset);
    case 'mesh':
      return summariseMesh(dataset);
    case 'polygons': {
      const { bodies, vertices } = dataset;
      return { kind: 'polygons', name, bodies: bodies.length, vertices: vertices.length / 2 };
    }
  }
}
