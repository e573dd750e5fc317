/**
 * The map is drawn in world units: Web Mercator, 0 to 1 from 180°W eastwards and from 85°N
 * southwards. Local metres, which have no place on the Earth, are laid on the same square.
 */
import { runBounds } from '../../src-common/graphics/runs';
import type { Box, Point } from '../../src-common/graphics/pen';
import { DEGREE } from '../../src-common/data/constants';
import { type Crs, GEOGRAPHIC, crsLabel } from '../../src-common/data/crs';
import { type Transform, transformBetween } from '../../src-common/data/projection';

export type Plane = 'earth' | 'local';

/** Takes one coordinate system to and from world units. */
export interface Placement {
  crs: Crs;
  toWorld: Transform;
  fromWorld: Transform;
}

/** Metres across the world square of the local plane. */
export const LOCAL_SPAN = 2 ** 26;

/** MapLibre's world is this many pixels wide at zoom 0. */
export const WORLD_PIXELS = 512;

/** Mercator is infinite at the poles. This is well beyond the edge of the map. */
const FARTHEST_LATITUDE = 88;

export function mapPlane(crs: Crs): Plane {
  return crs.kind === 'local' ? 'local' : 'earth';
}

export function worldOfDegrees(longitude: number, latitude: number): Point {
  const phi = Math.min(Math.max(latitude, -FARTHEST_LATITUDE), FARTHEST_LATITUDE) * DEGREE;
  return [0.5 + longitude / 360, 0.5 - Math.asinh(Math.tan(phi)) / (2 * Math.PI)];
}

export function degreesOfWorld(x: number, y: number): Point {
  return [(x - 0.5) * 360, Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / DEGREE];
}

/** The coordinates in which each plane's frame is labelled. */
export const FRAMES: Record<Plane, Placement> = {
  earth: { crs: GEOGRAPHIC, toWorld: worldOfDegrees, fromWorld: degreesOfWorld },
  local: {
    crs: { kind: 'local' },
    toWorld: (x, y) => [0.5 + x / LOCAL_SPAN, 0.5 - y / LOCAL_SPAN],
    fromWorld: (x, y) => [(x - 0.5) * LOCAL_SPAN, (0.5 - y) * LOCAL_SPAN],
  },
};

const projected = new Map<string, Placement>();

export async function worldPlacement(crs: Crs): Promise<Placement> {
  if (crs.kind === 'local' || !crs.code) return FRAMES[mapPlane(crs)];
  const known = projected.get(crsLabel(crs));
  if (known) return known;
  const toDegrees = await transformBetween(crs, GEOGRAPHIC);
  const fromDegrees = await transformBetween(GEOGRAPHIC, crs);
  const placement: Placement = {
    crs,
    toWorld: (x, y) => worldOfDegrees(...toDegrees(x, y)),
    fromWorld: (x, y) => fromDegrees(...degreesOfWorld(x - Math.floor(x), y)),
  };
  projected.set(crsLabel(crs), placement);
  return placement;
}

/** The copy of world `x` that lies within half a world of `near`. */
export function copyNear(x: number, near: number): number {
  return x - Math.round(x - near);
}

/** The box round x, y pairs; undefined when none is a number. */
export function boxAround(pairs: ArrayLike<number>): Box | undefined {
  const { west: left, east: right, south: top, north: bottom } = runBounds(pairs);
  return left <= right && top <= bottom ? { left, right, top, bottom } : undefined;
}

export function longerSide({ left, right, top, bottom }: Box): number {
  return Math.max(right - left, bottom - top);
}

/** The box round several, each taken at its copy nearest to the first. */
export function joinBoxes(boxes: Box[]): Box | undefined {
  const middle = (box: Box): number => (box.left + box.right) / 2;
  return boxAround(
    boxes.flatMap((box) => {
      const shift = copyNear(middle(box), middle(boxes[0])) - middle(box);
      return [box.left + shift, box.top, box.right + shift, box.bottom];
    }),
  );
}

/** What part of the world is on the screen. The map is never turned or tilted. */
export class Viewport {
  constructor(
    readonly plane: Plane,
    readonly centre: Point,
    /** CSS pixels in one world unit. */
    readonly scale: number,
    readonly width: number,
    readonly height: number,
  ) {}

  toScreen([x, y]: Point): Point {
    const [cx, cy] = this.centre;
    return [(x - cx) * this.scale + this.width / 2, (y - cy) * this.scale + this.height / 2];
  }

  toWorld([x, y]: Point): Point {
    const [cx, cy] = this.centre;
    return [cx + (x - this.width / 2) / this.scale, cy + (y - this.height / 2) / this.scale];
  }

  /** The view, grown on each side by a share of its size. */
  box(margin = 0): Box {
    const [left, top] = this.toWorld([-margin * this.width, -margin * this.height]);
    const [right, bottom] = this.toWorld([(1 + margin) * this.width, (1 + margin) * this.height]);
    return { left, right, top, bottom };
  }

  /** The whole numbers of worlds by which a box can be shifted east to be in sight. */
  copiesOf(box: Box, margin = 0): number[] {
    const view = this.box(margin);
    if (box.bottom < view.top || box.top > view.bottom) return [];
    const first = Math.ceil(view.left - box.right);
    const count = Math.floor(view.right - box.left) - first + 1;
    const copies = Array.from({ length: count }, (_, i) => first + i);
    return this.plane === 'earth' ? copies : copies.filter((copy) => copy === 0);
  }

  /** The part of a box that is in sight, in the box's own copy of the world. */
  visiblePart(box: Box, margin = 0): Box | undefined {
    const view = this.box(margin);
    return boxAround(
      this.copiesOf(box, margin).flatMap((copy) => [
        Math.max(box.left, view.left - copy),
        Math.max(box.top, view.top),
        Math.min(box.right, view.right - copy),
        Math.min(box.bottom, view.bottom),
      ]),
    );
  }
}
