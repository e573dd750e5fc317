import type { PolygonModel } from '../../../src-common/data/polygons';
import { farEnds } from '../../../src-common/data/section/editing';
import { crossingOf, placesOf } from '../../../src-common/data/section/outline';
import { type Profile, valueAlong } from '../../../src-common/data/section/profile';
import { endsOf } from '../../../src-common/data/section/trace';
import { Anomaly, compare } from '../../forward/polygons/anomaly';
import { dot } from '../../numerics/dense';
import { rms, times } from '../../numerics/vectors';
import { DenseJacobian } from '../core/dense-jacobian';
import {
  type DampedStep,
  type Descent,
  type Trial,
  levenbergMarquardt,
} from '../core/levenberg-marquardt';

/** A body's contrast, or one coordinate by its index in `vertices`. */
type Unknown = { body: number } | { coordinate: number };

export interface FitOptions {
  /** What each residual is multiplied by; their mean square is 1. */
  weights: Float64Array;
  /** The weighted RMS residual at which to stop, in m/s². */
  noise: number;
  maxIterations: number;
  onStep(history: number[]): void;
}

/** A model with its weighted residual, whose RMS is the misfit. */
export interface PolygonFit extends Trial {
  polygons: PolygonModel;
  residual: Float64Array;
}

/** Damping treats these as changes of one size: kg/m³, and a share of the profile's length. */
const [CONTRAST_UNIT, LENGTH_UNIT] = [50, 0.02];

/** Half the span of a central difference, in those units. */
const PROBE = 1e-4;

/** Damping, as a share of the largest diagonal term of the normal equations. */
const DAMPING = { first: 0.1, min: 1e-10, max: 1e6, up: 4, down: 3 };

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

/** The weighted gravity of a model, as its free values change. */
export class PolygonSimulation {
  readonly unknowns: Unknown[];
  readonly #anomaly: Anomaly;
  readonly #lengthUnit: number;
  readonly #ends: Map<number, number>;

  constructor(
    private readonly start: PolygonModel,
    private readonly profile: Profile,
    private readonly weights: Float64Array,
  ) {
    const [from, to] = endsOf(profile);
    this.unknowns = unknownsOf(start);
    this.#anomaly = new Anomaly(profile);
    this.#lengthUnit = LENGTH_UNIT * (to - from);
    this.#ends = new Map(farEnds(start));
  }

  fit(polygons: PolygonModel): PolygonFit {
    const { profile, weights } = this;
    const left = compare(profile.values, this.#anomaly.of(polygons), polygons.level, weights);
    const residual = times(left.residual, weights);
    return { polygons, residual, misfit: rms(residual) };
  }

  /** The minimum depth of a vertex: the ground's, or where it started if that is higher. */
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
    const [before, after] = [-PROBE, PROBE].map(
      (probe) => this.fit(this.stepped(model, [unknown], [probe], false)).residual,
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
 * The fits that steps give, as a function of the damping. Vertices that would tangle an outline are
 * damped more until they do not, so that they hold up no others.
 */
function linearise(
  simulation: PolygonSimulation,
  { polygons, residual }: PolygonFit,
): DampedStep<PolygonFit> {
  const moving = simulation.unknowns
    .map((unknown) => ({ unknown, column: simulation.column(polygons, unknown) }))
    .filter(
      ({ unknown, column }) => !simulation.atGround(polygons, unknown) || dot(column, residual) > 0,
    );
  const unknowns = moving.map(({ unknown }) => unknown);
  const jacobian = new DenseJacobian(
    moving.map(({ column }) => column),
    residual.length,
  );
  const largest = Math.max(...jacobian.diagonal);
  return (damping) => {
    const own = unknowns.map(() => damping);
    for (let attempt = 0; attempt < UNTANGLING.attempts; attempt++) {
      const step = jacobian.damped((i) => own[i] * largest)?.solve(residual);
      if (!step) break;
      const next = simulation.stepped(polygons, unknowns, step, true);
      const tangled = tangledVertices(next);
      if (tangled.length === 0) return simulation.fit(next);
      unknowns.forEach((unknown, i) => {
        if ('coordinate' in unknown && tangled.includes(unknown.coordinate >> 1))
          own[i] *= UNTANGLING.damping;
      });
    }
    return undefined;
  };
}

/**
 * Minimises ‖W(d − F(m))‖² over the contrasts and vertices that the model marks free. No step makes
 * an outline cross itself or lifts a vertex above the stations.
 */
export function fitModel(
  start: PolygonModel,
  profile: Profile,
  options: FitOptions,
): Descent<PolygonFit> {
  const simulation = new PolygonSimulation(start, profile, options.weights);
  return levenbergMarquardt(simulation.fit(start), (fit) => linearise(simulation, fit), {
    damping: DAMPING,
    stall: STALL,
    maxIterations: options.maxIterations,
    target: options.noise,
    onStep: (_, history) => options.onStep(history),
  });
}
