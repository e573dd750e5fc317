import { GEOGRAPHIC, crsLabel, sameCrs } from '../../../src-common/data/crs';
import { type Dataset, summarise } from '../../../src-common/data/dataset';
import { describeShift, distanceTo } from '../../../src-common/data/datum';
import type { Grid } from '../../../src-common/data/grid';
import { edgeRegion, middleAndCorners } from '../../../src-common/data/lattice';
import { moveOverlay, moveTable } from '../../../src-common/data/move';
import type { Overlay } from '../../../src-common/data/overlay';
import {
  type EpsgSystem,
  type Transform,
  epsgSystem,
  heldCrs,
  transformBetween,
} from '../../../src-common/data/projection';
import type { Table } from '../../../src-common/data/table';
import { mapRaster, rasterOf, upright } from '../grids/raster';
import { fileSystemOf, toHeld } from './system';

export type Movable = Grid | Table | Overlay;

/** Data farther than this from their system's area of use, in degrees, are thought misplaced. */
const STRAY_DEGREES = 10;

export function isMovable(dataset: Dataset): dataset is Movable {
  return dataset.kind === 'grid' || dataset.kind === 'table' || dataset.kind === 'overlay';
}

/** After a change of coordinates that only scales, flips or swaps the axes. */
export function mapAxes(dataset: Movable, map: Transform): Movable {
  if (dataset.kind === 'table') return moveTable(dataset, map);
  if (dataset.kind === 'overlay') return moveOverlay(dataset, map);
  return { ...dataset, ...upright(mapRaster(rasterOf(dataset), (vector) => map(...vector))) };
}

/** In other angles. A grid keeps its cells, and the middles of its sides go where they belong. */
function mapAngles(dataset: Movable, move: Transform): Movable {
  if (dataset.kind !== 'grid') return mapAxes(dataset, move);
  const { nx, ny } = dataset.lattice;
  const old = edgeRegion(dataset.lattice);
  const [x, y] = [(old.west + old.east) / 2, (old.south + old.north) / 2];
  const [west, east] = [move(old.west, y)[0], move(old.east, y)[0]];
  const [south, north] = [move(x, old.south)[1], move(x, old.north)[1]];
  const [dx, dy] = [(east - west) / nx, (north - south) / ny];
  return { ...dataset, lattice: { nx, ny, x0: west + dx / 2, y0: south + dy / 2, dx, dy } };
}

/**
 * Numbers given for a system that counts west or south may follow its axes, in either order, or
 * count east and north. Only one way puts them near the system's area.
 */
function turnToArea(
  system: EpsgSystem,
  middle: [number, number],
  strays: (place: [number, number]) => boolean,
): Transform | undefined {
  const { crs, axes } = fileSystemOf(system);
  if (axes === 'en') return undefined;
  return [axes, axes[1] + axes[0]]
    .map(
      (order): Transform =>
        (x, y) =>
          toHeld({ crs, axes: order, unitLength: 1 }, [x, y]),
    )
    .find((turn) => !strays(turn(...middle)));
}

/**
 * Brings data that carry their file's system to the way they are held, in degrees from Greenwich or
 * metres east and north, and says how well that system places them on the Earth.
 */
export async function settleSystem(given: Dataset, notes: string[]): Promise<Dataset> {
  const crs = 'crs' in given ? given.crs : undefined;
  if (!crs || crs.kind === 'local' || !crs.code) return given;
  const { region } = summarise(given);
  if (!region) return given;
  const system = await epsgSystem(crs.code);
  const toDegrees = await transformBetween(crs, GEOGRAPHIC).catch(() => undefined);
  if (!toDegrees) return given;
  const strays = (place: [number, number]): boolean =>
    !(distanceTo(system.area, ...toDegrees(...place)) <= STRAY_DEGREES);

  let [dataset, places] = [given, middleAndCorners(region)];
  if (strays(places[0])) {
    const turn = turnToArea(system, places[0], strays);
    if (turn && isMovable(given)) {
      [dataset, places] = [mapAxes(given, turn), places.map((place) => turn(...place))];
      notes.push(`Positions are taken to count west and south, as those of ${system.name} do.`);
    } else {
      notes.push(
        `The data lie far outside the area of ${system.name} (EPSG:${system.code}); check the system, and the order and unit of the coordinates.`,
      );
    }
  }
  const shift = describeShift(
    system,
    places.map((place) => toDegrees(...place)),
  );
  if (shift) notes.push(shift.text);

  const held = await heldCrs(crs);
  if (sameCrs(held, crs) || !isMovable(dataset)) return dataset;
  notes.push(
    `The angles of ${system.name} are converted to degrees from Greenwich: ${crsLabel(held)}.`,
  );
  return { ...mapAngles(dataset, await transformBetween(crs, held)), crs: held };
}
