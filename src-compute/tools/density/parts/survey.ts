import type { MeshStations } from '../../../forward/mesh/operator';
import { type Crs, LOCAL, crsLabel } from '../../../../src-common/data/crs';
import { summarise } from '../../../../src-common/data/dataset';
import type { Grid } from '../../../../src-common/data/grid';
import type { Mesh } from '../../../../src-common/data/mesh';
import { type Table, heightColumn, rowCount } from '../../../../src-common/data/table';
import { proposeCrs } from '../../../processing/editing/reproject';
import { isProfile } from '../../kit/profile';
import { type StationSet, stationsOf } from '../../kit/survey';
import type { RunContext } from '../../kit/tool';

/** Stations in metres, on a map or, without `y`, along a profile. */
export interface Survey extends Omit<StationSet, 'stations'> {
  crs: Crs;
  stations: MeshStations;
}

export function hasHeights(source: Grid | Table): boolean {
  return (source.kind === 'grid' ? source.height : heightColumn(source)) !== undefined;
}

/** UBC's files and many others name no system, so local metres pass for any projected one. */
export function systemOf(
  { name, crs }: { name: string; crs: Crs },
  wanted: Crs,
  context: RunContext,
): Crs {
  const kinds = [crs.kind, wanted.kind];
  if (!kinds.includes('local') || !kinds.includes('epsg')) return crs;
  context.note(`"${name}" is taken to be in the same coordinates as the mesh.`);
  return wanted;
}

function mapSystem(source: Grid | Table, mesh: Mesh | undefined, context: RunContext): Crs {
  if (mesh && mesh.crs.kind !== 'local') return mesh.crs;
  const { region } = summarise(source);
  if (mesh || source.crs.kind !== 'geographic' || !region) {
    return source.crs.kind === 'geographic' ? LOCAL : source.crs;
  }
  const crs = proposeCrs(source.crs, region);
  context.note(`The stations were projected to ${crsLabel(crs)}, in which the mesh is laid out.`);
  return crs;
}

/** The stations of a dataset, in the coordinates of the `mesh` if there is one. See `stationsOf`. */
export async function surveyOf(
  source: Grid | Table,
  { mesh, ...options }: { mesh?: Mesh; height?: number; values?: Float64Array },
  context: RunContext,
): Promise<Survey> {
  if (mesh ? !mesh.y : isProfile(source)) {
    const set = await stationsOf(source, { ...options, crs: LOCAL, profile: true }, context);
    return { ...set, crs: LOCAL, stations: { x: set.stations.x, height: set.stations.height } };
  }
  const crs = mapSystem(source, mesh, context);
  const placed = { ...source, crs: systemOf(source, crs, context) };
  return { crs, ...(await stationsOf(placed, { ...options, crs }, context)) };
}

/** The same stations at other heights. A grid has one height or none, so its results have none. */
export function raised(survey: Survey, heights: Float64Array): Survey {
  return {
    ...survey,
    stations: { ...survey.stations, height: heights },
    dataset(name, quantity, values) {
      const result = survey.dataset(name, quantity, values);
      if (result.kind === 'grid') return { ...result, height: undefined };
      const all = new Float64Array(rowCount(result)).fill(NaN);
      survey.indices.forEach((row, i) => (all[row] = heights[i]));
      const old = heightColumn(result);
      return {
        ...result,
        columns: result.columns.map((c) => (c === old ? { ...old, values: all } : c)),
      };
    },
  };
}
