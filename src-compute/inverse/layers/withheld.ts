/** Each seismic line as the gravity and the other lines predict it. */
import { groupBy } from '../../numerics/groups';
import type { SeismicPick } from '../../../src-common/data/layered-model';
import { median } from '../../../src-common/data/statistics';
import { errorCovariances } from './errors';
import type { Pick } from './evidence';
import type { LayersFit } from './invert';
import type { Place } from './plane';
import { DataSystem } from './system';

const FOLDS = 4;

/** A line has this many picks or more, and no gap of more than this many usual steps. */
const MIN_PICKS = 5;
const MAX_GAP = 4;

/** Picks in one step of a line may be this share of the map apart. */
const MAX_STEP = 0.08;

/** Unless this share of the picks are in runs, those are chance neighbours in a list. */
const ON_LINES = 0.8;

/** Lone picks are withheld in squares, this many along the map. */
const SQUARES = 24;

const ACCURACY = { tolerance: 0.7, maxIterations: 60 };

export interface Withheld {
  /** Picks of one group are withheld together. */
  groups: number[];
  /** How many of the groups are lines. */
  lines: number;
  /** Each pick's height as predicted without its group, and the standard deviation of its misfit. */
  heights: Float64Array;
  deviations: Float64Array;
}

const distance = (a: Place, b: Place): number => Math.hypot(a.x - b.x, a.y - b.y);

/** One top's picks by their lines' names, or else as runs that follow one another closely. */
function findLines(picks: Pick[], extent: number): Pick[][] {
  const name = ({ point }: Pick): string | undefined => (point as SeismicPick).line;
  if (picks.some(name)) return [...groupBy(picks.filter(name), name).values()];
  const steps = picks.slice(1).map(({ reading }, i) => distance(reading, picks[i].reading));
  const gap = Math.min(MAX_GAP * median(steps), MAX_STEP * extent);
  const runs: Pick[][] = [[picks[0]]];
  steps.forEach((step, i) => {
    if (step > gap) runs.push([]);
    runs[runs.length - 1].push(picks[i + 1]);
  });
  const lines = runs.filter(({ length }) => length >= MIN_PICKS);
  return lines.flat().length >= ON_LINES * picks.length ? lines : [];
}

/** A line is withheld with those of other tops that run along it, and other picks by squares. */
export function groupPicks(
  picks: Pick[],
  extent: number,
): Omit<Withheld, 'heights' | 'deviations'> {
  const lines: Pick[][] = [];
  for (const own of groupBy(picks, ({ layer }) => layer).values()) {
    const earlier = [...lines];
    for (const line of findLines(own, extent)) {
      const sample = line.filter((_, i) => i % Math.ceil(line.length / 20) === 0);
      const offset = (other: Pick[]): number =>
        median(
          sample.map(({ reading }) =>
            other.reduce(
              (least, pick) => Math.min(least, distance(reading, pick.reading)),
              Infinity,
            ),
          ),
        );
      const along = earlier.find((other) => offset(other) < extent / SQUARES);
      if (along) line.forEach((pick) => along.push(pick));
      else lines.push(line);
    }
  }
  // One line alone would leave nothing to predict it from.
  const whole = lines.length > 1 ? lines : [];
  const inLines = new Set(whole.flat());
  const square = ({ reading: { x, y } }: Pick): string =>
    [x, y].map((at) => Math.floor((at * SQUARES) / extent)).join();
  const rest = groupBy(
    picks.filter((pick) => !inLines.has(pick)),
    square,
  );
  const groupOf = new Map(
    [...whole, ...rest.values()].flatMap((own, k) => own.map((pick) => [pick, k])),
  );
  return { groups: picks.map((pick) => groupOf.get(pick) ?? 0), lines: whole.length };
}

/**
 * Solves the last linearised problem again without each fold of the groups. The priors stay as all
 * the picks chose them. A pick is blank if its top has nothing else to tie it.
 */
export function withholdPicks(fit: LayersFit, side: number): Withheld {
  const { covariance, surveys, picks, held, multipliers } = fit;
  const { plane, fields } = covariance.prior;
  const { groups, lines } = groupPicks(picks, plane.extent);
  const [heights, deviations] = [0, 1].map(() => Float64Array.from(picks, () => NaN));
  const first = multipliers.length - picks.length - held.length;
  for (const out of groupBy([...picks.keys()], (i) => groups[i] % FOLDS).values()) {
    const gone = new Set(out);
    const rest = [...picks.filter((_, i) => !gone.has(i)).map(({ reading }) => reading), ...held];
    const tied = out.filter((i) => rest.some(({ gains }) => gains[picks[i].field] !== 0));
    if (tied.length === 0) continue;
    const system = new DataSystem(covariance, surveys, rest);
    const { departures } = system.solve(
      ACCURACY,
      multipliers.filter((_, i) => !gone.has(i - first)),
    );
    const targets = tied.map((i) => [picks[i].reading]);
    const errors = errorCovariances(covariance, system.readings, targets, 2 * side);
    tied.forEach((i, k) => {
      const { field, reading, point } = picks[i];
      heights[i] =
        plane.sample(fields[field].mean, reading) + plane.sample(departures[field], reading);
      deviations[i] = Math.sqrt(
        Math.max(errors[k][0][0], 0) + covariance.scatter(reading.set) + (point.error ?? 0) ** 2,
      );
    });
  }
  return { groups, lines, heights, deviations };
}
