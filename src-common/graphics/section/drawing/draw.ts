import type { Circle, Plot, Scenery, SectionFigure, Well } from '../figure';
import { valueAlong } from '../../../data/section/profile';
import { DASHES, drawWellFoot } from '../../series';
import { drawArea, drawCaption } from './areas';
import { type SideAxis, drawDistanceAxis, drawPanel } from './axes';
import { drawBodies, drawGhost } from './bodies';
import { drawCurve, drawPlot, inSight, thinned } from './curves';
import type { Frame } from './frame';
import { drawLegendStrip } from './key';
import { drawMesh } from './mesh';
import { type Pen, type Point, level, within } from '../../pen';

const GROUND = '#9c6b30';

/** Stations nearer together than this many pixels are left to the line through them. */
const STATION_GAP = 6;

/** With more wells than this, names would hide the section. */
const MOST_NAMED = 30;

function drawCircle(
  pen: Pen,
  frame: Frame,
  { distance, depth, radius, beside, label, colour }: Circle,
): void {
  const centre = frame.toScreen([distance, depth]);
  const radii: Point = [radius * frame.across, radius * frame.down];
  pen.faded(beside ? 0.08 : 0.3, () => pen.ovals([centre], radii, { fill: colour }));
  pen.ovals([centre], radii, { stroke: colour, width: 1.7, dashes: beside ? DASHES : [] });
  pen.text(label, centre, { halo: pen.ink.paper, weight: 600 });
}

function drawStations(
  pen: Pen,
  frame: Frame,
  { distance, height, scattered }: NonNullable<Plot['stations']>,
): void {
  const points = thinned(height, inSight({ distance }, frame)).map((i) =>
    frame.toScreen([distance[i], -height[i]]),
  );
  if (!scattered) pen.paths([points], { stroke: GROUND, width: 1.3 });
  const visible = points.filter((point) => within(frame.box, point));
  if (!scattered && visible.length * STATION_GAP > frame.box.right - frame.box.left) return;
  const triangles = visible.map(([x, y]): Point[] => [[x, y], ...level(x - 2.5, x + 2.5, y - 5)]);
  pen.paths(triangles, { fill: GROUND });
}

/** `groundAt` gives the height at which a well with no collar starts. */
function drawWells(
  pen: Pen,
  frame: Frame,
  wells: Well[],
  groundAt: (distance: number) => number,
): void {
  const visible = wells.filter(
    ({ distance }) => distance >= frame.camera.from && distance <= frame.camera.to,
  );
  const style = { halo: pen.ink.paper };
  const named = visible.filter(({ name, tops }) => name || tops[0].label).length <= MOST_NAMED;
  let taken = -Infinity;
  for (const { name, distance, collar = -groundAt(distance), tops, colour } of visible.sort(
    (a, b) => a.distance - b.distance,
  )) {
    const x = pen.snap(frame.x(distance));
    if (!named || (!name && !tops[0].label)) {
      for (const { depth, minimum } of tops) {
        const at: Point = [x, frame.y(depth)];
        if (minimum) drawWellFoot(pen, at, colour, true);
        else pen.ovals([at], [3.5, 3.5], { fill: colour, stroke: pen.ink.paper, width: 1.5 });
      }
      continue;
    }
    const stem: Point[] = [
      [x, frame.y(Math.min(collar, tops[0].depth))],
      [x, frame.y(tops[tops.length - 1].depth)],
    ];
    pen.paths([stem], { stroke: pen.ink.paper, width: 4 });
    pen.paths([stem], { stroke: pen.ink.text, width: 1.6 });
    let written = -Infinity;
    for (const { depth, label, minimum } of tops) {
      const y = frame.y(depth);
      drawWellFoot(pen, [x, y], colour, minimum);
      if (label)
        pen.text(pen.shorten(label, 140), [x + 9, (written = Math.max(y + 1, written + 12))], {
          ...style,
          align: 'left',
        });
    }
    const title = pen.shorten(name, 170);
    const half = pen.measure(title, { weight: 600 }) / 2;
    if (x - half < taken) continue;
    pen.text(title, [x, Math.max(stem[0][1] - 13, frame.box.top + 9)], { ...style, weight: 600 });
    taken = x + half + 6;
  }
}

function drawBackdrop(pen: Pen, frame: Frame, { pictures, meshes }: Scenery): void {
  for (const { bytes, opacity, extent } of pictures.toReversed()) {
    const [left, top] = frame.toScreen([extent.from, extent.top]);
    const [right, bottom] = frame.toScreen([extent.to, extent.bottom]);
    pen.faded(opacity, () => pen.image(bytes, { left, right, top, bottom }));
  }
  for (const { mesh, scale, opacity } of meshes.toReversed()) {
    if (scale) pen.faded(opacity, () => drawMesh(pen, frame, mesh, scale));
  }
}

function drawModel(pen: Pen, frame: Frame, { scenery, plot: { stations } }: SectionFigure): void {
  const { meshes, pictures, bodies, grounds } = scenery;
  drawBackdrop(pen, frame, scenery);
  for (const area of (scenery.areas ?? []).toReversed()) drawArea(pen, frame, area);
  for (const { model, colour, opacity } of scenery.ghosts)
    pen.faded(opacity, () => drawGhost(pen, frame, model, colour));
  const fill = meshes.length + pictures.length > 0 ? 0.16 : 0.4;
  if (bodies) drawBodies(pen, frame, bodies.model, fill * bodies.opacity);
  for (const ground of grounds)
    drawCurve(pen, frame, { ...ground, colour: GROUND }, (height) => frame.y(-height));
  if (stations) drawStations(pen, frame, stations);
  for (const curve of scenery.horizons.toReversed())
    drawCurve(pen, frame, curve, (depth) => frame.y(depth));
  for (const area of scenery.areas ?? []) drawCaption(pen, frame, area);
  for (const circle of scenery.circles) drawCircle(pen, frame, circle);
  const ground =
    grounds.at(0) ?? (stations && { distance: stations.distance, values: stations.height });
  drawWells(
    pen,
    frame,
    scenery.wells,
    (at) => (ground && valueAlong(ground.distance, ground.values, at)) || 0,
  );
}

export function drawSection(pen: Pen, frame: Frame, figure: SectionFigure): void {
  const { box, camera, panels } = frame;
  drawPlot(pen, frame, figure.plot);
  const [top, bottom] = [camera.top, frame.toPlace([0, box.bottom])[1]];
  const side: SideAxis = figure.scenery.elevations
    ? { label: 'Elevation', quantity: 'height', span: [-bottom, -top], y: (at) => frame.y(-at) }
    : { label: 'Depth', quantity: 'depth', span: [top, bottom], y: (depth) => frame.y(depth) };
  drawPanel(pen, frame, box, side, () => drawModel(pen, frame, figure));
  drawDistanceAxis(pen, frame, figure.ends);
  if (panels.key) drawLegendStrip(pen, panels.key, figure.scenery.key);
}
