/**
 * The precorrected FFT (Phillips and White 1997). Every field is a derivative of the polynomial
 * through the potential at the nodes around a station. That is wrong for the cells near it, so
 * each of those has an entry: its closed form, less what the polynomial gave it.
 */
import { widthsOf } from '../../../src-common/data/mesh-cells';
import { statisticsOf } from '../../../src-common/data/statistics';
import { chebyshevNodes, chebyshevRate } from '../../numerics/chebyshev';
import { fastLength } from '../../numerics/fft';
import { DERIVATIVES } from '../derivative';
import { boxRowOperator, boxVolume } from './box-rows';
import { type Scheme, nearBox, placeAlong, placeOf, rowWriter } from './interpolated-rows';
import {
  CORNER_SECONDS,
  ENTRY_SECONDS,
  type Plan,
  type Scene,
  cornerSeconds,
  estimateTotal,
} from './kernel';
import { type NodeAxis, Potential, latticeCost } from './potential';
import { cellsOfSteps, stepsFrom } from './steps';

/** By the order of the derivative: nodes along each horizontal axis, and the levels' own error. */
const STENCILS = [
  { nodes: 6, tolerance: 3e-4 },
  { nodes: 8, tolerance: 1e-4 },
];

/** A lattice may have this many steps for each cell of an axis; beyond that it is mostly waste. */
const MAX_STEPS_PER_CELL = 8;

/** More levels than this mean a relief of many cells, which compression suits better. */
const MAX_LEVELS = 48;

/** Operations of the transforms that take as long as one entry of a row. */
const OPERATIONS_PER_ENTRY = 4;

function nodeAxis(
  edges: Float64Array,
  stations: Float64Array,
  stencil: number,
): NodeAxis | undefined {
  const [origin, cells] = [edges[0], edges.length - 1];
  const narrowest = Math.min(...widthsOf(edges));
  const step = (edges[cells] - origin) / Math.round((edges[cells] - origin) / narrowest);
  const bounds = stepsFrom(edges, origin, step);
  if (!bounds) return undefined;
  const { min, max } = statisticsOf(stations);
  const [low, high] = [min, max].map((at) => Math.floor(placeAlong({ origin, step }, at)));
  const [first, last] = [low + 1 - stencil / 2, high + stencil / 2];
  const farthest = Math.max(last, bounds[cells] - 1 - first);
  if (farthest > MAX_STEPS_PER_CELL * cells) return undefined;
  const [cellAt, length] = [cellsOfSteps(bounds), fastLength(2 * farthest)];
  return { origin, step, cells, cellAt, first, nodes: last + 1 - first, length };
}

function schemeFor({ edges, stations, kernels }: Scene, blank?: Float64Array): Scheme | undefined {
  const orders = kernels.flatMap(({ terms }) => terms.map(([each]) => DERIVATIVES[each].order));
  const { nodes: stencil, tolerance } = STENCILS[Math.max(...orders) - 1];
  const [x, y] = [0, 1].map((axis) => nodeAxis(edges[axis], stations[axis], stencil));
  if (!x || !y) return undefined;
  const reach = (stencil / 2 + 1) * Math.max(x.step, y.step);
  const { min, max } = statisticsOf(stations[2]);
  const half = Math.max((max - min) / 2, reach / 100);
  const count = Math.ceil(1 - Math.log(tolerance) / Math.log(chebyshevRate(0, reach / half)));
  if (count > MAX_LEVELS) return undefined;
  const levels = chebyshevNodes(count).map((node) => (min + max) / 2 + half * node);
  const area = x.cells * y.cells;
  const filled = new Int32Array(area).fill(blank ? 0 : edges[2].length - 1);
  blank?.forEach((value, cell) => {
    if (!Number.isNaN(value)) filled[cell % area] = Math.floor(cell / area) + 1;
  });
  return { x, y, z: edges[2], levels, stencil, reach, filled };
}

/** For stations anywhere over cells that are whole multiples of the narrowest. Undefined otherwise. */
export function planInterpolated(scene: Scene, blank?: Float64Array): Plan | undefined {
  const scheme = scene.profile ? undefined : schemeFor(scene, blank);
  if (!scheme) return undefined;
  const count = scene.sets.length;
  const near = estimateTotal(scene, (station) =>
    boxVolume(nearBox(scheme, placeOf(scene, station))),
  );
  const entries = near + count * scheme.stencil ** 2 * scheme.levels.length;
  const { bytes, corners, operations } = latticeCost(scheme);
  return {
    form: 'interpolated',
    bytes: bytes + 4 * entries + 250 * count,
    setupSeconds: 2 * (corners * CORNER_SECONDS + near * cornerSeconds(scene)),
    productSeconds: (entries + operations / OPERATIONS_PER_ENTRY) * ENTRY_SECONDS,
    build: (building) =>
      boxRowOperator(
        {
          stations: count,
          cells: scene.cells,
          rowsIn: (arena) => rowWriter(scene, scheme, arena),
          valuesIn: (arena) => new Potential(scheme, arena),
        },
        building,
      ),
  };
}
