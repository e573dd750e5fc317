import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { type Crs, LOCAL, unwrapLongitudes } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import type { Spacing } from '../../../src-common/data/parameter';
import { stationColumn } from '../../../src-common/data/stations';
import {
  type NumberColumn,
  type Table,
  heightColumn,
  requirePositions,
  rowNumber,
} from '../../../src-common/data/table';
import { formatNumber } from '../../../src-common/data/units';
import { roundSpacing } from '../editing/frames';
import { poleOf } from '../editing/polar';
import { type Gaps, measureGaps } from './coverage';
import { findStrays } from './layout';
import type { Stations } from './source-layers';

/** A table's stations, ready to be gridded. */
export interface Survey {
  crs: Crs;
  column: NumberColumn;
  /** Longitudes run on without a jump. Heights are zero when they are not needed or not given. */
  stations: Stations;
  /** Rows left out for want of a position, a value or a height. */
  incomplete: number;
  /** Stations far from all the rest, in words. They have no part in the region or the gaps. */
  strays: string[];
  region: Region;
  gaps: Gaps;
}

const MIN_STATIONS = 3;

/** A proposed grid has at most about this many cells along its longer side. */
const MAX_PROPOSED = 1500;

/** The stations' extent, taken round the Earth or over a pole where they leave no real gap there. */
function coveredRegion(extent: Region, crs: Crs, gaps: Gaps): Region {
  const [pole, span] = [poleOf(crs, extent), extent.east - extent.west];
  const closes = pole ? span > 180 : (360 - span) * METRES_PER_DEGREE < 4 * gaps.wide;
  if (crs.kind !== 'geographic' || !closes) return extent;
  const west = extent.west < 0 ? -180 : 0;
  const region = { ...extent, west, east: west + 360 };
  const side = pole === 1 ? 'north' : 'south';
  if (pole && (90 - pole * extent[side]) * METRES_PER_DEGREE < 4 * gaps.wide)
    region[side] = 90 * pole;
  return region;
}

export function gatherSurvey(
  table: Table,
  column: NumberColumn,
  { withHeights = false, withStrays = false } = {},
): Survey {
  const { crs, name } = table;
  const { x, y } = requirePositions(table);
  const heights = (withHeights && heightColumn(table)?.values) || x.map(() => 0);
  const stationsAt = (rows: number[]): Stations => {
    const pick = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
    const east = crs.kind === 'geographic' ? unwrapLongitudes(pick(x)) : pick(x);
    return { x: east, y: pick(y), heights: pick(heights), values: pick(column.values) };
  };
  const rows = [...x.keys()].filter((i) =>
    Number.isFinite(x[i] + y[i] + heights[i] + column.values[i]),
  );
  const complete = stationsAt(rows);
  const far = new Set(findStrays(complete, crs).map((i) => rows[i]));
  const near = far.size ? stationsAt(rows.filter((row) => !far.has(row))) : complete;
  const extent = regionOf(near, crs);
  if (!extent || rows.length < MIN_STATIONS) {
    throw new InputError(
      `"${name}" has ${rows.length} complete stations with ${column.name}; gridding needs at least ${MIN_STATIONS}.`,
      'stations',
    );
  }
  const gaps = measureGaps(near, crs);
  if (!(gaps.usual > 0))
    throw new InputError(`The stations of "${name}" are all at one place.`, 'stations');
  const names = (stationColumn(table) ?? table.columns.find(({ quantity }) => quantity === 'text'))
    ?.values;
  const strays = [...far].map(
    (row) =>
      `${names?.[row] || `row ${rowNumber(table, row)}`} at ${formatNumber(x[row], 8)}, ${formatNumber(y[row], 8)}`,
  );
  const [stations, incomplete] = [withStrays ? complete : near, x.length - rows.length];
  return {
    crs,
    column,
    stations,
    incomplete,
    strays,
    region: coveredRegion(extent, crs, gaps),
    gaps,
  };
}

/** About half the distance between scattered stations, or a quarter of that between lines. */
export function proposeSpacing({ crs, region, gaps }: Survey): Spacing {
  const side = Math.max(region.east - region.west, region.north - region.south);
  const finest = (side * (crs.kind === 'geographic' ? METRES_PER_DEGREE : 1)) / MAX_PROPOSED;
  if (gaps.usual >= finest / 2 || !poleOf(crs, region))
    return roundSpacing(Math.max(gaps.usual, finest), crs);
  // Equal degrees would need a great many columns round a pole; metres make the cells square.
  const across = 2 * (region.north - region.south) * METRES_PER_DEGREE;
  return roundSpacing(Math.max(gaps.usual, across / MAX_PROPOSED), LOCAL);
}
