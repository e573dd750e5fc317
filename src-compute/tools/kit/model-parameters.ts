import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { type Frame, cellSize } from '../../../src-common/data/lattice';
import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { choice, dataset, measure } from './parameters';
import type { RunContext, ValuesOf } from './tool';

/** No rock is denser than this, in kg/m³. */
export const DENSEST = 25_000;

/** What every tool that models an interface asks about it. */
export const INTERFACE_PARAMETERS = {
  referenceDepth: measure({
    label: 'Reference depth',
    help: 'The depth below sea level at which a flat interface gives no anomaly: the normal Moho. For a basin give 0, and the ground as the reference surface.',
    quantity: 'depth',
    unit: 'km',
    live: true,
    ...DEPTH_LIMITS,
  }),
  contrast: measure({
    label: 'Density contrast',
    help: 'Density below the interface minus density above: positive for a Moho or a basement. With a gradient, its value at zero depth. Leave it out to use a density model.',
    quantity: 'density',
    min: -DENSEST,
    max: DENSEST,
    live: true,
  }).optional(),
  densityModel: dataset({
    label: 'Density model',
    help: 'A contrast that varies with depth or from place to place, used instead of a single value.',
    kinds: ['density'],
  }).optional(),
  contrastGradient: measure({
    label: 'Contrast gradient',
    unset: '0',
    help: 'How the contrast changes with each kilometre of depth. Without it the contrast is constant.',
    quantity: 'densityGradient',
    advanced: true,
  }).optional(),
  surface: dataset({
    label: 'Reference surface',
    help: 'Ground or sea floor from which the reference depth is measured, instead of sea level: a grid, or a profile. Results are still depths below sea level.',
    kinds: ['grid', 'table'],
    quantities: ['height', 'depth'],
  }).optional(),
  lawFrom: choice({
    label: "Density law's depths start at",
    help: 'A law of compaction counts burial below the ground, which is the reference surface. Without this, sea level.',
    options: { 'sea-level': 'Sea level', ground: 'The ground' },
    advanced: true,
  }).optional(),
};

export type InterfaceValues = ValuesOf<typeof INTERFACE_PARAMETERS>;

export const STATION_HEIGHT = measure({
  label: 'Station height',
  help: 'One height above sea level for all stations. Without it, the heights that come with the data are used, or else sea level.',
  quantity: 'height',
  unit: 'km',
  min: -DEPTH_LIMITS.max,
}).optional();

export const WATER_DENSITY = measure({
  label: 'Water density',
  help: 'Of what fills the terrain below sea level; 0 for dry land.',
  quantity: 'density',
  min: 0,
  max: 1500,
}).default(1030);

export const MAGNETISATION = {
  label: 'Magnetisation contrast',
  help: 'Downward magnetisation below the interface minus that above.',
  quantity: 'magnetisation',
  min: -1000,
  max: 1000,
  live: true,
} as const;

/** Depths under this many metres, in cells `WIDE_CELLS` times wider, were probably meant in km. */
const SHALLOW = 300;
const WIDE_CELLS = 20;

export function questionDensity(label: string, size: number, context: RunContext): void {
  if (size === 0 || Math.abs(size) >= FAINT_DENSITY) return;
  const [given, meant] = [size, 1000 * size].map((value) => formatMeasure(value, 'density'));
  context.warn(
    `${label} is only ${given}. Did you mean ${formatNumber(size)} g/cm³, which is ${meant}?`,
  );
}

export function questionDepth(
  label: string,
  depth: number,
  frame: Frame,
  context: RunContext,
): void {
  const cell = cellSize(frame).height;
  if (depth < 1 || depth > SHALLOW || cell < Math.max(WIDE_CELLS * depth, 2000)) return;
  context.warn(
    `${label} is only ${formatMeasure(depth, 'depth')}, under cells ${formatMeasure(cell, 'length', 3)} ` +
      `wide. Did you mean ${formatNumber(depth)} km?`,
  );
}

/** No rock or water is lighter than this, in kg/m³, so a smaller number is in g/cm³. */
const MIN_DENSITY = 25;

export function checkDensity(density: number, parameter: string): void {
  if (density <= 0 || density >= MIN_DENSITY) return;
  throw new InputError(
    `A density of ${formatMeasure(density, 'density')} is next to nothing; did you mean ${density} g/cm3?`,
    parameter,
  );
}
