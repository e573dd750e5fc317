import type { PageSize } from '../types';
import { type Box, MILLIMETRE, type Mark, type Page } from '../page/marks';
import { paragraph } from '../page/text';

const MARGIN = 6 * MILLIMETRE;
const TITLE = { size: 12, bold: true };

/** A page that holds one figure under its title. */
export function titledPage(title: string, size: PageSize, draw: (box: Box) => Mark[]): Page {
  const [width, height] = [size.width * MILLIMETRE, size.height * MILLIMETRE];
  const area = { x: MARGIN, y: MARGIN, width: width - 2 * MARGIN };
  const heading = paragraph(title, area, TITLE);
  const y = MARGIN + Math.min(heading.height + 4, height / 2);
  return {
    width,
    height,
    marks: [...heading.marks, ...draw({ ...area, y, height: height - MARGIN - y })],
  };
}
