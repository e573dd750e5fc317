import type { ColourScale } from '../../colour-scale';
import type { Mesh } from '../../../data/mesh';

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
  width?: number;
  dashes?: number[];
}

/** What a section is drawn with: the window's canvas, or a page. Lengths are pixels, y down. */
export interface SectionPen {
  readonly ink: Record<'text' | 'muted' | 'paper' | 'border', string>;
  /** Where a line one pixel wide starts, to be sharp and to lie on `at`. */
  snap(at: number): number;
  measure(text: string, style?: Lettering): number;
  /** The text, cut short with an ellipsis if it is wider than `room`. */
  shorten(text: string, room: number, style?: Lettering): string;
  /** `at` is the middle of the line of text. */
  text(text: string, at: Point, style?: Lettering): void;
  box(x: number, y: number, width: number, height: number, fill: string): void;
  paths(runs: Point[][], paint: Paint): void;
  ovals(centres: Point[], radii: Point, paint: Paint): void;
  /** `xs` and `ys` are where the mesh's `x` and `z` lie. */
  mesh(mesh: Mesh, scale: ColourScale, xs: Float64Array, ys: Float64Array): void;
  /** A PNG or JPEG file, mirrored if `left` is beyond `right`. */
  picture(bytes: Uint8Array, box: Box): void;
  clipped(box: Box, draw: () => void): void;
  faded(opacity: number, draw: () => void): void;
}

/** A level line, as one run of `paths`. */
export function level(from: number, to: number, y: number): Point[] {
  return [
    [from, y],
    [to, y],
  ];
}

/** The runs of a line between its blanks. */
export function unbroken(points: Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (Number.isNaN(point[0] + point[1])) runs.push([]);
    else runs[runs.length - 1].push(point);
  }
  return runs.filter((run) => run.length > 0);
}

/** The points that are not blank. Of many within one `grain`, one is enough. */
export function distinct(points: Point[], grain = 1): Point[] {
  const done = new Set<number>();
  return points.filter(([x, y]) => {
    const cell = Math.round(y / grain) * 1e5 + Math.round(x / grain);
    return !Number.isNaN(cell) && !done.has(cell) && done.add(cell);
  });
}
