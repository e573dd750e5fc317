/** A table or an overlay as every vector format holds it: geometries, each with a row of values. */
import type { Geometry, Position } from 'geojson';
import { WGS84, crsLabel, epsgCode } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import { type EpsgSystem, epsgSystem } from '../../../src-common/data/projection';
import { type Table, requirePositions, rowCount } from '../../../src-common/data/table';
import type { About } from '../about';
import { type Exported, exportOrder, exported } from '../tables/exported';
import {
  type Headed,
  type NameRules,
  describedColumns,
  withFittingHeaders,
} from '../tables/naming';
import { piecesOf } from './features';
import { placerFor } from './placing';

/** Undefined where a shape does not have the attribute at all. */
export type Value = Shape['properties'][string] | undefined;

export interface Attribute extends Headed {
  /** A time is ISO 8601 text. */
  type: 'text' | 'number' | 'boolean' | 'time';
  valueAt(feature: number): Value;
}

export interface Collection {
  name: string;
  /** Of the geometries; absent for local metres. */
  system?: EpsgSystem;
  geometries: (Geometry | null)[];
  attributes: Attribute[];
  about: About;
  notes: string[];
}

interface Format extends NameRules {
  /** The format's name, if it holds longitude and latitude alone. */
  degreesOnly?: string;
}

function fromColumn({ column, valueAt, ...headed }: Exported): Attribute {
  const { quantity } = column;
  return {
    ...headed,
    type: quantity === 'text' || quantity === 'time' ? quantity : 'number',
    valueAt(row) {
      const value = valueAt(row);
      return typeof value === 'number' && !Number.isFinite(value) ? null : value;
    },
  };
}

function tableAttributes(table: Table, withPositions: boolean): Attribute[] {
  const { axes, others } = exportOrder(table);
  const positions = (withPositions ? axes : []).map((axis) =>
    exported({ ...axis, name: axis.quantity }),
  );
  return [...positions, ...others.map((column) => exported(column))].map(fromColumn);
}

function overlayAttributes({ shapes }: Overlay): Attribute[] {
  const names = new Set(shapes.flatMap(({ properties }) => Object.keys(properties)));
  return [...names].map((name) => {
    const valueAt = (i: number): Value =>
      Object.hasOwn(shapes[i].properties, name) ? shapes[i].properties[name] : undefined;
    const type =
      (['number', 'boolean'] as const).find((each) =>
        shapes.every((_, i) => (valueAt(i) ?? null) === null || typeof valueAt(i) === each),
      ) ?? 'text';
    const quantity = type === 'number' ? type : 'text';
    return { header: name, meaning: { name, quantity }, evident: true, type, valueAt };
  });
}

function shapesOf(dataset: Table | Overlay): Pick<Shape, 'type' | 'parts'>[] {
  if (dataset.kind === 'overlay') return dataset.shapes;
  const { x, y } = requirePositions(dataset);
  return Array.from({ length: rowCount(dataset) }, (_, row) => ({
    type: 'point',
    parts: [Float64Array.of(x[row], y[row])],
  }));
}

export function requirePlace({ name, crs }: Pick<Table, 'name' | 'crs'>, format: string): void {
  if (crs.kind !== 'local') return;
  throw new InputError(
    `${format} holds longitude and latitude, and "${name}" is in local metres; give it its EPSG code first, or write a .gpkg file.`,
  );
}

export async function collectionOf(dataset: Table | Overlay, format: Format): Promise<Collection> {
  const { name, kind, crs } = dataset;
  const { degreesOnly } = format;
  const shapes = shapesOf(dataset);
  if (degreesOnly) requirePlace(dataset, degreesOnly);
  const geometries = shapes.map(await placerFor(crs, Boolean(degreesOnly)));
  const converted = degreesOnly && crs.kind === 'epsg' ? crs : undefined;
  const given =
    kind === 'table' ? tableAttributes(dataset, Boolean(converted)) : overlayAttributes(dataset);
  const attributes = withFittingHeaders(given, format);
  const renamed = attributes.flatMap(({ header }, i) =>
    header === given[i].header ? [] : `"${given[i].header}" is ${header}`,
  );
  const notes = [
    degreesOnly &&
      epsgCode(crs) !== WGS84 &&
      `Positions are converted from ${crsLabel(crs)} to ${converted ? 'longitude and latitude' : 'WGS 84'}, as ${degreesOnly} requires.`,
    renamed.length > 0 && `To suit the format's field names, ${renamed.join(', ')}.`,
  ].filter((note) => typeof note === 'string');
  const epsg = kind === 'table' ? converted?.code : undefined;
  const code = degreesOnly ? WGS84 : epsgCode(crs);
  const system = code ? await epsgSystem(code) : undefined;
  const about = {
    kind,
    epsg,
    columns: describedColumns(attributes, kind === 'table' ? dataset : undefined),
  };
  return { name, system, geometries, attributes, about, notes };
}

/** A geometry's points, lines or rings. */
export function runsOf(geometry: Geometry | null): Position[][] {
  return piecesOf(geometry).flatMap(([, runs]) => runs);
}

/** The least x and y, then the greatest; zeros where there is nothing. */
export function boundsOf(geometries: (Geometry | null)[]): number[] {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const run of geometries.flatMap(runsOf)) {
    for (const [x, y] of run) {
      [west, east] = [Math.min(west, x), Math.max(east, x)];
      [south, north] = [Math.min(south, y), Math.max(north, y)];
    }
  }
  return west <= east ? [west, south, east, north] : [0, 0, 0, 0];
}
