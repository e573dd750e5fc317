import { ringHolds } from '../../../src-compute/model/cartography/runs';
import { type Box, type Run, outlineOf } from '../page/marks';

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** The room that labels and symbols have taken, so that no label is put on another. */
export class Crowd {
  readonly #taken: Box[] = [];

  isFree(box: Box): boolean {
    return !this.#taken.some((other) => overlap(box, other));
  }

  take(box: Box): void {
    this.#taken.push(box);
  }

  /** Takes the box if it is free, and tells whether it was. */
  claim(box: Box): boolean {
    const free = this.isFree(box);
    if (free) this.take(box);
    return free;
  }
}

export function liesWithin(box: Box, outline: Run): boolean {
  const corners = outlineOf(box);
  return [0, 2, 4, 6].every((i) => ringHolds(outline, corners[i], corners[i + 1]));
}
