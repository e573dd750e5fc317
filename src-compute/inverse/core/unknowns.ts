import type { Bounds } from './bounds';

/** Unknowns of one kind: a surface, a factor on the density, a regional field. */
export interface Block {
  size: number;
  /** One bound for all, or one for each. Without it there is none. */
  lower?: number | Float64Array;
  upper?: number | Float64Array;
}

/** Named blocks laid end to end in one model vector. */
export class Unknowns<Name extends string> implements Bounds {
  readonly size: number = 0;
  readonly names: Name[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly ranges = {} as Record<Name, [start: number, end: number]>;

  constructor(blocks: Record<Name, Block>) {
    this.names = Object.keys(blocks) as Name[];
    for (const name of this.names)
      this.ranges[name] = [this.size, (this.size += blocks[name].size)];
    this.lower = this.join((name) => blocks[name].lower ?? -Infinity);
    this.upper = this.join((name) => blocks[name].upper ?? Infinity);
  }

  /** One block of a model. It is a view, not a copy. */
  part(model: Float64Array, name: Name): Float64Array {
    return model.subarray(...this.ranges[name]);
  }

  /** A model from each block's values, or one value for the whole block. */
  join(values: (name: Name) => number | Float64Array): Float64Array {
    const model = new Float64Array(this.size);
    for (const name of this.names) {
      const own = values(name);
      if (typeof own === 'number') this.part(model, name).fill(own);
      else this.part(model, name).set(own);
    }
    return model;
  }
}
