import type { Raster } from './relief';

export type Point = [x: number, y: number];

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Lettering {
  colour?: string;
  size?: number;
  weight?: number;
  align?: 'left' | 'center' | 'right';
  /** Radians, clockwise. */
  angle?: number;
  halo?: string;
}

export interface Paint {
  fill?: string;
  stroke?: string;
  /** The pen's hairline by default. */
  width?: number;
  dashes?: number[];
}

export const TEXT_SIZE = 11;

/** Text that reads upwards. */
export const UPWARDS = -Math.PI / 2;

/**
 * What everything flat is drawn with, on the window's canvas or on a page. Lengths are the pen's
 * own pixels, y down. A page takes colours only as `#rrggbb`.
 */
export abstract class Pen {
  abstract readonly ink: Record<'text' | 'muted' | 'paper' | 'border' | 'accent', string>;
  /** The width of the finest line that is sharp. */
  abstract readonly hairline: number;
  /** The dots to a pixel that a raster needs in order to look sharp. */
  abstract readonly resolution: number;

  /** The nearest place at which a hairline is sharp. */
  abstract snap(at: number): number;
  abstract measure(text: string, style?: Lettering): number;
  /** `at` is the middle of the line of text. */
  abstract text(text: string, at: Point, style?: Lettering): void;
  abstract paths(runs: Point[][], paint: Paint): void;
  abstract ovals(centres: Point[], radii: Point, paint: Paint): void;
  /** Pixels as sharp blocks, or a PNG or JPEG file, mirrored if `left` is beyond `right`. */
  abstract image(image: Raster | Uint8Array, box: Box): void;
  abstract clipped(box: Box, draw: () => void): void;
  abstract faded(opacity: number, draw: () => void): void;

  shorten(text: string, room: number, style?: Lettering): string {
    return shortenText(text, (each) => this.measure(each, style) <= room);
  }

  line(points: Point[], stroke: string, width?: number): void {
    this.paths([points], { stroke, width });
  }

  dot(at: Point, radius: number, fill: string, stroke?: string): void {
    this.ovals([at], [radius, radius], { fill, stroke, width: 1.5 });
  }

  rectangle(box: Box, paint: Paint): void {
    this.paths([boxRing(box)], paint);
  }

  /** A sharp hairline round a box. */
  border({ left, right, top, bottom }: Box, stroke: string): void {
    const [x0, x1, y0, y1] = [left, right, top, bottom].map((at) => this.snap(at));
    this.rectangle({ left: x0, right: x1, top: y0, bottom: y1 }, { stroke });
  }
}

/** The text, or as much of it as `fits` with an ellipsis. */
export function shortenText(text: string, fits: (text: string) => boolean): string {
  if (fits(text)) return text;
  const characters = Array.from(text);
  const cut = (count: number): string => `${characters.slice(0, count).join('').trimEnd()}…`;
  let [low, high] = [0, characters.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fits(cut(middle))) low = middle;
    else high = middle;
  }
  return cut(low);
}

export function boxAt(left: number, top: number, width: number, height: number): Box {
  return { left, right: left + width, top, bottom: top + height };
}

/** The box with each side moved outwards. */
export function grown({ left, right, top, bottom }: Box, by: number): Box {
  return { left: left - by, right: right + by, top: top - by, bottom: bottom + by };
}

export function within({ left, right, top, bottom }: Box, [x, y]: Point): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** Round a box and back to its first corner. */
export function boxRing({ left, right, top, bottom }: Box): Point[] {
  return [...level(left, right, top), ...level(right, left, bottom), [left, top]];
}

/** A level line, as one run of `paths`. */
export function level(from: number, to: number, y: number): Point[] {
  return [
    [from, y],
    [to, y],
  ];
}

/** An upright line, as one run of `paths`. */
export function plumb(x: number, from: number, to: number): Point[] {
  return [
    [x, from],
    [x, to],
  ];
}

/** A run of x, y pairs as points. */
export function toPoints(run: ArrayLike<number>): Point[] {
  return Array.from({ length: run.length / 2 }, (_, i) => [run[2 * i], run[2 * i + 1]]);
}
