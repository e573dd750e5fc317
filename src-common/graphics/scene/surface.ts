import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  LinearFilter,
  LinearMipmapLinearFilter,
  Mesh,
  MeshLambertMaterial,
  SRGBColorSpace,
  Vector3,
} from 'three';
import { contourInterval, findContours } from '../contours';
import { type Raster, paintValues } from '../relief';
import { type Grid, sampleGrid } from '../../data/grid';
import type { Lattice, Region } from '../../data/lattice';
import { transformBetween } from '../../data/projection';
import { layerScale, layerLook } from '../look';
import { breathe, forEachPaced } from '../pace';
import { resamplePatch } from '../resample';
import type { Point } from '../pen';
import { strokePixels } from '../stroke';
import type { SceneContent, Shown } from './content';
import type { Space } from './space';

/** At most this many vertices, and this many colours, however large the grid. */
const VERTICES = 130_000;
const TEXELS = 500_000;

/** The longer side of the texture, which is enlarged so that contours are fine lines. */
const TEXTURE_SIDE = 2048;

/** Where the drape has no value. */
const [BARE] = new Uint32Array(Uint8Array.of(154, 160, 168, 255).buffer);

/** The share of its light that a contour takes from a colour. */
const CONTOUR_SHADE = 0.5;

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

function drawContours(skin: Raster, patch: Grid, interval: number): void {
  const { nx, ny, x0, y0, dx, dy } = patch.lattice;
  const [across, up] = [skin.width / nx, skin.height / ny];
  // Pieces of a line overlap at their ends, so each pixel keeps its greatest cover.
  const covers = new Float32Array(skin.width * skin.height);
  const cover = (pixel: number, share: number): number =>
    (covers[pixel] = Math.max(covers[pixel], share));
  for (const { points, major } of findContours(patch, interval)) {
    const at = (i: number): Point => [
      ((points[i] - x0) / dx + 0.5) * across,
      ((points[i + 1] - y0) / dy + 0.5) * up,
    ];
    for (let i = 2; i < points.length; i += 2)
      strokePixels(skin, [at(i - 2), at(i)], major ? 2.6 : 1.6, cover);
  }
  for (let pixel = 0; pixel < covers.length; pixel++) {
    for (let k = 0; covers[pixel] && k < 3; k++)
      skin.pixels[4 * pixel + k] *= 1 - CONTOUR_SHADE * covers[pixel];
  }
}

/** Each pixel takes the colour of the sample that it lies in. */
function enlarged({ nx, ny }: Lattice, colours: Uint32Array, growth: number): Raster {
  const [width, height] = [Math.round(nx * growth), Math.round(ny * growth)];
  const words = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    const from = Math.floor((row * ny) / height) * nx;
    for (let i = 0; i < width; i++)
      words[row * width + i] = colours[from + Math.floor((i * nx) / width)] || BARE;
  }
  return { width, height, pixels: new Uint8Array(words.buffer) };
}

/** The colours and contours of `skin`, which is the surface itself or a drape. South row first. */
export async function paintSkin(surface: Grid, part: Region, skin: Shown<Grid>): Promise<Raster> {
  const cells = Math.max(surface.values.length, skin.dataset.values.length);
  const own = await resamplePatch(surface, cells > VERTICES ? TEXELS : VERTICES, part);
  const patch = skin.dataset === surface ? own : await draped(own, skin.dataset);
  const { nx, ny } = patch.lattice;
  const [scale, look] = [layerScale(skin), layerLook(skin)];
  const growth = look.contours ? Math.max(TEXTURE_SIDE / Math.max(nx, ny), 1) : 1;
  await breathe();
  const colours = new Uint32Array(
    scale ? paintValues(patch.values, scale).buffer : new ArrayBuffer(4 * nx * ny),
  );
  const texture = enlarged(patch.lattice, colours, growth);
  await breathe();
  if (scale && look.contours)
    drawContours(texture, patch, contourInterval(scale, look.contourInterval));
  return texture;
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
  skin: Raster,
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
  const map = Object.assign(new DataTexture(skin.pixels, skin.width, skin.height), {
    colorSpace: SRGBColorSpace,
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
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
