import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { type Frame, type Lattice, type Region, cellSize } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import type { Spacing } from '../../../src-common/data/parameter';
import type { Positions } from '../../../src-common/data/projection';
import { averageRows } from '../../numerics/moving-average';
import { pickValues } from '../../numerics/vectors';
import { frameOver, roundSpacing, spacingInMetres } from '../editing/frames';
import { fillBlanks } from '../filters/fill';
import { blankFarFrom, measureGaps } from './coverage';
import { blockMeans, inCells } from './points';

/** The cells of a model under a set of stations. */
export interface StationCells {
  frame: Frame;
  /** Carries values at the stations to the cells, filling those that have no station. */
  toCells(values: Float64Array): Float64Array;
  /** Round a pole, averages the cells that are far narrower than the stations are apart. */
  widen?: (cells: Float64Array) => Float64Array;
  /** Round a pole, the stations seen from above it: degrees do not tell which are neighbours. */
  fromAbove?: Positions;
  /** Blanks the cells of a model about which the stations say nothing. */
  blanked(model: Float64Array): Float64Array;
}

/** A lattice's values with `known` in some cells, and blanks in the rest. */
function spread({ nx, ny }: Lattice, cells: Int32Array, known: Float64Array): Float64Array {
  const all = new Float64Array(nx * ny).fill(NaN);
  for (let i = 0; i < cells.length; i++) all[cells[i]] = known[i];
  return all;
}

/** Each station has a cell of its own, and other cells are blank. */
export function nodeCells(frame: Frame, cells: Int32Array): StationCells {
  const { lattice } = frame;
  return {
    frame,
    toCells: (values) => fillBlanks(spread(lattice, cells, values), lattice),
    blanked: (model) => spread(lattice, cells, pickValues(model, cells)),
  };
}

/** `Gaps.usual` is about 0.4 of the distance between stations. */
const CELL_PER_GAP = 2.5;

/** Beyond this middle latitude, cells that are square in degrees are over four times too narrow. */
const POLAR = 76;

/** Round a pole, a value speaks for a length of its row of this many cell heights. */
const SLIVER = 1.5;

/** Stations that span more than half a turn, and come within a wide gap of a pole, surround it. */
function reachingPole(region: Region, gap: number): Region {
  const near = 90 - gap / METRES_PER_DEGREE;
  const [south, north] = [region.south < -near, region.north > near];
  if (region.east - region.west <= 180 || !(south || north)) return region;
  return {
    west: -180,
    east: 180,
    south: south ? -90 : region.south,
    north: north ? 90 : region.north,
  };
}

/** An azimuthal equidistant map about the pole at `latitude`, in degrees of arc. */
function aroundPole({ x, y }: Positions, latitude: number): Positions {
  const [east, north] = [Math.sin, Math.cos].map((part) =>
    x.map((longitude, i) => (latitude - y[i]) * part(longitude * DEGREE)),
  );
  return { x: east, y: north };
}

/** Cells about as far apart as the stations, unless a spacing is `given`, so that most hold one. */
export function scatteredCells(
  stations: Positions,
  crs: Crs,
  given?: Spacing,
): StationCells & { spacing: Spacing } {
  const extent = regionOf(stations, crs);
  const gaps = measureGaps(stations, crs);
  if (
    !extent ||
    !(gaps.usual > 0) ||
    extent.west === extent.east ||
    extent.south === extent.north
  ) {
    throw new InputError(
      'The stations lie at one place or in one line, so they do not cover an area; a profile needs a distance column.',
    );
  }
  const geographic = crs.kind === 'geographic';
  const region = geographic ? reachingPole(extent, 2 * gaps.wide) : extent;
  const polar = geographic && Math.abs(region.south + region.north) / 2 > POLAR;
  const spacing = given ?? roundSpacing(CELL_PER_GAP * gaps.usual, crs);
  const frame = frameOver({
    crs,
    region,
    spacing: polar ? { value: spacingInMetres(spacing, crs, 'spacing'), unit: 'm' } : spacing,
    fit: 'cover',
    mostCells: LIMITS.interfaceCells,
  });
  const { lattice } = frame;
  const { width, height } = cellSize(frame);
  const shape = polar ? { ...lattice, dx: width, dy: height } : lattice;
  const at = inCells(stations, frame);
  // Round the globe or on a pole, a station may lie just beyond the last cell.
  at.x = at.x.map((column) => Math.min(Math.max(column, 0), lattice.nx - 1));
  at.y = at.y.map((row) => Math.min(Math.max(row, 0), lattice.ny - 1));
  const cells = at.x.map((column, i) => Math.round(at.y[i]) * lattice.nx + Math.round(column));
  const occupied = Int32Array.from(new Set(cells)).sort();
  const widen: StationCells['widen'] =
    region === extent ? undefined : (values) => averageRows(values, frame, SLIVER * height);
  return {
    frame,
    spacing,
    widen,
    fromAbove: widen && aroundPole(stations, region.north === 90 ? 90 : -90),
    toCells(values) {
      const [means] = blockMeans(at, lattice, [values]);
      const filled = fillBlanks(spread(lattice, occupied, means), shape);
      return widen?.(filled) ?? filled;
    },
    blanked(model) {
      const out = model.slice();
      blankFarFrom(stations, frame, out, Math.max(1.5 * gaps.wide, 2 * height));
      return out;
    },
  };
}
