import { InputError } from '../../../../src-common/data/errors';
import { selfCrossing, signedArea } from '../../../../src-common/data/ring';
import { median, statisticsOf } from '../../../../src-common/data/statistics';

/**
 * Measurements at points that follow a closed curve in either direction, where −Δu is the source.
 * A corner may be given twice, with the flux on each side of it.
 */
export interface BoundaryData {
  x: Float64Array;
  y: Float64Array;
  /** u. */
  potential: Float64Array;
  /** −∂u/∂n along the outward normal n, so positive around a positive source. */
  flux: Float64Array;
}

/** A straight piece of the boundary, anticlockwise, with the mean of the measurements on it. */
export interface Panel {
  /** Its middle. */
  x: number;
  y: number;
  /** The outward unit normal. */
  nx: number;
  ny: number;
  length: number;
  potential: number;
  flux: number;
}

export interface Boundary {
  ring: number[];
  panels: Panel[];
  area: number;
}

/** Longer sides are divided, and shorter ones joined, to give about this many panels. */
const PANELS = { least: 200, most: 300 };

/** Sides that turn by more than this, as a cosine, meet at a corner and are never joined. */
const CORNER = Math.cos(0.3);

/** Errors up to this many times their median count alike. */
const USUAL_ERRORS = 2;

/** A spike is this many times the steps beside it, and the mean step. */
const SPIKE_STEPS = 8;

type Sample = [x: number, y: number, potential: number, flux: number];
type Side = [from: Sample, to: Sample];

const lengthOf = ([a, b]: Side): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

function divided([a, b]: Side, longest: number): Side[] {
  const count = Math.ceil(lengthOf([a, b]) / longest - 1e-6);
  const at = (part: number): Sample => a.map((v, k) => v + ((b[k] - v) * part) / count) as Sample;
  return Array.from({ length: count }, (_, part) => [at(part), at(part + 1)]);
}

function joined(sides: Side[], longest: number): Side[][] {
  const runs: Side[][] = [];
  let length = Infinity;
  sides.forEach((side, i) => {
    const [[a, b], [c, d]] = [sides.at(i - 1) ?? side, side];
    const turn = (b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1]);
    const own = lengthOf(side);
    // The corners of a ragged curve of many points are its noise.
    const corner = turn < CORNER * own * lengthOf([a, b]) && length > longest / 3;
    if (corner || length + own / 2 > longest) [runs[runs.length], length] = [[], 0];
    runs[runs.length - 1].push(side);
    length += own;
  });
  return runs;
}

function panelOf(run: Side[]): Panel {
  const [a, b] = [run[0][0], run[run.length - 1][1]];
  const length = lengthOf([a, b]);
  const integral = (value: (sample: Sample) => number): number =>
    run.reduce((sum, side) => sum + (lengthOf(side) * (value(side[0]) + value(side[1]))) / 2, 0);
  return {
    x: (a[0] + b[0]) / 2,
    y: (a[1] + b[1]) / 2,
    nx: (b[1] - a[1]) / length,
    ny: (a[0] - b[0]) / length,
    length,
    potential: integral((sample) => sample[2]) / integral(() => 1),
    flux: integral((sample) => sample[3]) / length,
  };
}

/**
 * The functional has no weights, so they act on the data: a value whose error is k times the usual
 * limit keeps 1 / k² of itself, and takes the rest from the line between the nearest better ones.
 */
export function weighAlongCurve(
  { x, y }: Pick<BoundaryData, 'x' | 'y'>,
  values: Float64Array,
  errors: Float64Array,
): Float64Array {
  const limit = USUAL_ERRORS * median(errors);
  const nearestBetter = (from: number, step: number): [value: number, distance: number] => {
    let [at, distance] = [from, 0];
    while (errors[at] > limit) {
      const next = (at + step + x.length) % x.length;
      distance += Math.hypot(x[next] - x[at], y[next] - y[at]);
      at = next;
    }
    return [values[at], distance];
  };
  return values.map((own, i) => {
    if (errors[i] <= limit) return own;
    const [[before, back], [after, ahead]] = [nearestBetter(i, -1), nearestBetter(i, 1)];
    const line = before + (after - before) * (back / (back + ahead) || 0);
    return line + (own - line) * (limit / errors[i]) ** 2;
  });
}

/** The points that jump away from both neighbours. A smooth curve through them would also take corners. */
export function spikesAlongCurve(values: Float64Array): number[] {
  const step = (to: number): number =>
    values[(to + values.length) % values.length] - values[(to - 1 + values.length) % values.length];
  const usual = statisticsOf(values.map((_, i) => Math.abs(step(i)))).mean;
  return [...values.keys()].filter((i) => {
    const limit = SPIKE_STEPS * Math.max(usual, Math.abs(step(i - 1)), Math.abs(step(i + 2)));
    return step(i) * step(i + 1) < 0 && Math.min(Math.abs(step(i)), Math.abs(step(i + 1))) > limit;
  });
}

/** The polygon through the points, cut into panels. */
export function boundaryOf({ x, y, potential, flux }: BoundaryData): Boundary {
  const samples = Array.from(x, (east, i): Sample => [east, y[i], potential[i], flux[i]]);
  const outline = samples.flatMap((sample) => sample.slice(0, 2));
  const crossing = selfCrossing(outline);
  if (crossing) {
    throw new InputError(
      `The boundary crosses itself, after points ${crossing[0] + 1} and ${crossing[1] + 1}; list its points in order around the curve.`,
    );
  }
  if (signedArea(outline) < 0) samples.reverse();
  const all = samples.map((sample, i): Side => [sample, samples[(i + 1) % samples.length]]);
  const perimeter = all.reduce((sum, side) => sum + lengthOf(side), 0);
  if (!(Math.abs(signedArea(outline)) > 1e-4 * perimeter ** 2)) {
    throw new InputError('The boundary encloses no area; list points all around a closed curve.');
  }
  const sides = all
    .filter((side) => lengthOf(side) > 1e-9 * perimeter)
    .flatMap((side) => divided(side, perimeter / PANELS.least));
  const runs = joined(sides, perimeter / PANELS.most);
  const ring = runs.flatMap((run) => run[0][0].slice(0, 2));
  return { ring, panels: runs.map(panelOf), area: signedArea(ring) };
}
