import { G } from '../../../src-common/data/constants';
import type { Arena } from '../../numerics/simd/arena';
import {
  BOX_LENGTH,
  type Box,
  type BoxRow,
  boxLayout,
  boxRowOperator,
  boxVolume,
} from './box-rows';
import type { CellKernel } from './cell-kernel';
import {
  cornerSeconds,
  estimateTotal,
  kernelAt,
  ENTRY_SECONDS,
  type Plan,
  type Scene,
  TERM_SECONDS,
  type Triple,
  seenFrom,
  writeCells,
} from './kernel';
import { type Level, Pyramid, coarsenMesh } from './levels';

/** A block counts as its point masses once its centre is this many of its longest sides away. */
const SEPARATION = 2.2;

/** Terms for each cell in the passes between levels, and for the entry of one point mass. */
const PASS_TERMS = 8;
const POINT_TERMS = 8;

/** A box of the nodes of a level, or of the cells where `level` is -1. */
interface LevelBox extends Box {
  level: number;
}

/** Covers the mesh with boxes: cells near the station, and ever coarser point masses farther off. */
function boxesFor(scene: Scene, levels: Level[], station: number): LevelBox[] {
  const boxes: LevelBox[] = [];
  const visit = (level: number, from: Triple<number>, to: Triple<number>): void => {
    if (level < 0) return void boxes.push({ level, from, to });
    const [x, y, z] = levels[level].axes;
    const edges = [x.edges, y.edges, z.edges];
    const side = (axis: number, i: number): number =>
      scene.profile && axis === 1 ? 0 : edges[axis][i + 1] - edges[axis][i];
    const away = (axis: number, i: number): number =>
      side(axis, i) && (edges[axis][i] + side(axis, i) / 2 - scene.stations[axis][station]) ** 2;
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        const [across, longest] = [away(1, j) + away(2, k), Math.max(side(1, j), side(2, k))];
        const isFar = (i: number): boolean =>
          across + away(0, i) >= (SEPARATION * Math.max(longest, side(0, i))) ** 2;
        const far = (west: number, east: number): void => {
          if (west === east) return;
          const first: Triple<number> = [west * x.order, j * y.order, k * z.order];
          boxes.push({
            level,
            from: first,
            to: [east * x.order, first[1] + y.order, first[2] + z.order],
          });
        };
        let [first, last] = [from[0], to[0]];
        while (first < last && isFar(first)) first++;
        while (first < last && isFar(last - 1)) last--;
        far(from[0], first);
        far(last, to[0]);
        if (first === last) continue;
        visit(
          level - 1,
          [x.children[first], y.children[j], z.children[k]],
          [x.children[last], y.children[j + 1], z.children[k + 1]],
        );
      }
    }
  };
  visit(levels.length - 1, [0, 0, 0], [1, 1, 1]);
  return boxes;
}

/** As `writeCells`, for 1 kg at each node, or 1 kg/m along strike. */
function writePoints(
  { point }: CellKernel,
  [x, y, z]: Triple<Float64Array>,
  { from, to }: Box,
  out: Float32Array,
  at: number,
): void {
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      for (let i = from[0]; i < to[0]; i++) out[at++] = G * point(x[i], y[j], z[k]);
    }
  }
}

function rowFor(scene: Scene, levels: Level[], station: number, arena: Arena): BoxRow {
  const boxes = boxesFor(scene, levels, station);
  const entries = arena.f32(boxes.reduce((sum, box) => sum + boxVolume(box), 0));
  const layout = arena.i32(BOX_LENGTH * boxes.length);
  const edges = seenFrom(scene, station, scene.edges);
  const nodes = levels.map(({ axes: [x, y, z] }) =>
    seenFrom(scene, station, [x.nodes, y.nodes, z.nodes]),
  );
  const kernel = kernelAt(scene, station);
  let at = 0;
  boxes.forEach((box, b) => {
    const { level, from, to } = box;
    if (level < 0) {
      const own = edges.map((values, axis) => values.subarray(from[axis], to[axis] + 1));
      writeCells(kernel.corner, own as Triple<Float64Array>, entries, at);
      layout.set(boxLayout(box, 0, edges[0].length - 1, edges[1].length - 1), BOX_LENGTH * b);
    } else {
      const [x, y] = nodes[level];
      writePoints(kernel, nodes[level], box, entries, at);
      layout.set(boxLayout(box, levels[level].offset, x.length, y.length), BOX_LENGTH * b);
    }
    at += boxVolume(box);
  });
  return { layout, entries };
}

/** For stations anywhere. A row grows with the logarithm of the number of cells. */
export function planCompressed(scene: Scene): Plan {
  const levels = coarsenMesh(scene);
  const count = scene.stations[0].length;
  const total = (size: (box: LevelBox) => number): number =>
    estimateTotal(scene, (station) =>
      boxesFor(scene, levels, station).reduce((sum, box) => sum + size(box), 0),
    );
  const entries = total(boxVolume);
  const exact = total((box) => (box.level < 0 ? boxVolume(box) : 0));
  return {
    form: 'compressed',
    bytes: 4 * (entries + total(() => BOX_LENGTH)) + 32 * scene.cells,
    setupSeconds: 2 * exact * cornerSeconds(scene) + entries * POINT_TERMS * TERM_SECONDS,
    productSeconds: (1.5 * entries + PASS_TERMS * scene.cells) * ENTRY_SECONDS,
    build: (building) =>
      boxRowOperator(
        {
          stations: count,
          cells: scene.cells,
          rowsIn: (arena) => (station) => rowFor(scene, levels, station, arena),
          valuesIn: (arena) => new Pyramid(levels, arena),
        },
        building,
      ),
  };
}
