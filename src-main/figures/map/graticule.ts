/** Which lines cross a printed map, and which sides of its frame have their ticks and labels. */
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import type { Region } from '../../../src-common/data/lattice';
import { type PlacedTick, drawTicks, tickReach } from '../../../src-common/graphics/axes';
import { type Crowd, liesWithin } from '../../../src-common/graphics/crowd';
import {
  type GridLine,
  type Net,
  drawGridLines,
  drawInnerLabels,
  endTicks,
  gridLines,
  traceLine,
} from '../../../src-common/graphics/graticule';
import { type Pen, UPWARDS, boxAt, grown } from '../../../src-common/graphics/pen';
import { type Polyline, clipLine, runLength, simplify } from '../../../src-common/graphics/runs';
import type { Mark } from '../page/marks';
import { PagePen } from '../page/pen';
import { chequeredFrame, plainFrame } from './frame';
import { type Earth, goesRound, stepAcross } from './plane';
import { FINENESS, type PageView } from './view';

/** The distance between lines that is aimed at, in sizes of the labels. */
const SPACING = 10;

/** A frame smaller than this many points is a plain line. */
const LEAST_BANDED = 240;

interface Graticule {
  runs: Polyline[];
  ticks: PlacedTick[];
  band?: Mark[];
  /** Draws the words that belong to no tick. */
  letter?(pen: Pen, crowd: Crowd): void;
}

/** The room that labels need round the frame. */
export function frameMargins(
  { own, earth, projection }: PageView['plane'],
  size: number,
): Record<'left' | 'right' | 'top' | 'bottom', number> {
  const line = tickReach(size, size);
  if (!own) {
    const side = tickReach(size, 4.2 * size);
    return { left: side, right: side, top: projection === 'world' ? size / 2 : line, bottom: line };
  }
  const titled = line + 1.5 * size;
  return { left: titled, bottom: titled, right: earth ? line : size, top: earth ? line : size / 2 };
}

/** The pieces of a line inside a rectangular frame, with ticks where they meet it. */
function cutToFrame({ frame }: PageView, { run, label }: GridLine): Graticule {
  const [east, north] = [frame.x + frame.width, frame.y + frame.height];
  const runs = clipLine(run, { west: frame.x, east, south: frame.y, north });
  const on = (at: number, edge: number): number => +(Math.abs(at - edge) < 1e-6);
  const ticks = runs.flatMap((piece) =>
    [0, piece.length - 2].flatMap((i): PlacedTick[] => {
      const [x, y] = [piece[i], piece[i + 1]];
      const [across, down] = [on(x, east) - on(x, frame.x), on(y, north) - on(y, frame.y)];
      return across || down ? [{ at: [x, y], label, out: across ? [across, 0] : [0, down] }] : [];
    }),
  );
  return { runs, ticks };
}

function inDegrees(view: PageView, earth: Earth, region: Region, size: number): Graticule {
  const { west, east, south, north } = region;
  const { frame, plane, graticular } = view;
  const project: Net['project'] = (x, y) => view.toPage(...earth.forward(x, y));
  const net = { crs: GEOGRAPHIC, region, project, step: stepAcross(region) / 2 };
  const world = plane.projection === 'world';
  const ring = goesRound(region) && (plane.projection === 'polar' || plane.own);
  const rims = [south, north].map((latitude) => runLength(traceLine(net, 'y', latitude)));
  const widest = Math.max(...rims);
  const spacings = [
    ((east - west) * SPACING * size * (world ? 0.8 : ring ? 1.4 : 1)) / widest,
    ((north - south) * SPACING * size) / runLength(traceLine(net, 'x', (west + east) / 2)),
  ];
  const meridians = gridLines(net, 'x', spacings[0]).lines.filter(
    ({ value }) => !ring || value < east - 1e-6,
  );
  const parallels = gridLines(net, 'y', spacings[1]).lines;
  const halves = [meridians, parallels].map((lines, axis) =>
    lines.length > 1 ? (lines[1].value - lines[0].value) / 2 : spacings[axis],
  );
  const fit = (line: GridLine, ends: boolean[]): Graticule =>
    graticular
      ? { runs: [line.run], ticks: endTicks(line).filter((_, end) => ends[end]) }
      : cutToFrame(view, line);
  // A short side, such as the one beside a pole, has no room for labels.
  const [below, above] = rims.map((length) => length > 0.45 * widest);
  const pieces = meridians.map((line) => fit(line, [below, above && !world]));
  // The world's meridians meet its edge too flatly to point the way out.
  if (world && graticular)
    for (const tick of pieces.flatMap(({ ticks }) => ticks)) tick.out = [0, 1];
  for (const line of parallels)
    if (Math.abs(line.value) < 90) pieces.push(fit(line, [!ring, !ring]));
  const banded = graticular && !world && Math.max(frame.width, frame.height) >= LEAST_BANDED;
  return {
    runs: pieces.flatMap(({ runs }) => runs),
    ticks: pieces.flatMap(({ ticks }) => ticks),
    band: banded ? chequeredFrame(region, halves, ring, project) : undefined,
    letter(pen, crowd) {
      if (!ring) return;
      const meridian = south + north < 0 ? halves[0] : 180 - halves[0];
      drawInnerLabels(pen, { x: [], y: parallels }, [meridian, 0], {
        place: project,
        size: size - 1,
        crowd,
        allowed: (box) => liesWithin(box, view.outline),
      });
    },
  };
}

function inMetres({ plane, bounds, frame, zoom, toPage }: PageView, size: number): Graticule {
  const net = { crs: plane.crs, region: bounds, project: toPage };
  const spacing = Math.min(SPACING * size, Math.max(frame.width, frame.height) / 2.5) / zoom;
  const [across, up] = [gridLines(net, 'x', spacing), gridLines(net, 'y', spacing)];
  const lines = [...across.lines, ...up.lines];
  const away = tickReach(size, 1.8 * size);
  return {
    runs: lines.map(({ run }) => run),
    ticks: lines.map((line) => endTicks(line)[0]),
    letter(pen) {
      pen.text(across.title, [frame.x + frame.width / 2, frame.y + frame.height + away], { size });
      pen.text(up.title, [frame.x - away, frame.y + frame.height / 2], { size, angle: UPWARDS });
    },
  };
}

/** `lines` go on the map and `frame` round it. Labels that would touch others are left out. */
export function graticuleMarks(
  view: PageView,
  size: number,
  crowd: Crowd,
): { lines: Mark[]; frame: Mark[] } {
  const { plane, degrees, frame } = view;
  const angular = plane.earth && degrees && inDegrees(view, plane.earth, degrees, size);
  const metric = plane.own ? inMetres(view, size) : undefined;
  const runs = ((metric ?? angular)?.runs ?? []).map((run) => simplify(run, FINENESS));
  const lettering = PagePen.marks((pen) => {
    const box = boxAt(frame.x, frame.y, frame.width, frame.height);
    const style = { size, crowd, turned: !!metric, bounds: metric && grown(box, 2 * size) };
    if (metric) drawTicks(pen, metric.ticks, style);
    // Eastings and northings have the bottom and the left, and leave the other sides to degrees.
    const others = angular?.ticks.filter(({ out }) => !metric || out[0] > 0 || out[1] < 0) ?? [];
    drawTicks(pen, others, { ...style, colour: metric && pen.ink.muted });
    for (const each of [angular, metric]) each?.letter?.(pen, crowd);
  });
  return {
    lines: PagePen.marks((pen) => drawGridLines(pen, runs)),
    frame: [...(angular?.band ?? plainFrame(view)), ...lettering],
  };
}
