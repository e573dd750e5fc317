/** Readings from coarse to fine, so that a few of them stand for all those far away. */
import { groupBy } from '../../numerics/groups';
import type { ConditionedBlock } from '../core/vecchia';
import type { Place } from './plane';
import type { Reading } from './reading';

/** Readings in one square of this level, a millionth of the map wide, are not told apart. */
const FINEST = 20;

/** The coarsest levels make one block, of at most this many. */
const FIRST_BLOCK = 300;

/** A block is a tile of this many squares each way, and is conditioned on a margin of this many. */
const TILE = 6;
const MARGIN = 2;

export interface Square extends Place {
  /** Half its side. */
  half: number;
}

/** The distance from a place to the nearest point of a square, east-west or north-south. */
export function distanceTo({ x, y, half }: Square, place: Place): number {
  return Math.max(Math.abs(place.x - x) - half, Math.abs(place.y - y) - half, 0);
}

/** The `count` of some indices that have the lowest scores. */
export function lowest(indices: number[], count: number, score: (i: number) => number): number[] {
  if (indices.length <= count) return indices;
  const scores = Float64Array.from(indices, score);
  const limit = scores.toSorted()[count];
  const below = indices.filter((_, k) => scores[k] < limit);
  return [...below, ...indices.filter((_, k) => scores[k] === limit)].slice(0, count);
}

export class Quadtree {
  /** For each reading, the coarsest level at which it stands for its set in its square. */
  readonly levels: Uint8Array;

  constructor(
    private readonly readings: Reading[],
    private readonly extent: number,
  ) {
    this.levels = new Uint8Array(readings.length).fill(FINEST);
    for (const set of groupBy([...readings.keys()], (i) => readings[i].set).values())
      this.divide(set, 0);
  }

  /** The side of a square. */
  spacing(level: number): number {
    return this.extent / 2 ** level;
  }

  /** Blocks of neighbours, each conditioned on the earlier readings in and around its tile. */
  blocks(): ConditionedBlock[] {
    const { readings, levels } = this;
    const all = [...readings.keys()];
    const firstFine = levels.toSorted()[FIRST_BLOCK] ?? Infinity;
    const blocks: ConditionedBlock[] = [
      { given: [], own: all.filter((i) => levels[i] < firstFine) },
    ];
    for (let level = firstFine; level <= FINEST; level++) {
      if (!levels.includes(level)) continue;
      const side = TILE * this.spacing(level);
      const row = 2 ** level + 2;
      const tileOf = (i: number): number => this.square(i, side, row);
      const earlier = groupBy(
        all.filter((i) => levels[i] < level),
        tileOf,
      );
      for (const [tile, own] of groupBy(
        all.filter((i) => levels[i] === level),
        tileOf,
      )) {
        const [x, y] = [(tile % row) + 0.5, Math.floor(tile / row) + 0.5];
        const square = { x: x * side, y: y * side, half: side / 2 };
        const near = (i: number): boolean =>
          distanceTo(square, readings[i]) < MARGIN * this.spacing(Math.max(levels[i], level - 1));
        const given = [-row, 0, row]
          .flatMap((north) => [-1, 0, 1].flatMap((east) => earlier.get(tile + north + east) ?? []))
          .filter(near);
        for (let from = 0; from < own.length; from += FIRST_BLOCK)
          blocks.push({ given, own: own.slice(from, from + FIRST_BLOCK) });
        earlier.set(tile, [...(earlier.get(tile) ?? []), ...own]);
      }
    }
    return blocks;
  }

  private square(index: number, side: number, row: number): number {
    const { x, y } = this.readings[index];
    return Math.floor(y / side) * row + Math.floor(x / side);
  }

  /** Gives a square the reading nearest its middle, unless it has a coarser one, and goes on down. */
  private divide(members: number[], level: number): void {
    const { readings, levels } = this;
    const side = this.spacing(level);
    if (members.every((i) => levels[i] === FINEST)) {
      const offset = (i: number): number =>
        (((readings[i].x / side) % 1) - 0.5) ** 2 + (((readings[i].y / side) % 1) - 0.5) ** 2;
      levels[members.reduce((best, i) => (offset(i) < offset(best) ? i : best))] = level;
    }
    if (members.length === 1 || level + 1 === FINEST) return;
    for (const part of groupBy(members, (i) => this.square(i, side / 2, 2 ** (level + 1))).values())
      this.divide(part, level + 1);
  }
}
