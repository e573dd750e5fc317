import { drawSection } from '../../../src-common/graphics/section/drawing/draw';
import { frameOf } from '../../../src-common/graphics/section/drawing/fitting';
import type { Frame } from '../../../src-common/graphics/section/drawing/frame';
import type { SectionFigure } from '../../../src-common/graphics/section/figure';
import type { PageSize } from '../types';
import { titledPage } from '../charts/titled';
import type { Box, Mark, Page } from '../page/marks';
import { PagePen } from './page-pen';

/** The points in one of the view's pixels, which sets its lettering at 7.5 points. */
const PIXEL = 0.68;

/** A box smaller than this many pixels holds the same picture, reduced. */
const LEAST = { width: 420, height: 240 };

type Size = Pick<Box, 'width' | 'height'>;

function frameIn(section: SectionFigure, { width, height }: Size): { frame: Frame; scale: number } {
  const scale = Math.min(PIXEL, width / LEAST.width, height / LEAST.height);
  return { frame: frameOf(section, width / scale, height / scale), scale };
}

export function exaggerationIn(section: SectionFigure, size: Size): number {
  return frameIn(section, size).frame.camera.exaggeration;
}

/** The section as the window draws it, without the editor's handles, filling a box. */
export function sectionMarks(section: SectionFigure, box: Box): Mark[] {
  const { frame, scale } = frameIn(section, box);
  const pen = new PagePen(box, scale);
  drawSection(pen, frame, section);
  return pen.marks;
}

export function sectionPage(section: SectionFigure, title: string, size: PageSize): Page {
  return titledPage(title, size, (box) => sectionMarks(section, box));
}
