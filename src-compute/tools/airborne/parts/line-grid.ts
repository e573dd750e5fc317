import { unwrapLongitudes } from '../../../../src-common/data/crs';
import { regionOf } from '../../../../src-common/data/dataset';
import { InputError } from '../../../../src-common/data/errors';
import type { LineSurvey } from '../../../../src-common/data/flight-lines';
import { type Grid, makeGrid } from '../../../../src-common/data/grid';
import type { Frame, Region } from '../../../../src-common/data/lattice';
import { LIMITS } from '../../../../src-common/data/limits';
import type { Spacing } from '../../../../src-common/data/parameter';
import { stageOf } from '../../../../src-common/data/stage';
import { median } from '../../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  heightColumn,
  requirePositions,
} from '../../../../src-common/data/table';
import { joined } from '../../../numerics/vectors';
import { frameOver, roundSpacing } from '../../../processing/editing/frames';
import { blankFarFrom } from '../../../processing/gridding/coverage';
import { minimumCurvature } from '../../../processing/gridding/minimum-curvature';
import type { Points } from '../../../processing/gridding/points';
import { infill } from '../../../processing/lines/infill';
import type { Traverses } from '../../../processing/lines/traverses';
import { inheritedSetting } from '../../kit/inducing-field';
import type { RunContext } from '../../kit/tool';
import { readLines, requireTraverses } from './line-survey';

const CELLS_PER_SPACING = 4;

/** In line spacings: far enough to bridge one missing line. */
const BLANKING = 1.1;

const TENSION = 0.05;

export interface LineGrid {
  grid: Grid;
  survey: LineSurvey;
  traverses: Traverses;
  spacing: Spacing;
}

/** A column at the readings of the lines, or of the ties. */
export function readingsOf(
  table: Table,
  { lines }: LineSurvey,
  values: Float64Array,
  ofTies = false,
): Points {
  const rows = lines
    .flatMap((line) => (line.tie === ofTies ? [...line.rows] : []))
    .filter((row) => !Number.isNaN(values[row]));
  const pick = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
  const { x, y } = requirePositions(table);
  const east = table.crs.kind === 'geographic' ? unwrapLongitudes(pick(x)) : pick(x);
  return { x: east, y: pick(y), values: pick(values) };
}

export function fitSurface(points: Points, frame: Frame, context: RunContext): Float64Array {
  const progress = (fraction: number): void =>
    context.progress({ fraction, message: 'Fitting the surface' });
  return minimumCurvature(points, frame, { tension: TENSION, progress }).values;
}

/** A grid of the lines, without the ties. Its height is the sensors' median. */
export function gridFromLines(
  table: Table,
  column: NumberColumn,
  settings: { spacing?: Spacing; region?: Region; blankingDistance?: number; frame?: Frame },
  context: RunContext,
): LineGrid {
  const { crs } = table;
  const survey = readLines(table, column, context);
  const traverses = requireTraverses(survey, table);
  const readings = readingsOf(table, survey, column.values);
  const spacing = settings.spacing ?? roundSpacing(traverses.spacing / CELLS_PER_SPACING, crs);
  const region = settings.region ?? regionOf(readings, crs);
  if (!region) throw new InputError(`"${table.name}" has no readings to grid.`);
  const fit = settings.region ? 'corner' : 'cover';
  const frame =
    settings.frame ?? frameOver({ crs, region, spacing, fit, mostCells: LIMITS.griddedCells });

  context.progress({ message: 'Following trends between the lines' });
  const { x, y } = requirePositions(table);
  const east = crs.kind === 'geographic' ? unwrapLongitudes(x) : x;
  const between = infill(traverses, { x: east, y }, column.values);
  const both = (key: keyof Points): Float64Array => joined([readings[key], between[key]]);
  const points = { x: both('x'), y: both('y'), values: both('values') };
  const values = fitSurface(points, frame, context);
  blankFarFrom(readings, frame, values, settings.blankingDistance ?? BLANKING * traverses.spacing);
  const height = median(heightColumn(table)?.values ?? []);
  const grid: Grid = {
    ...makeGrid(frame, `${column.name} (${table.name})`, column.quantity, values),
    ...inheritedSetting(table, column),
    ...(!Number.isNaN(height) && { height }),
    stage: stageOf(column),
  };
  return { grid, survey, traverses, spacing };
}
