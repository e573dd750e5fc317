import { type Threshold, within } from './body';
import { type Mesh, centresOf, meshSize } from './mesh';
import { widthsOf } from './mesh-cells';
import { statisticsOf } from './statistics';

/** So many of a body's cells stand for it, and its gravity is looked for over so many of them. */
const SAMPLED = { cells: 2000, places: 200 };

/** The peak of the gravity of the cells in a range, a little above the mesh, in any unit. */
function peakGravity(mesh: Mesh, threshold: Threshold): number {
  const { nx, ny, nz } = meshSize(mesh);
  const edges = [mesh.x, mesh.y ?? Float64Array.of(0, 1), mesh.z];
  const [centres, widths] = [edges.map(centresOf), edges.map(widthsOf)];
  const cells: number[] = [];
  mesh.values.forEach((value, cell) => within(threshold, value) && cells.push(cell));
  const random = (i: number): number => (i * Math.SQRT2) % 1;
  const share = Math.min(1, SAMPLED.cells / cells.length);
  const sources = cells
    .filter((_, i) => random(i) < share)
    .map((cell) => {
      const indices = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
      const [x, y, z] = indices.map((index, axis) => centres[axis][index]);
      const volume = indices.reduce((size, index, axis) => size * widths[axis][index], 1);
      return { x, y, depth: mesh.z[nz] + widths[2][nz - 1] - z, mass: volume * mesh.values[cell] };
    });
  const above = (at: { x: number; y: number }): number =>
    sources.reduce((sum, { x, y, depth, mass }) => {
      const square = (x - at.x) ** 2 + (y - at.y) ** 2 + depth ** 2;
      return sum + (Math.abs(mass) * depth) / (mesh.y ? square * Math.sqrt(square) : square);
    }, 0);
  const places = sources.filter((_, i) => random(i) < SAMPLED.places / sources.length);
  return Math.max(...places.map(above)) / share;
}

/**
 * From half the extreme value to the extreme. Of light and dense cells it takes those that cause
 * the main anomaly. Where it would take every cell, as with whole densities instead of contrasts,
 * it starts midway between the least and the greatest.
 */
export function usualThreshold(mesh: Mesh): Threshold {
  const { count, min, max } = statisticsOf(mesh.values);
  if (count === 0) return [0, 0];
  const light =
    min < 0 && (max <= 0 || peakGravity(mesh, [min, min / 2]) > peakGravity(mesh, [max / 2, max]));
  const [weakest, extreme] = light ? [max, min] : [min, max];
  const level = weakest / extreme >= 0.5 ? (min + max) / 2 : extreme / 2;
  return light ? [extreme, level] : [level, extreme];
}

/** The end of that range that is not the extreme. */
export function usualLevel(mesh: Mesh): number {
  const [min, max] = usualThreshold(mesh);
  return min < 0 ? max : min;
}
