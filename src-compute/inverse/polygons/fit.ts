import type { PolygonModel } from '../../../src-common/data/polygons';
import { Anomaly } from '../../forward/polygons/anomaly';
import { farEnds } from '../../../src-common/data/section/editing';
import { crossingOf, placesOf } from '../../../src-common/data/section/outline';
import { type Profile, valueAlong } from '../../../src-common/data/section/profile';
import { endsOf } from '../../../src-common/data/section/trace';
import { statisticsOf } from '../../../src-common/data/statistics';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';

/** A body's contrast, or one coordinate by its index in `vertices`. */
type Unknown = { body: number } | { coordinate: number };

export interface FitOptions {
  /** The RMS misfit at which to stop, in m/s². */
  noise: number;
  iterations: number;
  onStep(rms: number[]): void;
}

export interface Fit {
  model: PolygonModel;
  /** At the start and after each step. */
  rms: number[];
  /** False if the steps ran out while the misfit was still falling. */
  settled: boolean;
}

/** Damping treats these as changes of one size: kg/m³, and a share of the profile's length. */
const [CONTRAST_UNIT, LENGTH_UNIT] = [50, 0.02];

/** Half the span of a central difference, in those units. */
const PROBE = 1e-4;

/** Damping, as a share of the largest diagonal term of the normal equations. */
const DAMPING = { first: 0.1, least: 1e-10, most: 1e6, up: 4, down: 3 };

const UNTANGLING = { damping: 10, attempts: 12 };

/** The fit has settled after `steps` in a row that each gain less than this `share` of the misfit. */
const STALL = { share: 1e-3, steps: 3 };

export function unknownsOf({ bodies, free = [] }: PolygonModel): Unknown[] {
  return [
    ...bodies.flatMap((each, body) => (each.free ? [{ body }] : [])),
    ...free.flatMap((freedom, vertex) => [
      ...(freedom === 'both' || freedom === 'distance' ? [{ coordinate: 2 * vertex }] : []),
      ...(freedom === 'both' || freedom === 'depth' ? [{ coordinate: 2 * vertex + 1 }] : []),
    ]),
  ];
}

class Problem {
  readonly unknowns: Unknown[];
  readonly #anomaly: Anomaly;
  readonly #lengthUnit: number;
  readonly #ends: Map<number, number>;

  constructor(
    private readonly start: PolygonModel,
    private readonly profile: Profile,
  ) {
    const [from, to] = endsOf(profile);
    this.unknowns = unknownsOf(start);
    this.#anomaly = new Anomaly(profile);
    this.#lengthUnit = LENGTH_UNIT * (to - from);
    this.#ends = new Map(farEnds(start));
  }

  residual(model: PolygonModel): Float64Array {
    const calculated = this.#anomaly.of(model);
    const misfit = this.profile.values.map((value, i) => value - calculated[i]);
    const level = model.level === 'auto' ? statisticsOf(misfit).mean : (model.level ?? 0);
    return misfit.map((value) => value - level);
  }

  /** The least depth of a vertex: the ground's, or where it started if that is higher. */
  #ceiling(vertices: Float64Array, coordinate: number): number {
    const { distance, height } = this.profile;
    const above =
      -valueAlong(distance, height, this.start.vertices[coordinate - 1]) -
      this.start.vertices[coordinate];
    return -valueAlong(distance, height, vertices[coordinate - 1]) - Math.max(above, 0);
  }

  /** Whether the unknown is a depth that can rise no further. */
  atGround({ vertices }: PolygonModel, unknown: Unknown): boolean {
    if (!('coordinate' in unknown) || unknown.coordinate % 2 === 0) return false;
    return vertices[unknown.coordinate] <= this.#ceiling(vertices, unknown.coordinate);
  }

  stepped(
    model: PolygonModel,
    unknowns: Unknown[],
    step: ArrayLike<number>,
    bounded: boolean,
  ): PolygonModel {
    const [vertices, bodies] = [model.vertices.slice(), [...model.bodies]];
    unknowns.forEach((unknown, k) => {
      if ('body' in unknown) {
        const body = bodies[unknown.body];
        bodies[unknown.body] = { ...body, contrast: body.contrast + step[k] * CONTRAST_UNIT };
        return;
      }
      const { coordinate } = unknown;
      vertices[coordinate] += step[k] * this.#lengthUnit;
      if (bounded && coordinate % 2)
        vertices[coordinate] = Math.max(vertices[coordinate], this.#ceiling(vertices, coordinate));
    });
    for (const [far, near] of this.#ends)
      vertices[2 * far + 1] += vertices[2 * near + 1] - model.vertices[2 * near + 1];
    return { ...model, vertices, bodies };
  }

  /** The change of the prediction for a unit step of one unknown. */
  column(model: PolygonModel, unknown: Unknown): Float64Array {
    const [before, after] = [-PROBE, PROBE].map((probe) =>
      this.residual(this.stepped(model, [unknown], [probe], false)),
    );
    return before.map((value, i) => (value - after[i]) / (2 * PROBE));
  }
}

function tangledVertices(model: PolygonModel): number[] {
  return model.bodies.flatMap(
    ({ outline }) => crossingOf(placesOf(model, outline))?.map((k) => outline[k]) ?? [],
  );
}

/**
 * The models that steps from `model` give, as a function of the damping. Vertices that would
 * tangle an outline are damped more until they do not, so that they hold up no others.
 */
function linearised(
  problem: Problem,
  model: PolygonModel,
): (damping: number) => PolygonModel | undefined {
  const residual = problem.residual(model);
  const moving = problem.unknowns
    .map((unknown) => ({ unknown, column: problem.column(model, unknown) }))
    .filter(
      ({ unknown, column }) => !problem.atGround(model, unknown) || dot(column, residual) > 0,
    );
  const n = moving.length;
  const normal = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) normal[i * n + j] = dot(moving[i].column, moving[j].column);
  }
  const largest = moving.reduce((most, _, i) => Math.max(most, normal[i * n + i]), 0);
  const unknowns = moving.map(({ unknown }) => unknown);
  const gradient = Float64Array.from(moving, ({ column }) => dot(column, residual));
  return (damping) => {
    const own = unknowns.map(() => damping);
    for (let attempt = 0; attempt < UNTANGLING.attempts; attempt++) {
      const [factor, step] = [normal.slice(), gradient.slice()];
      own.forEach((each, i) => (factor[i * n + i] += each * largest));
      if (!cholesky(factor, n)) break;
      solveCholesky(factor, n, step);
      const next = problem.stepped(model, unknowns, step, true);
      const tangled = tangledVertices(next);
      if (tangled.length === 0) return next;
      unknowns.forEach((unknown, i) => {
        if ('coordinate' in unknown && tangled.includes(unknown.coordinate >> 1))
          own[i] *= UNTANGLING.damping;
      });
    }
    return undefined;
  };
}

/**
 * Levenberg's damped least squares for the contrasts and vertices that the model marks free. No
 * step makes an outline cross itself or lifts a vertex above the stations.
 */
export function fitModel(start: PolygonModel, profile: Profile, options: FitOptions): Fit {
  const problem = new Problem(start, profile);
  const rmsOf = (model: PolygonModel): number => statisticsOf(problem.residual(model)).rms;
  const rms = [rmsOf(start)];
  let [model, damping, stalled] = [start, DAMPING.first, 0];
  while (rms[rms.length - 1] > options.noise && stalled < STALL.steps) {
    if (rms.length > options.iterations) return { model, rms, settled: false };
    const [stepWith, last] = [linearised(problem, model), rms[rms.length - 1]];
    let next = stepWith(damping);
    while (!next || !(rmsOf(next) < last)) {
      damping *= DAMPING.up;
      if (damping > DAMPING.most) return { model, rms, settled: true };
      next = stepWith(damping);
    }
    model = next;
    damping = Math.max(damping / DAMPING.down, DAMPING.least);
    rms.push(rmsOf(model));
    stalled = rms[rms.length - 1] > last * (1 - STALL.share) ? stalled + 1 : 0;
    options.onStep(rms);
  }
  return { model, rms, settled: true };
}
