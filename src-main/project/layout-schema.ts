import * as z from 'zod';
import {
  type Layout,
  MAP_PARTS,
  ORIENTATIONS,
  PAPERS,
  PROJECTIONS,
} from '../../src-common/data/page-layout';
import { DIRECTIONS, type Direction } from '../../src-common/data/section/trace';
import { crs } from '../../src-compute/tools/kit/parameters';

const id = z.int().nonnegative();
const text = z.string().optional();
const flag = z.boolean().optional();
const share = z.number().min(0).max(1);
const keyOf = <Key extends string>(table: Record<Key, unknown>): z.ZodOptional<z.ZodType<Key>> =>
  z.enum(Object.keys(table) as Key[]).optional();

const region = z
  .object({ west: z.number(), east: z.number(), south: z.number(), north: z.number() })
  .refine((r) => r.west < r.east && r.south < r.north, 'its edges are in the wrong order');

const frame = z.object({ x: share, y: share, width: share.positive(), height: share.positive() });

const positive = z.number().positive();

const observed = z
  .object({
    layer: id.nullable(),
    column: z.string(),
    height: z.number(),
    bouguerDensity: z.number(),
    regional: id,
  })
  .partial();

const ownLine = z.object({
  crs: crs({ label: '', help: '' }),
  vertices: z.number().array().min(4),
});

const zoom = z
  .object({
    from: z.number(),
    to: z.number(),
    top: z.number(),
    bottom: z.number(),
    exaggeration: positive,
  })
  .refine(({ from, to }) => from < to, 'its ends are in the wrong order');

const placed = z.strictObject({ title: text, frame: frame.optional() });

const panel = z.discriminatedUnion('type', [
  placed.extend({
    type: z.literal('map'),
    layers: id.array(),
    projection: keyOf(PROJECTIONS),
    scale: z.number().positive().optional(),
    region: region.optional(),
    slice: z.number().optional(),
    source: text,
    ...Object.fromEntries(Object.keys(MAP_PARTS).map((part) => [part, flag])),
  }),
  placed.extend({
    type: z.literal('section'),
    layers: id.array(),
    line: z.union([id, z.enum(Object.keys(DIRECTIONS) as Direction[]), ownLine]).optional(),
    at: z.number().optional(),
    fit: id.optional(),
    model: id.optional(),
    profile: id.optional(),
    magneticProfile: id.optional(),
    observed: observed.optional(),
    shares: z.boolean().optional(),
    reach: positive.optional(),
    exaggeration: positive.optional(),
    zoom: zoom.optional(),
  }),
  placed.extend({
    type: z.literal('scene'),
    layers: id.array(),
    selected: id.optional(),
    drape: id.optional(),
    from: z.number().array().length(3).optional(),
    exaggeration: positive.optional(),
    seeThrough: flag,
    cutAway: z.object({ west: share, north: share, floor: id }).optional(),
    legends: flag,
  }),
  placed.extend({ type: z.literal('chart'), run: id, chart: id }),
  placed.extend({ type: z.literal('snapshot'), snapshot: id, view: text, legends: flag }),
]);

/** A layout is checked in full, since the project keeps it. */
export const layout: z.ZodType<Layout> = z.strictObject({
  title: text,
  subtitle: text,
  author: text,
  date: text,
  notes: text,
  paper: keyOf(PAPERS),
  orientation: z.enum(ORIENTATIONS).optional(),
  margin: z.number().nonnegative().optional(),
  columns: z.int().positive().optional(),
  panels: panel.array(),
});
