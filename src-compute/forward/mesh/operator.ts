import { InputError } from '../../../src-common/data/errors';
import type { LinearOperator } from '../../numerics/linear-operator';
import type { Field } from './cell-kernel';
import { planCompressed } from './compressed';
import { planConvolution } from './convolution';
import { planInterpolated } from './interpolated';
import { type MeshGeometry, type MeshStations, type Plan, type Readings, sceneOf } from './kernel';
import { planStored } from './stored';

export type { Field, MeshGeometry, MeshStations, Plan, Readings };

export interface OperatorOptions {
  /** Insists on one form instead of the quickest. */
  form?: Plan['form'];
  /** NaN in the cells that will never hold anything, whose sensitivities may then be wrong. */
  blank?: Float64Array;
}

/** The most that the sensitivities may take, in bytes. */
const MEMORY_BUDGET = 2e9;

/** A matrix of no more entries than this is stored, which is exact and quick enough. */
const SMALL_MATRIX = 1e6;

/** Forms are compared by the time to set up and to make this many products. */
const USUAL_PRODUCTS = 1000;

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

/**
 * The quickest form that fits in memory, with its cost. It allocates nothing large. The operator
 * takes each cell's value, in the mesh's order and zero in the air, to each set of readings in turn.
 */
export function planMeshOperator(
  mesh: MeshGeometry,
  readings: Readings[],
  { form, blank }: OperatorOptions = {},
): Plan {
  const scene = sceneOf(mesh, readings);
  const count = scene.sets.length;
  if (!form && count * scene.cells <= SMALL_MATRIX) return planStored(scene);
  const plans = [
    planStored(scene),
    planConvolution(scene) ?? [],
    planInterpolated(scene, blank) ?? [],
    planCompressed(scene),
  ]
    .flat()
    .filter((plan) => plan.form === (form ?? plan.form));
  if (plans.length === 0) throw new RangeError(`The form ${form} does not suit these stations.`);
  const cost = (plan: Plan): number => plan.setupSeconds + USUAL_PRODUCTS * plan.productSeconds;
  const best = plans.sort((a, b) => cost(a) - cost(b)).find(({ bytes }) => bytes <= MEMORY_BUDGET);
  if (best) return best;
  const least = Math.min(...plans.map(({ bytes }) => bytes));
  throw new InputError(
    `${count} readings over ${scene.cells} cells would need ${formatBytes(least)} of memory, and the limit is ${formatBytes(MEMORY_BUDGET)}; use larger cells, fewer stations, or cells whose widths are whole multiples of the narrowest.`,
  );
}

/** The operator of one field, `g_z` by default. Stations may lie anywhere, inside cells too. */
export function meshOperator(
  mesh: MeshGeometry,
  stations: MeshStations,
  { component = 'g_z', ...options }: OperatorOptions & { component?: Field } = {},
): LinearOperator {
  return planMeshOperator(mesh, [{ stations, field: component }], options).build();
}
