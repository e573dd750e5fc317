import { InputError } from '../../src-common/data/errors';
import { convertGradients } from './airborne/convert-gradients';
import { euler } from './airborne/euler';
import { pseudoGravity } from './airborne/pseudo-gravity';
import { reduceToPoleTool } from './airborne/reduce-to-pole';
import { tiltDepth } from './airborne/tilt-depth';
import { traceEdges } from './airborne/trace-edges';
import { correctMagnetic } from './airborne/correct-magnetic';
import { gridLines } from './airborne/grid-lines';
import { igrf } from './airborne/igrf';
import { levelLinesTool } from './airborne/level-lines';
import { microLevelTool } from './airborne/micro-level';
import { clip } from './areas/clip';
import { measure } from './areas/measure';
import { invertBasin } from './basin/invert-basin';
import { forwardDensity } from './density/forward-density';
import { forwardSusceptibility } from './density/forward-susceptibility';
import { invertDensity } from './density/invert-density';
import { invertJoint } from './density/invert-joint';
import { invertSusceptibility } from './density/invert-susceptibility';
import { invertGlobalMohoTool } from './global-moho/invert-global-moho';
import { continueTool } from './grids/continue';
import { contour } from './grids/contour';
import { crop } from './grids/crop';
import { derivative } from './grids/derivative';
import { filter } from './grids/filter';
import { gridMath } from './grids/grid-math';
import { gridStations } from './grids/grid-stations';
import { removeTrend } from './grids/remove-trend';
import { reproject } from './grids/reproject';
import { resample } from './grids/resample';
import { sampleLine } from './grids/sample-line';
import { sampleStations } from './grids/sample-stations';
import { spectrum } from './grids/spectrum';
import { analyse } from './harmonics/analyse';
import { degreeVariances } from './harmonics/degree-variances';
import { massChange } from './harmonics/mass-change';
import { synthesise } from './harmonics/synthesise';
import { densityModel } from './interface/density-model';
import { fitDensity } from './interface/fit-density';
import { forwardInterface } from './interface/forward-interface';
import { invertInterface } from './interface/invert-interface';
import { invertMagneticInterface } from './interface/invert-magnetic-interface';
import { isostaticResidual } from './stripping/isostatic-residual';
import { crustLayers } from './layers/crust-layers';
import { startLayers } from './layers/start-layers';
import { extractLayer } from './layers/extract-layer';
import { invertLayers } from './layers/invert-layers';
import { forwardLayers } from './layers/forward-layers';
import type { Tool } from './kit/tool';
import { invertShape } from './shape/invert-shape';
import { fitPolygons } from './polygons/fit-polygons';
import { forwardPolygons } from './polygons/forward-polygons';
import { invertPursuit } from './pursuit/invert-pursuit';
import { mergeSurveys } from './reduction/merge-surveys';
import { nettleton } from './reduction/nettleton';
import { reduce } from './reduction/reduce';
import { reduceReadings } from './reduction/reduce-readings';
import { findBodies } from './bodies/find-bodies';
import { findDiscs } from './bodies/find-discs';
import { compare } from './compare/compare';
import { stripLayers } from './stripping/strip-layers';
import { columnMath } from './tables/column-math';
import { editCells } from './tables/edit-cells';
import { selectRows } from './tables/select-rows';
import { extractBody } from './volumes/extract-body';

export const TOOLS: Tool[] = [
  reduceReadings,
  reduce,
  nettleton,
  mergeSurveys,
  correctMagnetic,
  levelLinesTool,
  microLevelTool,
  gridLines,
  reduceToPoleTool,
  pseudoGravity,
  convertGradients,
  igrf,
  columnMath,
  selectRows,
  editCells,
  gridStations,
  removeTrend,
  filter,
  continueTool,
  derivative,
  traceEdges,
  spectrum,
  gridMath,
  crop,
  clip,
  resample,
  reproject,
  sampleLine,
  sampleStations,
  contour,
  invertBasin,
  invertInterface,
  invertMagneticInterface,
  euler,
  tiltDepth,
  forwardInterface,
  densityModel,
  fitDensity,
  isostaticResidual,
  stripLayers,
  startLayers,
  crustLayers,
  forwardLayers,
  invertLayers,
  extractLayer,
  compare,
  forwardDensity,
  forwardSusceptibility,
  invertDensity,
  invertSusceptibility,
  invertJoint,
  extractBody,
  measure,
  invertShape,
  findBodies,
  findDiscs,
  forwardPolygons,
  fitPolygons,
  synthesise,
  analyse,
  degreeVariances,
  massChange,
  invertGlobalMohoTool,
  invertPursuit,
];

export function findTool(name: string): Tool {
  const tool = TOOLS.find(({ description }) => description.name === name);
  if (!tool) throw new InputError(`There is no tool "${name}"; isogal --help lists them.`);
  return tool;
}
