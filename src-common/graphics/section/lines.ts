/** The lines under which a section is cut. */
import { sameCrs } from '../../data/crs';
import { distancesOf, profileOf } from '../../data/section/profile';
import {
  type OwnLine,
  type Trace,
  endsOf,
  projectOnto,
  traceOf,
  traceOfStations,
} from '../../data/section/trace';
import { type Table, positionsOf } from '../../data/table';
import type { StyledData } from '../look';
import { asMapped } from '../mapped';

/** Of an overlay whose first shape is a line, a seismic line, or an image that was placed behind a section. */
export function lineOfLayer(shown: StyledData): OwnLine | undefined {
  const { layer, dataset } = asMapped(shown);
  if (dataset.kind === 'picture') return layer.style.track;
  if (dataset.kind !== 'overlay' || dataset.shapes.at(0)?.type !== 'line') return undefined;
  return { crs: dataset.crs, vertices: [...dataset.shapes[0].parts[0]] };
}

export const traceOfLine = ({ crs, vertices }: OwnLine): Trace | undefined =>
  traceOf(crs, Float64Array.from(vertices));

/** Two lines whose ends are within this share of their length are the same one. */
const SAME_ENDS = 0.01;

export function runsAlong(line: OwnLine, trace: Trace): boolean {
  const own = traceOfLine(line);
  if (!own || !sameCrs(own.crs, trace.crs)) return false;
  const ends = endsOf(trace);
  const slack = SAME_ENDS * (ends[1] - ends[0]);
  const [x, y] = [own.x, own.y].map((axis) => Float64Array.of(axis[0], axis[axis.length - 1]));
  return projectOnto(trace, { x, y }, slack).distance.every(
    (at, i) => Math.abs(at - ends[i]) <= slack,
  );
}

/** Of a profile whose stations have positions. */
export function traceOfTable(table: Table | undefined): Trace | undefined {
  const [positions, distances] = table ? [positionsOf(table), distancesOf(table)] : [];
  if (!table || !positions || !distances) return undefined;
  const { rows, distance } = profileOf(table, distances);
  const [x, y] = [positions.x, positions.y].map((axis) =>
    Float64Array.from(rows, (row) => axis[row]),
  );
  return traceOfStations(table.crs, { x, y }, distance);
}
