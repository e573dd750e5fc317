/** What the kinds of panel have in common. */
import type { Dataset } from '../../src-common/data/dataset';
import type { Layer } from '../project/types';
import type { Mark } from './page/marks';

export interface FigureLayer {
  layer: Pick<Layer, 'id' | 'name' | 'opacity' | 'style'>;
  dataset: Dataset;
}

export interface DrawOptions {
  /** The most pixels to the inch in which grids are painted. */
  dpi?: number;
}

export interface Drawing {
  marks: Mark[];
  warnings: string[];
}
