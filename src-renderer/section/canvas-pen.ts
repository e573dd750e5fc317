import type { ColourScale } from '../../src-common/graphics/colour-scale';
import type { Mesh } from '../../src-common/data/mesh';
import type { Box, Paint, Point, SectionPen } from '../../src-common/graphics/section/drawing/pen';
import { Pen } from '../views/pen';
import { bitmapOf, drawMesh } from './rasters.svelte';

export class CanvasPen extends Pen implements SectionPen {
  snap(at: number): number {
    return Math.round(at);
  }

  paths(runs: Point[][], paint: Paint): void {
    this.#paint(paint, (path) => {
      for (const run of runs) run.forEach(([x, y], i) => path[i ? 'lineTo' : 'moveTo'](x, y));
    });
  }

  ovals(centres: Point[], [across, down]: Point, paint: Paint): void {
    this.#paint(paint, (path) => {
      for (const [x, y] of centres) {
        path.moveTo(x + across, y);
        path.ellipse(x, y, across, down, 0, 0, 2 * Math.PI);
      }
    });
  }

  mesh(mesh: Mesh, scale: ColourScale, xs: Float64Array, ys: Float64Array): void {
    drawMesh(this, mesh, scale, [xs, ys]);
  }

  picture(bytes: Uint8Array, { left, right, top, bottom }: Box): void {
    const bitmap = bitmapOf(bytes);
    if (typeof bitmap === 'string') return;
    this.#apart((context) => {
      context.transform(right - left, 0, 0, bottom - top, left, top);
      context.drawImage(bitmap, 0, 0, 1, 1);
    });
  }

  clipped({ left, right, top, bottom }: Box, draw: () => void): void {
    this.#apart((context) => {
      context.beginPath();
      context.rect(left, top, right - left, bottom - top);
      context.clip();
      draw();
    });
  }

  faded(opacity: number, draw: () => void): void {
    this.#apart((context) => {
      context.globalAlpha *= opacity;
      draw();
    });
  }

  #paint({ fill, stroke, width = 1, dashes = [] }: Paint, trace: (path: CanvasPath) => void): void {
    this.#apart((context) => {
      context.beginPath();
      trace(context);
      Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
      context.setLineDash(dashes);
      if (fill) context.fill();
      if (stroke) context.stroke();
    });
  }

  /** Leaves the canvas's settings as they were. */
  #apart(draw: (context: CanvasRenderingContext2D) => void): void {
    this.context.save();
    draw(this.context);
    this.context.restore();
  }
}
