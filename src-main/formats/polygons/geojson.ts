import * as z from 'zod';
import { MGAL } from '../../../src-common/data/constants';
import { FREEDOMS, type Freedom, type PolygonModel } from '../../../src-common/data/polygons';
import type { ReadOptions } from '../../../src-common/data/reading';
import { vertexCount } from '../../../src-common/data/section/editing';
import {
  type Outlined,
  type Place,
  joinOutlines,
  placesOf,
  vertexAt,
} from '../../../src-common/data/section/outline';
import type { Reading, Source, Written } from '../format';
import { listOf, parseJson, position, validated } from '../json';
import { closedRings } from './rings';

const rings = listOf(listOf(position)).refine(
  (list) => list.length > 0,
  'A polygon needs an outline',
);

const collection = z.object({
  isogal: z.object({ level_mgal: z.union([z.number(), z.literal('auto')]).optional() }).optional(),
  features: listOf(
    z.object({
      geometry: z.discriminatedUnion('type', [
        z.object({ type: z.literal('Polygon'), coordinates: rings }),
        z.object({ type: z.literal('MultiPolygon'), coordinates: rings.array() }),
      ]),
      properties: z.object({
        name: z.string().nullish(),
        contrast_kg_m3: z.number(),
        strike_left_m: z.number().nullish(),
        strike_right_m: z.number().nullish(),
        free_contrast: z.boolean().nullish(),
        free_vertices: z.enum(FREEDOMS).array().nullish(),
      }),
    }),
  ),
});

export async function readSection(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const { isogal, features } = validated(
    collection,
    await parseJson(source, options, notes),
    'a polygon model',
  );
  const marks = new Map<string, Freedom>();
  const outlined = features.flatMap(({ geometry, properties }, i) => {
    const { contrast_kg_m3: contrast, strike_left_m: left, strike_right_m: right } = properties;
    const name = properties.name?.trim() || `Body ${i + 1}`;
    const either = left ?? right ?? undefined;
    const shared: Partial<Outlined> = {
      ...(either !== undefined && { strike: [left ?? either, right ?? either] }),
      ...(properties.free_contrast && { free: true }),
    };
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    properties.free_vertices?.forEach((freedom, k) =>
      marks.set(String(polygons[0]?.[0][k]), freedom),
    );
    return polygons.flatMap((polygon) =>
      polygon.map((ring, hole): Outlined => ({
        ...shared,
        name: hole ? `Hole in ${name}` : name,
        contrast: hole ? -contrast : contrast,
        places: ring.map(([distance, depth]): Place => [distance, depth]),
      })),
    );
  });
  const model = joinOutlines(source.name, outlined);
  const level = isogal?.level_mgal;
  if (level !== undefined) model.level = level === 'auto' ? level : level * MGAL;
  if (marks.size > 0) {
    model.free = Array.from(
      { length: vertexCount(model) },
      (_, vertex) => marks.get(String(vertexAt(model, vertex))) ?? 'none',
    );
  }
  return { dataset: model, notes };
}

export function writeSection(model: PolygonModel): Written {
  const { level, free } = model;
  const features = closedRings(model).map((ring, i) => {
    const { name, contrast, strike, free: freeContrast } = model.bodies[i];
    const properties = {
      // In every feature, because a GIS that saves the file again keeps nothing else.
      axes: 'distance_m,depth_m',
      name,
      contrast_kg_m3: contrast,
      strike_left_m: strike?.[0],
      strike_right_m: strike?.[1],
      free_contrast: freeContrast,
      free_vertices: free && ring.map((vertex) => free[vertex]),
    };
    return JSON.stringify({
      type: 'Feature',
      properties,
      geometry: { type: 'Polygon', coordinates: [placesOf(model, ring)] },
    });
  });
  const about = JSON.stringify({
    kind: 'polygons',
    axes: 'distance_m,depth_m',
    level_mgal: typeof level === 'number' ? level / MGAL : level,
  });
  return {
    bytes: Buffer.from(
      `{"type":"FeatureCollection","isogal":${about},"features":[\n${features.join(',\n')}\n]}\n`,
    ),
    notes: [
      'The coordinates are distance along the profile and depth below sea level, in metres, not a place on the map.',
    ],
  };
}
