import * as z from 'zod';
import { MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { NANOTESLA } from '../../../src-common/data/inducing-field';
import {
  type Body,
  FREEDOMS,
  type Freedom,
  type PolygonModel,
} from '../../../src-common/data/polygons';
import type { ReadOptions } from '../../../src-common/data/reading';
import { vertexCount } from '../../../src-common/data/section/editing';
import {
  type Outlined,
  type Place,
  checkPolygons,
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

const level = z.union([z.number(), z.literal('auto')]).optional();

const settings = z.object({
  level_mgal: level,
  magnetic_level_nt: level,
  azimuth_deg: z.number().optional(),
  field: z
    .object({ strength_nt: z.number(), inclination_deg: z.number(), declination_deg: z.number() })
    .optional(),
});

const magnetic = z.object({
  susceptibility_si: z.number().nullish(),
  remanence_a_m: z.number().nullish(),
  remanence_inclination_deg: z.number().nullish(),
  remanence_declination_deg: z.number().nullish(),
  free_susceptibility: z.boolean().nullish(),
  free_remanence: z.boolean().nullish(),
});

const collection = z.object({
  isogal: settings.optional(),
  features: listOf(
    z.object({
      geometry: z.discriminatedUnion('type', [
        z.object({ type: z.literal('Polygon'), coordinates: rings }),
        z.object({ type: z.literal('MultiPolygon'), coordinates: rings.array() }),
      ]),
      properties: magnetic.extend({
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

/** A hole has the opposite magnetisation. */
function magnetisationOf(
  name: string,
  given: z.output<typeof magnetic>,
  hole: boolean,
): Partial<Body> {
  const { susceptibility_si: susceptibility, remanence_a_m: strength } = given;
  const [inclination, declination] = [
    given.remanence_inclination_deg ?? NaN,
    given.remanence_declination_deg ?? NaN,
  ];
  if (strength && Number.isNaN(inclination + declination)) {
    throw new InputError(
      `The remanence of "${name}" needs remanence_inclination_deg and remanence_declination_deg.`,
    );
  }
  const direction = hole
    ? { inclination: -inclination, declination: declination + 180 }
    : { inclination, declination };
  return {
    ...(!!susceptibility && { susceptibility: hole ? -susceptibility : susceptibility }),
    ...(!!strength && { remanence: { strength, ...direction } }),
    ...(given.free_susceptibility && { freeSusceptibility: true }),
    ...(given.free_remanence && { freeRemanence: true }),
  };
}

const scaled = (level: number | 'auto', factor: number): number | 'auto' =>
  level === 'auto' ? level : level * factor;

function settingsOf(given: z.output<typeof settings> = {}): Partial<PolygonModel> {
  const {
    level_mgal: level,
    magnetic_level_nt: magneticLevel,
    azimuth_deg: azimuth,
    field,
  } = given;
  return {
    ...(level !== undefined && { level: scaled(level, MGAL) }),
    ...(magneticLevel !== undefined && { magneticLevel: scaled(magneticLevel, NANOTESLA) }),
    ...(azimuth !== undefined && { azimuth }),
    ...(field && {
      field: {
        strength: field.strength_nt * NANOTESLA,
        inclination: field.inclination_deg,
        declination: field.declination_deg,
      },
    }),
  };
}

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
        ...magnetisationOf(name, properties, hole > 0),
        name: hole ? `Hole in ${name}` : name,
        contrast: hole ? -contrast : contrast,
        places: ring.map(([distance, depth]): Place => [distance, depth]),
      })),
    );
  });
  const model = checkPolygons({ ...joinOutlines(source.name, outlined), ...settingsOf(isogal) });
  if (marks.size > 0) {
    model.free = Array.from(
      { length: vertexCount(model) },
      (_, vertex) => marks.get(String(vertexAt(model, vertex))) ?? 'none',
    );
  }
  return { dataset: model, notes };
}

export function writeSection(model: PolygonModel): Written {
  const { level, magneticLevel, azimuth, field, free } = model;
  const features = closedRings(model).map((ring, i) => {
    const { name, contrast, strike, free: freeContrast, remanence, ...body } = model.bodies[i];
    const properties = {
      // In every feature, because a GIS that saves the file again keeps nothing else.
      axes: 'distance_m,depth_m',
      name,
      contrast_kg_m3: contrast,
      strike_left_m: strike?.[0],
      strike_right_m: strike?.[1],
      susceptibility_si: body.susceptibility,
      remanence_a_m: remanence?.strength,
      remanence_inclination_deg: remanence?.inclination,
      remanence_declination_deg: remanence?.declination,
      free_contrast: freeContrast,
      free_susceptibility: body.freeSusceptibility,
      free_remanence: body.freeRemanence,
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
    magnetic_level_nt:
      typeof magneticLevel === 'number' ? magneticLevel / NANOTESLA : magneticLevel,
    azimuth_deg: azimuth,
    field: field && {
      strength_nt: field.strength / NANOTESLA,
      inclination_deg: field.inclination,
      declination_deg: field.declination,
    },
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
