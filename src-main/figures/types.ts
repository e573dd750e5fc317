/** What the window hands over to be printed, and what it is told of a drawn page. */
import type { Chart } from '../../src-common/data/chart';
import type { Crs } from '../../src-common/data/crs';
import type { Region } from '../../src-common/data/lattice';
import type { Layout, MapPart, ProjectionName } from '../../src-common/data/page-layout';
import type { Legend } from '../../src-common/graphics/legend';
import type { SectionFigure } from '../../src-common/graphics/section/figure';

/** In millimetres. */
export interface PageSize {
  width: number;
  height: number;
}

export type PictureLegend = Omit<Legend, 'unit'> & { unit: { symbol: string } };

/** What a view showed, as plain data from which a page can be drawn without the window. */
export type Snapshot = { title: string } & (
  | { kind: 'chart'; chart: Chart }
  | { kind: 'section'; section: SectionFigure }
  /** A picture is never printed larger than its `dpi` makes it. */
  | { kind: 'picture'; png: Uint8Array; dpi: number; caption?: string; legends: PictureLegend[] }
);

/** In millimetres from the top left corner of the page. */
export type PageBox = PageSize & { x: number; y: number };

/** What was chosen for a map where its settings left it open. */
export interface DrawnMap {
  scale: number;
  projection: ProjectionName;
  proposed: ProjectionName;
  description: string;
  region: Region;
  /** What `region` is measured in. */
  crs: Crs;
  parts: Record<MapPart, boolean>;
}

export interface LayoutPreview {
  /** The page that an export would draw. Show it as an image, never as markup. */
  svg: string;
  page: PageBox;
  orientation: NonNullable<Layout['orientation']>;
  /** What the panels' frames are shares of. */
  area: PageBox;
  panels: { box: PageBox; map?: DrawnMap }[];
  warnings: string[];
}
