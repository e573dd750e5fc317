/** A ring is a closed polygon: x, y pairs, with the last vertex joined to the first. */
export type Ring = ArrayLike<number>;

/** Positive when the ring runs anticlockwise, with x to the right and y up. */
export function signedArea(ring: Ring): number {
  let twice = 0;
  for (let i = 2; i + 3 < ring.length; i += 2) {
    twice +=
      (ring[i] - ring[0]) * (ring[i + 3] - ring[1]) -
      (ring[i + 2] - ring[0]) * (ring[i + 1] - ring[1]);
  }
  return twice / 2;
}

/** Where along the line `axis` = `at` the ring crosses it, ascending. Between each pair lies its inside. */
export function crossingsAt(ring: Ring, at: number, axis: 'x' | 'y' = 'y'): number[] {
  const [held, free] = axis === 'y' ? [1, 0] : [0, 1];
  const crossings: number[] = [];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    if (ring[i + held] > at === ring[j + held] > at) continue;
    const share = (at - ring[i + held]) / (ring[j + held] - ring[i + held]);
    crossings.push(ring[i + free] + share * (ring[j + free] - ring[i + free]));
  }
  return crossings.sort((a, b) => a - b);
}

/** Where a line of constant y enters and leaves a polygon with holes, in pairs. */
export function polygonCrossings(rings: Ring[], y: number): number[] {
  return rings.flatMap((ring) => crossingsAt(ring, y)).sort((a, b) => a - b);
}

/** The distance from a point to the ring: positive inside it and negative outside. */
export function distanceInside(ring: Ring, x: number, y: number): number {
  let least = Infinity;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const [dx, dy] = [ring[j] - ring[i], ring[j + 1] - ring[i + 1]];
    const [east, north] = [x - ring[i], y - ring[i + 1]];
    const share = Math.max(0, Math.min(1, (east * dx + north * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (east - share * dx) ** 2 + (north - share * dy) ** 2);
  }
  const inside = crossingsAt(ring, y).filter((at) => at > x).length % 2 === 1;
  return inside ? Math.sqrt(least) : -Math.sqrt(least);
}

/** The first vertices of two sides that cross each other, if any do. */
export function selfCrossing(ring: Ring): [number, number] | undefined {
  const n = ring.length;
  const side = (a: number, point: number): number =>
    (ring[(a + 2) % n] - ring[a]) * (ring[(point + 1) % n] - ring[a + 1]) -
    (ring[(a + 3) % n] - ring[a + 1]) * (ring[point % n] - ring[a]);
  // Points of one straight side differ from it by rounding, so the sides' boxes must overlap too.
  const overlap = (a: number, b: number): boolean =>
    Math.max(ring[a], ring[(a + 2) % n]) >= Math.min(ring[b], ring[(b + 2) % n]) &&
    Math.max(ring[b], ring[(b + 2) % n]) >= Math.min(ring[a], ring[(a + 2) % n]);
  for (let a = 0; a < n; a += 2) {
    for (let b = a + 4; b < (a === 0 ? n - 2 : n); b += 2) {
      if (!overlap(a, b) || !overlap(a + 1, b + 1)) continue;
      if (side(a, b) * side(a, b + 2) < 0 && side(b, a) * side(b, a + 2) < 0) return [a / 2, b / 2];
    }
  }
  return undefined;
}

export function circleRing(x: number, y: number, radius: number, points = 48): number[] {
  return Array.from({ length: points }, (_, i) => (2 * Math.PI * i) / points).flatMap((angle) => [
    x + radius * Math.cos(angle),
    y + radius * Math.sin(angle),
  ]);
}
