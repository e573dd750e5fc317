import * as z from 'zod';
import type { ParameterValue } from '../../src-common/data/parameter';
import { FREEDOMS } from '../../src-common/data/polygons';
import type { ReadOptions } from '../../src-common/data/reading';
import { crs, path as line } from '../../src-compute/tools/kit/parameters';
import { layout } from '../project/layout-schema';
import type { Calls, LayerStyle } from './types';

const empty = z.object({});
const id = z.int().nonnegative();
const path = z.string().min(1);

/** An object whose contents are checked by whoever uses them. */
const opaque = <T>(): z.ZodType<T> => z.record(z.string(), z.unknown()) as z.ZodType<T>;

const options = opaque<ReadOptions>();

const inputs = z.record(
  z.string(),
  z.object({ dataset: id, layer: z.int().optional(), column: z.string().optional() }),
);

const runRequest = z.object({
  tool: z.string(),
  parameters: opaque<Record<string, ParameterValue>>(),
  inputs,
  suggested: z.string().array().optional(),
});

const controlPoint = z.object({
  column: z.number(),
  row: z.number(),
  x: z.number(),
  y: z.number(),
});

const group = z.string().trim().min(1, 'a group needs a name');

const layerChange = z.object({
  name: z.string().trim().min(1, 'a layer needs a name'),
  visible: z.boolean(),
  opacity: z.number().min(0).max(1),
  style: opaque<LayerStyle>(),
});

const level = z.union([z.number(), z.literal('auto')]).optional();
const magneticVector = z.object({
  strength: z.number(),
  inclination: z.number(),
  declination: z.number(),
});

const polygons = z.object({
  vertices: z.number().array(),
  bodies: z.array(
    z.object({
      name: z.string().trim().min(1, 'a body needs a name'),
      outline: id.array(),
      contrast: z.number(),
      strike: z.tuple([z.number(), z.number()]).optional(),
      susceptibility: z.number().optional(),
      remanence: magneticVector.optional(),
      free: z.boolean().optional(),
      freeSusceptibility: z.boolean().optional(),
      freeRemanence: z.boolean().optional(),
    }),
  ),
  free: z.enum(FREEDOMS).array().optional(),
  level,
  magneticLevel: level,
  azimuth: z.number().optional(),
  field: magneticVector.optional(),
});

const pairs = z
  .number()
  .array()
  .refine(({ length }) => length >= 2 && length % 2 === 0, 'vertices are x, y pairs');

const shape = z.object({ type: z.enum(['point', 'line', 'polygon']), parts: pairs.array().min(1) });

const unlabelled = { label: '', help: '' };

const layoutName = z.string().trim().min(1, 'a layout needs a name');

const edit = z.discriminatedUnion('type', [
  z.object({ type: z.literal('add-layout'), name: layoutName, layout }),
  z.object({ type: z.literal('change-layout'), id, layout, action: z.string() }),
  z.object({ type: z.literal('rename-layout'), id, name: layoutName }),
  z.object({ type: z.literal('duplicate-layout'), id }),
  z.object({ type: z.literal('remove-layout'), id }),
  z.object({ type: z.literal('change-layer'), layer: id, change: layerChange.partial() }),
  z.object({
    type: z.literal('change-layers'),
    layers: id.array(),
    change: z.object({ visible: z.boolean(), group: group.nullable() }).partial(),
  }),
  z.object({ type: z.literal('remove-layers'), layers: id.array() }),
  z.object({ type: z.literal('move-layer'), layer: id, index: id }),
  z.object({ type: z.literal('remove-layer'), layer: id }),
  z.object({ type: z.literal('remove-run'), run: id }),
  z.object({ type: z.literal('exclude-rows'), layer: id, rows: id.array(), excluded: z.boolean() }),
  z.object({ type: z.literal('add-polygons'), profile: id }),
  z.object({ type: z.literal('change-polygons'), layer: id, model: polygons, action: z.string() }),
  z.object({
    type: z.literal('draw-line'),
    layer: id.optional(),
    crs: crs(unlabelled),
    vertices: line(unlabelled),
  }),
  z.object({ type: z.literal('add-overlay'), name: z.string(), crs: crs(unlabelled), shape }),
  z.object({
    type: z.literal('change-shape'),
    layer: id,
    index: id.optional(),
    shape: shape.optional(),
  }),
]);

const millimetres = z.number().positive();

const names = z.record(z.string(), z.string()).optional();

const subject = z.discriminatedUnion('type', [
  z.object({ type: z.literal('layout'), layout, names }),
  z.object({ type: z.literal('report'), run: id }),
  z.object({
    type: z.literal('snapshot'),
    upload: path,
    size: z.object({ width: millimetres, height: millimetres }),
  }),
]);

const overwrite = z.boolean().optional();

/** What each call's body must be. */
export const BODIES: { [K in keyof Calls]: z.ZodType<Calls[K][0]> } = {
  state: empty,
  catalogue: empty,
  'project/new': z.object({ path: path.optional(), name: z.string().optional() }),
  'project/open': z.object({ path }),
  'project/close': empty,
  'project/edit': edit,
  'project/crs': z.object({
    layer: id,
    crs: crs(unlabelled),
    points: controlPoint.array().optional(),
  }),
  'project/update': z.object({ run: id.optional() }),
  'project/stations': z.object({ layer: id, rows: id.array() }),
  'project/undo': empty,
  'project/redo': empty,
  'project/view': opaque(),
  'import/preview': z.object({ path, options }),
  'import/start': z.object({
    path,
    options,
    name: z.string().optional(),
    group: group.optional(),
    replaces: id.optional(),
  }),
  'recipe/save': z.object({ path, overwrite }),
  'recipe/run': z.object({ path }),
  export: z.object({
    dataset: id,
    path,
    overwrite,
    agreed: z.array(path).optional(),
    style: opaque<LayerStyle>().optional(),
  }),
  'figure/preview': z.object({ layout, names }),
  'figure/keep': z.object({ upload: path }),
  'figure/export': z.object({ subject, path, overwrite, dpi: z.number().positive().optional() }),
  'tool/suggest': z.object({ tool: z.string(), inputs }),
  'tool/start': runRequest.extend({ replaces: id.optional() }),
  'tool/preview': runRequest,
  'example/start': z.object({ name: z.string() }),
  'job/cancel': z.object({ job: id }),
  folder: z.object({ path: z.string().optional() }),
};
