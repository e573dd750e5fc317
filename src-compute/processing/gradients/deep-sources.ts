/**
 * The long waves of a field, from layers of point masses that reach beyond the survey. A transform
 * must invent the field outside its grid, and integration makes much of what it invents; masses
 * carry all the components on as one potential.
 */
import { LOCAL } from '../../../src-common/data/crs';
import type { GradientChannel } from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import { type Frame, type Lattice, cellCentres, cellSize } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram, joined } from '../../numerics/vectors';
import { samplerOf } from '../editing/interpolate';
import { blockMeans } from '../gridding/points';

export type Convertible = GradientChannel | 'g_z';

export interface Measured {
  component: Convertible;
  grid: Grid;
}

/** A unit mass's field, times distance to the fifth, from its offsets east, north and down. */
const KERNELS: Record<Convertible, (e: number, n: number, z: number) => number> = {
  g_z: (e, n, z) => z * (e * e + n * n + z * z),
  g_zz: (e, n, z) => 2 * z * z - e * e - n * n,
  g_ee: (e, n, z) => 2 * e * e - n * n - z * z,
  g_nn: (e, n, z) => 2 * n * n - e * e - z * z,
  g_en: (e, n) => 3 * e * n,
  g_ez: (e, _, z) => 3 * e * z,
  g_nz: (_, n, z) => 3 * n * z,
  g_uv: (e, n) => 1.5 * (n * n - e * e),
};

/** The top layer is this share of the survey's side deep, and each of the others twice the last. */
const TOP_DEPTH = 1 / 16;
const LAYERS = 6;

/** Masses are as far apart as they are deep, and go on for this many beyond the survey. */
const MARGIN = 2;

/** Gravity's size grows with its sources' depth to this power, as under a spectrum of k⁻³. */
const HURST = 0.5;

/** The field of the shallower layers that are left out, in that of one mass of the top layer. */
const NOISE = 1;

/** Blocks of data, and nodes of a prediction, to the top layer's depth. */
const BLOCKS = 2.5;
const NODES = 5;

interface Mass {
  x: number;
  y: number;
  depth: number;
  /** Its expected size. */
  size: number;
}

function layMasses(width: number, height: number, top: number): Mass[] {
  return Array.from({ length: LAYERS }, (_, layer) => top * 2 ** layer).flatMap((depth) => {
    const [xs, ys] = [width, height].map((side) => {
      const count = Math.ceil(side / depth) + 2 * MARGIN + 1;
      return Array.from({ length: count }, (_, i) => side / 2 + (i - (count - 1) / 2) * depth);
    });
    const size = (depth / top) ** (2 + HURST);
    return ys.flatMap((y) => xs.map((x) => ({ x, y, depth, size })));
  });
}

function fieldOf(mass: Mass, component: Convertible, { x, y }: Positions): Float64Array {
  const [kernel, field] = [KERNELS[component], new Float64Array(x.length)];
  for (let i = 0; i < x.length; i++) {
    const e = mass.x - x[i];
    const n = mass.y - y[i];
    const square = e * e + n * n + mass.depth ** 2;
    field[i] = (mass.size * kernel(e, n, mass.depth)) / (square * square * Math.sqrt(square));
  }
  return field;
}

/**
 * Minimises Σ (block mean − field)² / noise² + Σ (mass / its expected size)², over grids on one
 * lattice, and gives any component of the masses' field on it.
 */
export function fitDeepSources(measured: Measured[]): (component: Convertible) => Float64Array {
  const [{ grid, component: first }] = measured;
  const { width: dx, height: dy } = cellSize(grid);
  const { nx, ny } = grid.lattice;
  const cells = cellCentres({ nx, ny, x0: 0, y0: 0, dx, dy });
  const top = Math.max(TOP_DEPTH * Math.max(nx * dx, ny * dy), 2 * dx, 2 * dy);
  const masses = layMasses((nx - 1) * dx, (ny - 1) * dy, top);
  const coarse = (step: number): Lattice => {
    const [columns, rows] = [nx * dx, ny * dy].map((side) => Math.ceil(side / step) + 4);
    return { nx: columns, ny: rows, x0: -step, y0: -step, dx: step, dy: step };
  };

  const blocks = measured.map(({ component, grid: { values } }) => {
    const known = (all: Float64Array): Float64Array =>
      all.filter((_, i) => !Number.isNaN(values[i]));
    const fields = [cells.x, cells.y, values].map(known);
    const [x, y] = fields.slice(0, 2).map((axis) => axis.map((at) => (at * BLOCKS) / top));
    const means = blockMeans({ x, y }, coarse(top / BLOCKS), fields);
    return { component, x: means[0], y: means[1], values: means[2] };
  });
  const columns = masses.map((mass) => joined(blocks.map((at) => fieldOf(mass, at.component, at))));
  const data = joined(blocks.map(({ values }) => values));
  const normal = gram(columns);
  const damping = (NOISE / top ** (first === 'g_z' ? 2 : 3)) ** 2;
  masses.forEach((_, i) => (normal[i * (masses.length + 1)] += damping));
  const strengths = Float64Array.from(columns, (column) => dot(column, data));
  cholesky(normal, masses.length);
  solveCholesky(normal, masses.length, strengths);

  const frame: Frame = { crs: LOCAL, lattice: coarse(top / NODES) };
  const nodes = cellCentres(frame.lattice);
  return (component) => {
    const values = new Float64Array(nodes.x.length);
    masses.forEach((mass, i) => addTo(values, fieldOf(mass, component, nodes), strengths[i]));
    const sample = samplerOf({ ...frame, values }, 'cubic');
    return cells.x.map((x, i) => sample(x, cells.y[i]));
  };
}
