/** The stations and wells of a basin, checked against its ground and its geological map. */
import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { edgeRegion } from '../../../src-common/data/lattice';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn, requirePositions } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { listWells, plainDepthRemark, readWells, wellLevels } from '../../../src-common/data/wells';
import type { Stations } from '../../forward/interface/model';
import { cellsAround } from '../../inverse/basin/geometry';
import type { BasinSite, BasinWell } from '../../inverse/basin/problem';
import { minus } from '../../numerics/vectors';
import { requireDistances } from '../kit/profile';
import type { RunContext } from '../kit/tool';
import type { PlacedSite, SiteInputs } from './site';

const FEET_PER_METRE = 1 / 0.3048;

/** A log that states no error is good to a metre and this share of its depth. */
const LOG_ERROR = 0.015;

/** A cell's mean depth differs from that at a point in it by about this share of its width. */
const CELL_ERROR = 0.02;

/** Stations this far from the ground, in metres, or by this share of its relief, are not on it. */
const OFF_GROUND = { height: 15, share: 0.1 };

export interface NamedWell extends BasinWell {
  name: string;
  /** The height from which its depth is measured. */
  collar: number;
}

function valueAt({ lattice }: BasinSite, values: ArrayLike<number>, x: number, y: number): number {
  return cellsAround(lattice, x, y).reduce((sum, [cell, weight]) => sum + weight * values[cell], 0);
}

function checkHeights(
  what: string,
  heights: Float64Array,
  ground: Float64Array,
  context: RunContext,
): void {
  const [offset] = quantilesOf(minus(heights, ground), [0.5]);
  const { min, max } = statisticsOf(ground);
  if (!(Math.abs(offset) > Math.max(OFF_GROUND.height, OFF_GROUND.share * (max - min)))) return;
  const [ratio] = quantilesOf(
    heights.map((height, i) => height / ground[i]),
    [0.5],
  );
  const inFeet = [FEET_PER_METRE, 1 / FEET_PER_METRE].findIndex(
    (factor) => Math.abs(ratio / factor - 1) < 0.05,
  );
  if (inFeet >= 0) {
    throw new InputError(
      `The heights of ${what} are ${ratio.toFixed(2)} times the ground's, so ${inFeet ? "the ground's" : 'they'} seem to be in feet; state their unit.`,
      'surface',
    );
  }
  const by = formatMeasure(Math.abs(offset), 'length', 3);
  context.warn(
    `The heights of ${what} lie ${by} ${offset > 0 ? 'above' : 'below'} the ground; unless they were flown, check the datum and the unit of both.`,
  );
}

/** The stations in the site's metres. None stands inside the flat-topped cell that it is on. */
export function placeStations(
  site: PlacedSite,
  given: Stations,
  inputs: SiteInputs,
  context: RunContext,
): Stations {
  const { x, y } = site.toPlane(given);
  const stated = heightColumn(inputs.gravity) !== undefined;
  if (inputs.surface && stated) {
    checkHeights(
      'the stations',
      given.height,
      x.map((east, i) => valueAt(site, site.ground, east, y[i])),
      context,
    );
  }
  if (!stated)
    context.note(
      `The stations have no heights, so they are taken to stand on ${inputs.surface ? 'the' : 'level'} ground.`,
    );
  const height = given.height.map((own, i) => {
    const [cell] = cellsAround(site.lattice, x[i], y[i]).reduce((a, b) => (b[1] > a[1] ? b : a));
    return stated
      ? Math.max(own, site.outcrop?.[cell] ? own : site.ground[cell])
      : site.ground[cell];
  });
  return { x, y, height };
}

/** Wells that still have no coordinate system fall on no other input, and will be found outside. */
async function wellPlaces(table: Table, { frame }: PlacedSite): Promise<Positions> {
  if (!frame.profile && table.crs.kind === 'local' && frame.crs.kind === 'epsg')
    return requirePositions(table);
  if (!frame.profile) return transformPositions(requirePositions(table), table.crs, frame.crs);
  const x = requireDistances(table);
  return { x, y: x.map(() => 0) };
}

/** The wells within the map, less those that the geological map contradicts. */
export async function placeWells(
  table: Table,
  site: PlacedSite,
  hasGround: boolean,
  context: RunContext,
): Promise<NamedWell[]> {
  const list = readWells(table);
  for (const note of [...list.notes, plainDepthRemark(list, 'ground')])
    if (note) context.note(note);
  const { x, y } = site.toPlane(await wellPlaces(table, site));
  const { west, east, south, north } = edgeRegion(site.lattice);
  const inside = list.wells.filter(
    ({ row }) => x[row] >= west && x[row] <= east && y[row] >= south && y[row] <= north,
  );
  if (inside.length === 0) {
    throw new InputError(
      `Every well of "${table.name}" lies outside the survey; check their coordinates and coordinate system.`,
      'wells',
    );
  }
  const outside = list.wells.filter((well) => !inside.includes(well));
  if (outside.length > 0)
    context.warn(
      `Left out ${counted(outside.length, 'well')} outside the survey: ${listWells(outside)}.`,
    );
  const ground = Float64Array.from(inside, ({ row }) =>
    hasGround ? valueAt(site, site.ground, x[row], y[row]) : NaN,
  );
  checkHeights(
    'the collars',
    Float64Array.from(inside, ({ collar }) => collar),
    ground,
    context,
  );
  const wells = inside.map((well, i): NamedWell => {
    const { name, row, reached } = well;
    const { belowGround: depth } = wellLevels(well, 'ground', ground[i]);
    if (Number.isNaN(depth)) {
      throw new InputError(
        `${name} is measured from sea level, so it needs a collar height or a ground surface.`,
        'wells',
      );
    }
    const error = Math.hypot(
      well.error ?? Math.hypot(1, LOG_ERROR * depth),
      CELL_ERROR * site.lattice.dx,
    );
    if (depth < -3 * error) {
      throw new InputError(
        `${name} ends ${formatMeasure(-depth, 'length', 3)} above the ground; depths are positive downwards, and an elevation must be named as one.`,
        'wells',
      );
    }
    const collar = Number.isNaN(well.collar) ? ground[i] : well.collar;
    return { name, x: x[row], y: y[row], depth: Math.max(depth, 0), error, reached, collar };
  });
  // A well that finds fill must be nearer the middle of a cell of fill than the far side of its neighbour.
  const contradicted = wells.filter(
    (well) =>
      site.outcrop &&
      valueAt(site, site.outcrop, well.x, well.y) > 0.9 &&
      well.depth > 3 * well.error,
  );
  if (contradicted.length > 0) {
    context.warn(
      `Left out ${counted(contradicted.length, 'well')} that found fill where the map shows outcrop: ${listWells(contradicted)}. Check their positions and the outcrop there.`,
    );
  }
  return wells.filter((well) => !contradicted.includes(well));
}
