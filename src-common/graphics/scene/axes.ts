import { Group, type Vector3 } from 'three';
import { drawTicks } from '../axes';
import { Crowd } from '../crowd';
import { drawInnerLabels } from '../graticule';
import { type Axis, axisTicks } from '../coordinates';
import type { Tick } from '../ticks';
import type { Pen, Point } from '../pen';
import type { VerticalAxis } from './content';
import { lineSegments } from './lines';
import type { Place, Space } from './space';
import type { Eye } from './eye';

const LINE_COLOUR = '#7f8a99';
const PIECES = 48;

/** Seen from higher than this (the sine of the angle), the posts are too short to label. */
const OVERHEAD = 0.97;

interface Edge {
  /** Where a value of the axis is on the screen. */
  at: (value: number) => Point;
  from: number;
  to: number;
}

const gap = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The box round the data: a ruled floor, corner posts, a lid, and labels on the sides that face the eye. */
export class Axes {
  readonly #along: Record<Axis, { title: string; ticks: Tick[] }>;

  constructor(
    private readonly space: Space,
    private readonly vertical: VerticalAxis,
  ) {
    const { west, east, south, north } = space.region;
    const spacing = Math.max(east - west, north - south) / (space.wraps ? 10 : 6);
    this.#along = {
      x: axisTicks(space.crs, 'x', [west, east], spacing),
      y: axisTicks(space.crs, 'y', [south, north], spacing),
    };
  }

  #edge(from: Place, to: Place): Vector3[] {
    return Array.from({ length: 2 * PIECES }, (_, end) => {
      const share = Math.ceil(end / 2) / PIECES;
      return this.space.toScene(...(from.map((at, i) => at + share * (to[i] - at)) as Place));
    });
  }

  #ruling(xs: number[], ys: number[], height: number): Vector3[] {
    const { west, east, south, north } = this.space.region;
    return [
      ...xs.flatMap((x) => this.#edge([x, south, height], [x, north, height])),
      ...ys.flatMap((y) => this.#edge([west, y, height], [east, y, height])),
    ];
  }

  #corners(): Point[] {
    const { west, east, south, north } = this.space.region;
    return [west, east].flatMap((x) => [south, north].map((y): Point => [x, y]));
  }

  /** Points that enclose everything drawn. */
  outline(): Vector3[] {
    const { west, east, south, north } = this.space.region;
    const quarters = (from: number, to: number): number[] =>
      [0, 1, 2, 3, 4].map((i) => from + (i * (to - from)) / 4);
    return [this.vertical.low, this.vertical.high].flatMap((height) =>
      this.#ruling(quarters(west, east), quarters(south, north), height),
    );
  }

  lines(): Group {
    const { west, east, south, north } = this.space.region;
    const { low, high } = this.vertical;
    const [xs, ys] = [this.#along.x, this.#along.y].map(({ ticks }) =>
      ticks.map(({ value }) => value),
    );
    if (this.space.wraps)
      return new Group().add(lineSegments(this.#ruling(xs, ys, high), LINE_COLOUR, 0.4));
    const rim = (height: number): Vector3[] => this.#ruling([west, east], [south, north], height);
    const posts = this.#corners().flatMap(([x, y]) =>
      [low, high].map((h) => this.space.toScene(x, y, h)),
    );
    return new Group().add(
      lineSegments([...this.#ruling(xs, ys, low), ...rim(high)], LINE_COLOUR, 0.35),
      lineSegments([...rim(low), ...posts], LINE_COLOUR, 0.9),
    );
  }

  drawLabels(pen: Pen, view: Eye): void {
    if (this.space.wraps) return this.#labelGlobe(pen, view);
    const { west, east, south, north } = this.space.region;
    const { low, high } = this.vertical;
    const screen = (...place: Place): Point => view.toScreen(this.space.toScene(...place));
    const eye = view.towardsEye();
    const [y, farY] = eye.y > 1e-3 ? [north, south] : [south, north];
    const [x, farX] = eye.x > 1e-3 ? [east, west] : [west, east];
    const crowd = new Crowd();
    if (Math.abs(eye.z) < OVERHEAD) {
      // Of the two posts on the outline, the one that looks longer.
      const lengthOf = (post: Point): number => gap(screen(...post, low), screen(...post, high));
      const post: Point = lengthOf([x, farY]) > 1.2 * lengthOf([farX, y]) ? [x, farY] : [farX, y];
      const edge = { at: (height: number) => screen(...post, height), from: low, to: high };
      // On the sphere it leans under the surface, so it is drawn over the picture.
      pen.line([edge.at(low), edge.at(high)], pen.ink.text);
      labelEdge(pen, this.vertical, edge, screen(x, y, low), crowd);
    }
    const middle: Point = [(west + east) / 2, (south + north) / 2];
    const centre = screen(...middle, (low + high) / 2);
    // The floor's edge or the lid's, whichever is further out and so not hidden by the data.
    const outer = (...side: Point): number =>
      gap(screen(...side, low), centre) > gap(screen(...side, high), centre) ? low : high;
    const [levelX, levelY] = [outer(middle[0], y), outer(x, middle[1])];
    const alongX = { at: (value: number) => screen(value, y, levelX), from: west, to: east };
    const alongY = { at: (value: number) => screen(x, value, levelY), from: south, to: north };
    labelEdge(pen, this.#along.x, alongX, centre, crowd);
    labelEdge(pen, this.#along.y, alongY, centre, crowd);
  }

  #labelGlobe(pen: Pen, view: Eye): void {
    const { space, vertical } = this;
    const eye = view.camera.position;
    const [eyeX, eyeY] = space.fromScene(eye);
    drawInnerLabels(pen, { x: this.#along.x.ticks, y: this.#along.y.ticks }, [eyeX, eyeY], {
      place(x, y) {
        const point = space.toScene(x, y, vertical.high);
        const up = space.toScene(x, y, vertical.high + 1000).sub(point);
        return up.angleTo(eye.clone().sub(point)) > 1.2 ? undefined : view.toScreen(point);
      },
    });
  }
}

/** Ticks and a title along an edge, on the side away from `inner`. */
function labelEdge(
  pen: Pen,
  { title, ticks }: { title: string; ticks: Tick[] },
  edge: Edge,
  inner: Point,
  crowd: Crowd,
): void {
  const [from, middle, to] = [edge.from, (edge.from + edge.to) / 2, edge.to].map(edge.at);
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  if (!(length > 12)) return;
  const side = Math.sign(dy * (middle[0] - inner[0]) - dx * (middle[1] - inner[1])) || 1;
  const out: Point = [(side * dy) / length, (-side * dx) / length];
  const placed = ticks.map(({ value, label }) => ({ at: edge.at(value), out, label }));
  const away = drawTicks(pen, placed, { crowd, halo: pen.ink.paper }) + 14;
  const angle =
    Math.abs(dx) < 0.3 * length
      ? Math.atan2(-Math.abs(dy), -dx * Math.sign(dy))
      : Math.atan(dy / dx);
  pen.text(title, [middle[0] + away * out[0], middle[1] + away * out[1]], {
    weight: 600,
    angle,
    halo: pen.ink.paper,
  });
}
