/** The cells of a mesh whose values lie in a range, taken together as a body. */
import { type Mesh, centresOf, meshSize } from './mesh';
import { statisticsOf } from './statistics';

/** The values that count as the body, in SI, both ends included. Air never counts. */
export type Threshold = readonly [min: number, max: number];

/** Under a profile, `volume` and `mass` are for each metre along strike, and `y` is NaN. */
export interface BodyMeasures {
  cells: number;
  volume: number;
  /** The integral of the values: for a density contrast the excess mass, negative if light. */
  mass: number;
  /** Of the volume, whatever the values in it; `z` is a height. NaN without cells. */
  centroid: { x: number; y: number; z: number };
  /** The heights of its highest and lowest faces. */
  top: number;
  base: number;
}

export function within([min, max]: Threshold, value: number): boolean {
  return value >= min && value <= max;
}

/**
 * From half the extreme value to the extreme. Where that would take every cell, as with whole
 * densities instead of contrasts, it starts midway between the least and the greatest.
 */
export function usualThreshold(values: Float64Array): Threshold {
  const { count, min, max } = statisticsOf(values);
  if (count === 0) return [0, 0];
  const [weakest, extreme] = -min > max ? [max, min] : [min, max];
  const level = weakest / extreme >= 0.5 ? (min + max) / 2 : extreme / 2;
  return extreme < 0 ? [extreme, level] : [level, extreme];
}

/** Measures `count` bodies in one pass. `bodyOf` gives a cell's body, or -1 for none. */
export function measureBodies(
  mesh: Mesh,
  count: number,
  bodyOf: (cell: number) => number,
): BodyMeasures[] {
  const { x, y, z, values } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const [east, north, up] = [centresOf(x), y ? centresOf(y) : [NaN], centresOf(z)];
  const bodies = Array.from({ length: count }, (): BodyMeasures => {
    const centroid = { x: 0, y: 0, z: 0 };
    return { cells: 0, volume: 0, mass: 0, centroid, top: NaN, base: NaN };
  });
  for (let row = 0; row < ny * nz; row++) {
    const [j, k] = [row % ny, Math.floor(row / ny)];
    const section = (z[k + 1] - z[k]) * (y ? y[j + 1] - y[j] : 1);
    for (let i = 0; i < nx; i++) {
      const index = bodyOf(row * nx + i);
      if (index < 0) continue;
      const body = bodies[index];
      const volume = section * (x[i + 1] - x[i]);
      if (body.cells++ === 0) body.base = z[k];
      body.top = z[k + 1];
      body.volume += volume;
      body.mass += volume * values[row * nx + i];
      body.centroid.x += volume * east[i];
      body.centroid.y += volume * north[j];
      body.centroid.z += volume * up[k];
    }
  }
  for (const { centroid, volume } of bodies) {
    for (const axis of ['x', 'y', 'z'] as const) centroid[axis] /= volume;
  }
  return bodies;
}

export function measureBody(mesh: Mesh, [min, max]: Threshold): BodyMeasures {
  const { values } = mesh;
  return measureBodies(mesh, 1, (cell) => (values[cell] >= min && values[cell] <= max ? 0 : -1))[0];
}
