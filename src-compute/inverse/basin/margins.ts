/** Where the fill may lie, and how far each of its cells is from outcrop and from faults. */
import type { Positions } from '../../../src-common/data/projection';
import type { BasinSite } from './problem';

/** An edge of outcrop within this many cells of a fault's trace is that fault's footwall. */
const FAULTED_WITHIN = 2;

/** A fault's throw varies along it in so many half waves, shared among the faults by length. */
const THROW_WAVES = 20;

/** The longest faults have steps of their own. */
const MAX_FAULTS = 12;

export interface FillCells extends Positions {
  /** Indices in the lattice, ascending. */
  cells: Int32Array;
}

export function findFillCells({ lattice, outcrop }: BasinSite): FillCells {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const cells = new Int32Array(nx * ny).map((_, cell) => cell).filter((cell) => !outcrop?.[cell]);
  const x = Float64Array.from(cells, (cell) => x0 + (cell % nx) * dx);
  return { cells, x, y: Float64Array.from(cells, (cell) => y0 + Math.floor(cell / nx) * dy) };
}

/** A point as seen from the nearest point of a trace. `across` is positive on its left. */
function placeBeside(trace: Float64Array, x: number, y: number): { along: number; across: number } {
  let [nearest, along, side, start] = [Infinity, 0, 0, 0];
  for (let i = 0; i + 3 < trace.length; i += 2) {
    const dx = trace[i + 2] - trace[i];
    const dy = trace[i + 3] - trace[i + 1];
    const east = x - trace[i];
    const north = y - trace[i + 1];
    const length = Math.sqrt(dx * dx + dy * dy);
    const share = Math.max(0, Math.min(1, (east * dx + north * dy) / length ** 2 || 0));
    const squared = (east - share * dx) ** 2 + (north - share * dy) ** 2;
    if (squared < nearest)
      [nearest, along, side] = [squared, start + share * length, dx * north - dy * east];
    start += length;
  }
  return { along, across: Math.sqrt(nearest) * (side < 0 ? -1 : 1) };
}

function traceLength(trace: Float64Array): number {
  let length = 0;
  for (let i = 2; i < trace.length; i += 2)
    length += Math.hypot(trace[i] - trace[i - 2], trace[i + 1] - trace[i - 1]);
  return length;
}

/** The middles of the sides that fill shares with outcrop. */
function findEdges({ lattice, outcrop }: BasinSite, fill: FillCells): [x: number, y: number][] {
  const { nx, dx, dy } = lattice;
  const edges: [number, number][] = [];
  fill.cells.forEach((cell, j) => {
    for (const way of [-1, 1]) {
      const column = (cell % nx) + way;
      if (column >= 0 && column < nx && outcrop?.[cell + way])
        edges.push([fill.x[j] + (way * dx) / 2, fill.y[j]]);
      if (outcrop?.[cell + way * nx]) edges.push([fill.x[j], fill.y[j] + (way * dy) / 2]);
    }
  });
  return edges;
}

/**
 * The distance to a set of edges, rounded off where two are equally near, so that it has no crease
 * along a valley's axis. Beside a straight edge it is the true distance. Infinite if there is none.
 */
function softDistances(
  edges: [number, number][],
  fill: FillCells,
  side: number,
  profile: boolean,
): Float64Array {
  const flat = Float64Array.from(edges.flat());
  // Along a line, ∫ r⁻⁴ ds = π / 2d³; a staircase has 4 / π as many sides as the line that it follows.
  const weight = profile ? 1 : side / 2;
  return fill.x.map((x, j) => {
    const y = fill.y[j];
    let sum = 0;
    for (let i = 0; i < flat.length; i += 2) {
      const squared = (flat[i] - x) ** 2 + (flat[i + 1] - y) ** 2;
      sum += 1 / (squared * squared);
    }
    return (weight * sum) ** (profile ? -1 / 4 : -1 / 3);
  });
}

/** For each cell of fill, the distances to the two kinds of margin. */
export interface Margins {
  /** Where the fill thins out against bedrock. */
  onlap: Float64Array;
  /** Where it ends against a fault. */
  faulted: Float64Array;
}

export function measureMargins(site: BasinSite, fill: FillCells): Margins {
  const { dx, dy, ny } = site.lattice;
  const side = Math.sqrt(dx * dy);
  const [onlap, faulted]: [number, number][][] = [[], []];
  for (const edge of findEdges(site, fill)) {
    const onFault = site.faults.some(
      (trace) => Math.abs(placeBeside(trace, ...edge).across) < FAULTED_WITHIN * side,
    );
    (onFault ? faulted : onlap).push(edge);
  }
  return {
    onlap: softDistances(onlap, fill, side, ny === 1),
    faulted: softDistances(faulted, fill, side, ny === 1),
  };
}

/**
 * Shapes by which the floor may step across the faults: on each side of a trace, a ramp about
 * `ramp` wide that dies away from it and towards its tips. Their variances add to about 1 there.
 */
export function faultSteps(site: BasinSite, fill: FillCells, ramp: number): Float64Array[] {
  const faults = site.faults
    .map((trace) => ({ trace, length: traceLength(trace) }))
    .filter(({ length }) => length > 0)
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_FAULTS);
  const total = faults.reduce((sum, { length }) => sum + length, 0);
  const steps = faults.flatMap(({ trace, length }) => {
    const places = Array.from(fill.x, (x, j) => placeBeside(trace, x, fill.y[j]));
    const waves = Math.max(2, Math.min(8, Math.round((THROW_WAVES * length) / total)));
    const reach = Math.max(length / 4, 4 * ramp);
    return [-1, 1].flatMap((side) =>
      Array.from({ length: waves }, (_, k) =>
        Float64Array.from(places, ({ along, across }) => {
          const away = Math.max(side * across, 0);
          const tips = Math.min(1, (10 * Math.min(along, length - along)) / length);
          const throwHere = (tips * Math.cos((k * Math.PI * along) / length)) / (k + 1);
          return throwHere * Math.tanh(away / ramp) * Math.exp(-((away / reach) ** 2));
        }),
      ),
    );
  });
  return steps.filter((step) => step.some((value) => Math.abs(value) > 0.01));
}
