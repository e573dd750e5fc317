/** A layered model in 3D: a block of its layers, with the south-east corner cut away. */
import type { StyledData } from '../look';
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  MeshLambertMaterial,
  type Object3D,
  type Vector3,
} from 'three';
import { type Grid, makeGrid } from '../../data/grid';
import { type LaidModel, isWater } from '../../data/laid-model';
import { drawnModel, heightRange, layerColours } from '../layered';
import type { Legend } from '../legend';
import { statisticsOf } from '../../data/statistics';
import { findContours } from '../contours';
import { toPoints } from '../pen';
import { roundDown } from '../ticks';
import { breathe } from '../pace';
import { lineSegments } from './lines';
import type { Space } from './space';

/** The shares of the block's sides that are cut away, down to the top of the layer at `floor`. */
export interface CutAway {
  west: number;
  north: number;
  /** The number of layers cuts right through. */
  floor: number;
}

export interface SceneStack {
  shown: StyledData;
  laid: LaidModel;
  colours: string[];
  cutAway: CutAway;
}

/** At most this many nodes each way. */
const NODES = 160;

const WATER_OPACITY = 0.7;
/** At least this many on the floor of the cut. */
const CONTOURS = 8;

const EDGE_COLOUR = '#1f2630';

/** By default the cut reaches the last free top, or else the last of all. */
export function stackIn(shown: StyledData, chosen?: Partial<CutAway>): SceneStack | undefined {
  const { whole } = shown;
  const laid = whole?.kind === 'layers' && drawnModel(whole);
  if (!laid) return undefined;
  const free = whole.layers.findLastIndex(({ top }) => top.free);
  const {
    west = 0.55,
    north = 0.5,
    floor = free > 0 ? free : laid.layers.length - 1,
  } = chosen ?? {};
  const cutAway = { west, north, floor: Math.min(floor, laid.layers.length) };
  return { shown, laid, colours: layerColours(whole.layers), cutAway };
}

/** The first column and the last row of the cut, among so many. */
function corner({ west, north }: CutAway, nx: number, ny: number): [column: number, row: number] {
  return [Math.round((1 - west) * (nx - 1)), Math.round(north * (ny - 1))];
}

/** The tops as depths, blank where they are cut away: what the axes span and the pointer reads. */
export function stackSurfaces({
  shown,
  laid,
  cutAway,
}: SceneStack): (StyledData & { dataset: Grid })[] {
  const { nx, ny } = laid.lattice;
  const [column, row] = corner(cutAway, nx, ny);
  return laid.layers.map(({ name: own, top }, i) => {
    const gone = (cell: number): boolean =>
      i < cutAway.floor && cell % nx > column && cell < row * nx;
    const depths = top.map((height, cell) => (gone(cell) ? NaN : 0 - height));
    const name = `Top of ${own}`;
    const layer = { ...shown.layer, id: -1 - i, name, style: {} };
    return { layer, dataset: makeGrid(laid, name, 'depth', depths) };
  });
}

export function stackLegends({ laid, colours }: SceneStack): Legend[] {
  return laid.layers.map(({ name }, i) => ({ title: name, unit: '', key: colours[i] }));
}

function triangles(points: Vector3[], corners: number[], material: MeshLambertMaterial): Mesh {
  const geometry = new BufferGeometry().setFromPoints(points);
  geometry.setIndex(new BufferAttribute(Uint32Array.from(corners), 1)).computeVertexNormals();
  return new Mesh(geometry, material);
}

/** What is left of a rectangle, from its south-west corner round, without its south-east part. */
function cutOutline([, , [east, north]]: number[][], column: number, row: number): number[][] {
  const west =
    column > 0
      ? [
          [0, 0],
          [column, 0],
        ]
      : [];
  const back =
    row < north
      ? [
          [east, row],
          [east, north],
        ]
      : [];
  return [...west, [column, row], ...back, [0, north]];
}

/** The nodes along each straight side of an outline of columns and rows. */
function sidesOf(outline: number[][], nx: number): number[][] {
  return outline.map(([i, j], k) => {
    const [toI, toJ] = outline[(k + 1) % outline.length];
    const step = Math.sign(toI - i) + nx * Math.sign(toJ - j);
    const length = Math.abs(toI - i) + Math.abs(toJ - j) + 1;
    return Array.from({ length }, (_, n) => j * nx + i + n * step);
  });
}

/** Contours on the top that the cut lays bare, whose relief its one colour would hide. */
function floorContours({ laid, cutAway }: SceneStack, space: Space): Object3D[] {
  const floor = laid.layers.at(cutAway.floor);
  const [column, row] = corner(cutAway, laid.lattice.nx, laid.lattice.ny);
  const { nx } = laid.lattice;
  const bare = floor?.top.map((height, cell) =>
    cell % nx >= column && cell < (row + 1) * nx ? height : NaN,
  );
  const { min, max } = statisticsOf(bare ?? []);
  if (!bare || !(max > min)) return [];
  const grid = makeGrid(laid, 'Floor', 'height', bare);
  const ends = findContours(grid, roundDown((max - min) / CONTOURS)).flatMap(
    ({ level, points }) => {
      const run = toPoints(points).map(([x, y]) => space.toScene(x, y, level));
      return run.slice(1).flatMap((point, i) => [run[i], point]);
    },
  );
  return [lineSegments(ends, EDGE_COLOUR, 0.4)];
}

export async function stackObjects(stack: SceneStack, space: Space): Promise<Object3D[]> {
  const { shown, laid, colours, cutAway } = stack;
  const { lattice, layers } = laid;
  const [columns, rows] = [lattice.nx, lattice.ny].map((all) => {
    const count = Math.min(all, NODES);
    return Array.from({ length: count }, (_, i) => Math.round((i * (all - 1)) / (count - 1 || 1)));
  });
  const [nx, ny] = [columns.length, rows.length];
  const levels = [
    ...layers.map(({ top }) =>
      rows.flatMap((row) => columns.map((column) => top[row * lattice.nx + column])),
    ),
    new Array<number>(nx * ny).fill(heightRange(laid)[0]),
  ];
  const place = (level: number, node: number): Vector3 =>
    space.toScene(
      lattice.x0 + columns[node % nx] * lattice.dx,
      lattice.y0 + rows[Math.floor(node / nx)] * lattice.dy,
      levels[level][node],
    );
  const [column, row] = corner(cutAway, nx, ny);
  const [east, north] = [nx - 1, ny - 1];
  const whole = [
    [0, 0],
    [east, 0],
    [east, north],
    [0, north],
  ];

  const objects = floorContours(stack, space);
  for (const [index, { density }] of layers.entries()) {
    const isCut = index < cutAway.floor && column < east && row > 0;
    const opacity = shown.layer.opacity * (isWater(density.surface) ? WATER_OPACITY : 1);
    const look = { color: colours[index], side: DoubleSide, opacity, transparent: opacity < 1 };
    // Lines on the faces win over them.
    const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
    const material = new MeshLambertMaterial({ ...look, ...offset });
    const isThere = (node: number): boolean => levels[index][node] > levels[index + 1][node];
    const top = levels[index].flatMap((_, n) => {
      const [i, j] = [n % nx, Math.floor(n / nx)];
      const square = [n, n + 1, n + nx, n + 1, n + nx + 1, n + nx];
      return i < east && j < north && !(isCut && i >= column && j < row) && square.some(isThere)
        ? square
        : [];
    });
    objects.push(
      triangles(
        levels[index].map((_, node) => place(index, node)),
        top,
        material,
      ),
    );
    for (const side of sidesOf(isCut ? cutOutline(whole, column, row) : whole, nx)) {
      const points = side.flatMap((node) => [place(index, node), place(index + 1, node)]);
      const wall = side.slice(1).flatMap((_, k) => [0, 1, 2, 1, 3, 2].map((n) => 2 * k + n));
      const edge = side.slice(1).flatMap((_, k) => [points[2 * k], points[2 * k + 2]]);
      objects.push(triangles(points, wall, material), lineSegments(edge, EDGE_COLOUR, 0.7));
    }
    await breathe();
  }
  return objects;
}
