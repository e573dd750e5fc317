import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import type { PlanPlaces } from '../../../src-common/data/mesh-cells';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { distancesOf } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Table,
  heightColumn,
  mainColumn,
  requirePositions,
  rowCount,
} from '../../../src-common/data/table';
import { interpolateHeights } from '../../processing/gridding/heights';
import { systemOf } from '../kit/plane-survey';
import type { RunContext } from '../kit/tool';
import type { DataSet } from './data-sets';

function overlaps(a: Float64Array, b: Float64Array): boolean {
  const [first, second] = [statisticsOf(a), statisticsOf(b)];
  return first.min <= second.max && second.min <= first.max;
}

async function heightsOnMap(
  topography: Grid | Table,
  values: Float64Array,
  at: Positions,
  crs: Crs,
  context: RunContext,
): Promise<Float64Array | undefined> {
  const own = systemOf(topography, crs, context);
  if (topography.kind === 'table') {
    const known = await transformPositions(requirePositions(topography), own, crs);
    const covers = overlaps(known.x, at.x) && overlaps(known.y, at.y);
    return covers ? interpolateHeights(known, values, at) : undefined;
  }
  const { x, y } = await transformPositions(at, crs, own);
  const sampled = x.map((east, i) => sampleGrid({ ...topography, values }, east, y[i]));
  if (!sampled.some(Number.isNaN)) return sampled;
  context.note(`Where "${topography.name}" has no value, the nearest ground is continued.`);
  return interpolateHeights(at, sampled, at);
}

/** The height of the ground at places in the system `crs`, from a grid, points or a profile. */
export async function groundAt(
  topography: Grid | Table,
  { x, y }: PlanPlaces,
  crs: Crs,
  context: RunContext,
): Promise<Float64Array> {
  const data = topography.kind === 'grid' ? topography : mainColumn(topography);
  const values = data?.values.map((v) => (data.quantity === 'depth' ? -v : v)) ?? x.map(() => NaN);
  const distances = topography.kind === 'table' && distancesOf(topography);
  let heights: Float64Array | undefined;
  if (y) heights = await heightsOnMap(topography, values, { x, y }, crs, context);
  else if (!distances) {
    throw new InputError(
      `The topography of a profile needs distances and heights; cut them from "${topography.name}" with sample-line.`,
      'topography',
    );
  } else if (overlaps(distances, x)) heights = interpolateHeights({ x: distances }, values, { x });
  if (heights && !heights.some(Number.isNaN)) return heights;
  throw new InputError(
    `"${topography.name}" has no heights under the stations; check its coordinates and their unit.`,
    'topography',
  );
}

/** The same stations at other heights. A grid has one height or none, so its results have none. */
export function raised(survey: DataSet, heights: Float64Array): DataSet {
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
