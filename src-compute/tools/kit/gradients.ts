/** Gravity gradients under any of their names, brought to the axes east, north and down. */
import { dataColumns } from '../../../src-common/data/column-roles';
import { InputError } from '../../../src-common/data/errors';
import {
  GRADIENT_AXES,
  type GradientAxes,
  type GradientChannel,
  channelOf,
  gradientLetters,
} from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import { median } from '../../../src-common/data/statistics';
import { type NumberColumn, type Table, isNumeric } from '../../../src-common/data/table';
import { formatMeasure, formatNumber, standardUnit } from '../../../src-common/data/units';
import { usableErrors } from '../../inverse/core/observations';
import { pickValues, times } from '../../numerics/vectors';
import { findTraceFault } from '../../processing/gradients/trace';
import { choice, dataset } from './parameters';
import { type StationSet, type SurveyOptions, labelRow, stationsOf } from './survey';
import type { RunContext } from './tool';

export const GRADIENTS_INPUT = dataset({
  label: 'Gravity gradients',
  help: 'Every column named as a gradient is used: g_ee to g_nz, GDD, Gxz, Txz, or Falcon’s GNE and GUV.',
  kinds: ['table', 'grid'],
  quantities: ['gradient'],
  severalColumns: true,
});

/** Its key is `gradientAxes`. */
export const GRADIENT_AXES_PARAMETER = choice({
  label: 'Axes of the gradients',
  help: 'Where x, y and z point, for gradients named as Gxz or Txy. The survey’s report says.',
  unset: 'only for names with x or y',
  options: GRADIENT_AXES,
}).optional();

/** One channel's values in s⁻², on the axes east, north and down. */
export interface Channel {
  component: GradientChannel;
  source: Grid | Table;
  /** Of the column or grid that it came from. */
  name: string;
  values: Float64Array;
  errors?: Float64Array;
}

/** The normal field's vertical gradient is 3086 E, and no anomaly averages half of it. */
const NORMAL_GRADIENT_FLOOR = 1500e-9;

/** The columns that hold gradients, with their axis letters. A lone one may be named by its dataset. */
function namedColumns(
  source: Grid | Table,
  context: RunContext,
): { column: NumberColumn; letters: string }[] {
  const all: NumberColumn[] = source.kind === 'grid' ? [source] : dataColumns(source.columns);
  const wanted = source.kind === 'table' && source.mainNamed ? source.main : undefined;
  const columns = all.filter(
    ({ name, quantity, unit, values }) =>
      (wanted ?? name) === name &&
      (quantity === 'gradient' || (quantity === 'number' && !unit && gradientLetters(name))) &&
      !values.every(Number.isNaN),
  );
  // GND is as often the ground as a gradient, so it needs GED beside it, or a unit.
  const paired = columns.some(({ name }) => /^(ed|de)$/.test(gradientLetters(name) ?? ''));
  const named = columns.flatMap((column) => {
    const letters = gradientLetters(column.name);
    const doubtful = column.quantity === 'number' && letters === 'nd' && !paired;
    return letters && !doubtful ? [{ column, letters }] : [];
  });
  if (named.length > 0) return named;
  if (columns.length !== 1) {
    throw new InputError(
      `No column of "${source.name}" is named as a gradient; name them g_ee, g_nn, g_zz, g_en, g_ez, g_nz or g_uv.`,
    );
  }
  const letters = gradientLetters(source.name);
  if (!letters) context.note(`"${columns[0].name}" names no component, so it is taken as g_zz.`);
  return [{ column: columns[0], letters: letters ?? 'zz' }];
}

function statedErrors(source: Grid | Table, letters: string): Float64Array | undefined {
  const columns = source.kind === 'table' ? source.columns.filter(isNumeric) : [];
  const errors = columns.filter((c) => c.uncertainty && c.quantity === 'gradient');
  const own = errors.find(({ name }) => gradientLetters(name) === letters);
  return (own ?? errors.find(({ name }) => !gradientLetters(name)))?.values;
}

/** The channels of some datasets, with a value for every row or cell, blank or not. */
export function gradientChannels(
  sources: (Grid | Table)[],
  axes: GradientAxes | undefined,
  context: RunContext,
): Channel[] {
  const channels: Channel[] = [];
  for (const source of sources) {
    for (const { column, letters } of namedColumns(source, context)) {
      const { name } = column;
      const found = channelOf(letters, axes);
      if (!found) {
        throw new InputError(
          `Where do x, y and z point in "${name}"? Contractors differ, so choose the axes: ${Object.keys(GRADIENT_AXES).join(', ')}.`,
          'gradientAxes',
        );
      }
      const { component, sign } = found;
      const twin = channels.find((each) => each.component === component);
      if (twin) {
        throw new InputError(`"${twin.name}" and "${name}" are both ${component}; keep one.`);
      }
      const bare = column.quantity === 'number';
      if (bare) context.note(`"${name}" gives no unit; taken as Eötvös.`);
      const values = times(column.values, sign * (bare ? standardUnit('gradient').factor : 1));
      channels.push({ component, source, name, values, errors: statedErrors(source, letters) });
      if (name !== component) {
        context.note(`"${name}" is read as ${sign < 0 ? '−' : ''}${component}.`);
      }
    }
  }
  return channels;
}

/** Refuses or warns of gradients that are no anomaly, or that break Laplace's equation. */
export function checkGradients(channels: Channel[], context: RunContext, noise?: number): void {
  const whole = channels.find(({ values }) => Math.abs(median(values)) > NORMAL_GRADIENT_FLOOR);
  if (whole) {
    throw new InputError(
      `"${whole.name}" is about ${formatMeasure(median(whole.values), 'gradient')}, which is no anomaly; take off the Earth’s normal gradient, or check its unit.`,
    );
  }
  const diagonal = channels.filter(({ component }) => /^g_(ee|nn|zz)$/.test(component));
  if (diagonal.length < 3) return;
  const known = (_: number, i: number): boolean =>
    diagonal.every(({ values }) => !Number.isNaN(values[i]));
  const fault = findTraceFault(
    diagonal.map(({ values }) => values.filter(known)),
    noise,
  );
  if (!fault) return;
  const names = diagonal.map(({ name }) => name);
  const finding = `The trace ${names.join(' + ')} must be zero by Laplace’s equation, but is ${formatMeasure(fault.trace, 'gradient', 3)} RMS`;
  if (fault.cause === 'factor') {
    const cause =
      fault.factor === -1
        ? 'has the opposite sign to the others; negate it'
        : `is in another unit than the others, or scaled; it fits them when multiplied by ${formatNumber(fault.factor, 2)}`;
    throw new InputError(`${finding}: "${names[fault.index]}" ${cause}.`);
  }
  context.warn(
    fault.cause === 'level'
      ? `${finding}: one of them has a false level.`
      : `${finding}, more than their noise explains; check that they are the right columns, levelled and terrain-corrected alike.`,
  );
}

/** Gradients at the stations that have all of them. */
export interface GradientSurvey extends StationSet {
  channels: Channel[];
  label(station: number): string;
}

/** Each channel's `errors` are those that the table states, and undefined when `noise` is given. */
export async function readGradients(
  source: Grid | Table,
  options: Omit<SurveyOptions, 'component' | 'quantity'> & { gradientAxes?: GradientAxes },
  context: RunContext,
): Promise<GradientSurvey> {
  const all = gradientChannels([source], options.gradientAxes, context);
  checkGradients(all, context, options.noise);
  const blanks = all[0].values.map((_, i) => all.filter((c) => Number.isNaN(c.values[i])).length);
  const partial = blanks.filter((count) => count > 0 && count < all.length).length;
  if (partial) {
    context.warn(`${partial} stations of "${source.name}" lack a component and were left out.`);
  }
  const values = blanks.map((count) => (count ? NaN : 0));
  const set = await stationsOf(source, { ...options, values }, context);
  const channels = all.map(({ values, errors, ...channel }) => ({
    ...channel,
    values: pickValues(values, set.indices),
    errors:
      errors && options.noise === undefined
        ? usableErrors(pickValues(errors, set.indices))
        : undefined,
  }));
  return { ...set, channels, label: (station) => labelRow(source, set.indices[station]) };
}
