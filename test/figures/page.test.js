import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { label } from '../../src-main/figures/page/marks';
import { encodePng, imageSize } from '../../src-main/figures/page/raster';
import { fontWarnings, shorten, textWidth, wrapText } from '../../src-main/figures/page/text';
import { encodePages } from '../../src-main/figures/write';
import { poppler, rendered } from './map-support.js';

const TITLES = [
  '<b>A&B</b>',
  'Profondeur à São Tomé, Łódź',
  'Глубина Мохо',
  '莫霍面深度 km',
  'a -> 2x3 "q"',
];
const STYLE = { size: 10 };

const pageOf = (marks) => ({ width: 216, height: 144, marks });
const TEXT_PAGE = pageOf(
  TITLES.map((text, i) =>
    label(text, 10, 20 + 20 * i, { size: 12, bold: i % 2 === 1, halo: '#ffffff' }),
  ),
);

describe('text', () => {
  it('comes back from a PDF as typed, once, in embedded fonts', async () => {
    const pdf = await encodePages([TEXT_PAGE, pageOf([label('Two', 10, 20, STYLE)])], 'pdf');
    const lines = String(poppler('pdftotext', ['-', '-'], pdf)).split(/[\n\f]+/);
    expect(lines).toEqual([...TITLES, 'Two', '']);
    const fonts = String(poppler('pdffonts', ['-'], pdf))
      .trim()
      .split('\n')
      .slice(2);
    expect(fonts).toHaveLength(3);
    for (const font of fonts) expect(font).toMatch(/yes yes yes/);
    expect(pdf.length).toBeLessThan(60_000);
  });

  it('stays text in an SVG, with only its own letters embedded', async () => {
    const marks = [
      ...TEXT_PAGE.marks,
      label('</text><script>\u0001', 0, 0, { ...STYLE, colour: '"><a' }),
    ];
    const svg = String(await encodePages([pageOf(marks)], 'svg'));
    expect(svg).toContain('>&lt;b&gt;A&amp;B&lt;/b&gt;</text>');
    expect(svg).toContain('>莫霍面深度</text>');
    for (const stray of ['<script', '<b>', '<a', '\u0001']) expect(svg).not.toContain(stray);
    expect(svg.match(/@font-face/g)).toHaveLength(3);
    expect(svg.length).toBeLessThan(120_000);
  });

  it('wraps words, Chinese and over-long names within the width, and loses nothing', () => {
    const text = `Depth to basement 莫霍面深度，莫霍面深度。 ${'x'.repeat(40)}\nEnd`;
    const lines = wrapText(text, 70, STYLE);
    for (const line of lines) expect(textWidth(line, STYLE)).toBeLessThanOrEqual(71);
    expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    expect(lines.at(-1)).toBe('End');
    expect(lines.filter((line) => /^[，。]/.test(line))).toEqual([]);
    expect(shorten('Depth to basement', 50, STYLE)).toBe('Depth to…');
  });

  it('warns of characters that no font has', () => {
    expect(fontWarnings(TEXT_PAGE.marks)).toEqual([]);
    expect(fontWarnings([label('a ش', 0, 0, STYLE)])).toEqual([expect.stringContaining('lack ش')]);
  });
});

describe('the writers', () => {
  const redBlue = {
    width: 3,
    height: 1,
    pixels: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 0, 0),
  };
  const square = (x, y, side) => [x, y, x + side, y, x + side, y + side, x, y + side];
  const page = pageOf([
    { type: 'image', box: { x: 0, y: 0, width: 60, height: 20 }, image: redBlue, crisp: true },
    { type: 'image', box: { x: 160, y: 0, width: -60, height: 20 }, image: encodePng(redBlue) },
    { type: 'path', runs: [square(0, 40, 60), square(20, 60, 20)], closed: true, fill: '#00ff00' },
    {
      type: 'group',
      clip: [square(100, 40, 30)],
      marks: [{ type: 'dots', centres: [130, 55], radius: 12, fill: '#000000' }],
    },
  ]);
  const WHITE = [255, 255, 255];
  const expected = [
    [10, 10, [255, 0, 0]],
    [22, 10, [0, 0, 255]],
    [50, 10, WHITE],
    [156, 10, [255, 0, 0]],
    [10, 70, [0, 255, 0]],
    [30, 70, WHITE],
    [124, 55, [0, 0, 0]],
    [136, 55, WHITE],
  ];

  it.each(['pdf', 'png'])(
    'draw blanks, mirrored images, holes and clips in a %s',
    async (format) => {
      const file = await encodePages([page], format, { dpi: 144 });
      const { width, height, data } = format === 'pdf' ? rendered(file, 144) : PNG.sync.read(file);
      expect([width, height]).toEqual([432, 288]);
      const colourAt = (x, y) => [0, 1, 2].map((channel) => data[8 * (y * width + x) + channel]);
      expect(expected.map(([x, y]) => [x, y, colourAt(x, y)])).toEqual(expected);
    },
  );

  it('record the resolution in a PNG, and refuse one too large to make', async () => {
    const file = await encodePages([page], 'png', { dpi: 254 });
    expect(file.readUInt32BE(file.indexOf('pHYs') + 4)).toBe(10_000);
    expect(imageSize(file)).toEqual({ width: 762, height: 508 });
    const poster = { ...page, width: 2384, height: 3370 };
    await expect(encodePages([poster], 'png', { dpi: 600 })).rejects.toThrow(/use 311 dpi or less/);
  });
});
