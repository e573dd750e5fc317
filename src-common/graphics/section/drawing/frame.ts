/** Where the panels lie on the canvas or the page, and which distances and depths they show. */
import { type Camera, type SectionFigure, plottedFields } from '../figure';
import { type Place, isFar } from '../../../data/section/outline';
import type { Box, Point } from '../../pen';
import { arrangeStrip } from './key';

export interface Panels {
  /** One for each field. */
  curves: Box[];
  /** Only under a single field. */
  residual?: Box;
  model: Box;
  /** For the model's legend, under the distance axis. */
  key?: Box;
}

const MARGINS = { left: 62, right: 18, top: 30, bottom: 42 };
const GAP = 8;

/** Shares of the height: of a single field, its residual, and each of two fields. */
const [CURVES, RESIDUAL, PAIRED] = [0.27, 0.11, 0.22];

/** The room above a second field for its heading, in pixels. */
const HEADING = 20;

/** The least and the greatest distance across the view, in metres. */
const SPANS = [0.5, 5e7];

export function panelsIn(
  width: number,
  height: number,
  { plot, scenery }: Pick<SectionFigure, 'plot' | 'scenery'>,
): Panels {
  const fields = plottedFields(plot);
  const right = Math.max(width - MARGINS.right, MARGINS.left + 40);
  const key = Math.min(arrangeStrip(scenery.key, right - MARGINS.left).height, height / 3);
  const room = Math.max(height - MARGINS.top - MARGINS.bottom - key, 60);
  let top = MARGINS.top;
  const next = (size: number): Box => {
    const box = {
      left: MARGINS.left,
      right,
      top,
      bottom: top + Math.round(size),
    };
    top = box.bottom + GAP;
    return box;
  };
  return {
    curves: fields.map((_, i) => {
      if (i > 0) top += HEADING;
      return next((fields.length > 1 ? PAIRED : CURVES) * room);
    }),
    residual: fields.length === 1 && fields[0].residual ? next(RESIDUAL * room) : undefined,
    model: next(MARGINS.top + room - top),
    key: key > 0 ? { ...next(0), top: height - key, bottom: height } : undefined,
  };
}

export class Frame {
  readonly box: Box;
  /** Pixels for each metre. */
  readonly across: number;
  readonly down: number;

  constructor(
    readonly panels: Panels,
    readonly camera: Camera,
  ) {
    this.box = panels.model;
    this.across = (this.box.right - this.box.left) / (camera.to - camera.from);
    this.down = this.across * camera.exaggeration;
  }

  x(distance: number): number {
    // A canvas holds too few digits for the far end of a layer.
    if (isFar(distance)) return distance < 0 ? -50 : this.box.right + 50;
    return this.box.left + (distance - this.camera.from) * this.across;
  }

  y(depth: number): number {
    return this.box.top + (depth - this.camera.top) * this.down;
  }

  toScreen([distance, depth]: Place): Point {
    return [this.x(distance), this.y(depth)];
  }

  toPlace([x, y]: Point): Place {
    return [
      this.camera.from + (x - this.box.left) / this.across,
      this.camera.top + (y - this.box.top) / this.down,
    ];
  }

  /** The camera after the picture is dragged by so many pixels. */
  panned([dx, dy]: Point): Camera {
    const { from, to, top, exaggeration } = this.camera;
    return {
      from: from - dx / this.across,
      to: to - dx / this.across,
      top: top - dy / this.down,
      exaggeration,
    };
  }

  /** Enlarged about a point. From the upper panels, the top of the model stays where it is. */
  zoomed(wanted: number, [x, y]: Point): Camera {
    const { from, to, top, exaggeration } = this.camera;
    const factor = Math.min(Math.max(wanted, (to - from) / SPANS[1]), (to - from) / SPANS[0]);
    const [distance, depth] = this.toPlace([x, Math.max(y, this.box.top)]);
    const toward = (end: number, fixed: number): number => fixed + (end - fixed) / factor;
    return {
      from: toward(from, distance),
      to: toward(to, distance),
      top: toward(top, depth),
      exaggeration,
    };
  }

  /** Sea level, or the nearest depth in sight, stays where it is. */
  exaggerated(exaggeration: number): Camera {
    const { top } = this.camera;
    const fixed = Math.max(top, Math.min(0, this.toPlace([0, this.box.bottom])[1]));
    return {
      ...this.camera,
      exaggeration,
      top: fixed + ((top - fixed) * this.camera.exaggeration) / exaggeration,
    };
  }
}
