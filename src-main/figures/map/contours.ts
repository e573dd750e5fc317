/** Contours traced on the page itself, so that they are smooth and know nothing of seams or poles. */
import { hexColour } from '../../../src-common/graphics/palettes';
import { type ColourScale, colourStep } from '../../../src-common/graphics/colour-scale';
import { placeContourLabels } from '../../../src-common/graphics/contour-labels';
import {
  type Contour,
  contourInterval,
  contourLabel,
  findContours,
} from '../../../src-common/graphics/contours';
import { type Polyline, runLength, simplify } from '../../../src-common/graphics/runs';
import { DEGREE } from '../../../src-common/data/constants';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { INK, type Mark, type TextMark, WHITE, label } from '../page/marks';
import { textBox, textWidth } from '../page/text';
import type { GridContent } from './content';
import { type Crowd, liesWithin } from '../../../src-common/graphics/crowd';
import { cellOnPage, ownCells, pageLattice, sampleOnPage } from './sample';
import { FINENESS, type PagePlacement, type PageView } from './view';

/** Points between samples, for the finest and the coarsest grids. */
const STEPS = { least: 0.8, most: 1.6 };

/** A line shorter than this many points is a speck. */
const SHORTEST = 9;

/** The labels' rules are in pixels of the screen; this many of them to a point suits print. */
const LABEL_PIXELS = 1.35;

/** Below this lightness, of 255, a colour takes white lines and text. */
const DARK = 96;

/** How far the rim of a label is moved from the map's colour, away from its ink. */
const RIM_CONTRAST = 0.5;

const WIDTHS = { major: 0.6, minor: 0.32 };

function sampledFor({ grid }: GridContent, view: PageView, placement: PagePlacement): Grid {
  const own = ownCells(grid, view, placement, [STEPS.least / 2, STEPS.least]);
  if (own) return { ...own, values: own.values.slice() };
  const step = Math.min(Math.max(cellOnPage(grid, view) / 2, STEPS.least), STEPS.most);
  return sampleOnPage(grid, view, placement, pageLattice(view, step), 'limited');
}

/** The slope for each point of the page, over `reach` points to either side. */
function slopeAt(sampled: Grid, x: number, y: number, reach: number): number {
  const at = (dx: number, dy: number): number => sampleGrid(sampled, x + dx, dy - y);
  return Math.hypot(at(reach, 0) - at(-reach, 0), at(0, reach) - at(0, -reach)) / (2 * reach);
}

function traced(sampled: Grid, interval: number): Contour[] {
  // Rounding would make a plateau that lies on a level cross it at random.
  for (let i = 0; i < sampled.values.length; i++) sampled.values[i] += 1e-7 * interval;
  const contours = findContours(sampled, interval).filter(
    ({ points }) => runLength(points) >= SHORTEST,
  );
  for (const { points } of contours) for (let i = 1; i < points.length; i += 2) points[i] *= -1;
  return contours;
}

/** The ink that shows along a level, and the ground that sets its labels off. */
function coloursAt(scale: ColourScale, level: number): { ground: string; ink: string } {
  const at = 3 * colourStep(scale, level);
  const [red, green, blue] = scale.table.subarray(at, at + 3);
  const dark = 0.299 * red + 0.587 * green + 0.114 * blue < DARK;
  const rim = [red, green, blue].map((part) => part + RIM_CONTRAST * ((dark ? 0 : 255) - part));
  return { ground: hexColour(rim), ink: dark ? WHITE : INK };
}

/** A line without the stretches that lie under labels. */
function withGaps(points: Float64Array, labels: TextMark[]): Polyline[] {
  const gaps = labels.map((mark) => {
    const turn = (mark.angle ?? 0) * DEGREE;
    const half = textWidth(mark.text, mark) / 2 + 1.2;
    return {
      x: mark.x,
      y: mark.y,
      cos: Math.cos(turn),
      sin: Math.sin(turn),
      half,
      rise: mark.size / 2,
    };
  });
  const pieces: Polyline[] = [];
  let start = 0;
  for (let i = 0; i < points.length; i += 2) {
    const hidden = gaps.some(({ x, y, cos, sin, half, rise }) => {
      const dx = points[i] - x;
      const dy = points[i + 1] - y;
      return Math.abs(dx * cos + dy * sin) < half && Math.abs(dy * cos - dx * sin) < rise;
    });
    if (!hidden) continue;
    pieces.push(points.subarray(start, i));
    start = i + 2;
  }
  return [...pieces, points.subarray(start)].filter(({ length }) => length >= 4);
}

export interface ContourRoom {
  view: PageView;
  placement: PagePlacement;
  crowd: Crowd;
  textSize: number;
}

export function contourMarks(
  sheet: GridContent,
  scale: ColourScale,
  { view, placement, crowd, textSize }: ContourRoom,
): { lines: Mark[]; labels: TextMark[] } {
  const interval = contourInterval(scale, sheet.look.contourInterval);
  const sampled = sampledFor(sheet, view, placement);
  const contours = traced(sampled, interval);
  const style = { size: textSize, align: 'centre', anchor: 'middle' } as const;
  const levels = new Map(
    contours.map(({ level }) => [level, { text: '', labels: [] as TextMark[] }]),
  );
  for (const [level, entry] of levels) entry.text = contourLabel(level, interval, scale);
  const textOf = (level: number): string => levels.get(level)?.text ?? '';
  placeContourLabels(contours, {
    scale: LABEL_PIXELS,
    widthOf: (level) => LABEL_PIXELS * textWidth(textOf(level), style),
    inSight: () => true,
    room: (x, y) => Math.min(interval / slopeAt(sampled, x, y, textSize) / textSize, 1) || 0,
    allowed(x, y, { level, angle }) {
      const { ground, ink } = coloursAt(scale, level);
      const mark = label(textOf(level), x, y, {
        ...style,
        angle: angle / DEGREE,
        colour: ink,
        halo: ground,
      });
      const box = textBox(mark, 1.5);
      const fits = liesWithin(box, view.outline) && crowd.claim(box);
      if (fits) levels.get(level)?.labels.push(mark);
      return fits;
    },
  });
  const lines = [...levels].map(([level, { labels }]): Mark => {
    const own = contours.filter((contour) => contour.level === level);
    const runs = own.flatMap(({ points }) => withGaps(points, labels));
    return {
      type: 'path',
      runs: runs.map((run) => simplify(run, FINENESS)),
      stroke: coloursAt(scale, level).ink,
      width: own[0].major ? WIDTHS.major : WIDTHS.minor,
      opacity: 0.8 * sheet.opacity,
    };
  });
  return { lines, labels: [...levels.values()].flatMap(({ labels }) => labels) };
}
