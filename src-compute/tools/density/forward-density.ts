import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Mesh } from '../../../src-common/data/mesh';
import { columnsOfMesh } from '../../../src-common/data/mesh-cells';
import { tableToGrid } from '../../../src-common/data/reshape';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  mainColumn,
  positionColumns,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { directSum } from '../../forward/mesh/direct';
import { type MeshStations, planMeshOperator } from '../../forward/mesh/operator';
import { usableErrors } from '../../inverse/core/observations';
import { minus, pickValues } from '../../numerics/vectors';
import { PRISMS } from '../kit/methods';
import { dataset, measure } from '../kit/parameters';
import { onPlane } from '../kit/plane-survey';
import { type StationSet, stationsOf } from '../kit/survey';
import { type RunContext, defineTool } from '../kit/tool';

/** The exact sum is used when it takes no more than this, or no longer than a fast operator. */
const PATIENCE_SECONDS = 5;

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

function gravityOf(mesh: Mesh, stations: MeshStations, context: RunContext): Float64Array {
  const progress = (fraction: number): void =>
    context.progress({ fraction, message: 'Computing the field' });
  const direct = directSum(mesh, stations);
  const plan = direct.seconds > PATIENCE_SECONDS ? planMeshOperator(mesh, stations) : undefined;
  if (!plan || plan.setupSeconds > direct.seconds) return direct.run(progress);
  if (plan.form === 'compressed') {
    context.note('Distant cells were merged, which is good to about 0.03% of the anomaly.');
  }
  return plan.build(progress).apply(mesh.values.map((density) => density || 0));
}

/** Where the stations hold gravity of their own, how well the model explains it. */
function compare(source: Grid | Table, { indices }: StationSet, computed: Float64Array): Metric[] {
  const data = source.kind === 'grid' ? source : mainColumn(source);
  if (data?.quantity !== 'gravity') return [];
  const residual = minus(pickValues(data.values, indices), computed);
  const figures = [metric('rms', 'RMS residual', statisticsOf(residual).rms, 'gravity')];
  const stated = source.kind === 'table' && uncertaintyOf(source, 'gravity');
  const errors = stated && usableErrors(pickValues(stated.values, indices));
  if (!errors) return figures;
  const ratios = errors.map((error, i) => residual[i] / error);
  return [...figures, metric('misfit', 'RMS residual over noise', statisticsOf(ratios).rms)];
}

export const forwardDensity = defineTool({
  name: 'forward-density',
  title: 'Forward model a density mesh',
  summary: 'Computes the gravity of a mesh of density contrasts, under a map or a profile.',
  group: 'forward',
  keywords: 'prisms, voxel, 3D, UBC',
  manual: 'invert-density',
  method: () => [PRISMS],
  parameters: {
    model: dataset({
      label: 'Model',
      help: 'A mesh of density contrasts. Blank cells are empty.',
      kinds: ['mesh'],
    }),
    stations: dataset({
      label: 'Stations',
      help: 'Where to compute gravity; any that they hold is compared with it. Left out, there is a station over each column.',
      kinds: ['table', 'grid'],
    }).optional(),
    height: measure({
      label: 'Station height',
      help: 'One height above sea level for all stations. Left out, they keep their own, or lie on top of the mesh.',
      quantity: 'height',
    }).optional(),
  },
  outputs: { field: { label: 'Computed gravity' } },
  async run({ model, stations, height }, context) {
    if (model.quantity !== 'density') {
      const held = quantityLabel(model.quantity).toLowerCase();
      throw new InputError(`"${model.name}" holds ${held}, not density.`, 'model');
    }
    if (model.values.every(Number.isNaN)) {
      throw new InputError(`"${model.name}" is a mesh without densities.`, 'model');
    }
    const top = model.z[model.z.length - 1];
    if (!stations && height === undefined) {
      context.note(`Gravity is computed on top of the mesh, at ${formatMeasure(top, 'height')}.`);
    }
    const source = stations ?? overColumns(model, height ?? top);
    const [placed, placing] = onPlane(source, model, context);
    const survey = await stationsOf(placed, { ...placing, height }, context);
    const computed = gravityOf(model, survey.stations, context);
    const { count, min, max } = statisticsOf(computed);
    return {
      outputs: { field: survey.dataset(`Gravity of ${model.name}`, 'gravity', computed) },
      figures: [
        metric('stations', 'Stations', count),
        metric('min', 'Lowest value', min, 'gravity'),
        metric('max', 'Highest value', max, 'gravity'),
        ...compare(source, survey, computed),
      ],
    };
  },
});
