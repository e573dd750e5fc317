import { DEGREE } from '../../../src-common/data/constants';
import {
  type Box as Edges,
  type Lettering,
  type Paint,
  Pen,
  type Point,
  TEXT_SIZE,
} from '../../../src-common/graphics/pen';
import type { Raster } from '../../../src-common/graphics/relief';
import {
  type Box,
  INK,
  MUTED,
  type Mark,
  type MarkPaint,
  STROKE_WIDTH,
  type TextStyle,
  WHITE,
  label,
  boxOutline,
} from './marks';
import { imageSize } from './raster';
import { textWidth } from './text';

/** A raster is sharp on paper with so many dots to a point. */
const DOTS = 4;

const OVAL_SIDES = 96;

const ALIGNS = { left: 'left', center: 'centre', right: 'right' } as const;

/** Turns a drawing into the marks of a page. */
export class PagePen extends Pen {
  readonly ink = { text: INK, muted: MUTED, paper: WHITE, border: '#d0d3d9', accent: '#1f5fa8' };
  readonly hairline: number;
  readonly resolution: number;
  #marks: Mark[] = [];
  #opacity = 1;

  /** `origin` is where the pen's own zero lies, and `scale` the points in one of its pixels. */
  private constructor(
    private readonly origin: Pick<Box, 'x' | 'y'>,
    private readonly scale: number,
  ) {
    super();
    [this.hairline, this.resolution] = [STROKE_WIDTH / scale, DOTS * scale];
  }

  /** What `draw` draws. By default the pen measures in the page's own points. */
  static marks(draw: (pen: Pen) => void, origin = { x: 0, y: 0 }, scale = 1): Mark[] {
    const pen = new PagePen(origin, scale);
    draw(pen);
    return pen.#marks;
  }

  snap(at: number): number {
    return at;
  }

  measure(text: string, style?: Lettering): number {
    return textWidth(text, this.#lettering(style)) / this.scale;
  }

  text(text: string, at: Point, style: Lettering = {}): void {
    const { align = 'center', angle = 0, halo } = style;
    const placing = {
      align: ALIGNS[align],
      anchor: 'middle',
      angle: angle / DEGREE,
      halo,
    } as const;
    if (text)
      this.#marks.push(label(text, ...this.#place(at), { ...this.#lettering(style), ...placing }));
  }

  paths(runs: Point[][], paint: Paint): void {
    const placed = runs.map((run) => run.flatMap((point) => this.#place(point)));
    this.#marks.push({ type: 'path', runs: placed, ...this.#paint(paint) });
  }

  ovals(centres: Point[], [across, down]: Point, paint: Paint): void {
    if (across === down && !paint.dashes?.length) {
      const placed = centres.flatMap((centre) => this.#place(centre));
      this.#marks.push({
        type: 'dots',
        centres: placed,
        radius: across * this.scale,
        ...this.#paint(paint),
      });
      return;
    }
    const angles = Array.from({ length: OVAL_SIDES + 1 }, (_, i) => (2 * Math.PI * i) / OVAL_SIDES);
    this.paths(
      centres.map(([x, y]) =>
        angles.map((a): Point => [x + across * Math.cos(a), y + down * Math.sin(a)]),
      ),
      paint,
    );
  }

  image(image: Raster | Uint8Array, edges: Edges): void {
    const crisp = 'pixels' in image;
    if (!crisp && !imageSize(image)) return;
    this.#marks.push({
      type: 'image',
      box: this.#box(edges),
      image,
      crisp,
      opacity: this.#opacity,
    });
  }

  clipped(edges: Edges, draw: () => void): void {
    const outer = this.#marks;
    this.#marks = [];
    draw();
    outer.push({ type: 'group', clip: [boxOutline(this.#box(edges))], marks: this.#marks });
    this.#marks = outer;
  }

  faded(opacity: number, draw: () => void): void {
    const before = this.#opacity;
    this.#opacity *= opacity;
    draw();
    this.#opacity = before;
  }

  #place([x, y]: Point): Point {
    return [this.origin.x + x * this.scale, this.origin.y + y * this.scale];
  }

  #box({ left, right, top, bottom }: Edges): Box {
    const [x, y] = this.#place([left, top]);
    return { x, y, width: (right - left) * this.scale, height: (bottom - top) * this.scale };
  }

  #lettering({ size = TEXT_SIZE, weight = 400, colour }: Lettering = {}): TextStyle {
    return { size: size * this.scale, bold: weight > 400, colour };
  }

  #paint({ fill, stroke, width = this.hairline, dashes }: Paint): MarkPaint {
    return {
      fill,
      stroke,
      width: width * this.scale,
      dash: dashes?.length ? dashes.map((dash) => dash * this.scale) : undefined,
      opacity: this.#opacity < 1 ? this.#opacity : undefined,
    };
  }
}
