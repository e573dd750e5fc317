import type { Example } from '../kit/example';
import type { Tool } from '../kit/tool';
import { continueTool } from './continue';
import { contour } from './contour';
import { crop } from './crop';
import { derivative } from './derivative';
import { filtersExample, griddingExample } from './examples';
import { filter } from './filter';
import { gridMath } from './grid-math';
import { gridStations } from './grid-stations';
import { removeTrend } from './remove-trend';
import { reproject } from './reproject';
import { resample } from './resample';
import { sampleLine } from './sample-line';
import { sampleStations } from './sample-stations';
import { spectrum } from './spectrum';

export const GRID_TOOLS: Tool[] = [
  gridStations,
  removeTrend,
  filter,
  continueTool,
  derivative,
  spectrum,
  gridMath,
  crop,
  resample,
  reproject,
  sampleLine,
  sampleStations,
  contour,
];

export const GRID_EXAMPLES: Example[] = [griddingExample, filtersExample];
