import { cellVolumes } from '../../../src-common/data/mesh-cells';
import type { MeshGeometry } from '../../forward/mesh/kernel';
import { times } from '../../numerics/vectors';
import { type Covariance, type LinearFit, diagonal } from '../core/linear-fit';
import { smoothCovariance } from '../core/smoothness';
import { compact } from './compact';
import type { MeshObjective } from './objective';
import type { MeshSolution, SolverSettings } from './solution';
import { focusing, smooth } from './tikhonov';

export interface MeshSettings extends Omit<SolverSettings, 'watch'> {
  method: 'compact' | 'focusing' | 'smooth';
  /** Of a smooth model: the derivative that is kept small, and the length over which it counts. */
  order: number;
  smoothing: number;
  /** Of a compact model: whether a cell's neighbours count towards its weight. */
  cohesive: boolean;
  /** Told of each new model of all the properties. */
  watch(fits: LinearFit[]): void;
}

function covarianceFor(
  { unknowns, prior }: MeshObjective,
  geometry: MeshGeometry,
  { order, smoothing }: MeshSettings,
): Covariance {
  if (order === 0) return diagonal(prior.variance);
  const { x, y, z } = geometry;
  const scale = times(cellVolumes(geometry), prior.variance).map(Math.sqrt);
  const cells = smoothCovariance(y ? [x, y, z] : [x, z], order, smoothing, scale);
  const regional = diagonal(unknowns.part(prior.variance, 'regional'));
  return (vector) => {
    cells(unknowns.part(vector, 'cells'));
    regional(unknowns.part(vector, 'regional'));
    return vector;
  };
}

/** One solution for each property. Only the compact method takes several. */
export function solveMesh(
  objectives: MeshObjective[],
  geometry: MeshGeometry,
  settings: MeshSettings,
): MeshSolution[] {
  if (settings.method === 'compact') return compact(objectives, geometry, settings);
  const [objective] = objectives;
  const own = { ...settings, watch: (fit: LinearFit) => settings.watch([fit]) };
  if (settings.method === 'focusing') return [focusing(objective, own)];
  return [smooth(objective, own, covarianceFor(objective, geometry, settings))];
}
