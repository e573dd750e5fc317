import { fieldOfVector } from '../../../src-common/data/inducing-field';
import { inducedPerUnit, remanenceVector } from '../../../src-common/data/magnetisation';
import type { Body, PolygonModel } from '../../../src-common/data/polygons';
import { farEnds } from '../../../src-common/data/section/editing';
import { type Stations, valueAlong } from '../../../src-common/data/section/profile';
import { endsOf } from '../../../src-common/data/section/trace';

/** A body's property, one axis of its remanence, or one coordinate by its index in `vertices`. */
type Unknown =
  | { body: number; property: 'contrast' | 'susceptibility' }
  | { body: number; property: 'remanence'; axis: number }
  | { property: 'coordinate'; coordinate: number };

/**
 * Damping treats these as changes of one size: kg/m³, a share of the profile's length, and a share
 * of the largest susceptibility, or at least so many SI.
 */
const STEP = { contrast: 50, length: 0.02, susceptibility: 0.2, minSusceptibility: 0.002 };

function unknownsIn({ bodies, free = [] }: PolygonModel): Unknown[] {
  const ofBodies = bodies.flatMap((each, body): Unknown[] => [
    ...(each.free ? [{ body, property: 'contrast' } as const] : []),
    ...(each.freeSusceptibility ? [{ body, property: 'susceptibility' } as const] : []),
    ...(each.freeRemanence ? [0, 1, 2] : []).map(
      (axis) => ({ body, property: 'remanence', axis }) as const,
    ),
  ]);
  const coordinates = free.flatMap((freedom, vertex) => [
    ...(freedom === 'both' || freedom === 'distance' ? [2 * vertex] : []),
    ...(freedom === 'both' || freedom === 'depth' ? [2 * vertex + 1] : []),
  ]);
  return [
    ...ofBodies,
    ...coordinates.map((coordinate) => ({ property: 'coordinate', coordinate }) as const),
  ];
}

/** The values that a model marks free, as one vector in SI. `ground` is what no vertex may rise above. */
export class FreeValues {
  readonly unknowns: Unknown[];
  readonly start: Float64Array;
  /** For each value, a change that counts as much as any other's. */
  readonly units: Float64Array;
  readonly #ends: [far: number, near: number][];

  constructor(
    private readonly first: PolygonModel,
    private readonly ground: Stations,
  ) {
    const { bodies, vertices, field } = first;
    this.unknowns = unknownsIn(first);
    this.start = Float64Array.from(this.unknowns, (unknown) => {
      if (unknown.property === 'coordinate') return vertices[unknown.coordinate];
      const body = bodies[unknown.body];
      return 'axis' in unknown
        ? remanenceVector(body.remanence)[unknown.axis]
        : (body[unknown.property] ?? 0);
    });
    const [from, to] = endsOf(ground);
    const susceptibility = Math.max(
      STEP.minSusceptibility,
      ...bodies.map((body) => STEP.susceptibility * Math.abs(body.susceptibility ?? 0)),
    );
    const units = {
      contrast: STEP.contrast,
      coordinate: STEP.length * (to - from),
      susceptibility,
      remanence: field ? susceptibility * inducedPerUnit(field) : 1,
    };
    this.units = Float64Array.from(this.unknowns, ({ property }) => units[property]);
    this.#ends = [...farEnds(first)];
  }

  /** The far ends of a layer rise and sink with the vertices next to them. */
  model(values: Float64Array): PolygonModel {
    const { first } = this;
    const [vertices, bodies] = [
      first.vertices.slice(),
      first.bodies.map((body): Body => ({ ...body })),
    ];
    this.unknowns.forEach((unknown, k) => {
      if (unknown.property === 'coordinate') vertices[unknown.coordinate] = values[k];
      else if (!('axis' in unknown)) bodies[unknown.body][unknown.property] = values[k];
      else if (unknown.axis === 0) {
        bodies[unknown.body].remanence = fieldOfVector([values[k], values[k + 1], values[k + 2]]);
      }
    });
    for (const [far, near] of this.#ends) {
      vertices[2 * far + 1] += vertices[2 * near + 1] - first.vertices[2 * near + 1];
    }
    return { ...first, vertices, bodies };
  }

  /** For a depth, the ground's, or where the vertex started if that is higher. Others have no minimum. */
  minima(values: Float64Array): Float64Array {
    const [{ vertices }, start] = [this.model(values), this.first.vertices];
    const groundAt = (distance: number): number =>
      -valueAlong(this.ground.distance, this.ground.height, distance);
    return Float64Array.from(this.unknowns, (unknown) => {
      if (unknown.property !== 'coordinate' || unknown.coordinate % 2 === 0) return -Infinity;
      const depth = unknown.coordinate;
      return groundAt(vertices[depth - 1]) - Math.max(groundAt(start[depth - 1]) - start[depth], 0);
    });
  }

  /** The vertex that a value moves, if any. */
  vertex(index: number): number | undefined {
    const unknown = this.unknowns[index];
    return unknown.property === 'coordinate' ? unknown.coordinate >> 1 : undefined;
  }
}
