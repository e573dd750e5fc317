/** What is read at stations over a model, and the way back to a dataset. */
import { InputError } from '../../../src-common/data/errors';
import { type GradientChannel, channelTerms } from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import { type InducingField, fieldOfVector } from '../../../src-common/data/inducing-field';
import { inducedPerUnit, magnetisationVector } from '../../../src-common/data/magnetisation';
import type { Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import type { Field } from '../../forward/mesh/operator';
import { totalFieldDensities } from '../../forward/total-field';
import { parseComponents, stationDataset } from './components';
import { FIELD_PARAMETERS, resolveField } from './inducing-field';
import { measure, measures } from './parameters';
import type { StationSet } from './survey';
import type { RunContext, ValuesOf } from './tool';

/** One column of readings. */
export interface Channel {
  name: string;
  quantity: Quantity;
  field: Field;
  /** The main field that a magnetic anomaly lies along. */
  inducingField?: InducingField;
}

export const GRAVITY: Channel = { name: 'gravity', quantity: 'gravity', field: 'g_z' };

export function gradientChannel(name: GradientChannel): Channel {
  const field = name === 'g_uv' ? Object.fromEntries(channelTerms(name)) : name;
  return { name, quantity: 'gradient', field };
}

/** The channels of a list of components, or gravity if there is none. */
export function gravityChannels(components: string | undefined): Channel[] {
  if (components === undefined) return [GRAVITY];
  return parseComponents(components).map((name) =>
    name === 'g_z' || name === 'g_e' || name === 'g_n'
      ? { name, quantity: 'gravity', field: name }
      : gradientChannel(name),
  );
}

export const MAGNETISATION_PARAMETERS = {
  ...FIELD_PARAMETERS,
  remanenceRatio: measure({
    label: 'Königsberger ratio',
    help: 'Remanent over induced magnetisation, the same in every cell. Left out, there is no remanence.',
    unset: 'no remanence',
    quantity: 'number',
    min: 0,
    advanced: true,
  }).optional(),
  remanenceDirection: measures({
    label: 'Direction of remanence',
    help: 'Its inclination, and its declination from the map’s north, as 60,170.',
    unset: 'no remanence',
    quantity: 'angle',
    advanced: true,
  }).optional(),
  azimuth: measure({
    label: 'Azimuth of a profile',
    help: 'The direction in which its distance grows, in degrees east of north. A map needs none.',
    unset: 'only for a profile',
    quantity: 'angle',
    advanced: true,
  }).optional(),
};

export type MagnetisationValues = Partial<ValuesOf<typeof MAGNETISATION_PARAMETERS>>;

function checkRemanence({ remanenceRatio, remanenceDirection }: MagnetisationValues): void {
  if ((remanenceRatio === undefined) !== (remanenceDirection === undefined)) {
    throw new InputError(
      'Remanence needs both its Königsberger ratio and its direction.',
      remanenceDirection ? 'remanenceRatio' : 'remanenceDirection',
    );
  }
  if (
    !remanenceDirection ||
    (remanenceDirection.length === 2 && Math.abs(remanenceDirection[0]) <= 90)
  )
    return;
  throw new InputError(
    'The direction of remanence is an inclination within ±90° and a declination, such as 60,170.',
    'remanenceDirection',
  );
}

/** The total-field anomaly of a susceptibility of 1 SI, over the stations of `source`. */
export async function totalFieldChannel(
  values: MagnetisationValues,
  source: Grid | Table,
  profile: boolean,
  context: RunContext,
): Promise<Channel> {
  checkRemanence(values);
  const {
    remanenceRatio = 0,
    remanenceDirection: [inclination, declination] = [0, 0],
    azimuth,
  } = values;
  if (profile && azimuth === undefined) {
    throw new InputError(
      'A magnetic anomaly depends on the way that a profile runs; give its azimuth.',
      'azimuth',
    );
  }
  if (!profile && azimuth !== undefined) context.note('The azimuth has no effect on a map.');
  const inducingField = await resolveField(values, source, context);
  // A model's first axis runs along a profile, where it is east on a map.
  const turn = profile ? 90 - (azimuth ?? 90) : 0;
  const main = { ...inducingField, declination: inducingField.declination + turn };
  const remanence = {
    strength: remanenceRatio * inducedPerUnit(main),
    inclination,
    declination: declination + turn,
  };
  const magnetised = fieldOfVector(magnetisationVector({ susceptibility: 1, remanence }, main));
  const perUnit = Object.entries(totalFieldDensities(main, magnetised));
  const field = Object.fromEntries(perUnit.map(([key, each]) => [key, each * magnetised.strength]));
  return { name: 'total_field_anomaly', quantity: 'magnetic', field, inducingField };
}

/** A dataset like the stations' source, with each channel's values. Several make a grid a table. */
export function channelDataset(
  set: Pick<StationSet, 'dataset'>,
  name: string,
  channels: Channel[],
  values: Float64Array[],
): Grid | Table {
  const columns = channels.map(({ name, quantity }, k) => ({ name, quantity, values: values[k] }));
  const inducingField = channels.find((channel) => channel.inducingField)?.inducingField;
  return { ...stationDataset(set, name, columns), ...(inducingField && { inducingField }) };
}
