/** Labels and legends are drawn on a 2D canvas over each view, so that a saved picture has them too. */

export const NO_WEBGL =
  'This view needs WebGL 2, which is not available here. Update the graphics driver, or turn on ' +
  'hardware acceleration. Tables, tools and exports of data work without it.';

export type Point = [x: number, y: number];

export interface TextStyle {
  colour?: string;
  size?: number;
  weight?: number;
  align?: CanvasTextAlign;
  /** Radians, clockwise. */
  angle?: number;
  halo?: string;
}

/** A cleared canvas in CSS pixels, with the theme's colours. */
export class Pen {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly ink: Record<'text' | 'muted' | 'paper' | 'border' | 'accent', string>;
  readonly #family: string;

  constructor(canvas: HTMLCanvasElement) {
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [this.width, this.height].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    this.context = contextOf(canvas);
    this.context.reset();
    this.context.scale(devicePixelRatio, devicePixelRatio);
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

  measure(text: string, { size = 11, weight = 400 }: TextStyle = {}): number {
    this.context.font = `${weight} ${size}px ${this.#family}`;
    return this.context.measureText(text).width;
  }

  /** The text, cut short with an ellipsis if it is wider than `room`. */
  shorten(text: string, room: number, style?: TextStyle): string {
    if (this.measure(text, style) <= room) return text;
    const letters = [...text].slice(0, 120);
    while (letters.length && this.measure(`${letters.join('')}…`, style) > room) letters.pop();
    return `${letters.join('').trimEnd()}…`;
  }

  /** `y` is the middle of the line of text. */
  text(text: string, [x, y]: Point, style: TextStyle = {}): void {
    const { context } = this;
    context.save();
    this.measure('', style);
    context.translate(x, y);
    context.rotate(style.angle ?? 0);
    context.textAlign = style.align ?? 'center';
    context.textBaseline = 'middle';
    if (style.halo) {
      context.strokeStyle = style.halo;
      context.lineWidth = 3;
      context.strokeText(text, 0, 0);
    }
    context.fillStyle = style.colour ?? this.ink.text;
    context.fillText(text, 0, 0);
    context.restore();
  }

  line(points: Point[], colour: string, width = 1): void {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    this.#stroke(colour, width);
  }

  area(corners: Point[], fill: string, outline: string): void {
    this.context.beginPath();
    for (const [x, y] of corners) this.context.lineTo(x, y);
    this.context.closePath();
    this.context.fillStyle = fill;
    this.context.fill();
    this.#stroke(outline, 1);
  }

  dot([x, y]: Point, radius: number, fill: string, outline: string): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fillStyle = fill;
    this.context.fill();
    this.#stroke(outline, 1.5);
  }

  box(x: number, y: number, width: number, height: number, fill: string): void {
    this.context.fillStyle = fill;
    this.context.fillRect(x, y, width, height);
  }

  /** A panel to write on. */
  card(x: number, y: number, width: number, height: number): void {
    this.context.beginPath();
    this.context.roundRect(x + 0.5, y + 0.5, width, height, 6);
    this.context.fillStyle = this.ink.paper;
    this.context.globalAlpha = 0.94;
    this.context.fill();
    this.context.globalAlpha = 1;
    this.#stroke(this.ink.border, 1);
  }

  /** Marks where the pointer is in another view. */
  crosshair([x, y]: Point): void {
    const cross: Point[] = [
      [x - 9, y],
      [x + 9, y],
      [x, y],
      [x, y - 9],
      [x, y + 9],
    ];
    this.line(cross, '#fff', 4);
    this.line(cross, '#111', 1.5);
  }

  #stroke(colour: string, width: number): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }
}

/** A canvas does not wait for its font, so labels drawn before this are drawn again. */
export function fontsLoaded(canvas: HTMLCanvasElement): Promise<unknown> {
  return document.fonts.load(`11px ${getComputedStyle(canvas).fontFamily || 'sans-serif'}`);
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('There is no memory left to draw in.');
  return context;
}

/** The canvases one over another. Call it in the task that drew them: WebGL then clears its own. */
export function pngOf(bottom: HTMLCanvasElement, top: HTMLCanvasElement): Promise<Blob> {
  const { width, height } = top;
  const picture = Object.assign(document.createElement('canvas'), { width, height });
  for (const canvas of [bottom, top]) contextOf(picture).drawImage(canvas, 0, 0, width, height);
  return new Promise((resolve, reject) =>
    picture.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error('The view is too small to save as a picture.')),
    ),
  );
}
