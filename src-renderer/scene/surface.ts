import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  DoubleSide,
  Mesh,
  MeshLambertMaterial,
  SRGBColorSpace,
  Vector3,
} from 'three';
import { contourInterval, findContours } from '../../src-common/graphics/contours';
import { paintValues } from '../../src-common/graphics/relief';
import { type Grid, sampleGrid } from '../../src-common/data/grid';
import type { Region } from '../../src-common/data/lattice';
import { transformBetween } from '../../src-common/data/projection';
import { layerScale, layerLook } from '../../src-common/graphics/look';
import { breathe, forEachPaced } from '../views/pace';
import { resamplePatch } from '../views/patch';
import { context2d, rasterCanvas } from '../views/canvas';
import type { SceneContent, Shown } from './content';
import type { Space } from './space';

/** At most this many vertices, and this many colours, however large the grid. */
const VERTICES = 130_000;
const TEXELS = 500_000;

/** The longer side of the texture, which is enlarged so that contours are fine lines. */
const TEXTURE_SIDE = 2048;

/** Where the drape has no value. */
const BARE = '#9aa0a8';

/** Another grid's values on a patch. */
async function draped(patch: Grid, drape: Grid): Promise<Grid> {
  const { nx, x0, y0, dx, dy } = patch.lattice;
  const toDrape = await transformBetween(patch.crs, drape.crs);
  const values = new Float64Array(patch.values.length);
  await forEachPaced(values.length, (i) => {
    values[i] = sampleGrid(drape, ...toDrape(x0 + (i % nx) * dx, y0 + Math.floor(i / nx) * dy));
  });
  return { ...patch, values };
}

function drawContours(context: CanvasRenderingContext2D, patch: Grid, interval: number): void {
  const { nx, ny, x0, y0, dx, dy } = patch.lattice;
  const [across, up] = [context.canvas.width / nx, context.canvas.height / ny];
  context.strokeStyle = 'rgb(15 18 24 / 55%)';
  for (const { points, major } of findContours(patch, interval)) {
    context.beginPath();
    for (let i = 0; i < points.length; i += 2) {
      context.lineTo(
        ((points[i] - x0) / dx + 0.5) * across,
        ((points[i + 1] - y0) / dy + 0.5) * up,
      );
    }
    context.lineWidth = major ? 2.6 : 1.6;
    context.stroke();
  }
}

/** The colours and contours of `skin`, which is the surface itself or a drape. South row first. */
export async function paintSkin(
  surface: Grid,
  part: Region,
  skin: Shown<Grid>,
): Promise<HTMLCanvasElement> {
  const cells = Math.max(surface.values.length, skin.dataset.values.length);
  const own = await resamplePatch(surface, cells > VERTICES ? TEXELS : VERTICES, part);
  const patch = skin.dataset === surface ? own : await draped(own, skin.dataset);
  const { nx, ny } = patch.lattice;
  const [scale, look] = [layerScale(skin), layerLook(skin)];
  const growth = look.contours ? Math.max(TEXTURE_SIDE / Math.max(nx, ny), 1) : 1;
  const size = { width: Math.round(nx * growth), height: Math.round(ny * growth) };
  const canvas = Object.assign(document.createElement('canvas'), size);
  const context = context2d(canvas);
  context.fillStyle = BARE;
  context.fillRect(0, 0, canvas.width, canvas.height);
  if (!scale) return canvas;
  await breathe();
  const colours = rasterCanvas({ width: nx, height: ny, pixels: paintValues(patch.values, scale) });
  context.drawImage(colours, 0, 0, canvas.width, canvas.height);
  await breathe();
  if (look.contours) drawContours(context, patch, contourInterval(scale, look.contourInterval));
  return canvas;
}

/** Two triangles for each square of four values; none that touches a blank. */
function triangulateGrid({ lattice: { nx, ny }, values }: Grid): Uint32Array {
  const corners = new Uint32Array(6 * nx * ny);
  let count = 0;
  const add = (a: number, b: number, c: number): void => {
    if (Number.isNaN(values[a] + values[b] + values[c])) return;
    corners[count++] = a;
    corners[count++] = b;
    corners[count++] = c;
  };
  for (let n = 0; n < nx * (ny - 1); n++) {
    if (n % nx === nx - 1) continue;
    add(n, n + 1, n + nx);
    add(n + 1, n + nx + 1, n + nx);
  }
  return corners.subarray(0, count);
}

/** The share of its opacity that a surface keeps when the bodies under it are to be seen. */
const VEIL = 0.35;

/** Makes a surface translucent, and draws it over the bodies but under the stations. */
export function veil(surface: Mesh<BufferGeometry, MeshLambertMaterial>): void {
  const opacity = VEIL * surface.material.opacity;
  surface.material.setValues({ opacity, transparent: true, depthWrite: false });
  surface.renderOrder = 1;
}

export async function surfaceMesh(
  { dataset: grid, layer }: Shown<Grid>,
  part: Region,
  skin: HTMLCanvasElement,
  content: SceneContent,
  space: Space,
): Promise<Mesh<BufferGeometry, MeshLambertMaterial>> {
  const patch = await resamplePatch(grid, VERTICES, part);
  const { nx, ny } = patch.lattice;
  const { west, east, south, north } = part;
  const toFrame = await transformBetween(grid.crs, space.crs);
  // The outermost vertices go out to the grid's edge, which closes a global grid.
  const share = (at: number, count: number): number =>
    at === 0 ? 0 : at === count - 1 ? 1 : (at + 0.5) / count;
  const [places, shares] = [new Float32Array(3 * nx * ny), new Float32Array(2 * nx * ny)];
  const point = new Vector3();
  await forEachPaced(nx * ny, (n) => {
    const u = (shares[2 * n] = share(n % nx, nx));
    const v = (shares[2 * n + 1] = share(Math.floor(n / nx), ny));
    const [x, y] = toFrame(west + u * (east - west), south + v * (north - south));
    space.toScene(x, y, content.heightOf(grid, patch.values[n]), point);
    if (Number.isNaN(point.z + point.x)) patch.values[n] = NaN;
    else point.toArray(places, 3 * n);
  });
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(places, 3))
    .setAttribute('uv', new BufferAttribute(shares, 2))
    .setIndex(new BufferAttribute(triangulateGrid(patch), 1));
  await breathe();
  geometry.computeVertexNormals();
  const map = Object.assign(new CanvasTexture(skin), {
    colorSpace: SRGBColorSpace,
    flipY: false,
    anisotropy: 4,
  });
  const { opacity } = layer;
  // The offset lets lines and stations that lie on the surface win over it.
  const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  return new Mesh(
    geometry,
    new MeshLambertMaterial({
      map,
      side: DoubleSide,
      opacity,
      transparent: opacity < 1,
      ...offset,
    }),
  );
}
