import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Resvg, initWasm } from '@resvg/resvg-wasm';
import { InputError } from '../../../src-common/data/errors';
import type { Page } from './marks';
import { encodePng } from './raster';
import { renderOutlinedSvg } from './svg';

/** The renderer has 4 GB of memory at most, and keeps several copies of a page. */
const MOST_PIXELS = 150e6;

let started: Promise<void> | undefined;

export async function renderPng(page: Page, dpi: number): Promise<Uint8Array> {
  const pixels = page.width * page.height * (dpi / 72) ** 2;
  if (pixels > MOST_PIXELS) {
    const most = Math.floor(dpi * Math.sqrt(MOST_PIXELS / pixels));
    throw new InputError(
      `This page is too large for a PNG at ${dpi} dpi; use ${most} dpi or less, or write a PDF.`,
    );
  }
  const binary = createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm');
  await (started ??= initWasm(readFile(binary)));
  const renderer = new Resvg(renderOutlinedSvg(page), {
    fitTo: { mode: 'width', value: Math.round((page.width * dpi) / 72) },
    background: 'white',
  });
  const image = renderer.render();
  try {
    return encodePng({ width: image.width, height: image.height, pixels: image.pixels }, dpi);
  } finally {
    image.free();
    renderer.free();
  }
}
