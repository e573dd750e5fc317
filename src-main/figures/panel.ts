/** What the kinds of panel have in common. */
import type { Mark } from './page/marks';

export interface DrawOptions {
  /** The most pixels to the inch in which grids are painted. */
  dpi?: number;
}

export interface PanelDrawing {
  marks: Mark[];
  warnings: string[];
}
