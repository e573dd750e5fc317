/** Screenshots for the manual, as PNGs of 256 colours, which are a third of the size. */
import { writeFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import { PNG } from 'pngjs';

const COLOURS = 256;
const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const INDEXED = 3;

/**
 * A box of `{ rgb, count }`, with its mean, its widest channel and the error along that.
 * Counts weigh by their root, which leaves colours for small things such as legends.
 */
function boxOf(colours) {
  const weighted = (of) =>
    colours.reduce((sum, { rgb, count }) => sum + Math.sqrt(count) * of(rgb), 0);
  const mean = [0, 1, 2].map((c) => weighted((rgb) => rgb[c]) / weighted(() => 1));
  const errors = mean.map((middle, c) => weighted((rgb) => (rgb[c] - middle) ** 2));
  const error = Math.max(...errors);
  return { colours, mean, error, channel: errors.indexOf(error) };
}

/** Halves the box with the greatest error until there is one for each entry of the palette. */
function boxesOf(colours) {
  const boxes = [boxOf(colours)];
  while (boxes.length < COLOURS && boxes[0].error > 1) {
    const { colours: held, mean, channel } = boxes.shift();
    const low = ({ rgb }) => rgb[channel] <= mean[channel];
    boxes.push(boxOf(held.filter(low)), boxOf(held.filter((colour) => !low(colour))));
    boxes.sort((a, b) => b.error - a.error);
  }
  return boxes;
}

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

export function compactPng(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const colours = new Map();
  const pixels = Array.from({ length: width * height }, (_, i) => {
    const key = data.readUIntBE(4 * i, 3);
    if (!colours.has(key)) colours.set(key, { rgb: data.subarray(4 * i, 4 * i + 3), count: 0 });
    colours.get(key).count++;
    return colours.get(key);
  });
  const boxes = boxesOf([...colours.values()]);
  boxes.forEach((box, index) => box.colours.forEach((colour) => (colour.index = index)));
  // Each row starts with the number of its filter, which is none.
  const rows = Buffer.alloc((width + 1) * height);
  pixels.forEach(({ index }, i) => (rows[i + Math.floor(i / width) + 1] = index));
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, INDEXED, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', Buffer.from(boxes.flatMap(({ mean }) => mean.map(Math.round)))),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

export function savePicture(name, png) {
  writeFileSync(new URL(`../../docs/images/${name}.png`, import.meta.url), compactPng(png));
}
