/** A picture whose every part can be told by its colour, and files of it by other programs. */
import { PNG } from 'pngjs';

export const BLOCKS = { across: 6, down: 4 };

export function blockColour(i, j) {
  return [20 + 40 * i, 30 + 60 * j, (i + j) % 2 ? 200 : 60];
}

/** A PNG of blocks, each `side` pixels square. */
export function blocksPng(side) {
  const png = new PNG({ width: BLOCKS.across * side, height: BLOCKS.down * side });
  for (let i = 0; i < png.width * png.height; i++) {
    const block = [i % png.width, i / png.width].map((at) => Math.floor(at / side));
    png.data.set([...blockColour(...block), 255], 4 * i);
  }
  return PNG.sync.write(png, { colorType: 2 });
}

/** The greatest difference in any channel. */
export function colourError(found, wanted) {
  return Math.max(...wanted.map((value, k) => Math.abs(value - found[k])));
}
