import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Lattice, cellCentres, detectLattice } from '../../../src-common/data/lattice';
import type { Spacing } from '../../../src-common/data/parameter';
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
import { formatSpacing, spacingInMetres } from '../../processing/editing/frames';
import {
  type StationCells,
  nodeCells,
  scatteredCells,
} from '../../processing/gridding/station-cells';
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
export interface CellSurvey extends Survey, StationCells {
  frame: ModelFrame;
}

/** Cells along a profile take the mean of their stations, and those with none a line between neighbours. */
function alongProfile(
  data: Table,
  set: StationSet,
  spacing: Spacing | undefined,
): StationCells & { frame: ModelFrame } {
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
  if (!nodes) {
    const { spacing, ...cells } = scatteredCells(set.stations, crs, options.spacing);
    if (!options.spacing)
      context.note(`The cell size of ${formatSpacing(spacing)} was chosen from the stations.`);
    context.used('spacing', spacing);
    return { ...set, ...cells };
  }
  const { lattice, cells } = nodes;
  if (Math.min(lattice.nx, lattice.ny) === 1) {
    throw new InputError(
      `"${data.name}" is one line of cells, so it does not cover an area; give it as a profile, which is a table with a distance column.`,
    );
  }
  if (options.spacing)
    context.note('The data are on a grid, whose own cell size is used; resample it for another.');
  context.used('spacing', null);
  // Printed coordinates are rounded; the nodes themselves are where the values belong.
  const centres = cellCentres(lattice);
  const [x, y] = [centres.x, centres.y].map((axis) => pickValues(axis, cells));
  return { ...set, stations: { ...set.stations, x, y }, ...nodeCells({ crs, lattice }, cells) };
}
