import * as z from 'zod';
import { crsText, parseCrs } from '../../src-common/data/crs';
import type { Coefficient, DensityLaw, DensityModel } from '../../src-common/data/density';
import { InputError } from '../../src-common/data/errors';
import { makeGrid } from '../../src-common/data/grid';
import { resolveCrs } from '../../src-common/data/projection';
import type { ReadOptions } from '../../src-common/data/reading';
import { standardUnit } from '../../src-common/data/units';
import type { Reading, Source, Written } from './format';
import { listOf, parseJson, validated } from './json';
import { rounded } from './tables/exported';

type Kind = 'density' | 'densityGradient';

const FORMAT = 'isogal-density-model';

const count = z.int().positive();
const spacing = z.number().positive();
const grid = z.strictObject({
  crs: z.string(),
  lattice: z.strictObject({
    nx: count,
    ny: count,
    x0: z.number(),
    y0: z.number(),
    dx: spacing,
    dy: spacing,
  }),
  values: listOf(z.number().nullable()),
});
const coefficient = z.union(
  [z.number(), grid],
  'expected a number, or a grid with crs, lattice and values',
);
const common = {
  format: z.literal(FORMAT).optional(),
  version: z.literal(1).optional(),
  name: z.string().optional(),
};
const schema = z.discriminatedUnion('law', [
  z.strictObject({ ...common, law: z.literal('constant'), contrast_kg_m3: coefficient }),
  z.strictObject({
    ...common,
    law: z.literal('linear'),
    surface_kg_m3: coefficient,
    gradient_kg_m3_km: coefficient,
  }),
  z.strictObject({
    ...common,
    law: z.literal('exponential'),
    surface_kg_m3: coefficient,
    deep_kg_m3: coefficient,
    scale_m: z.number().positive(),
  }),
  z.strictObject({
    ...common,
    law: z.literal('tabulated'),
    depths_m: z.array(z.number()).min(1),
    contrasts_kg_m3: z.array(z.number()),
    offset_kg_m3: coefficient.default(0),
  }),
]);

type Stored = z.infer<typeof coefficient>;
type File = z.infer<typeof schema>;

function store(value: Coefficient, kind: Kind = 'density'): Stored {
  const convert = (si: number): number => rounded(si / standardUnit(kind).factor);
  if (typeof value === 'number') return convert(value);
  const { crs, lattice, values } = value;
  return {
    crs: crsText(crs),
    lattice,
    values: Array.from(values, convert),
  };
}

async function restore(stored: Stored, name: string, kind: Kind = 'density'): Promise<Coefficient> {
  const { factor } = standardUnit(kind);
  if (typeof stored === 'number') return stored * factor;
  const { lattice, values } = stored;
  if (values.length !== lattice.nx * lattice.ny) {
    throw new InputError(
      `Its ${name} grid is ${lattice.nx} x ${lattice.ny} but has ${values.length} values.`,
    );
  }
  const frame = { crs: await resolveCrs(parseCrs(stored.crs)), lattice };
  return makeGrid(
    frame,
    name,
    kind,
    Float64Array.from(values, (value) => (value ?? NaN) * factor),
  );
}

function fileOf(law: DensityLaw): File {
  switch (law.type) {
    case 'constant':
      return { law: law.type, contrast_kg_m3: store(law.contrast) };
    case 'linear':
      return {
        law: law.type,
        surface_kg_m3: store(law.surface),
        gradient_kg_m3_km: store(law.gradient, 'densityGradient'),
      };
    case 'exponential':
      return {
        law: law.type,
        surface_kg_m3: store(law.surface),
        deep_kg_m3: store(law.deep),
        scale_m: law.scale,
      };
    case 'tabulated':
      return {
        law: law.type,
        depths_m: law.depths,
        contrasts_kg_m3: law.contrasts,
        offset_kg_m3: store(law.offset),
      };
  }
}

async function lawOf(file: File): Promise<DensityLaw> {
  switch (file.law) {
    case 'constant':
      return { type: file.law, contrast: await restore(file.contrast_kg_m3, 'contrast') };
    case 'linear':
      return {
        type: file.law,
        surface: await restore(file.surface_kg_m3, 'surface'),
        gradient: await restore(file.gradient_kg_m3_km, 'gradient', 'densityGradient'),
      };
    case 'exponential':
      return {
        type: file.law,
        surface: await restore(file.surface_kg_m3, 'surface'),
        deep: await restore(file.deep_kg_m3, 'deep'),
        scale: file.scale_m,
      };
    case 'tabulated': {
      const { depths_m: depths, contrasts_kg_m3: contrasts } = file;
      if (depths.length !== contrasts.length || depths.some((depth, i) => depth <= depths[i - 1])) {
        throw new InputError(
          'Its "depths_m" must increase, and each needs one of "contrasts_kg_m3".',
        );
      }
      return {
        type: file.law,
        depths,
        contrasts,
        offset: await restore(file.offset_kg_m3, 'offset'),
      };
    }
  }
}

export async function readDensity(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const file = validated(schema, await parseJson(source, options, notes), 'a density model');
  return {
    dataset: { kind: 'density', name: file.name ?? source.name, law: await lawOf(file) },
    notes,
  };
}

/** One key a line, with its unit in its name. */
export function writeDensity({ name, law }: DensityModel): Written {
  const entries = Object.entries({ format: FORMAT, version: 1, name, ...fileOf(law) });
  const lines = entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return { bytes: Buffer.from(`{\n${lines.join(',\n')}\n}\n`), notes: [] };
}
