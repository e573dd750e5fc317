import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { type Crs, unwrapLongitudes } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import type { Spacing } from '../../../src-common/data/parameter';
import {
  type NumberColumn,
  type Table,
  filterRows,
  heightColumn,
  requirePositions,
  rowCount,
} from '../../../src-common/data/table';
import { roundSpacing } from '../../processing/editing/frames';
import { type Gaps, measureGaps } from '../../processing/gridding/coverage';
import type { Stations } from '../../processing/gridding/source-layers';
import { requireMainColumn } from '../kit/grids';

/** A table's stations, ready to be gridded. */
export interface Survey {
  crs: Crs;
  column: NumberColumn;
  /** Longitudes run on without a jump. Heights are zero when they are not needed or not given. */
  stations: Stations;
  /** Rows left out for want of a position, a value or a height. */
  incomplete: number;
  region: Region;
  gaps: Gaps;
}

const LEAST_STATIONS = 3;

/** A proposed grid has at most about this many cells along its longer side. */
const MOST_PROPOSED = 1500;

export function surveyOf(table: Table, withHeights: boolean): Survey {
  const { crs, name } = table;
  const column = requireMainColumn(table, 'stations');
  const needed = [...Object.values(requirePositions(table)), column.values] as Float64Array[];
  const given = withHeights ? heightColumn(table)?.values : undefined;
  if (given) needed.push(given);
  const complete = filterRows(table, (row) => needed.every((field) => Number.isFinite(field[row])));
  const { x, y } = requirePositions(complete);
  const region = regionOf({ x, y }, crs);
  if (!region || x.length < LEAST_STATIONS) {
    throw new InputError(
      `"${name}" has ${x.length} complete stations with ${column.name}; gridding needs at least ${LEAST_STATIONS}.`,
      'stations',
    );
  }
  const stations = {
    x: crs.kind === 'geographic' ? unwrapLongitudes(x) : x,
    y,
    values: requireMainColumn(complete, 'stations').values,
    heights: (given && heightColumn(complete)?.values) ?? new Float64Array(x.length),
  };
  const gaps = measureGaps(stations, crs);
  if (!(gaps.usual > 0))
    throw new InputError(`The stations of "${name}" are all at one place.`, 'stations');
  // Stations that leave no more than an ordinary gap at the seam go round the Earth.
  const seam = (360 - (region.east - region.west)) * METRES_PER_DEGREE;
  if (crs.kind === 'geographic' && seam < 4 * gaps.wide) {
    region.west = region.west < 0 ? -180 : 0;
    region.east = region.west + 360;
  }
  return { crs, column, stations, incomplete: rowCount(table) - x.length, region, gaps };
}

/** About half the distance between scattered stations, or a quarter of that between lines. */
export function proposeSpacing({ crs, region, gaps }: Survey): Spacing {
  const side = Math.max(region.east - region.west, region.north - region.south);
  const finest = (side * (crs.kind === 'geographic' ? METRES_PER_DEGREE : 1)) / MOST_PROPOSED;
  return roundSpacing(Math.max(gaps.usual, finest), crs);
}
