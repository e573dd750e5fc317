import { type Crs, GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { type Frame, type Region, cellCentres, edgeRegion } from '../../../src-common/data/lattice';
import { moveOverlay } from '../../../src-common/data/move';
import type { Overlay } from '../../../src-common/data/overlay';
import { transformBetween, transformPositions } from '../../../src-common/data/projection';
import {
  type Table,
  axisQuantities,
  positionColumns,
  requirePositions,
} from '../../../src-common/data/table';

/** UTM gives way to polar stereographic systems beyond these latitudes. */
const UTM_LIMITS = { south: -80, north: 84 };

/** For geographic data, the WGS 84 UTM zone of their middle; for projected data, geographic. */
export function proposeCrs(crs: Crs, { west, east, south, north }: Region): Crs {
  if (crs.kind !== 'geographic') return GEOGRAPHIC;
  const latitude = (south + north) / 2;
  if (latitude < UTM_LIMITS.south) return { kind: 'epsg', code: 3031 };
  if (latitude > UTM_LIMITS.north) return { kind: 'epsg', code: 3995 };
  const zone = Math.floor((longitudeNear((west + east) / 2, 0) + 180) / 6) + 1;
  return { kind: 'epsg', code: (latitude < 0 ? 32700 : 32600) + Math.min(zone, 60) };
}

const OUTLINE_STEPS = 64;

/** The extent of a frame in another system; undefined when that system reaches none of it. */
export async function projectedRegion(
  { crs, lattice }: Frame,
  to: Crs,
): Promise<Region | undefined> {
  const edges = edgeRegion(lattice);
  const limit = crs.kind === 'geographic' ? 90 : Infinity;
  const [x0, y0, top] = [edges.west, Math.max(edges.south, -limit), Math.min(edges.north, limit)];
  const [dx, dy] = [(edges.east - x0) / OUTLINE_STEPS, (top - y0) / OUTLINE_STEPS];
  const mesh = cellCentres({ nx: OUTLINE_STEPS + 1, ny: OUTLINE_STEPS + 1, x0, y0, dx, dy });
  const region = regionOf(await transformPositions(mesh, crs, to), to);
  if (!region || to.kind !== 'geographic' || crs.kind === 'geographic') return region;
  const back = await transformBetween(to, crs);
  const holdsPole = (latitude: number): boolean => {
    const [[x, y], [otherX, otherY]] = [back(0, latitude), back(90, latitude)];
    const isPoint = Math.hypot(x - otherX, y - otherY) < lattice.dx;
    return isPoint && x > x0 && x < edges.east && y > y0 && y < top;
  };
  if (holdsPole(90)) return { ...region, west: -180, east: 180, north: 90 };
  return holdsPole(-90) ? { ...region, west: -180, east: 180, south: -90 } : region;
}

/** The new coordinates come first, in place of the old ones and of any others of their kind. */
export async function reprojectTable(table: Table, to: Crs): Promise<Table> {
  const positions = positionColumns(
    to,
    await transformPositions(requirePositions(table), table.crs, to),
  );
  const replaced: string[] = [...axisQuantities(table.crs), ...axisQuantities(to)];
  const rest = table.columns
    .filter(({ quantity }) => !replaced.includes(quantity))
    .map((column) =>
      replaced.includes(column.name) ? { ...column, name: `${column.name}_old` } : column,
    );
  return { ...table, crs: to, columns: [...positions, ...rest] };
}

/** Moves the vertices. Shapes with one that the new system does not reach are left out. */
export async function reprojectOverlay(overlay: Overlay, to: Crs): Promise<Overlay> {
  const moved = moveOverlay(overlay, await transformBetween(overlay.crs, to));
  const shapes = moved.shapes.filter(({ parts }) => !parts.some((run) => run.includes(NaN)));
  return { ...overlay, crs: to, shapes };
}
