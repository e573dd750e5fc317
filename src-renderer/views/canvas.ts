import {
  type Box,
  type Lettering,
  type Paint,
  Pen,
  type Point,
  TEXT_SIZE,
  level,
  plumb,
} from '../../src-common/graphics/pen';
import type { Raster } from '../../src-common/graphics/relief';
import { decodeBitmap } from './bitmaps.svelte';

export const NO_WEBGL =
  'This view needs WebGL 2, which is not available here. Update the graphics driver, or turn on ' +
  'hardware acceleration. Tables, tools and exports of data work without it.';

/** Clears a canvas and draws on it in CSS pixels, with the theme's colours. */
export class CanvasPen extends Pen {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly ink: Pen['ink'];
  readonly hairline = 1;
  readonly #family: string;

  constructor(
    canvas: HTMLCanvasElement,
    readonly resolution = devicePixelRatio,
  ) {
    super();
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [this.width, this.height].map((size) => Math.floor(size * resolution));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    this.context = context2d(canvas);
    this.context.reset();
    this.context.scale(resolution, resolution);
    this.context.lineJoin = 'round';
    const style = getComputedStyle(canvas);
    const read = (name: string): string => style.getPropertyValue(name);
    this.#family = style.fontFamily;
    this.ink = {
      text: read('--text'),
      muted: read('--text-muted'),
      paper: read('--surface-raised'),
      border: read('--border'),
      accent: read('--accent'),
    };
  }

  snap(at: number): number {
    return Math.floor(at) + 0.5;
  }

  measure(text: string, { size = TEXT_SIZE, weight = 400 }: Lettering = {}): number {
    this.context.font = `${weight} ${size}px ${this.#family}`;
    return this.context.measureText(text).width;
  }

  text(text: string, [x, y]: Point, style: Lettering = {}): void {
    this.#apart((context) => {
      this.measure('', style);
      context.translate(x, y);
      context.rotate(style.angle ?? 0);
      context.textAlign = style.align ?? 'center';
      context.textBaseline = 'middle';
      if (style.halo)
        Object.assign(context, { strokeStyle: style.halo, lineWidth: 3 }).strokeText(text, 0, 0);
      context.fillStyle = style.colour ?? this.ink.text;
      context.fillText(text, 0, 0);
    });
  }

  /** Paints whatever `trace` adds to the canvas's path. */
  shape(
    { fill, stroke, width = 1, dashes = [] }: Paint,
    trace: (context: CanvasRenderingContext2D) => void,
  ): void {
    this.#apart((context) => {
      context.beginPath();
      trace(context);
      Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
      context.setLineDash(dashes);
      if (fill) context.fill();
      if (stroke) context.stroke();
    });
  }

  paths(runs: Point[][], paint: Paint): void {
    this.shape(paint, (path) => {
      for (const run of runs) run.forEach(([x, y], i) => path[i ? 'lineTo' : 'moveTo'](x, y));
    });
  }

  ovals(centres: Point[], [across, down]: Point, paint: Paint): void {
    this.shape(paint, (path) => {
      for (const [x, y] of centres) {
        path.moveTo(x + across, y);
        path.ellipse(x, y, across, down, 0, 0, 2 * Math.PI);
      }
    });
  }

  image(image: Raster | Uint8Array, { left, right, top, bottom }: Box): void {
    const source = 'pixels' in image ? rasterCanvas(image) : decodeBitmap(image);
    if (typeof source === 'string') return;
    this.#apart((context) => {
      context.imageSmoothingEnabled = !('pixels' in image);
      context.transform(right - left, 0, 0, bottom - top, left, top);
      context.drawImage(source, 0, 0, 1, 1);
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

  /** A panel to write on. */
  card(x: number, y: number, width: number, height: number): void {
    const paint = { fill: this.ink.paper, stroke: this.ink.border };
    this.faded(0.94, () =>
      this.shape(paint, (path) => path.roundRect(x + 0.5, y + 0.5, width, height, 6)),
    );
  }

  /** Marks where the pointer is in another view. */
  crosshair([x, y]: Point): void {
    const cross = [level(x - 9, x + 9, y), plumb(x, y - 9, y + 9)];
    this.paths(cross, { stroke: '#fff', width: 4 });
    this.paths(cross, { stroke: '#111', width: 1.5 });
  }

  /** Leaves the canvas's settings as they were. */
  #apart(draw: (context: CanvasRenderingContext2D) => void): void {
    this.context.save();
    draw(this.context);
    this.context.restore();
  }
}

export function rasterCanvas({ width, height, pixels }: Raster): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const image = new ImageData(width, height);
  image.data.set(pixels);
  context2d(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** A canvas does not wait for its font, so labels drawn before this are drawn again. */
export function fontsLoaded(canvas: HTMLCanvasElement): Promise<unknown> {
  const font = `11px ${getComputedStyle(canvas).fontFamily || 'sans-serif'}`;
  return document.fonts.load(font).catch(() => undefined);
}

export function context2d(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('There is no memory left to draw in.');
  return context;
}

/** The canvases one over another. Call it in the task that drew them: WebGL then clears its own. */
export function flattenToPng(bottom: HTMLCanvasElement, top: HTMLCanvasElement): Promise<Blob> {
  const { width, height } = top;
  const picture = Object.assign(document.createElement('canvas'), { width, height });
  for (const canvas of [bottom, top]) context2d(picture).drawImage(canvas, 0, 0, width, height);
  return new Promise((resolve, reject) =>
    picture.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error('The view is too small to save as a picture.')),
    ),
  );
}
