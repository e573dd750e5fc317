import type { ColourScale } from '../../../src-common/graphics/colour-scale';
import { paintValues } from '../../../src-common/graphics/relief';
import { DEGREE } from '../../../src-common/data/constants';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type {
  Box as Edges,
  Lettering,
  Paint,
  Point,
  SectionPen,
} from '../../../src-common/graphics/section/drawing/pen';
import { indexBelow } from '../../../src-common/data/section/profile';
import {
  type Box,
  INK,
  MUTED,
  type Mark,
  type Paint as PagePaint,
  type TextStyle,
  WHITE,
  hexColour,
  label,
  outlineOf,
  rectangle,
} from '../page/marks';
import { imageSize } from '../page/raster';
import { shorten, textWidth } from '../page/text';

/** A mesh's cells are uneven, so they are painted anew: so many dots to a point, up to a limit. */
const [MESH_DOTS, MOST_MESH_DOTS] = [4, 3000];

/** A blank is clear white: viewers blend clear black into a dark rim. */
const [CLEAR] = new Uint32Array(Uint8Array.of(255, 255, 255, 0).buffer);

const OVAL_SIDES = 96;

const ALIGNS = { left: 'left', center: 'centre', right: 'right' } as const;

/** Pages take `#rrggbb` alone, and colour scales give `rgb(…)`. */
function hex(css: string): string {
  return css.startsWith('rgb') ? hexColour((css.match(/\d+/g) ?? []).map(Number)) : css;
}

/** For each of `count` dots from `from` to `to`, the cell that it lies in. Edges run either way. */
function cellsUnder(edges: Float64Array, from: number, to: number, count: number): Int32Array {
  const sign = Math.sign(edges[edges.length - 1] - edges[0]);
  const ascending = edges.map((edge) => sign * edge);
  return new Int32Array(count).map((_, i) =>
    indexBelow(ascending, sign * (from + ((i + 0.5) / count) * (to - from))),
  );
}

/** Turns the pixels of the Section view into marks within a box of a page. */
export class PagePen implements SectionPen {
  readonly ink = { text: INK, muted: MUTED, paper: WHITE, border: '#d0d3d9' };
  marks: Mark[] = [];
  #opacity = 1;
  #clip: Edges;

  /** `scale` is the points in a pixel. */
  constructor(
    readonly area: Box,
    readonly scale: number,
  ) {
    this.#clip = { left: 0, top: 0, right: area.width / scale, bottom: area.height / scale };
  }

  snap(at: number): number {
    return at - 0.5;
  }

  measure(text: string, style?: Lettering): number {
    return textWidth(text, this.#lettering(style)) / this.scale;
  }

  shorten(text: string, room: number, style?: Lettering): string {
    return shorten(text, room * this.scale, this.#lettering(style));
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
      this.marks.push(label(text, ...this.#place(at), { ...this.#lettering(style), ...placing }));
  }

  box(left: number, top: number, width: number, height: number, fill: string): void {
    const box = this.#box({ left, top, right: left + width, bottom: top + height });
    this.marks.push(rectangle(box, this.#paint({ fill })));
  }

  paths(runs: Point[][], paint: Paint): void {
    const placed = runs.map((run) => run.flatMap((point) => this.#place(point)));
    this.marks.push({ type: 'path', runs: placed, ...this.#paint(paint) });
  }

  ovals(centres: Point[], [across, down]: Point, paint: Paint): void {
    if (across === down && !paint.dashes?.length) {
      const placed = centres.flatMap((centre) => this.#place(centre));
      this.marks.push({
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

  mesh(mesh: Mesh, scale: ColourScale, xs: Float64Array, ys: Float64Array): void {
    const { nx, nz } = meshSize(mesh);
    const seen = {
      left: Math.max(xs[0], this.#clip.left),
      right: Math.min(xs[nx], this.#clip.right),
      top: Math.max(ys[nz], this.#clip.top),
      bottom: Math.min(ys[0], this.#clip.bottom),
    };
    const box = this.#box(seen);
    if (!(box.width > 0 && box.height > 0)) return;
    const [width, height] = [box.width, box.height].map((size) =>
      Math.min(Math.ceil(size * MESH_DOTS), MOST_MESH_DOTS),
    );
    const columns = cellsUnder(xs, seen.left, seen.right, width);
    const cells = new Uint32Array(paintValues(mesh.values, scale).buffer).map(
      (cell) => cell || CLEAR,
    );
    const dots = new Uint32Array(width * height);
    cellsUnder(ys, seen.top, seen.bottom, height).forEach((k, row) => {
      for (let i = 0; i < width; i++) dots[row * width + i] = cells[k * nx + columns[i]];
    });
    const image = { width, height, pixels: new Uint8Array(dots.buffer) };
    this.marks.push({ type: 'image', box, image, crisp: true, opacity: this.#opacity });
  }

  picture(image: Uint8Array, edges: Edges): void {
    if (imageSize(image))
      this.marks.push({ type: 'image', box: this.#box(edges), image, opacity: this.#opacity });
  }

  clipped(edges: Edges, draw: () => void): void {
    const [outer, before] = [this.marks, this.#clip];
    [this.marks, this.#clip] = [[], edges];
    draw();
    outer.push({ type: 'group', clip: [outlineOf(this.#box(edges))], marks: this.marks });
    [this.marks, this.#clip] = [outer, before];
  }

  faded(opacity: number, draw: () => void): void {
    const before = this.#opacity;
    this.#opacity *= opacity;
    draw();
    this.#opacity = before;
  }

  #place([x, y]: Point): Point {
    return [this.area.x + x * this.scale, this.area.y + y * this.scale];
  }

  #box({ left, right, top, bottom }: Edges): Box {
    const [x, y] = this.#place([left, top]);
    return { x, y, width: (right - left) * this.scale, height: (bottom - top) * this.scale };
  }

  #lettering({ size = 11, weight = 400, colour }: Lettering = {}): TextStyle {
    return { size: size * this.scale, bold: weight > 400, colour };
  }

  #paint({ fill, stroke, width = 1, dashes }: Paint): PagePaint {
    return {
      fill: fill && hex(fill),
      stroke: stroke && hex(stroke),
      width: width * this.scale,
      dash: dashes?.length ? dashes.map((dash) => dash * this.scale) : undefined,
      opacity: this.#opacity < 1 ? this.#opacity : undefined,
    };
  }
}
