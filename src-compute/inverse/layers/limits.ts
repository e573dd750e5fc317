import { onModel, topsReading } from './evidence';
import type { Place } from './plane';
import type { LayersPrior } from './prior';
import type { LayersProblem } from './problem';
import type { Reading } from './reading';
import { topRange } from './state';

/** A limit holds a top to this share of its standard deviation; what is left is cut off. */
const FIRMNESS = 0.02;

/** Limits are watched in at most about this many patches of cells, each at least three wide. */
const MAX_PATCHES = 3000;

/** A sum of tops that may not exceed a bound, in each cell where that is not blank. */
interface Inequality {
  tops: [field: number, gain: number][];
  bounds: Float64Array;
}

/**
 * Limits, by an active set: one that the tops break becomes a reading that holds them on it, and is
 * released when the other data pull away from it.
 */
export class Limits {
  active: Reading[] = [];
  /** The last multipliers of those that stay active, which come first. */
  pulls: Float64Array = new Float64Array(0);
  private readonly inequalities: Inequality[];
  /** Wells that stopped above their top. */
  private readonly wells: Reading[];

  constructor(
    problem: LayersProblem,
    private readonly prior: LayersPrior,
  ) {
    const { layers } = problem.start;
    this.inequalities = prior.tops.flatMap(({ layer, field }): Inequality[] => {
      const whereFree = (bound: (cell: number) => number): Float64Array =>
        prior.plane.map((_, cell) => (layers[layer].free?.[cell] ? bound(cell) : NaN));
      const { ceiling, floor } = topRange(problem, layer);
      const own: Inequality[] = [
        { tops: [[field, 1]], bounds: whereFree((cell) => ceiling[cell]) },
        { tops: [[field, -1]], bounds: whereFree((cell) => -floor[cell]) },
      ];
      const above = prior.tops.find((each) => each.layer === layer - 1)?.field;
      if (above === undefined) return own;
      const bounds = whereFree((cell) => (layers[layer - 1].free?.[cell] ? 0 : NaN));
      return [
        ...own,
        {
          tops: [
            [field, 1],
            [above, -1],
          ],
          bounds,
        },
      ];
    });
    this.wells = prior.tops.flatMap(({ layer, field }) =>
      (problem.model.layers[layer].top.wells ?? [])
        .filter((well) => !well.reached && onModel(problem.start, well))
        .map(({ x, y, height }) => this.reading(prior.plane.place(x, y), [[field, 1]], height)),
    );
  }

  /**
   * `departures` are the fields less their means, and `pulls` the active limits' multipliers. Without
   * `release` the set only grows, so that it cannot go round in circles.
   */
  update(departures: Float64Array[], pulls: Float64Array, release: boolean): void {
    const { plane, fields } = this.prior;
    const excess = (well: Reading): number =>
      plane.sample(departures[well.gains.indexOf(1)], well) - well.value;
    const kept = this.active.filter((_, i) => !release || pulls[i] < 0);
    const width = Math.max(3, Math.ceil(Math.sqrt(plane.cellCount / MAX_PATCHES)));
    const broken = this.inequalities.flatMap(({ tops, bounds }) => {
      const worst = new Map<number, { cell: number; by: number }>();
      const slack = 2 * FIRMNESS * fields[tops[0][0]].size;
      bounds.forEach((bound, cell) => {
        let by = -bound;
        for (const [f, gain] of tops) by += gain * (fields[f].mean[cell] + departures[f][cell]);
        const patch =
          Math.floor(cell / plane.nx / width) * plane.nx + Math.floor((cell % plane.nx) / width);
        if (by > (worst.get(patch)?.by ?? slack)) worst.set(patch, { cell, by });
      });
      return [...worst.values()].map(({ cell }) =>
        this.reading(plane.centre(cell), tops, bounds[cell]),
      );
    });
    const wells = this.wells.filter((well) => !kept.includes(well) && excess(well) > 0);
    this.pulls = pulls.filter((pull) => !release || pull < 0);
    this.active = [...kept, ...broken, ...wells];
  }

  private reading(place: Place, tops: Inequality['tops'], bound: number): Reading {
    const variance = (FIRMNESS * this.prior.fields[tops[0][0]].size) ** 2;
    return topsReading(this.prior, `limit ${tops.join()}`, place, tops, bound, variance);
  }
}
