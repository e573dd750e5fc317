import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { Bounds } from '../../inverse/core/bounds';
import type { RunContext } from '../kit/tool';
import { type PlacedMesh, type Zones, boreholeValues, zoneValues } from './constraints';
import type { DataSet } from './data-sets';
import { LIGHTEST_ROCK, type Property } from './property';

/** What is known of a property beforehand. */
export interface Constraints {
  bounds?: number[];
  reference?: Zones;
  lowerBounds?: Zones;
  upperBounds?: Zones;
  fixed?: Zones;
  boreholes?: Table;
  hostDensity?: number;
  /** The parameters that gave the first two, if they have other names. */
  keys?: Record<'bounds' | 'reference', string>;
}

type Request = Constraints & { property: Property; sets: DataSet[] };

/** Its values are zero in rock and NaN in the air. */
type BlankMesh = PlacedMesh & { values: Float64Array };

/** The bounds wherever no region has its own. */
function generalBounds(
  { bounds, property, sets, keys }: Request,
  method: string,
  context: RunContext,
): number[] {
  const key = keys?.bounds ?? 'bounds';
  if (!bounds && method === 'smooth') return property.loosest;
  const [lower, upper] = bounds ?? property.usualBounds(sets);
  const [low, high] = [lower, upper].map((bound) => formatMeasure(bound, property.quantity));
  if (!bounds) {
    context.note(
      `No bounds were given, so the ${property.noun} lies from ${low} to ${high}. The size of a sharp body follows from its bound.`,
    );
    context.used(key, [lower, upper]);
    return [lower, upper];
  }
  if (bounds.length !== 2) {
    const pair =
      property.quantity === 'density'
        ? 'densities, the lower first, such as 0,600'
        : 'susceptibilities, the lower first, such as 0,0.06';
    throw new InputError(`The bounds are two ${pair}.`, key);
  }
  if (lower >= upper)
    throw new InputError(
      `The lower bound, ${low}, must be less than the upper bound, ${high}.`,
      key,
    );
  property.checkBounds(bounds, key, context);
  return bounds;
}

function missesMesh({ name }: { name: string }, key: string): InputError {
  return new InputError(
    `"${name}" reaches no cell of the mesh; check its coordinates, and that depths are below sea level.`,
    key,
  );
}

/** Zero wherever the reference model has no value. */
export async function referenceModel(
  { reference, keys }: Constraints,
  mesh: BlankMesh,
  context: RunContext,
): Promise<Float64Array> {
  if (!reference) return new Float64Array(mesh.values.length);
  const key = keys?.reference ?? 'reference';
  const values = (await zoneValues(reference, mesh, context)).map(
    (value, cell) => value + mesh.values[cell],
  );
  const { count, min } = statisticsOf(values);
  if (count === 0) throw missesMesh(reference, key);
  if (min > LIGHTEST_ROCK) {
    throw new InputError(
      `"${reference.name}" holds densities rather than contrasts; subtract the host rock's.`,
      key,
    );
  }
  return values.map((value) => value || 0);
}

function asContrasts(logs: Float64Array, name: string, host: number | undefined): Float64Array {
  if (host === undefined && statisticsOf(logs).min > LIGHTEST_ROCK) {
    throw new InputError(
      `"${name}" holds densities rather than contrasts; give the host density to subtract.`,
      'hostDensity',
    );
  }
  return logs.map((density) => density - (host ?? 0));
}

/** Each cell's bounds, which meet in a fixed cell and are zero in the air, and how many are fixed. */
export async function cellBounds(
  request: Request,
  mesh: BlankMesh,
  method: string,
  context: RunContext,
): Promise<Bounds & { fixed: number }> {
  const shown = (value: number): string => formatMeasure(value, mesh.quantity);
  const [lower, upper] = generalBounds(request, method, context).map((bound) =>
    mesh.values.map((air) => (air === 0 ? bound : 0)),
  );
  const given = new Uint8Array(lower.length);
  const impose = async (
    key: 'lowerBounds' | 'upperBounds' | 'fixed' | 'boreholes',
    ...targets: Float64Array[]
  ): Promise<void> => {
    const source = request[key];
    if (!source) return;
    const values =
      source.kind === 'table'
        ? asContrasts(await boreholeValues(source, mesh, context), source.name, request.hostDensity)
        : await zoneValues(source, mesh, context);
    let count = 0;
    values.forEach((value, cell) => {
      if (Number.isNaN(value + mesh.values[cell])) return;
      for (const target of targets) target[cell] = value;
      given[cell] = targets.length - 1;
      count++;
    });
    if (count === 0) throw missesMesh(source, key);
  };
  await impose('lowerBounds', lower);
  await impose('upperBounds', upper);
  await impose('fixed', lower, upper);
  await impose('boreholes', lower, upper);
  const crossed = lower.findIndex((low, cell) => low > upper[cell]);
  if (crossed >= 0) {
    throw new InputError(
      `In some cells the lower bound, ${shown(lower[crossed])}, is above the upper bound, ${shown(upper[crossed])}.`,
      request.upperBounds ? 'upperBounds' : 'lowerBounds',
    );
  }
  if (lower.every((low, cell) => low === upper[cell])) {
    throw new InputError(
      `Every cell is fixed; for the field of a model use forward-${mesh.quantity}.`,
      'fixed',
    );
  }
  return { lower, upper, fixed: given.reduce((sum, each) => sum + each, 0) };
}
