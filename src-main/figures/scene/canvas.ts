/** A picture with a depth buffer, for drawing a scene where there is no graphics card. */
import type { Point } from '../../../src-common/graphics/pen';
import type { Raster } from '../../../src-common/graphics/relief';
import { strokePixels } from '../../../src-common/graphics/stroke';

/** A place in the picture. `nearness` is one over its distance from the eye, which is linear across a face. */
export interface Projected {
  x: number;
  y: number;
  nearness: number;
}

/** A corner of a face, with its place in the texture, and the factor by which light changes its colour. */
export interface Corner extends Projected {
  u: number;
  v: number;
  light: number;
}

/** Lines and discs are brought this much nearer, so that the face that they lie on does not hide them. */
const FORWARD = 1.004;

export class DepthCanvas implements Raster {
  readonly pixels: Uint8ClampedArray;
  readonly #nearness: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8ClampedArray(4 * width * height).fill(255);
    this.#nearness = new Float32Array(width * height);
  }

  #blend(
    pixel: number,
    colour: ArrayLike<number>,
    from: number,
    light: number,
    opacity: number,
  ): void {
    const { pixels } = this;
    for (let k = 0, at = 4 * pixel; k < 3; k++, at++) {
      pixels[at] += (light * colour[from + k] - pixels[at]) * opacity;
    }
  }

  /** A translucent face hides nothing that is drawn after it. */
  face(a: Corner, b: Corner, c: Corner, texture: Raster, opacity: number): void {
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (!area) return;
    const left = Math.max(Math.ceil(Math.min(a.x, b.x, c.x) - 0.5), 0);
    const right = Math.min(Math.max(a.x, b.x, c.x) - 0.5, this.width - 1);
    const bottom = Math.min(Math.max(a.y, b.y, c.y) - 0.5, this.height - 1);
    for (let row = Math.max(Math.ceil(Math.min(a.y, b.y, c.y) - 0.5), 0); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const x = column + 0.5 - a.x;
        const y = row + 0.5 - a.y;
        const q = (x * (c.y - a.y) - (c.x - a.x) * y) / area;
        const r = ((b.x - a.x) * y - x * (b.y - a.y)) / area;
        const p = 1 - q - r;
        const pixel = row * this.width + column;
        const nearness = p * a.nearness + q * b.nearness + r * c.nearness;
        if (p < 0 || q < 0 || r < 0 || nearness <= this.#nearness[pixel]) continue;
        if (opacity === 1) this.#nearness[pixel] = nearness;
        const u = Math.min((p * a.u + q * b.u + r * c.u) * texture.width, texture.width - 1) | 0;
        const v = Math.min((p * a.v + q * b.v + r * c.v) * texture.height, texture.height - 1) | 0;
        const light = p * a.light + q * b.light + r * c.light;
        this.#blend(pixel, texture.pixels, 4 * (v * texture.width + u), light, opacity);
      }
    }
  }

  /** From a place to itself it is a disc. */
  line(
    from: Projected,
    to: Projected,
    thickness: number,
    colour: ArrayLike<number>,
    opacity: number,
  ): void {
    const ends: [Point, Point] = [
      [from.x, from.y],
      [to.x, to.y],
    ];
    strokePixels(this, ends, thickness, (pixel, cover, along) => {
      const nearness = FORWARD * (from.nearness + along * (to.nearness - from.nearness));
      if (nearness > this.#nearness[pixel]) this.#blend(pixel, colour, 0, 1, cover * opacity);
    });
  }
}
