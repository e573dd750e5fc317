/**
 * The cases of marching cubes, derived instead of listed. Corner `c` of a cube lies at
 * (c & 1, c >> 1 & 1, c >> 2). An edge is `3 * corner + axis`, by the corner at its low end.
 */

/** Each face's corners, anticlockwise as seen from outside the cube. */
const FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

function edgeBetween(a: number, b: number): number {
  return 3 * Math.min(a, b) + Math.log2(a ^ b);
}

/**
 * On each face a line cuts off each run of inside corners. That depends on the face alone, so
 * the two cubes that share it agree, and the surface has no holes.
 */
function loopsOf(insideCorners: number): number[][] {
  const next = new Map<number, number>();
  for (const face of FACES) {
    const corner = (at: number): number => face[at % 4];
    const inside = (at: number): boolean => ((insideCorners >> corner(at)) & 1) === 1;
    for (let before = 0; before < 4; before++) {
      if (inside(before) || !inside(before + 1)) continue;
      let last = before + 1;
      while (inside(last + 1)) last++;
      const entry = edgeBetween(corner(before), corner(before + 1));
      next.set(entry, edgeBetween(corner(last), corner(last + 1)));
    }
  }
  const loops: number[][] = [];
  for (const start of next.keys()) {
    const loop: number[] = [];
    for (let edge = start, to; (to = next.get(edge)) !== undefined; edge = to) {
      loop.push(edge);
      next.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}

/** By the bits of the inside corners: loops of cut edges, anticlockwise from outside the body. */
export const CUBE_CASES = Array.from({ length: 256 }, (_, corners) => loopsOf(corners));
