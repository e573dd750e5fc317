import { levelSetting } from '../../../src-common/data/polygons';
import type { Profile } from '../../../src-common/data/section/profile';
import { Anomaly, compare } from '../../forward/polygons/anomaly';
import { DenseJacobian } from '../core/dense-jacobian';
import type { Simulation } from '../core/simulation';
import type { FreeValues } from './free-values';

/** One kind of data along the profile. */
export interface ProfileData {
  channel: 'g_z' | 'total_field';
  profile: Profile;
  /** How much each station counts; their mean square is 1. */
  weights: Float64Array;
  /** The standard deviation of a datum times its weight, if it is known. */
  noise?: number;
}

/** Half the span of a central difference, in a value's own unit. */
const PROBE = 1e-4;

/** A model's field with its level, which if automatic is the one that fits the data best. */
export class PolygonSimulation implements Simulation {
  readonly #anomaly: Anomaly;

  constructor(
    private readonly free: FreeValues,
    private readonly data: ProfileData,
  ) {
    this.#anomaly = new Anomaly(data.profile, data.channel);
  }

  forward(values: Float64Array): Float64Array {
    const [model, { channel, profile, weights }] = [this.free.model(values), this.data];
    return compare(profile.values, this.#anomaly.of(model), model[levelSetting(channel)], weights)
      .predicted;
  }

  /** The Jacobian's columns. */
  columns(values: Float64Array): Float64Array[] {
    return Array.from(this.free.units, (unit, k) => {
      const probe = PROBE * unit;
      const [before, after] = [-probe, probe].map((by) =>
        this.forward(values.with(k, values[k] + by)),
      );
      return after.map((value, i) => (value - before[i]) / (2 * probe));
    });
  }

  linearise(values: Float64Array): DenseJacobian {
    return new DenseJacobian(this.columns(values));
  }
}
