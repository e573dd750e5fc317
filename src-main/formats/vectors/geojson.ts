import type { Geometry } from 'geojson';
import * as z from 'zod';
import { type Crs, GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { resolveCrs } from '../../../src-common/data/projection';
import type { ReadOptions } from '../../../src-common/data/reading';
import { aboutSchema } from '../about';
import type { Reading, Source } from '../format';
import { listOf, parseJson, position, validated } from '../json';
import type { Sheet } from '../tables/sheet';
import { type Feature, datasetOf } from './features';

const run = listOf(position);
const geometry: z.ZodType<Geometry> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: position }),
  z.object({ type: z.literal('MultiPoint'), coordinates: run }),
  z.object({ type: z.literal('LineString'), coordinates: run }),
  z.object({ type: z.literal('MultiLineString'), coordinates: listOf(run) }),
  z.object({ type: z.literal('Polygon'), coordinates: listOf(run) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: listOf(listOf(run)) }),
  z.object({ type: z.literal('GeometryCollection'), geometries: listOf(z.lazy(() => geometry)) }),
]);
const feature = z.object({
  geometry: geometry.nullable().default(null),
  properties: z.record(z.string(), z.unknown()).nullish(),
});
const envelope = z.object({
  type: z.string(),
  /** From before RFC 7946; GDAL and QGIS still write it for projected data. */
  crs: z.object({ properties: z.object({ name: z.string().optional() }) }).nullish(),
  isogal: aboutSchema.optional(),
});

function featuresOf(type: string, json: unknown): Feature[] {
  if (type === 'FeatureCollection') {
    return validated(z.object({ features: listOf(feature) }), json, 'GeoJSON').features;
  }
  if (type === 'Feature') return [validated(feature, json, 'GeoJSON')];
  return [{ geometry: validated(geometry, json, 'GeoJSON') }];
}

async function namedCrs(name: string | undefined): Promise<Crs> {
  if (!name || /CRS84$/i.test(name)) return GEOGRAPHIC;
  const code = Number(/EPSG\D.*?(\d{4,6})$/i.exec(name)?.[1]);
  if (!code)
    throw new InputError(`Its coordinate system "${name}" is not known; give its EPSG code.`);
  return resolveCrs({ kind: 'epsg', code });
}

/** Points that carry numbers are a table; anything else is an overlay. */
export async function readGeoJson(source: Source, options: ReadOptions): Promise<Sheet | Reading> {
  const notes: string[] = [];
  const json = await parseJson(source, options, notes);
  const { type, crs: named, isogal } = validated(envelope, json, 'GeoJSON');
  const crs = (isogal?.epsg ? undefined : options.crs) ?? (await namedCrs(named?.properties.name));
  const features = featuresOf(type, json);
  return datasetOf({ name: source.name, features, crs, about: isogal, notes }, options);
}
