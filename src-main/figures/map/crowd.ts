import { densify, ringHolds } from '../../../src-common/graphics/runs';
import { type Box, type Run, outlineOf } from '../page/marks';

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Boxes are filed under the squares of this many points that they touch. */
const SQUARE = 24;

function squaresUnder({ x, y, width, height }: Box): number[] {
  const squares: number[] = [];
  for (let j = Math.floor(y / SQUARE); j * SQUARE <= y + height; j++) {
    for (let i = Math.floor(x / SQUARE); i * SQUARE <= x + width; i++) squares.push(4096 * j + i);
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

  takeLine(run: Run): void {
    const dense = densify(run, 4);
    for (let i = 0; i < dense.length; i += 2) {
      this.take({ x: dense[i], y: dense[i + 1], width: 0, height: 0 });
    }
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

export function liesWithin(box: Box, outline: Run): boolean {
  const corners = outlineOf(box);
  return [0, 2, 4, 6].every((i) => ringHolds(outline, corners[i], corners[i + 1]));
}
