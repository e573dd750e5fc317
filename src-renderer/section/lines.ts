/** The layers along which a section can be cut. */
import { sameCrs } from '../../src-common/data/crs';
import {
  type OwnLine,
  type Trace,
  endsOf,
  projectOnto,
  traceOf,
} from '../../src-common/data/section/trace';
import { asMapped } from '../../src-common/graphics/mapped';
import type { Layer } from '../../src-main/api/types';
import { app } from '../state/app.svelte';
import { withData } from '../state/shown.svelte';

/** A lone fault is one line, but was not meant for a section. */
function isFault({ name, dataset }: Layer): boolean {
  return (
    /^faults\b/i.test(name) || app.runs.some(({ inputs }) => inputs.faults?.dataset === dataset)
  );
}

/** Of an overlay of one line, a seismic line, or an image that was placed behind a section. */
export function lineIn(layer: Layer): OwnLine | undefined {
  const summary = app.summaryOf(layer);
  if (summary?.kind === 'picture') return layer.style.track;
  const single =
    summary?.kind === 'seismic' || (summary?.kind === 'overlay' && summary.shapes === 1);
  const stored = single && !isFault(layer) ? withData(layer) : undefined;
  const dataset = stored && asMapped(stored).dataset;
  if (dataset?.kind !== 'overlay' || dataset.shapes[0].type !== 'line') return undefined;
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
