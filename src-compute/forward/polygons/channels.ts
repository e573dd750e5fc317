/** What a station measures, as a weighted sum of the terms that a section's own axes give. */
import type { AttractionComponent } from '../../../src-common/data/component';
import { DEGREE, G } from '../../../src-common/data/constants';
import { type GradientChannel, channelTerms } from '../../../src-common/data/gradient-names';
import { type EastNorthDown, directionCosines } from '../../../src-common/data/inducing-field';
import { MAGNETIC_CONSTANT, magnetisationVector } from '../../../src-common/data/magnetisation';
import type { Body, PolygonModel } from '../../../src-common/data/polygons';
import type { TensorTerm } from './tensor';

/** `total_field` is the anomaly's part along the inducing field. */
export type Channel = AttractionComponent | GradientChannel | 'total_field';

/** A first or a second derivative of the potential. */
export type Term = 'x' | 'y' | 'z' | TensorTerm;

export type TermWeights = [Term, number][];

const AXES = ['x', 'y', 'z'] as const;

const MAP_AXES: Record<string, EastNorthDown> = { e: [1, 0, 0], n: [0, 1, 0], z: [0, 0, 1] };

/** Along the profile, to its left and down. A profile of no stated azimuth runs east. */
function inSection([east, north, down]: EastNorthDown, azimuth = 90): number[] {
  const [sin, cos] = [Math.sin(azimuth * DEGREE), Math.cos(azimuth * DEGREE)];
  return [east * sin + north * cos, north * sin - east * cos, down];
}

/** The weights of `scale` × aᵀ T b. */
function between(a: EastNorthDown, b: EastNorthDown, scale: number, azimuth?: number): TermWeights {
  const [u, v] = [inSection(a, azimuth), inSection(b, azimuth)];
  return AXES.flatMap((first, i) =>
    AXES.slice(i).map((second, k): [Term, number] => [
      `${first}${second}` as TensorTerm,
      scale * (u[i] * v[i + k] + (k ? u[i + k] * v[i] : 0)),
    ]),
  );
}

/** In SI. The total field follows from Poisson's relation, and is nothing in a model with no field. */
export function termWeights(
  channel: Channel,
  body: Body,
  { azimuth, field }: PolygonModel,
): TermWeights {
  if (channel === 'total_field') {
    if (!field) return [];
    return between(
      directionCosines(field),
      magnetisationVector(body, field),
      MAGNETIC_CONSTANT,
      azimuth,
    );
  }
  const scale = G * body.contrast;
  if (channel === 'g_e' || channel === 'g_n' || channel === 'g_z') {
    return inSection(MAP_AXES[channel[2]], azimuth).map((share, i) => [AXES[i], scale * share]);
  }
  return channelTerms(channel).flatMap(([[, , first, second], share]) =>
    between(MAP_AXES[first], MAP_AXES[second], scale * share, azimuth),
  );
}
