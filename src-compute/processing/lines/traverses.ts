/** Parallel lines read at common steps along them, so that each can be set beside its neighbours. */
import { DEGREE } from '../../../src-common/data/constants';
import {
  type FlightLine,
  type LineSurvey,
  longestStep,
  runsAlong,
} from '../../../src-common/data/flight-lines';
import { median, statisticsOf } from '../../../src-common/data/statistics';

export interface Traverse {
  line: FlightLine;
  /** Each reading's place along the survey's bearing, in steps from the start of this traverse. */
  places: Float64Array;
  /** The number of its first step, counted over the whole survey. */
  first: number;
  /** Metres to the right of the survey's bearing, at each step; blank in a gap. */
  across: Float64Array;
}

export interface Traverses {
  all: Traverse[];
  /** By the number of a step, those that pass it, from left to right. */
  sections: Traverse[][];
  /** Metres between steps. */
  step: number;
  /** The usual metres between neighbouring lines; NaN if none has a neighbour. */
  spacing: number;
}

/** A column at each of a traverse's steps: the mean of its readings there, or interpolated between them. */
export function readAlong(
  { line, places }: Pick<Traverse, 'line' | 'places'>,
  column: Float64Array,
): Float64Array {
  const { rows, distances } = line;
  const length = Math.floor(statisticsOf(places).max) + 1;
  const [sums, weights] = [new Float64Array(length), new Float64Array(length)];
  const longest = longestStep(line);
  for (let i = 0; i + 1 < rows.length; i++) {
    if (distances[i + 1] - distances[i] > longest) continue;
    const [from, to] = [places[i], places[i + 1]];
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    for (
      let step = Math.max(0, Math.round(low));
      step <= Math.round(high) && step < length;
      step++
    ) {
      const [start, end] = [Math.max(low, step - 0.5), Math.min(high, step + 0.5)];
      if (!(end > start)) continue;
      const share = ((start + end) / 2 - from) / (to - from);
      sums[step] += (end - start) * ((1 - share) * column[rows[i]] + share * column[rows[i + 1]]);
      weights[step] += end - start;
    }
  }
  return sums.map((sum, step) => sum / weights[step]);
}

function layOut({ lines, plane, bearing }: LineSurvey, step: number): Traverses {
  const [sin, cos] = [Math.sin(bearing * DEGREE), Math.cos(bearing * DEGREE)];
  const along = plane.x.map((x, row) => (x * sin + plane.y[row] * cos) / step);
  const right = plane.x.map((x, row) => x * cos - plane.y[row] * sin);
  const origin = statisticsOf(along).min;
  const sections: Traverse[][] = [];
  const all = lines
    .filter((line) => !line.tie && line.rows.length > 1 && runsAlong(line, bearing))
    .map((line) => {
      const overall = Float64Array.from(line.rows, (row) => along[row] - origin);
      const first = Math.ceil(statisticsOf(overall).min);
      const places = overall.map((place) => place - first);
      const traverse = { line, first, places, across: readAlong({ line, places }, right) };
      traverse.across.forEach((across, i) => {
        if (!Number.isNaN(across)) (sections[first + i] ??= []).push(traverse);
      });
      return traverse;
    });
  const gaps = sections.flatMap((section, at) => {
    section.sort((a, b) => acrossAt(a, at) - acrossAt(b, at));
    return section.slice(1).map((next, i) => acrossAt(next, at) - acrossAt(section[i], at));
  });
  return { all, sections, step, spacing: median(gaps) };
}

export const acrossAt = (
  { across, first }: Pick<Traverse, 'across' | 'first'>,
  step: number,
): number => across[step - first];

/** Steps to a line spacing. A dyke's anomaly may be a quarter of that wide, and needs a few. */
const STEPS_PER_SPACING = 10;

/** Steps over the survey's diagonal, for a first look that only finds the spacing. */
const ROUGH_STEPS = 500;

export function layTraverses(survey: LineSurvey): Traverses {
  const [x, y] = [survey.plane.x, survey.plane.y].map(statisticsOf);
  const rough = layOut(survey, Math.hypot(x.max - x.min, y.max - y.min) / ROUGH_STEPS);
  return rough.spacing > 0 ? layOut(survey, rough.spacing / STEPS_PER_SPACING) : rough;
}
