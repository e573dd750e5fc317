import type { PerCell } from '../../forward/interface/contrast';
import { type Stations, fastOperator } from '../../forward/interface/model';
import type { DensityLaw } from '../../../src-common/data/density';
import type { Frame } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';

/**
 * A known mass, as an interface: `law` is the density below it less the density above, and the
 * mass lies between `depths` and `reference`. Depths are in metres, one for each modelled cell.
 */
export interface Body {
  depths: Float64Array;
  reference: PerCell;
  law: DensityLaw<PerCell>;
}

/** A layer that is denser by `excess` than what would replace it. A base above the top is ignored. */
export function layerBody(top: Float64Array, base: Float64Array, excess: PerCell): Body {
  return reliefBody(top, notAbove(base, top), excess);
}

export function reliefBody(depths: Float64Array, reference: PerCell, contrast: PerCell): Body {
  return { depths, reference, law: { type: 'constant', contrast } };
}

export function notAbove(depths: Float64Array, ceiling: Float64Array): Float64Array {
  return depths.map((depth, cell) => Math.max(depth, ceiling[cell]));
}

function isEmpty({ depths, reference }: Body): boolean {
  return typeof reference !== 'number' && depths.every((depth, cell) => depth === reference[cell]);
}

/** The downward attraction of the bodies together, in m/s²; undefined when they hold no mass. */
export function fieldOfBodies(
  bodies: Body[],
  frame: Frame,
  stations: Stations,
  progress: (fraction: number) => void,
): Float64Array | undefined {
  const present = bodies.filter((body) => !isEmpty(body));
  if (present.length === 0) return undefined;
  const spans = present
    .flatMap(({ depths, reference }) => [
      depths,
      typeof reference === 'number' ? [reference] : reference,
    ])
    .map(statisticsOf);
  // One range for all, so that the operator is set up once.
  const expected = {
    top: Math.min(...spans.map(({ min }) => min)),
    bottom: Math.max(...spans.map(({ max }) => max)),
  };
  const sum = new Float64Array(stations.x.length);
  for (const { depths, ...model } of present) {
    fastOperator({ ...model, frame, padding: 0, component: 'g_z' }, stations, {
      expected,
      progress,
    })
      .forward(depths)
      .forEach((value, i) => (sum[i] += value));
  }
  return sum;
}
