/** Meshes and images, as pixels. */
import type { ColourScale } from '../../src-common/graphics/colour-scale';
import { paintValues } from '../../src-common/graphics/relief';
import { type Mesh, meshSize } from '../../src-common/data/mesh';
import { type Pen, contextOf } from '../views/pen';

function canvasOf(width: number, height: number): HTMLCanvasElement {
  return Object.assign(document.createElement('canvas'), { width, height });
}

const painted = new WeakMap<Mesh, { scale: ColourScale; cells: HTMLCanvasElement }>();

/** One pixel for each cell, the lowest row first. */
function cellsOf(mesh: Mesh, scale: ColourScale): HTMLCanvasElement {
  const known = painted.get(mesh);
  if (known?.scale === scale) return known.cells;
  const { nx, nz } = meshSize(mesh);
  const cells = canvasOf(nx, nz);
  contextOf(cells).putImageData(new ImageData(paintValues(mesh.values, scale), nx, nz), 0, 0);
  painted.set(mesh, { scale, cells });
  return cells;
}

/** Stretches the columns, then the rows, each to whole pixels, so that uneven cells meet with no seam. */
export function drawMesh(pen: Pen, mesh: Mesh, scale: ColourScale, edges: Float64Array[]): void {
  const cells = cellsOf(mesh, scale);
  const pixel = (at: number, limit: number): number =>
    Math.round(Math.min(Math.max(at, 0), limit) * devicePixelRatio);
  const xs = edges[0].map((x) => pixel(x, pen.width));
  const ys = edges[1].map((y) => pixel(y, pen.height));
  const wide = canvasOf(pen.context.canvas.width, cells.height);
  const [between, { context }] = [contextOf(wide), pen];
  context.save();
  context.resetTransform();
  between.imageSmoothingEnabled = context.imageSmoothingEnabled = false;
  for (let i = 0; i < cells.width; i++) {
    between.drawImage(cells, i, 0, 1, cells.height, xs[i], 0, xs[i + 1] - xs[i], cells.height);
  }
  for (let k = 0; k < cells.height; k++) {
    context.drawImage(wide, 0, k, wide.width, 1, 0, ys[k + 1], wide.width, ys[k] - ys[k + 1]);
  }
  context.restore();
}

const bitmaps = new WeakMap<Uint8Array, ImageBitmap | 'waiting' | 'damaged'>();
let arrivals = $state(0);

/** The decoded image. Whoever asked is run again when it is ready. */
export function bitmapOf(bytes: Uint8Array): ImageBitmap | 'waiting' | 'damaged' {
  void arrivals;
  if (!bitmaps.has(bytes)) {
    bitmaps.set(bytes, 'waiting');
    void createImageBitmap(new Blob([bytes.slice()]))
      .catch(() => 'damaged' as const)
      .then((result) => {
        bitmaps.set(bytes, result);
        arrivals++;
      });
  }
  return bitmaps.get(bytes) ?? 'waiting';
}
