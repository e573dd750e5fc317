import { extname } from 'node:path';
import { InputError } from '../../src-common/data/errors';
import { writeFileAtomic } from '../atomic';
import type { Page } from './page/marks';
import type { DocumentInfo } from './page/pdf';

const FORMATS = ['pdf', 'svg', 'png'] as const;

export type FigureFormat = (typeof FORMATS)[number];

export const PRINT_DPI = 300;

export type WriteOptions = DocumentInfo & { dpi?: number };

/** The format that a path's extension names. */
export function figureFormat(path: string): FigureFormat {
  const format = FORMATS.find((each) => extname(path).toLowerCase() === `.${each}`);
  if (format) return format;
  throw new InputError(`"${path}" names no format for a page; end it in .pdf, .svg or .png.`);
}

/** A PDF holds every page; the other formats hold the first. */
export async function encodePages(
  pages: Page[],
  format: FigureFormat,
  options: WriteOptions = {},
): Promise<Uint8Array> {
  if (format === 'pdf') return (await import('./page/pdf')).renderPdf(pages, options);
  if (format === 'svg') return Buffer.from(await (await import('./page/svg')).renderSvg(pages[0]));
  return (await import('./page/png')).renderPng(pages[0], options.dpi ?? PRINT_DPI);
}

export async function writePages(
  pages: Page[],
  path: string,
  options?: WriteOptions,
): Promise<void> {
  await writeFileAtomic(path, await encodePages(pages, figureFormat(path), options));
}
