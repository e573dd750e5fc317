/** Points in three dimensions: one array for each axis. */
export type Cloud = readonly [Float64Array, Float64Array, Float64Array];

export interface Cuboid {
  /** Its points are `order[start]` to `order[end - 1]`. */
  start: number;
  end: number;
  low: number[];
  high: number[];
  /** None for a leaf. */
  children: Cuboid[];
}

export interface Neighbours {
  /** Nearest first. */
  indices: number[];
  squaredDistances: number[];
}

/** Points sorted into nested boxes, each halved across its longest side. */
export class BoxTree {
  readonly cloud: Cloud;
  readonly order: Int32Array;
  readonly root: Cuboid;

  constructor(cloud: Cloud, leafSize = 16) {
    this.cloud = cloud;
    this.order = new Int32Array(cloud[0].length).map((_, i) => i);
    this.root = this.build(0, this.order.length, leafSize);
  }

  private build(start: number, end: number, leafSize: number): Cuboid {
    const { cloud, order } = this;
    const box: Cuboid = { start, end, low: [], high: [], children: [] };
    for (const values of cloud) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = start; i < end; i++) {
        const value = values[order[i]];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      box.low.push(least);
      box.high.push(most);
    }
    if (end - start <= leafSize) return box;
    const sides = box.high.map((high, axis) => high - box.low[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const [values, middle] = [cloud[axis], box.low[axis] + sides[axis] / 2];
    let split = start;
    for (let i = start; i < end; i++) {
      const point = order[i];
      if (values[point] >= middle) continue;
      order[i] = order[split];
      order[split++] = point;
    }
    if (split === start) return box;
    box.children = [this.build(start, split, leafSize), this.build(split, end, leafSize)];
    return box;
  }

  /** The `count` points nearest to a place, among those whose index is below `before`. */
  nearest(place: readonly number[], count: number, before = Infinity): Neighbours {
    const { order } = this;
    const [xs, ys, zs] = this.cloud;
    const [x, y, z] = place;
    const indices: number[] = [];
    const squaredDistances: number[] = [];
    let reach = Infinity;
    const gapTo = ({ low, high }: Cuboid): number =>
      Math.max(low[0] - x, x - high[0], 0) ** 2 +
      Math.max(low[1] - y, y - high[1], 0) ** 2 +
      Math.max(low[2] - z, z - high[2], 0) ** 2;
    const search = ({ start, end, children }: Cuboid): void => {
      if (children.length) {
        const first = gapTo(children[0]);
        const second = gapTo(children[1]);
        const near = first <= second ? 0 : 1;
        if (Math.min(first, second) < reach) search(children[near]);
        if (Math.max(first, second) < reach) search(children[1 - near]);
        return;
      }
      for (let i = start; i < end; i++) {
        const point = order[i];
        if (point >= before) continue;
        const squared = (xs[point] - x) ** 2 + (ys[point] - y) ** 2 + (zs[point] - z) ** 2;
        if (squared >= reach) continue;
        let at = Math.min(indices.length, count - 1);
        for (; at > 0 && squaredDistances[at - 1] > squared; at--) {
          indices[at] = indices[at - 1];
          squaredDistances[at] = squaredDistances[at - 1];
        }
        indices[at] = point;
        squaredDistances[at] = squared;
        if (indices.length === count) reach = squaredDistances[count - 1];
      }
    };
    search(this.root);
    return { indices, squaredDistances };
  }
}
