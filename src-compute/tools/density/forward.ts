import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Mesh } from '../../../src-common/data/mesh';
import { cellHolding, columnsOfMesh } from '../../../src-common/data/mesh-cells';
import { tableToGrid } from '../../../src-common/data/reshape';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  mainColumn,
  positionColumns,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { directSum } from '../../forward/mesh/direct';
import { type MeshStations, planMeshOperator } from '../../forward/mesh/operator';
import { usableErrors } from '../../inverse/core/observations';
import { joined, minus, pickValues } from '../../numerics/vectors';
import { fieldFigures } from '../kit/inducing-field';
import { dataset, measure } from '../kit/parameters';
import { onPlane } from '../kit/plane-survey';
import { type StationSet, stationsOf } from '../kit/survey';
import type { RunContext, RunOutcome, ValuesOf } from '../kit/tool';
import { type Channel, channelDataset } from '../kit/channels';

/** The exact sum is used when it takes no more than this, or no longer than a fast operator. */
const PATIENCE_SECONDS = 5;

export const STATION_PARAMETERS = {
  stations: dataset({
    label: 'Stations',
    help: 'Where to compute the field; any of it that they hold is compared with it. Left out, there is a station over each column.',
    kinds: ['table', 'grid'],
  }).optional(),
  height: measure({
    label: 'Station height',
    help: 'One height above sea level for all stations. Left out, they keep their own, or lie on top of the mesh.',
    quantity: 'height',
  }).optional(),
};

/** A station over each column: a grid if the columns are even, and otherwise a table. */
function overColumns(mesh: Mesh, height: number): Grid | Table {
  const { x, y } = columnsOfMesh(mesh);
  const zeros: NumberColumn = { name: 'value', quantity: 'number', values: x.map(() => 0) };
  const columns: NumberColumn[] = [
    ...(y
      ? positionColumns(mesh.crs, { x, y })
      : [{ name: 'distance', quantity: 'distance' as const, values: x }]),
    { name: 'height', quantity: 'height', values: x.map(() => height) },
  ];
  const table: Table = { kind: 'table', name: mesh.name, crs: mesh.crs, columns };
  const grid = tableToGrid(table, zeros);
  return grid?.values.length === x.length ? grid : table;
}

function fieldsOf(
  mesh: Mesh,
  stations: MeshStations,
  channels: Channel[],
  context: RunContext,
): Float64Array[] {
  const progress = (fraction: number): void =>
    context.progress({ fraction, message: 'Computing the field' });
  const sums = channels.map(({ field }) => directSum(mesh, stations, field));
  const seconds = sums.reduce((total, sum) => total + sum.seconds, 0);
  const readings = channels.map(({ field }) => ({ stations, field }));
  const plan =
    seconds > PATIENCE_SECONDS
      ? planMeshOperator(mesh, readings, { blank: mesh.values })
      : undefined;
  if (!plan || plan.setupSeconds > seconds) {
    return sums.map((sum, k) => sum.run((fraction) => progress((k + fraction) / sums.length)));
  }
  if (plan.form === 'compressed' || plan.form === 'interpolated') {
    context.note('The field of distant cells is approximated, to about 0.05% of the anomaly.');
  }
  const all = plan.build({ progress }).apply(mesh.values.map((value) => value || 0));
  const count = stations.x.length;
  return channels.map((_, k) => all.slice(k * count, (k + 1) * count));
}

/** The stations' own values of a channel: the column of its name, or else their data if it is the only one. */
function observedIn(
  source: Grid | Table,
  { name, quantity }: Channel,
  only: boolean,
): Grid | NumberColumn | undefined {
  const main = source.kind === 'grid' ? source : mainColumn(source);
  if (['gravity', 'g_z', 'total_field_anomaly'].includes(name) && only) {
    return main?.quantity === quantity ? main : undefined;
  }
  const columns = source.kind === 'grid' ? [source] : columnsOf(source, quantity);
  return columns.find((column) => column.name === name);
}

/** Where the stations hold the field too, how well the model explains it. */
function compare(
  source: Grid | Table,
  { indices }: StationSet,
  channels: Channel[],
  computed: Float64Array[],
): Metric[] {
  const [{ quantity }] = channels;
  const residuals = channels.flatMap((channel, k) => {
    const data =
      channel.quantity === quantity && observedIn(source, channel, channels.length === 1);
    return data ? [minus(pickValues(data.values, indices), computed[k])] : [];
  });
  if (residuals.length === 0) return [];
  const residual = joined(residuals);
  const figures = [metric('rms', 'RMS residual', statisticsOf(residual).rms, quantity)];
  const stated =
    source.kind === 'table' && channels.length === 1 && uncertaintyOf(source, quantity);
  const errors = stated && usableErrors(pickValues(stated.values, indices));
  if (!errors) return figures;
  const ratios = errors.map((error, i) => residual[i] / error);
  return [...figures, metric('misfit', 'RMS residual over noise', statisticsOf(ratios).rms)];
}

/** Gradients and magnetic fields jump at a cell's faces, so inside one they are not those in the air. */
function warnOfStationsInside(
  mesh: Mesh,
  { x, y, height }: MeshStations,
  context: RunContext,
): void {
  const inside = x.filter((east, i) => {
    // A station on a level face counts as above it.
    const cell = cellHolding(mesh, east, y?.[i] ?? 0, height[i] + 1e-6);
    return cell >= 0 && Math.abs(mesh.values[cell]) > 0;
  }).length;
  if (inside) {
    context.warn(
      `${inside} stations lie inside cells that are not empty, where the field differs from that just above them; check their heights.`,
    );
  }
}

export async function forwardMesh(
  mesh: Mesh,
  { stations, height }: Partial<ValuesOf<typeof STATION_PARAMETERS>>,
  channelsAt: (source: Grid | Table) => Channel[] | Promise<Channel[]>,
  context: RunContext,
): Promise<RunOutcome<'field'>> {
  if (mesh.values.every(Number.isNaN))
    throw new InputError(`"${mesh.name}" is a mesh without values.`, 'model');
  const top = mesh.z[mesh.z.length - 1];
  if (!stations && height === undefined) {
    context.note(`The field is computed on top of the mesh, at ${formatMeasure(top, 'height')}.`);
  }
  const source = stations ?? overColumns(mesh, height ?? top);
  const [placed, placing] = onPlane(source, mesh, context);
  const channels = await channelsAt(placed);
  const set = await stationsOf(placed, { ...placing, height }, context);
  if (channels.some(({ quantity }) => quantity !== 'gravity'))
    warnOfStationsInside(mesh, set.stations, context);
  const computed = fieldsOf(mesh, set.stations, channels, context);
  const [{ quantity, inducingField }] = channels;
  const { min, max } = statisticsOf(
    joined(computed.filter((_, k) => channels[k].quantity === quantity)),
  );
  const name = `${quantityLabel(quantity)} of ${mesh.name}`;
  return {
    outputs: { field: channelDataset(set, name, channels, computed) },
    figures: [
      metric('stations', 'Stations', set.indices.length),
      metric('min', 'Lowest value', min, quantity),
      metric('max', 'Highest value', max, quantity),
      ...compare(source, set, channels, computed),
      ...(inducingField ? fieldFigures(inducingField) : []),
    ],
  };
}
