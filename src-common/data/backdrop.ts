import type { Crs } from './crs';
import type { Affine, ControlPoint } from './georeference';
import type { Region } from './lattice';

/** In pixels of the full picture, which count right and down from a corner. */
export interface PixelBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A picture in square tiles. Level 0 has every pixel, and each next level half as many each way. */
export interface Pyramid {
  /** The part that holds the picture. */
  extent: PixelBox;
  tileSize: number;
  levels: number;
  /**
   * PNG, JPEG or WebP files by `tileKey`. Those at the right and the bottom may be cut short.
   * Where one is missing, a coarser one stands in.
   */
  tiles: Record<string, Uint8Array>;
}

/** A scanned or satellite map, which lies under the data. */
export interface Backdrop extends Pyramid {
  kind: 'backdrop';
  name: string;
  crs: Crs;
  /** From pixels to the system's coordinates. */
  toMap: Affine;
  /** What `toMap` was fitted to, if it was. */
  points?: ControlPoint[];
}

export function tileKey(level: number, column: number, row: number): string {
  return `${level}/${column}/${row}`;
}

export function pixelSize({ left, top, right, bottom }: PixelBox): [width: number, height: number] {
  return [right - left, bottom - top];
}

export function backdropRegion({ extent, toMap }: Pick<Backdrop, 'extent' | 'toMap'>): Region {
  const [x, y] = [0, 1].map((axis) =>
    [extent.left, extent.right].flatMap((column) =>
      [extent.top, extent.bottom].map(
        (row) => toMap.origin[axis] + column * toMap.along[axis] + row * toMap.across[axis],
      ),
    ),
  );
  return {
    west: Math.min(...x),
    east: Math.max(...x),
    south: Math.min(...y),
    north: Math.max(...y),
  };
}
