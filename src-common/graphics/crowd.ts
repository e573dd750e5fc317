import { type Box, boxAt, boxRing, toPoints } from './pen';
import { densify, ringHolds } from './runs';

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** Boxes are filed under the squares of this size that they touch. */
const SQUARE = 24;

function squaresUnder({ left, right, top, bottom }: Box): number[] {
  const squares: number[] = [];
  for (let j = Math.floor(top / SQUARE); j * SQUARE <= bottom; j++) {
    for (let i = Math.floor(left / SQUARE); i * SQUARE <= right; i++) squares.push(4096 * j + i);
  }
  return squares;
}

/** The room that labels, symbols and lines have taken, so that no label is put on them. */
export class Crowd {
  readonly #taken = new Map<number, Box[]>();

  take(box: Box): void {
    for (const square of squaresUnder(box)) {
      const boxes = this.#taken.get(square);
      if (boxes) boxes.push(box);
      else this.#taken.set(square, [box]);
    }
  }

  takeLine(run: ArrayLike<number>): void {
    for (const [x, y] of toPoints(densify(run, 4))) this.take(boxAt(x, y, 0, 0));
  }

  /** Takes the box if it is free, and tells whether it was. */
  claim(box: Box): boolean {
    const free = !squaresUnder(box).some((square) =>
      this.#taken.get(square)?.some((other) => overlap(box, other)),
    );
    if (free) this.take(box);
    return free;
  }
}

export function liesWithin(box: Box, outline: ArrayLike<number>): boolean {
  return boxRing(box).every(([x, y]) => ringHolds(outline, x, y));
}
