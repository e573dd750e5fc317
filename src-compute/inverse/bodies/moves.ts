import { dot } from '../../numerics/dense';
import { addTo } from '../../numerics/vectors';
import { type Fit, fitAmounts } from './fit';
import { refine } from './refine';
import type { Centre, PointSources, SourceMisfit } from './sources';

/** How many new places, splits and removals are tried for each move. */
const TRIES = 2;

/** Rival trials get this many steps of refinement; only the best gets more. */
const TRIAL_STEPS = 8;

/** The halves of a split source start this share of its reach from where it was. */
const SPLIT = 0.3;

const S = Math.SQRT1_2;

/** Directions in which a source may be split, by its number of coordinates. */
// prettier-ignore
const DIRECTIONS: Record<number, number[][]> = {
  2: [[1, 0], [0, 1], [S, S], [S, -S]],
  3: [[1, 0, 0], [0, 1, 0], [S, S, 0], [S, -S, 0], [0, 0, 1]],
};

export function distanceBetween(a: Centre, b: Centre): number {
  return Math.hypot(...a.map((at, axis) => at - b[axis]));
}

function bestRefined(objective: SourceMisfit, starts: Fit[]): Fit {
  const trials = starts.map((start) => refine(objective, start, TRIAL_STEPS));
  const best = trials.reduce((a, b) => (b.misfit < a.misfit ? b : a));
  return refine(objective, best);
}

/** The splits of one source into two whose change of field is most like the residual. */
function splits({ response, space }: PointSources, fit: Fit): Centre[][] {
  const bestOfEach = fit.centres.map((centre, source) => {
    const length = SPLIT * space.reach(centre);
    const options = DIRECTIONS[centre.length].map((direction) => {
      const halves = [length, -length].map((signed) => {
        const to = centre.map((at, axis) => at + signed * direction[axis]);
        return space.confine(to, centre);
      });
      const change = response(halves[0]);
      addTo(change, response(halves[1]));
      addTo(change, fit.responses[source], -2);
      const score = dot(change, fit.residual) / Math.sqrt(dot(change, change)) || 0;
      return { score, centres: fit.centres.toSpliced(source, 1, ...halves) };
    });
    return options.reduce((a, b) => (b.score > a.score ? b : a));
  });
  bestOfEach.sort((a, b) => b.score - a.score);
  return bestOfEach.slice(0, TRIES).map(({ centres }) => centres);
}

/**
 * Gives the move that adds a source: at the candidates most like the residual, or by splitting
 * one that stands for two, whichever fits best once all centres are refined.
 */
export function adding(objective: SourceMisfit, candidates: Centre[]): (fit: Fit) => Fit {
  const { simulation } = objective;
  const shapes = candidates.map((centre) => {
    const response = simulation.response(centre);
    const size = Math.sqrt(dot(response, response)) || 1;
    for (let i = 0; i < response.length; i++) response[i] /= size;
    return new Float32Array(response);
  });
  return (fit) => {
    const { residual } = fit;
    const scores = shapes.map((shape) => {
      let sum = 0;
      for (let i = 0; i < shape.length; i++) sum += shape[i] * residual[i];
      return sum;
    });
    const places: Centre[] = [];
    for (const index of [...scores.keys()].sort((a, b) => scores[b] - scores[a])) {
      const centre = candidates[index];
      const apart = (place: Centre): boolean =>
        distanceBetween(place, centre) > 1.5 * simulation.space.reach(place);
      if (places.every(apart) && places.push(centre) === TRIES) break;
    }
    const sets = [...places.map((place) => [...fit.centres, place]), ...splits(simulation, fit)];
    return bestRefined(objective, [fit, ...sets.map((centres) => fitAmounts(objective, centres))]);
  };
}

/** The best fit found without one of the sources. */
export function withOneFewer(objective: SourceMisfit, { centres, responses }: Fit): Fit {
  const starts = centres.map((_, source) =>
    fitAmounts(objective, centres.toSpliced(source, 1), responses.toSpliced(source, 1)),
  );
  return bestRefined(objective, starts.sort((a, b) => a.misfit - b.misfit).slice(0, TRIES));
}
