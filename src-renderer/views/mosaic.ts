import type { Mosaic } from '../../src-common/graphics/mosaic';

/** Decoded tiles that are kept: a few screens' worth. */
const KEPT_PIXELS = 40e6;

/** Paints mosaics, and keeps the tiles that it used last. The browser decodes them on other threads. */
export class MosaicPainter {
  /** Oldest first. */
  readonly #bitmaps = new Map<Uint8Array, Promise<ImageBitmap>>();

  #decode(tile: Uint8Array): Promise<ImageBitmap> {
    const bitmap = this.#bitmaps.get(tile) ?? createImageBitmap(new Blob([tile.slice()]));
    this.#bitmaps.delete(tile);
    this.#bitmaps.set(tile, bitmap);
    return bitmap;
  }

  /** Its colours are multiplied by their alpha. */
  async paint({ width, height, pieces }: Mosaic, tileSize: number): Promise<ImageBitmap> {
    const bitmaps = await Promise.all(pieces.map(({ tile }) => this.#decode(tile)));
    const canvas = new OffscreenCanvas(width, height);
    const context = canvas.getContext('2d', { willReadFrequently: true });
    pieces.forEach(({ from: { x, y, side }, to }, i) => {
      context?.drawImage(bitmaps[i], x, y, side, side, to.x, to.y, tileSize, tileSize);
    });
    const spare = Math.max(this.#bitmaps.size - Math.ceil(KEPT_PIXELS / tileSize ** 2), 0);
    for (const tile of [...this.#bitmaps.keys()].slice(0, spare)) this.#bitmaps.delete(tile);
    return createImageBitmap(canvas, { premultiplyAlpha: 'premultiply' });
  }
}
