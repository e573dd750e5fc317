import type { Crs } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Frame,
  type Lattice,
  cellCentres,
  cellSize,
  detectLattice,
} from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import type { Spacing } from '../../../src-common/data/parameter';
import type { Positions } from '../../../src-common/data/projection';
import { commonHeight, tableToGrid } from '../../../src-common/data/reshape';
import {
  type Table,
  filterRows,
  heightColumn,
  requireColumn,
} from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import type { ModelFrame } from '../../forward/interface/model';
import { pickValues } from '../../numerics/vectors';
import {
  formatSpacing,
  frameOver,
  roundSpacing,
  spacingInMetres,
} from '../../processing/editing/frames';
import { fillBlanks } from '../../processing/filters/fill';
import { blankFarFrom, measureGaps } from '../../processing/gridding/coverage';
import { blockMeans, inCells } from '../../processing/gridding/points';
import { interpolateAlong, isProfile, profileFrame } from './profile';
import {
  type StationSet,
  type Survey,
  type SurveyOptions,
  labelRow,
  readSurvey,
  statedErrors,
} from './survey';
import type { RunContext } from './tool';

/** A survey with the cells that a model of it will have. */
export interface CellSurvey extends Survey {
  frame: ModelFrame;
  /** Carries values at the stations to the cells, filling those that have no station. */
  toCells(values: Float64Array): Float64Array;
  /** Blanks the cells of a model about which the stations say nothing. */
  blanked(model: Float64Array): Float64Array;
}

interface Layout {
  frame: Frame;
  /** The cells that hold a station, ascending. */
  occupied: Int32Array;
  /** The mean of the stations' values in each of those cells. */
  means(values: Float64Array): Float64Array;
  blanked(model: Float64Array): Float64Array;
}

/** Each station has a cell of its own, and other cells are blank. */
function nodeLayout(frame: Frame, cells: Int32Array): Layout {
  const blanked = (model: Float64Array): Float64Array => {
    const out = new Float64Array(model.length).fill(NaN);
    for (let i = 0; i < cells.length; i++) out[cells[i]] = model[cells[i]];
    return out;
  };
  return { frame, occupied: cells, means: (values) => values, blanked };
}

/** `Gaps.usual` is about 0.4 of the distance between stations. */
const CELL_PER_GAP = 2.5;

/** Cells about as far apart as the stations, so that most hold one. */
function scatteredLayout(
  stations: Positions,
  crs: Crs,
  given: Spacing | undefined,
  context: RunContext,
): Layout {
  const region = regionOf(stations, crs);
  const gaps = measureGaps(stations, crs);
  if (
    !region ||
    !(gaps.usual > 0) ||
    region.west === region.east ||
    region.south === region.north
  ) {
    throw new InputError(
      'The stations lie at one place or in one line, so they do not cover an area.',
    );
  }
  const spacing = given ?? roundSpacing(CELL_PER_GAP * gaps.usual, crs);
  if (!given)
    context.note(`The cell size of ${formatSpacing(spacing)} was chosen from the stations.`);
  const frame = frameOver({ crs, region, spacing, fit: 'cover', mostCells: LIMITS.interfaceCells });
  const { nx, ny } = frame.lattice;
  const at = inCells(stations, frame);
  // Round the globe or on a pole, a station may lie just beyond the last cell.
  at.x = at.x.map((column) => Math.min(Math.max(column, 0), nx - 1));
  at.y = at.y.map((row) => Math.min(Math.max(row, 0), ny - 1));
  const cells = at.x.map((column, i) => Math.round(at.y[i]) * nx + Math.round(column));
  return {
    frame,
    occupied: Int32Array.from(new Set(cells)).sort(),
    means: (values) => blockMeans(at, frame.lattice, [values])[0],
    blanked(model) {
      const out = model.slice();
      blankFarFrom(stations, frame, out, Math.max(1.5 * gaps.wide, 2 * cellSize(frame).height));
      return out;
    },
  };
}

/** Cells along a profile take the mean of their stations, and those with none a line between neighbours. */
function alongProfile(
  data: Table,
  set: StationSet,
  spacing: Spacing | undefined,
): Pick<CellSurvey, 'frame' | 'toCells' | 'blanked'> {
  const used = new Set(set.indices);
  const rows = filterRows(data, (row) => used.has(row));
  const frame = profileFrame(rows, {
    spacing: spacing && spacingInMetres(spacing, data.crs, 'spacing'),
  });
  const { x0, dx } = frame.lattice;
  const centres = cellCentres(frame.lattice).x;
  const nearest = set.stations.x.map((x) => centres[Math.round((x - x0) / dx)]);
  return {
    frame,
    toCells: (values) => interpolateAlong(nearest, values, centres),
    blanked: (model) => model,
  };
}

/** A table of one height that forms a lattice is read as a grid, so that its results are grids. */
async function surveyAsGrid(
  source: Grid | Table,
  options: SurveyOptions & { quantity: Quantity },
  context: RunContext,
): Promise<[Grid | Table, Survey]> {
  const asGiven = async (): Promise<[Grid | Table, Survey]> => [
    source,
    await readSurvey(source, options, context),
  ];
  if (source.kind === 'grid' || options.profile) return asGiven();
  const level =
    options.height !== undefined || !heightColumn(source) || commonHeight(source) !== undefined;
  const column = requireColumn(source, options.quantity);
  const numbers =
    level && tableToGrid(source, { ...column, values: column.values.map((_, i) => i) });
  if (!numbers) return asGiven();
  const grid = { ...numbers, values: numbers.values.map((row) => column.values[row] ?? NaN) };
  const survey = await readSurvey(grid, options, context);
  const rows = survey.indices.map((cell) => numbers.values[cell]);
  const errors = statedErrors(source, rows, options, context);
  return [grid, { ...survey, errors, label: (station) => labelRow(source, rows[station]) }];
}

export async function readCellSurvey(
  source: Grid | Table,
  given: Partial<Omit<SurveyOptions, 'crs' | 'profile'>> & { spacing?: Spacing },
  context: RunContext,
): Promise<CellSurvey> {
  const [{ crs }, profile] = [source, isProfile(source)];
  const options = { component: 'g_z', quantity: 'gravity', ...given, crs, profile } as const;
  const [data, set] = await surveyAsGrid(source, options, context);
  if (set.indices.length < 4) {
    throw new InputError(
      `"${data.name}" has only ${set.indices.length} stations; an interface needs more.`,
    );
  }
  if (profile && data.kind === 'table') {
    context.note(
      `"${data.name}" is a profile, so the interface is taken to run on unchanged to either side of it.`,
    );
    return { ...set, ...alongProfile(data, set, options.spacing) };
  }
  const nodes: { lattice: Lattice; cells: Int32Array } | undefined =
    data.kind === 'grid'
      ? { lattice: data.lattice, cells: set.indices }
      : detectLattice(set.stations, crs);
  let { stations } = set;
  if (nodes) {
    // Printed coordinates are rounded; the nodes themselves are where the values belong.
    const centres = cellCentres(nodes.lattice);
    const [x, y] = [centres.x, centres.y].map((axis) => pickValues(axis, nodes.cells));
    stations = { ...stations, x, y };
    if (options.spacing)
      context.note('The data are on a grid, whose own cell size is used; resample it for another.');
  }
  const layout = nodes
    ? nodeLayout({ crs, lattice: nodes.lattice }, nodes.cells)
    : scatteredLayout(set.stations, crs, options.spacing, context);
  const { frame, occupied, means, blanked } = layout;
  return {
    ...set,
    stations,
    frame,
    blanked,
    toCells(field) {
      const cells = new Float64Array(frame.lattice.nx * frame.lattice.ny).fill(NaN);
      const known = means(field);
      for (let i = 0; i < known.length; i++) cells[occupied[i]] = known[i];
      return fillBlanks(cells, frame.lattice);
    },
  };
}
