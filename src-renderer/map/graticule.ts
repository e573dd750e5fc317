/** The map's frame: graticule, edge labels and scale bar. */
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { drawTicks } from '../../src-common/graphics/axes';
import { formatDegrees } from '../../src-common/graphics/coordinates';
import {
  SCALE_BAR_HEIGHT,
  drawGridLines,
  drawScaleBar,
  endTicks,
  gridLines,
  scaleBarLength,
} from '../../src-common/graphics/graticule';
import { type Point, boxAt, grown } from '../../src-common/graphics/pen';
import type { CanvasPen } from '../views/canvas';
import { FRAMES, LOCAL_SPAN, type Viewport, degreesOfWorld } from './plane';

/** The strips along the left and bottom edges that hold the labels, in pixels. */
export const GUTTER = 20;

const LINE_SPACING = 130;
const LABEL = { size: 10.5 };
const LONGEST_BAR = 130;

export function drawGraticule(pen: CanvasPen, viewport: Viewport): void {
  const { width, height, ink } = pen;
  const { crs, toWorld, fromWorld } = FRAMES[viewport.plane];
  const floor = height - GUTTER;
  // Mercator ends at 85°.
  const [top, bottom] = [0, 1].map((y) =>
    Math.min(Math.max(viewport.toScreen([0, y])[1], 0), floor),
  );
  const [west, north] = fromWorld(...viewport.toWorld([GUTTER, top]));
  const [east, south] = fromWorld(...viewport.toWorld([width, bottom]));
  const project = (x: number, y: number): Point =>
    viewport.toScreen(toWorld(x, y)).map((at) => pen.snap(at)) as Point;
  const net = { crs, region: { west, east, south, north }, project };
  // Both axes take the spacing of the horizontal one, so that the mesh is even.
  const spacing = ((east - west) * LINE_SPACING) / (width - GUTTER);
  const lines = (['x', 'y'] as const).flatMap((axis) => {
    const { unit, lines } = gridLines(net, axis, spacing);
    const suffix = unit && ` ${unit} ${axis === 'x' ? 'E' : 'N'}`;
    return lines.map(({ run, label }) => ({ run, label: label + suffix }));
  });
  drawGridLines(
    pen,
    lines.map(({ run }) => run),
  );
  const margins = [
    boxAt(0, 0, width, top),
    boxAt(0, bottom, width, height),
    boxAt(0, 0, GUTTER, height),
  ];
  for (const margin of margins) pen.rectangle(margin, { fill: ink.paper });
  pen.border({ left: GUTTER, right: width, top: -1, bottom: floor }, ink.muted);
  const ticks = lines.map((line) => endTicks(line)[0]);
  for (const tick of ticks) if (tick.out[1]) tick.at[1] = floor;
  drawTicks(pen, ticks, { ...LABEL, turned: true, bounds: grown(boxAt(0, 0, width, height), -1) });
}

/** True at the middle of the view. Where the scale varies visibly, it names that latitude. */
export function drawScaleCard(pen: CanvasPen, viewport: Viewport): void {
  const onEarth = viewport.plane === 'earth';
  const { top, bottom } = viewport.box();
  const latitudeAt = (y: number): number => degreesOfWorld(0, y)[1];
  const stretch = (y: number): number => Math.cos(latitudeAt(y) * DEGREE);
  const [, middle] = viewport.centre;
  const zoom = viewport.scale / (onEarth ? 360 * METRES_PER_DEGREE * stretch(middle) : LOCAL_SPAN);
  const length = scaleBarLength(Math.min(LONGEST_BAR, pen.width / 4), zoom);
  const varies =
    onEarth && [top, bottom].some((y) => Math.abs(stretch(y) / stretch(middle) - 1) > 0.02);
  const height = SCALE_BAR_HEIGHT + (varies ? 24 : 10);
  const [x, y] = [GUTTER + 10, pen.height - GUTTER - 10 - height];
  pen.card(x, y, length + 52, height);
  const parallel = formatDegrees('y', Math.round(latitudeAt(middle)));
  if (varies) pen.text(`At ${parallel}`, [x + 12, y + 12], { ...LABEL, align: 'left' });
  drawScaleBar(pen, [x + 12, y + height - SCALE_BAR_HEIGHT - 1], length, zoom);
}
