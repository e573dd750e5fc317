/** The frame, with its ticks and labels, and the lines that cross the map. */
import { type Axis, axisTicks } from '../../../src-common/graphics/coordinates';
import { clipLine, densify, lengthOf, mapRun, simplify } from '../../../src-common/graphics/runs';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import type { Region } from '../../../src-common/data/lattice';
import type { Transform } from '../../../src-common/data/projection';
import {
  type Box,
  INK,
  MUTED,
  type Mark,
  type Run,
  type TextMark,
  WHITE,
  label,
} from '../page/marks';
import { textBox } from '../page/text';
import { type Crowd, liesWithin } from './crowd';
import { chequeredFrame, plainFrame } from './frame';
import { type Earth, goesRound, stepAcross } from './plane';
import { FINENESS, type View } from './view';

const TICK = 4;
const GAP = 2.5;

/** The distance between lines that is aimed at, in sizes of the labels. */
const SPACING = 10;

/** A frame smaller than this many points is a plain line. */
const LEAST_BANDED = 240;

/** Where a line meets the frame, and the unit vector that points out of the map there. */
interface Post {
  x: number;
  y: number;
  out: [x: number, y: number];
  text: string;
}

interface Net {
  lines: Run[];
  posts: Post[];
  /** Labels of parallels that never meet the frame. */
  inner: Pick<Post, 'x' | 'y' | 'text'>[];
  band?: Mark[];
}

/** The room that labels need round the frame. */
export function frameMargins(
  { own, earth, projection }: View['plane'],
  size: number,
): Record<'left' | 'right' | 'top' | 'bottom', number> {
  const line = TICK + GAP + size;
  if (!own) {
    const side = TICK + GAP + 4.2 * size;
    return { left: side, right: side, top: projection === 'world' ? size / 2 : line, bottom: line };
  }
  const titled = line + 1.5 * size;
  return { left: titled, bottom: titled, right: earth ? line : size, top: earth ? line : size / 2 };
}

/** The ends of a line that lie on a rectangular frame. */
function postsOnBox({ frame }: View, run: Run, text: string): Post[] {
  return [0, run.length - 2].flatMap((i): Post[] => {
    const [x, y] = [run[i], run[i + 1]];
    const on = (at: number, edge: number): number => +(Math.abs(at - edge) < 1e-6);
    const across = on(x, frame.x + frame.width) - on(x, frame.x);
    const down = on(y, frame.y + frame.height) - on(y, frame.y);
    return across || down ? [{ x, y, text, out: across ? [across, 0] : [0, down] }] : [];
  });
}

/** The ends of a line that runs from side to side of a frame of meridians and parallels. */
function postsAtEnds(run: Run, text: string, wanted: boolean[]): Post[] {
  const ends = [
    [0, 2],
    [run.length - 2, run.length - 4],
  ].filter((_, end) => wanted[end]);
  return ends.map(([end, before]) => {
    const [dx, dy] = [run[end] - run[before], run[end + 1] - run[before + 1]];
    const length = Math.hypot(dx, dy);
    return { x: run[end], y: run[end + 1], text, out: [dx / length, dy / length] };
  });
}

function degreeNet(view: View, earth: Earth, region: Region, size: number): Net {
  const { west, east, south, north } = region;
  const { frame, plane, graticular } = view;
  const project: Transform = (x, y) => view.toPage(...earth.forward(x, y));
  const lineAt = (axis: Axis, at: number): number[] => {
    const ends = axis === 'x' ? [at, south, at, north] : [west, at, east, at];
    return mapRun(densify(ends, stepAcross(region) / 2), project);
  };
  const box = {
    west: frame.x,
    east: frame.x + frame.width,
    south: frame.y,
    north: frame.y + frame.height,
  };
  const world = plane.projection === 'world';
  const ring = goesRound(region) && (plane.projection === 'polar' || plane.own);
  const rims = [south, north].map((latitude) => lengthOf(lineAt('y', latitude)));
  const widest = Math.max(...rims);
  const spacings = {
    x: ((east - west) * SPACING * size * (world ? 0.8 : ring ? 1.4 : 1)) / widest,
    y: ((north - south) * SPACING * size) / lengthOf(lineAt('x', (west + east) / 2)),
  };
  const net: Net = { lines: [], posts: [], inner: [] };
  const meridians = axisTicks(GEOGRAPHIC, 'x', [west, ring ? east - 1e-6 : east], spacings.x).ticks;
  const parallels = axisTicks(GEOGRAPHIC, 'y', [south, north], spacings.y).ticks;
  const add = (line: number[], text: string, ends: boolean[]): void => {
    const runs = graticular ? [line] : clipLine(line, box);
    net.lines.push(...runs);
    net.posts.push(
      ...(graticular
        ? postsAtEnds(line, text, ends)
        : runs.flatMap((run) => postsOnBox(view, run, text))),
    );
  };
  // A short side, such as the one beside a pole, has no room for labels.
  const [below, above] = rims.map((length) => length > 0.45 * widest);
  for (const { value, label: text } of meridians) {
    add(lineAt('x', value), text, [below, above && !world]);
  }
  // The world's meridians meet its edge too flatly to point the way out.
  if (world && graticular) for (const post of net.posts) post.out = [0, 1];
  const halves = [meridians, parallels].map((ticks, axis) =>
    ticks.length > 1 ? (ticks[1].value - ticks[0].value) / 2 : axis ? spacings.y : spacings.x,
  );
  for (const { value, label: text } of parallels.filter(({ value }) => Math.abs(value) < 90)) {
    add(lineAt('y', value), text, [!ring, !ring]);
    const [x, y] = project(south + north < 0 ? halves[0] : 180 - halves[0], value);
    if (ring) net.inner.push({ x, y, text });
  }
  const banded = graticular && !world && Math.max(frame.width, frame.height) >= LEAST_BANDED;
  return banded ? { ...net, band: chequeredFrame(region, halves, ring, project) } : net;
}

function metreNet(view: View, size: number): Net & { titles: Mark[] } {
  const { plane, bounds, frame, zoom } = view;
  const spacing = Math.min(SPACING * size, Math.max(frame.width, frame.height) / 2.5) / zoom;
  const across = axisTicks(plane.crs, 'x', [bounds.west, bounds.east], spacing);
  const up = axisTicks(plane.crs, 'y', [bounds.south, bounds.north], spacing);
  const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
  const net: Net = { lines: [], posts: [], inner: [] };
  for (const { value, label: text } of across.ticks) {
    const [x] = view.toPage(value, 0);
    net.lines.push([x, frame.y, x, bottom]);
    net.posts.push({ x, y: bottom, out: [0, 1], text });
  }
  for (const { value, label: text } of up.ticks) {
    const [, y] = view.toPage(0, value);
    net.lines.push([frame.x, y, right, y]);
    net.posts.push({ x: frame.x, y, out: [-1, 0], text });
  }
  const [away, style] = [
    TICK + GAP + 1.8 * size,
    { size, align: 'centre', anchor: 'middle' } as const,
  ];
  const titles = [
    label(across.title, frame.x + frame.width / 2, bottom + away, style),
    label(up.title, frame.x - away, frame.y + frame.height / 2, { ...style, angle: -90 }),
  ];
  return { ...net, titles };
}

/** The label just clear of its tick. Beside an `upright` box it is turned, and kept within its height. */
function postLabel({ x, y, out, text }: Post, size: number, upright?: Box): TextMark {
  const angle = upright && out[0] ? -90 : undefined;
  const mark = label(text, 0, 0, { size, align: 'centre', anchor: 'middle', angle });
  const { width, height } = textBox(mark);
  const [pushX, pushY] = out.map((part) => Math.min(Math.max(1.8 * part, -1), 1));
  const reach = TICK + GAP;
  const level =
    upright && angle
      ? Math.min(Math.max(y, upright.y + height / 4), upright.y + upright.height - height / 4)
      : y;
  return {
    ...mark,
    x: x + reach * out[0] + (pushX * width) / 2,
    y: level + reach * out[1] + (pushY * height) / 2,
  };
}

/** `lines` go on the map and `frame` round it. Labels that would touch others are left out. */
export function graticuleMarks(
  view: View,
  size: number,
  crowd: Crowd,
): { lines: Mark[]; frame: Mark[] } {
  const { plane, degrees, outline } = view;
  const angular = plane.earth && degrees && degreeNet(view, plane.earth, degrees, size);
  const metric = plane.own ? metreNet(view, size) : undefined;
  // Eastings and northings have the bottom and the left, and leave the other sides to degrees.
  const others = angular?.posts.filter(({ out }) => !metric || out[0] > 0 || out[1] < 0) ?? [];
  const posts = [...(metric?.posts ?? []), ...others];
  const labels = posts.map((post) => ({
    ...postLabel(post, size, metric && view.frame),
    colour: metric && others.includes(post) ? MUTED : INK,
  }));
  const inner = (angular?.inner ?? [])
    .map(({ x, y, text }) =>
      label(text, x, y, { size: size - 1, align: 'centre', anchor: 'middle', halo: WHITE }),
    )
    .filter((mark) => liesWithin(textBox(mark, 2), outline));
  const ticks = posts.map(({ x, y, out }) => [x, y, x + TICK * out[0], y + TICK * out[1]]);
  const runs = ((metric ?? angular)?.lines ?? []).map((run) => simplify(run, FINENESS));
  return {
    lines: [
      { type: 'path', runs, stroke: WHITE, width: 0.8, opacity: 0.18 },
      { type: 'path', runs, stroke: INK, width: 0.25, opacity: 0.4 },
    ],
    frame: [
      ...(angular?.band ?? plainFrame(view)),
      { type: 'path', runs: ticks, stroke: INK },
      ...[...labels, ...inner].filter((mark) => crowd.claim(textBox(mark, 0.7))),
      ...(metric?.titles ?? []),
    ],
  };
}
