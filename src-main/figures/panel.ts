/** What the kinds of panel have in common. */
import type { Dataset } from '../../src-common/data/dataset';
import type { ChartPanel, SnapshotPanel } from '../../src-common/data/page-layout';
import type { Metric } from '../../src-common/data/run';
import type { StyledData } from '../../src-common/graphics/look';
import type { Box, Mark } from './page/marks';

export interface DrawOptions {
  /** The most pixels to the inch in which grids are painted. */
  dpi?: number;
}

export interface PanelDrawing {
  marks: Mark[];
  warnings: string[];
}

/** What a run made, by the keys of its outputs. */
export interface RunResults {
  tool: string;
  figures: Metric[];
  outputs: Record<string, Dataset>;
}

/** Each gives undefined for something that the project no longer has. */
export interface LayoutSources {
  layer(id: number): StyledData | undefined;
  /** Of the run that made a layer. */
  resultsOf?(shown: StyledData): RunResults | undefined;
  other?(panel: ChartPanel | SnapshotPanel, box: Box): Mark[] | undefined;
}
