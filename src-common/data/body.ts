/** The cells of a mesh whose values lie in a range, taken together as a body. */
import { type Mesh, centresOf, meshSize } from './mesh';
import { cellVolumes, edgeAt } from './mesh-cells';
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

/** A sharp body has no more cut cells than this for each cell inside it. */
const MAX_CUT_CELLS = 3;

/** Of the cells that are neither empty nor in a body, this share may lie away from all bodies. */
const MAX_STRAY_SHARE = 0.05;

/** Rounding to whole cells may leave a body's volume too small by this factor. */
const VOLUME_SLACK = 1.03;

/**
 * A model of sharp bodies, such as a level set, is empty but for cells that their surfaces cut. Gives
 * each body the mass in the cut cells just outside it, and does nothing to any other kind of model.
 */
function addCutCells(mesh: Mesh, bodies: BodyMeasures[], bodyOf: (cell: number) => number): void {
  const { values } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const isWeak = (value: number, cell: number): boolean => Math.abs(value) > 0 && bodyOf(cell) < 0;
  const weak = values.reduce((count, value, cell) => count + Number(isWeak(value, cell)), 0);
  if (weak === 0 || weak > MAX_CUT_CELLS * bodies.reduce((sum, { cells }) => sum + cells, 0))
    return;
  let strays = MAX_STRAY_SHARE * weak;
  const [volumes, added] = [cellVolumes(mesh), bodies.map(() => 0)];
  const near = (index: number, count: number): number[] =>
    [index - 1, index, index + 1].filter((each) => each >= 0 && each < count);
  for (let cell = 0; cell < values.length; cell++) {
    if (!isWeak(values[cell], cell)) continue;
    const inner = near(Math.floor(cell / (nx * ny)), nz)
      .flatMap((k) => near(Math.floor(cell / nx) % ny, ny).map((j) => (k * ny + j) * nx))
      .flatMap((row) => near(cell % nx, nx).map((i) => row + i))
      .find((other) => bodyOf(other) >= 0 && values[other] * values[cell] > 0);
    if (inner !== undefined) added[bodyOf(inner)] += volumes[cell] * values[cell];
    else if (--strays < 0) return;
  }
  const { min, max } = statisticsOf(values);
  bodies.forEach((body, i) => {
    const room = VOLUME_SLACK * Math.max(max, -min) * body.volume;
    if (Math.abs(body.mass + added[i]) <= room) body.mass += added[i];
  });
}

/** Measures `count` bodies. `bodyOf` gives a cell's body, or -1 for none. */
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
  if (bodies.some(({ cells }) => cells > 0)) addCutCells(mesh, bodies, bodyOf);
  return bodies;
}

export function measureBody(mesh: Mesh, [min, max]: Threshold): BodyMeasures {
  const { values } = mesh;
  return measureBodies(mesh, 1, (cell) => (values[cell] >= min && values[cell] <= max ? 0 : -1))[0];
}

/** The edges of the mesh that the cells in a range reach. */
export function edgesReached(mesh: Mesh, threshold: Threshold): ('side' | 'bottom')[] {
  return (['side', 'bottom'] as const).filter((edge) =>
    mesh.values.some((value, cell) => within(threshold, value) && edgeAt(mesh, cell) === edge),
  );
}
