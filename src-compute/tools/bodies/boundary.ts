/** A table of measurements round a closed curve, as the data of the Kohn-Vogelius method. */
import type { Component } from '../../../src-common/data/component';
import { MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { type Table, columnsOf, isNumeric, requireColumn } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import {
  type BoundaryData,
  spikesAlongCurve,
  weighAlongCurve,
} from '../../inverse/bodies/kohn-vogelius/boundary';
import { statedErrors } from '../kit/survey';
import type { RunContext } from '../kit/tool';

const PLANES: [Quantity, Quantity][] = [
  ['distance', 'depth'],
  ['distance', 'height'],
  ['easting', 'northing'],
];

export function planeOf(table: Table): [Quantity, Quantity] {
  const plane = PLANES.find((axes) => axes.every((axis) => columnsOf(table, axis).length > 0));
  if (plane) return plane;
  throw new InputError(
    `"${table.name}" needs distance and depth, or easting and northing; name its columns, as in easting,northing,potential,flux.`,
    'boundary',
  );
}

function fluxOf(table: Table, dimensionless: boolean, context: RunContext): Float64Array {
  const named = table.columns
    .filter(isNumeric)
    .find(({ name, uncertainty }) => /flux/i.test(name) && !uncertainty);
  const column = named ?? columnsOf(table, 'gravity').at(0);
  const fault = (text: string): InputError => new InputError(`"${table.name}" ${text}`, 'boundary');
  if (!column) throw fault('has no flux; name that column flux, or flux_mgal.');
  const plain = column.quantity === 'number' && !column.unit;
  if (dimensionless && !plain) throw fault('gives its flux a unit, so it is not dimensionless.');
  if (!plain && column.quantity !== 'gravity') throw fault('needs its flux in a unit of gravity.');
  if (dimensionless || !plain) return column.values;
  context.note(`"${column.name}" has no unit; taken as mGal, with the potential in J/kg.`);
  return column.values.map((value) => value * MGAL);
}

export function boundaryData(
  table: Table,
  { dimensionless, keepOutliers }: { dimensionless: boolean; keepOutliers: boolean },
  context: RunContext,
): BoundaryData {
  const [x, y] = planeOf(table).map((axis) => requireColumn(table, axis).values);
  const potential = requireColumn(table, 'potential').values;
  const flux = fluxOf(table, dimensionless, context);
  const blank = x.findIndex((at, i) => !Number.isFinite(at + y[i] + potential[i] + flux[i]));
  if (blank >= 0) {
    const message = `Point ${blank + 1} of "${table.name}" has a blank; fill it in or remove the row.`;
    throw new InputError(message, 'boundary');
  }
  const weighed = (values: Float64Array, component: Component): Float64Array => {
    const stated = statedErrors(table, Int32Array.from(x.keys()), { component }, context);
    const errors = stated ?? values.map(() => 1);
    const spikes = keepOutliers ? [] : spikesAlongCurve(values);
    for (const point of spikes) errors[point] = Infinity;
    if (spikes.length) {
      const points = spikes.map((point) => point + 1).join(', ');
      context.warn(`These points are far out of line and set aside: ${points}.`);
    }
    return weighAlongCurve({ x, y }, values, errors);
  };
  return { x, y, potential: weighed(potential, 'potential'), flux: weighed(flux, 'g_z') };
}
