/** What the tools that bring a magnetic grid to the pole share. */
import { InputError } from '../../../../src-common/data/errors';
import type { Grid } from '../../../../src-common/data/grid';
import type { InducingField } from '../../../../src-common/data/inducing-field';
import { centreRegion } from '../../../../src-common/data/lattice';
import { formatNumber } from '../../../../src-common/data/units';
import { type PoleReduction, lostStrikes } from '../../../processing/magnetics/pole';
import { reportFiltering } from '../../kit/grids';
import { FIELD_PARAMETERS, resolveField } from '../../kit/inducing-field';
import { BLAKELY_1995 } from '../../kit/methods';
import { dataset, measure, measures } from '../../kit/parameters';
import type { Passage, RunContext, ValuesOf } from '../../kit/tool';
import { checkAnomaly } from '../../kit/total-field';

export const TO_POLE: Passage = [
  'The anomaly is reduced to the pole in the wavenumber domain (Blakely 1995), with a gain that fades for the strikes that a low inclination hides.',
  BLAKELY_1995,
];

export const MAGNETIC_GRID = dataset({
  label: 'Magnetic anomaly',
  help: 'A grid of the total-field anomaly.',
  kinds: ['grid'],
  quantities: ['magnetic'],
});

export const POLE_PARAMETERS = {
  ...FIELD_PARAMETERS,
  magnetisationDirection: measures({
    label: 'Direction of magnetisation',
    help: 'Its inclination and declination, as 50,170, for rocks with remanence. Left out, it is induced.',
    quantity: 'angle',
    unset: 'along the field',
    advanced: true,
  }).optional(),
  maxGain: measure({
    label: 'Maximum gain',
    help: 'Near the equator, the most that any wave is amplified. More recovers more of clean data, and stripes noisy data.',
    quantity: 'number',
    min: 2,
    max: 1000,
    advanced: true,
  }).default(10),
};

/** Over more degrees than this, neither the field's direction nor the cells' width is constant. */
const WIDEST_PLANE = 5;

/** Says what a filter that depends on direction has to assume about a grid. */
export function reportPlaneFiltering(grid: Grid, context: RunContext): void {
  const { west, east, south, north } = centreRegion(grid.lattice);
  const span = Math.max(east - west, north - south);
  if (grid.crs.kind === 'geographic' && span > 180) {
    throw new InputError(`"${grid.name}" is too wide to take as a plane; crop or reproject it.`);
  }
  reportFiltering(grid, context);
  if (grid.crs.kind === 'geographic' && span > WIDEST_PLANE) {
    context.warn(
      `"${grid.name}" spans ${formatNumber(span, 2)}°, and is taken as a plane with the directions of its middle; crop it, or distrust its sides.`,
    );
  }
}

export async function readPoleReduction(
  grid: Grid,
  values: ValuesOf<typeof POLE_PARAMETERS>,
  context: RunContext,
): Promise<PoleReduction & { field: InducingField }> {
  checkAnomaly(grid, 'grid');
  const field = await resolveField(values, grid, context);
  const direction = values.magnetisationDirection;
  if (direction && (direction.length !== 2 || Math.abs(direction[0]) > 90)) {
    throw new InputError(
      'Give the magnetisation’s inclination, within ±90°, and its declination, as 50,170.',
      'magnetisationDirection',
    );
  }
  const magnetisation = direction
    ? { inclination: direction[0], declination: direction[1] }
    : field;
  const reduction = { field, magnetisation, maxGain: values.maxGain };
  reportPlaneFiltering(grid, context);
  const lost = lostStrikes(reduction);
  if (lost > 0) {
    context.warn(
      `At this low inclination, whatever strikes within ${Math.ceil(90 * lost)}° of the magnetic meridian gives almost no anomaly, and is weakened in the result. The total gradient needs no direction.`,
    );
  }
  return reduction;
}
