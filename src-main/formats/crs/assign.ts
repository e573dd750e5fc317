import { type Crs, GEOGRAPHIC, crsLabel, epsgCode } from '../../../src-common/data/crs';
import { type Dataset, KIND_NAMES, summarise } from '../../../src-common/data/dataset';
import { distanceTo } from '../../../src-common/data/datum';
import { InputError } from '../../../src-common/data/errors';
import { restretch } from '../../../src-common/data/ground';
import { centreRegion, middleAndCorners } from '../../../src-common/data/lattice';
import { epsgSystem, resolveCrs, transformBetween } from '../../../src-common/data/projection';
import { type Table, axisQuantities, positionsOf } from '../../../src-common/data/table';
import { formatNumber } from '../../../src-common/data/units';
import { settleSystem } from './settle';

/** Metres in one unit of a system's coordinates as files give them; 1 for degrees. */
export async function unitLengthOf(crs: Crs): Promise<number> {
  return crs.kind === 'epsg' ? (await epsgSystem(crs.code)).unitLength : 1;
}

/** The same numbers as the other kind of coordinate, unless the table has that kind as well. */
function withAxes(table: Table, crs: Crs): Table {
  const old = positionsOf(table);
  if (!old || positionsOf({ ...table, crs })) return { ...table, crs };
  const axes = axisQuantities(crs);
  const columns = table.columns.map((column) => {
    const axis = [old.x, old.y].findIndex((values) => values === column.values);
    if (axis < 0 || column.quantity === 'text') return column;
    const name = column.name === column.quantity ? axes[axis] : column.name;
    return { ...column, name, quantity: axes[axis] };
  });
  return { ...table, crs, columns };
}

/** The dataset with its coordinates multiplied by `scale`, and said to be in `crs`. */
export function relabel<T extends Dataset>(dataset: T, crs: Crs, scale: number): T {
  const turned = dataset.kind === 'table' ? withAxes(dataset, crs) : dataset;
  const moved = restretch(turned, () => ({ crs, move: (x, y) => [x * scale, y * scale] }));
  if (crs.kind !== 'geographic') return moved as T;
  if (moved.kind === 'mesh')
    throw new InputError('A mesh cannot be in degrees; give a projected system.');
  const region = 'lattice' in moved ? centreRegion(moved.lattice) : summarise(moved).region;
  if (region && Math.max(-region.south, region.north) > 90.001) {
    const [south, north] = [region.south, region.north].map((value) => formatNumber(value, 9));
    throw new InputError(
      `Its rows lie at ${south} to ${north}, which cannot be latitudes; give its EPSG code.`,
    );
  }
  return moved as T;
}

/** Degrees from the data's middle to the area of their system. */
async function strayOf(dataset: Dataset, crs: Crs): Promise<number> {
  const [{ region }, code] = [summarise(dataset), epsgCode(crs)];
  if (!region || !code) return 0;
  const toDegrees = await transformBetween(crs, GEOGRAPHIC);
  const stray = distanceTo(
    (await epsgSystem(code)).area,
    ...toDegrees(...middleAndCorners(region)[0]),
  );
  return Number.isNaN(stray) ? Infinity : stray;
}

/**
 * Says that a dataset's coordinates were in another system all along. Its file may have given them
 * in that system's unit or in metres; whichever puts them nearer its area is taken.
 */
export async function assignCrs(
  dataset: Dataset,
  given: Crs,
): Promise<{ dataset: Dataset; notes: string[] }> {
  if (!('crs' in dataset) || !summarise(dataset).region) {
    throw new InputError(
      `"${dataset.name}" is ${KIND_NAMES[dataset.kind]} with no place on a map.`,
    );
  }
  const crs = await resolveCrs(given);
  const scale = (await unitLengthOf(crs)) / (await unitLengthOf(dataset.crs));
  const notes: string[] = [];
  let assigned = relabel(dataset, crs, scale);
  if (scale !== 1) {
    const unscaled = relabel(dataset, crs, 1);
    const inMetres = (await strayOf(unscaled, crs)) < (await strayOf(assigned, crs));
    if (inMetres) assigned = unscaled;
    notes.push(
      `Its coordinates are taken to be in ${inMetres ? 'metres' : `the unit of ${crsLabel(crs)}`}.`,
    );
  }
  return { dataset: await settleSystem(assigned, notes), notes };
}
