import type { Plane } from './plane';

/** The grain is read at this share of the map's width. */
const SMOOTHING = 1 / 16;

/** The direction along which some values change least, anticlockwise from east: by their structure tensor. */
export function findStrike(plane: Plane, values: Float64Array): number {
  const { nx, cellWidth, cellHeight } = plane;
  const smooth = plane.blur(values, SMOOTHING * plane.extent);
  let [difference, cross] = [0, 0];
  for (let cell = 0; cell + nx < smooth.length; cell++) {
    if (cell % nx === nx - 1) continue;
    const [a, b, c, d] = [0, 1, nx, nx + 1].map((offset) => smooth[cell + offset]);
    const [east, north] = [(b + d - a - c) / cellWidth, (c + d - a - b) / cellHeight];
    difference += east * east - north * north;
    cross += 2 * east * north;
  }
  return (Math.atan2(cross, difference) + Math.PI) / 2;
}
