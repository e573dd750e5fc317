import { type Mesh, meshSize } from '../../../data/mesh';
import { indexBelow } from '../../../data/section/profile';
import type { ColourScale } from '../../colour-scale';
import type { Pen } from '../../pen';
import { paintValues } from '../../relief';
import type { Frame } from './frame';

const MAX_DOTS = 3000;

/** A blank is clear white: viewers blend clear black into a dark rim. */
const [CLEAR] = new Uint32Array(Uint8Array.of(255, 255, 255, 0).buffer);

/** For each dot from `from` to `to`, the cell that it lies in. Edges run either way. */
function cellsAtDots(pen: Pen, edges: Float64Array, from: number, to: number): Int32Array {
  const count = Math.min(Math.ceil((to - from) * pen.resolution), MAX_DOTS);
  const sign = Math.sign(edges[edges.length - 1] - edges[0]);
  const ascending = edges.map((edge) => sign * edge);
  return new Int32Array(count).map((_, i) =>
    indexBelow(ascending, sign * (from + ((i + 0.5) / count) * (to - from))),
  );
}

const painted = new WeakMap<Mesh, { scale: ColourScale; cells: Uint32Array }>();

/** Kept, since a seismic line of a million cells is drawn again at each move of a drag. */
function cellColours(mesh: Mesh, scale: ColourScale): Uint32Array {
  const known = painted.get(mesh);
  if (known?.scale === scale) return known.cells;
  const cells = new Uint32Array(paintValues(mesh.values, scale).buffer);
  painted.set(mesh, { scale, cells });
  return cells;
}

/** A mesh's cells are uneven, so the part in sight is painted anew in even dots. */
export function drawMesh(pen: Pen, frame: Frame, mesh: Mesh, scale: ColourScale): void {
  const { nx, nz } = meshSize(mesh);
  const xs = mesh.x.map((distance) => frame.x(distance));
  const ys = mesh.z.map((height) => frame.y(-height));
  const [left, right] = [Math.max(xs[0], frame.box.left), Math.min(xs[nx], frame.box.right)];
  const [top, bottom] = [Math.max(ys[nz], frame.box.top), Math.min(ys[0], frame.box.bottom)];
  if (!(right > left && bottom > top)) return;
  const [columns, rows] = [cellsAtDots(pen, xs, left, right), cellsAtDots(pen, ys, top, bottom)];
  const cells = cellColours(mesh, scale);
  const [width, height] = [columns.length, rows.length];
  const dots = new Uint32Array(width * height);
  rows.forEach((k, row) => {
    const start = row * width;
    if (k === rows[row - 1]) dots.copyWithin(start, start - width, start);
    else for (let i = 0; i < width; i++) dots[start + i] = cells[k * nx + columns[i]] || CLEAR;
  });
  pen.image({ width, height, pixels: new Uint8Array(dots.buffer) }, { left, right, top, bottom });
}
