/**
 * A page as plain data. Lengths are points (1/72 inch) from the top left corner, y downwards.
 * Colours are `#rrggbb`. Later marks cover earlier ones.
 */
import type { Polyline } from '../../../src-common/graphics/runs';
import type { Raster } from '../../../src-common/graphics/relief';

export const MILLIMETRE = 72 / 25.4;

export const INK = '#1a1a1a';
export const MUTED = '#555555';
export const WHITE = '#ffffff';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface MarkPaint {
  fill?: string;
  stroke?: string;
  /** Of the stroke; 0.5 by default. */
  width?: number;
  dash?: number[];
  opacity?: number;
}

/** Lines, or areas filled by the even-odd rule, so that a run inside another is a hole. */
export interface PathMark extends MarkPaint {
  type: 'path';
  runs: Polyline[];
  closed?: boolean;
}

/** Circles of one size and colour. */
export interface DotsMark extends MarkPaint {
  type: 'dots';
  centres: Polyline;
  radius: number;
}

export interface TextStyle {
  size: number;
  bold?: boolean;
  colour?: string;
}

/** One line of text. */
export interface TextMark extends TextStyle {
  type: 'text';
  text: string;
  x: number;
  y: number;
  /** Which part of the text lies at x; `left` by default. */
  align?: 'left' | 'centre' | 'right';
  /** What lies at y: the baseline by default, or the middle or top of capitals and digits. */
  anchor?: 'baseline' | 'middle' | 'top';
  /** Degrees clockwise about (x, y): -90 reads upwards. */
  angle?: number;
  /** The colour of a thin rim that sets the letters off from what lies behind. */
  halo?: string;
}

/** An image stretched over a box. A negative width mirrors it, leftwards from x. */
export interface ImageMark {
  type: 'image';
  box: Box;
  /** Pixels, or a PNG or JPEG file. */
  image: Raster | Uint8Array;
  /** Show pixels as blocks with sharp edges. */
  crisp?: boolean;
  opacity?: number;
}

export interface GroupMark {
  type: 'group';
  marks: Mark[];
  /** Only what lies inside these closed runs is drawn. */
  clip?: Polyline[];
}

export type Mark = PathMark | DotsMark | TextMark | ImageMark | GroupMark;

export interface Page {
  width: number;
  height: number;
  marks: Mark[];
}

export const STROKE_WIDTH = 0.5;

/** The width of the stroke that makes a halo, as a share of the text's size. */
export const HALO_WIDTH = 0.24;

export function boxOutline({ x, y, width, height }: Box): number[] {
  return [x, y, x + width, y, x + width, y + height, x, y + height];
}

export function rectangle(box: Box, paint: MarkPaint): PathMark {
  return { type: 'path', runs: [boxOutline(box)], closed: true, ...paint };
}

export function line(run: Polyline, paint: MarkPaint = {}): PathMark {
  return { type: 'path', runs: [run], stroke: INK, ...paint };
}

export function label(
  text: string,
  x: number,
  y: number,
  style: Omit<TextMark, 'type' | 'text' | 'x' | 'y'>,
): TextMark {
  return { type: 'text', text, x, y, ...style };
}

/** Every line of text among the marks, however deeply grouped. */
export function textsIn(marks: Mark[]): TextMark[] {
  return marks.flatMap((mark) =>
    mark.type === 'group' ? textsIn(mark.marks) : mark.type === 'text' ? [mark] : [],
  );
}

/** A length as it is written to a file: to a hundredth of a point, which is 0.004 mm. */
export function rounded(length: number): number {
  return Math.round(length * 100) / 100;
}
