import { G } from '../../../src-common/data/constants';
import type { Arena } from '../../numerics/simd/arena';
import { BOX_LENGTH, type BoxRow, boxRowOperator } from './box-rows';
import {
  CORNER_SECONDS,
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

/** How many stations are tried to price the rest. */
const SAMPLE = 24;

/** Terms for each cell in the passes between levels, and for the entry of one point mass. */
const PASS_TERMS = 8;
const POINT_TERMS = 8;

/** A box of the nodes of a level, or of the cells where `level` is -1. */
interface Box {
  level: number;
  from: Triple<number>;
  to: Triple<number>;
}

const volumeOf = ({ from, to }: Box): number =>
  (to[0] - from[0]) * (to[1] - from[1]) * (to[2] - from[2]);

/** Covers the mesh with boxes: cells near the station, and ever coarser point masses farther off. */
function boxesFor(scene: Scene, levels: Level[], station: number): Box[] {
  const boxes: Box[] = [];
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
  { profile, component }: Scene,
  [x, y, z]: Triple<Float64Array>,
  { from, to }: Box,
  out: Float32Array,
  at: number,
): void {
  const east = component === 'g_e' ? 1 : 0;
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      const rest = y[j] * y[j] + z[k] * z[k];
      const towards = component === 'g_z' ? -z[k] : (1 - east) * y[j];
      for (let i = from[0]; i < to[0]; i++) {
        const square = x[i] * x[i] + rest;
        out[at++] = (G * (towards + east * x[i])) / (square * (profile ? 0.5 : Math.sqrt(square)));
      }
    }
  }
}

function boxLayout({ from, to }: Box, offset: number, nx: number, ny: number): number[] {
  const start = offset + (from[2] * ny + from[1]) * nx + from[0];
  return [start, to[0] - from[0], to[1] - from[1], to[2] - from[2], nx, nx * ny];
}

function rowFor(scene: Scene, levels: Level[], station: number, arena: Arena): BoxRow {
  const boxes = boxesFor(scene, levels, station);
  const entries = arena.f32(boxes.reduce((sum, box) => sum + volumeOf(box), 0));
  const layout = arena.i32(BOX_LENGTH * boxes.length);
  const edges = seenFrom(scene, station, scene.edges);
  const nodes = levels.map(({ axes: [x, y, z] }) =>
    seenFrom(scene, station, [x.nodes, y.nodes, z.nodes]),
  );
  let at = 0;
  boxes.forEach((box, b) => {
    const { level, from, to } = box;
    if (level < 0) {
      const own = edges.map((values, axis) => values.subarray(from[axis], to[axis] + 1));
      writeCells(scene.corner, own as Triple<Float64Array>, entries, at);
      layout.set(boxLayout(box, 0, edges[0].length - 1, edges[1].length - 1), BOX_LENGTH * b);
    } else {
      const [x, y] = nodes[level];
      writePoints(scene, nodes[level], box, entries, at);
      layout.set(boxLayout(box, levels[level].offset, x.length, y.length), BOX_LENGTH * b);
    }
    at += volumeOf(box);
  });
  return { layout, entries };
}

/** For stations anywhere. A row grows with the logarithm of the number of cells. */
export function planCompressed(scene: Scene): Plan {
  const levels = coarsenMesh(scene);
  const count = scene.stations[0].length;
  const tried = Math.min(count, SAMPLE);
  const boxes = Array.from({ length: tried }, (_, i) =>
    boxesFor(scene, levels, Math.floor(((i + 0.5) * count) / tried)),
  ).flat();
  const total = (of: Box[]): number =>
    (of.reduce((sum, box) => sum + volumeOf(box), 0) * count) / tried;
  const entries = total(boxes);
  const exact = total(boxes.filter(({ level }) => level < 0));
  return {
    form: 'compressed',
    bytes: 4 * entries + (24 * boxes.length * count) / tried + 32 * scene.cells,
    setupSeconds: 2 * exact * CORNER_SECONDS + entries * POINT_TERMS * TERM_SECONDS,
    productSeconds: (1.5 * entries + PASS_TERMS * scene.cells) * ENTRY_SECONDS,
    build: (progress) =>
      boxRowOperator(
        {
          stations: count,
          cells: scene.cells,
          rowFor: (station, arena) => rowFor(scene, levels, station, arena),
          valuesIn: (arena) => new Pyramid(levels, arena),
        },
        progress,
      ),
  };
}
