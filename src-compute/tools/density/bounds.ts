import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { RunContext } from '../kit/tool';
import { type PlacedMesh, type Zones, boreholeValues, zoneValues } from './constraints';

/** No two materials differ by more than this, in kg/m³. */
const ANY_CONTRAST = 25_000;

/** A sharp model lies at its bounds, so without any it is given those of common rocks. */
const USUAL_CONTRAST = 500;

/** Logs above this throughout are densities rather than contrasts. */
const LIGHTEST_ROCK = 1500;

export interface BoundsRequest {
  method: string;
  bounds?: number[];
  lowerBounds?: Zones;
  upperBounds?: Zones;
  fixed?: Zones;
  boreholes?: Table;
  hostDensity?: number;
}

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
  /** How many cells were given their density. */
  fixed: number;
}

const shown = (density: number): string => formatMeasure(density, 'density');

/** The bounds wherever no region has its own. */
export function generalBounds({ bounds, method }: BoundsRequest, context: RunContext): number[] {
  if (!bounds) {
    if (method === 'smooth') return [-ANY_CONTRAST, ANY_CONTRAST];
    context.note(
      `No bounds were given, so contrasts lie within ±${shown(USUAL_CONTRAST)}. The size of a sharp body follows from its bound.`,
    );
    context.used('bounds', [-USUAL_CONTRAST, USUAL_CONTRAST]);
    return [-USUAL_CONTRAST, USUAL_CONTRAST];
  }
  if (bounds.length !== 2) {
    throw new InputError('The bounds are two densities, the lower first, such as 0,600.', 'bounds');
  }
  const [lower, upper] = bounds;
  if (lower >= upper) {
    throw new InputError(
      `The lower bound, ${shown(lower)}, must be less than the upper bound, ${shown(upper)}.`,
      'bounds',
    );
  }
  if (lower > LIGHTEST_ROCK) {
    throw new InputError(
      `The bounds are contrasts, not densities; subtract the host rock's from ${shown(lower)} and ${shown(upper)}.`,
      'bounds',
    );
  }
  if (upper - lower < FAINT_DENSITY) {
    context.warn(`The bounds are only ${shown(upper - lower)} apart; did you mean g/cm³?`);
  }
  return bounds;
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

/** Each cell's bounds, which meet in a fixed cell and are zero in the air. */
export async function cellBounds(
  request: BoundsRequest & { bounds: number[] },
  mesh: PlacedMesh & { values: Float64Array },
  context: RunContext,
): Promise<Bounds> {
  const [lower, upper] = request.bounds.map((bound) =>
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
    if (count) return;
    throw new InputError(
      `"${source.name}" reaches no cell of the mesh; check its coordinates, and that depths are below sea level.`,
      key,
    );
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
      'Every cell is fixed; for the gravity of a model use forward-density.',
      'fixed',
    );
  }
  return { lower, upper, fixed: given.reduce((sum, each) => sum + each, 0) };
}
