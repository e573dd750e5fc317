import { type Polyline, mapRun, ringHolds } from '../../../src-common/graphics/runs';
import { type Mark, WHITE } from '../page/marks';
import type { ShapeContent } from './content';
import type { PagePlacement, PageView } from './view';

const LINE_WIDTH = 1;
const FILL_OPACITY = 0.1;

function closedLine(ring: Polyline): number[] {
  return [...Array.from(ring), ring[0], ring[1]];
}

/** Areas, lines and points that are already on the page, in an overlay's style. */
export function shapeSymbols(
  { look: { colour }, opacity }: ShapeContent,
  {
    areas = [],
    lines = [],
    points = [],
  }: { areas?: Polyline[][]; lines?: Polyline[]; points?: number[] },
  radius: number,
): Mark[] {
  const tint = { fill: colour, opacity: FILL_OPACITY * opacity };
  const marks = areas.map((runs): Mark => ({ type: 'path', runs, closed: true, ...tint }));
  if (lines.length > 0) {
    marks.push(
      { type: 'path', runs: lines, stroke: WHITE, width: 2 * LINE_WIDTH, opacity: 0.6 * opacity },
      { type: 'path', runs: lines, stroke: colour, width: LINE_WIDTH, opacity },
    );
  }
  const dot = { radius, fill: colour, stroke: WHITE, opacity };
  return points.length > 0 ? [...marks, { type: 'dots', centres: points, ...dot }] : marks;
}

/** Nothing, if no shape is in the frame. */
export function shapeMarks(
  content: ShapeContent,
  view: PageView,
  placement: PagePlacement,
  radius: number,
): Mark[] {
  const partsOf = (type: string): Float64Array[][] =>
    content.overlay.shapes.filter((shape) => shape.type === type).map(({ parts }) => parts);
  const polygons = partsOf('polygon');
  const areas = polygons.map((rings) => placement.runs(rings, true)).filter(({ length }) => length);
  // Outlines are cut as lines, so that the frame and the date line do not become sides.
  const lines = placement.runs([...polygons.flat().map(closedLine), ...partsOf('line').flat()]);
  const places = partsOf('point')
    .flat()
    .flatMap((run) => mapRun(run, placement.toPage));
  const points = places.flatMap((x, i) =>
    i % 2 === 0 && ringHolds(view.outline, x, places[i + 1]) ? [x, places[i + 1]] : [],
  );
  return shapeSymbols(content, { areas, lines, points }, radius);
}
