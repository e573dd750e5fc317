/** What a view showed, as plain data from which a page can be drawn without the window. */
import type { ColourScale } from './colour-scale';
import type { Chart } from '../data/chart';
import type { SectionFigure } from './section/figure';

/** In millimetres. */
export interface PageSize {
  width: number;
  height: number;
}

export interface PictureLegend {
  title: string;
  unit: { symbol: string; factor: number };
  /** A colour scale, or the one colour of a plain layer. */
  key: ColourScale | string;
  /** What part of the layer is drawn. */
  note?: string;
}

export type Snapshot = { title: string } & (
  | { kind: 'chart'; chart: Chart }
  | { kind: 'section'; section: SectionFigure }
  /** A picture is never printed larger than its `dpi` makes it. */
  | { kind: 'picture'; png: Uint8Array; dpi: number; caption?: string; legends: PictureLegend[] }
);
