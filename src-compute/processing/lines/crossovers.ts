import {
  type FlightLine,
  type LineSurvey,
  longestStep,
} from '../../../src-common/data/flight-lines';
import { median } from '../../../src-common/data/statistics';

/** A place on a line: `share` of the way from its reading number `index` to the next. */
export interface LinePoint {
  line: FlightLine;
  index: number;
  share: number;
}

export interface Crossover {
  line: LinePoint;
  tie: LinePoint;
}

/** A column's value at a place on a line. */
export function valueOnLine(values: Float64Array, { line, index, share }: LinePoint): number {
  return (1 - share) * values[line.rows[index]] + share * values[line.rows[index + 1]];
}

export function distanceAt({ line, index, share }: LinePoint): number {
  return (1 - share) * line.distances[index] + share * line.distances[index + 1];
}

/** Crossings of one line and tie that are nearer than this, in metres, are one. */
const SAME_PLACE = 1;

/** Wherever a line crosses a tie, other than in a gap of either's record. */
export function findCrossovers({ lines, plane: { x, y } }: LineSurvey): Crossover[] {
  const ties = lines.filter(({ tie }) => tie);
  const side = median(ties.map(longestStep));
  if (!(side > 0)) return [];

  /** Calls `visit` for each step of a line, once for every square of a lattice that it may touch. */
  function eachStep(line: FlightLine, visit: (index: number, square: number) => void): void {
    const [{ rows, distances }, longest] = [line, longestStep(line)];
    const square = (at: number): number => Math.floor(at / side);
    for (let index = 0; index + 1 < rows.length; index++) {
      if (!(distances[index + 1] - distances[index] <= longest)) continue;
      const [a, b] = [rows[index], rows[index + 1]];
      for (let i = square(Math.min(x[a], x[b])); i <= square(Math.max(x[a], x[b])); i++) {
        for (let j = square(Math.min(y[a], y[b])); j <= square(Math.max(y[a], y[b])); j++) {
          visit(index, i * 2 ** 26 + j);
        }
      }
    }
  }

  const tieSteps = new Map<number, { tie: FlightLine; index: number }[]>();
  for (const tie of ties) {
    eachStep(tie, (index, square) => {
      if (!tieSteps.get(square)?.push({ tie, index })) tieSteps.set(square, [{ tie, index }]);
    });
  }
  return lines
    .filter(({ tie }) => !tie)
    .flatMap((line) => {
      const found: Crossover[] = [];
      eachStep(line, (index, square) => {
        for (const { tie, index: other } of tieSteps.get(square) ?? []) {
          const [a, b] = line.rows.subarray(index);
          const [c, d] = tie.rows.subarray(other);
          const cross = (p: number, q: number, r: number, s: number): number =>
            (x[q] - x[p]) * (y[s] - y[r]) - (y[q] - y[p]) * (x[s] - x[r]);
          const area = cross(a, b, c, d);
          const [share, tieShare] = [cross(a, c, c, d) / area, cross(a, c, a, b) / area];
          if (!(share >= 0 && share <= 1 && tieShare >= 0 && tieShare <= 1)) continue;
          const at = { line, index, share };
          const isKnown = (known: Crossover): boolean =>
            known.tie.line === tie &&
            Math.abs(distanceAt(known.line) - distanceAt(at)) < SAME_PLACE;
          if (!found.some(isKnown)) {
            found.push({ line: at, tie: { line: tie, index: other, share: tieShare } });
          }
        }
      });
      return found;
    });
}
