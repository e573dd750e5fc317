/** Charts, sections and legends as the window draws them, as marks on a page. */
import type { Chart } from '../../src-common/data/chart';
import { drawChart } from '../../src-common/graphics/chart/draw';
import { type Legend, drawLegend } from '../../src-common/graphics/legend';
import { boxAt } from '../../src-common/graphics/pen';
import { drawSection } from '../../src-common/graphics/section/drawing/draw';
import { frameSection } from '../../src-common/graphics/section/drawing/fitting';
import type { Frame } from '../../src-common/graphics/section/drawing/frame';
import type { SectionFigure } from '../../src-common/graphics/section/figure';
import type { Box, Mark } from './page/marks';
import { PagePen } from './page/pen';

/** The points in one of the window's pixels: lettering of 7.5 points in a plot, and 8.4 in a legend. */
export const PIXEL = 0.68;
export const LEGEND_PIXEL = 0.76;

/** In points, with the title. */
export const COLOUR_BAR_HEIGHT = 34;

/** A box smaller than this many pixels holds the same section, reduced. */
const LEAST = { width: 420, height: 240 };

type Size = Pick<Box, 'width' | 'height'>;

function frameIn(section: SectionFigure, { width, height }: Size): { frame: Frame; scale: number } {
  const scale = Math.min(PIXEL, width / LEAST.width, height / LEAST.height);
  return { frame: frameSection(section, width / scale, height / scale), scale };
}

export function exaggerationIn(section: SectionFigure, size: Size): number {
  return frameIn(section, size).frame.camera.exaggeration;
}

export function sectionMarks(section: SectionFigure, box: Box): Mark[] {
  const { frame, scale } = frameIn(section, box);
  return PagePen.marks((pen) => drawSection(pen, frame, section), box, scale);
}

export function chartMarks(chart: Chart, box: Box): Mark[] {
  const room = boxAt(0, 0, box.width / PIXEL, box.height / PIXEL);
  return PagePen.marks((pen) => drawChart(pen, chart, room), box, PIXEL);
}

export function legendMarks(legend: Legend, at: Omit<Box, 'height'>): Mark[] {
  const width = at.width / LEGEND_PIXEL;
  return PagePen.marks((pen) => drawLegend(pen, legend, [0, 0], width), at, LEGEND_PIXEL);
}
