import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import { type PlanPlaces, columnsOfMesh, widthsOf } from '../../../src-common/data/mesh-cells';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { MeshStations } from '../../forward/mesh/operator';
import {
  type MeshLayout,
  checkSize,
  lengthOf,
  paddingCells,
  proposeCell,
  proposeColumns,
  proposeLayers,
} from '../../inverse/density/mesh-design';
import { interpolateHeights } from '../../processing/gridding/heights';
import { type PlaneSurvey, type SurveySettings, readPlaneSurvey } from '../kit/plane-survey';
import type { RunContext } from '../kit/tool';
import { groundAt, raised } from './ground';

interface LayoutRequest {
  mesh?: Mesh;
  cell?: number;
  maxDepth?: number;
  padding?: number;
  topography?: Grid | Table;
}

function checkCover(mesh: Mesh, { x, y }: MeshStations, context: RunContext): void {
  const off = (edges: Float64Array | undefined, at = 0): boolean =>
    edges !== undefined && (at < edges[0] || at > edges[edges.length - 1]);
  const outside = x.filter((east, i) => off(mesh.x, east) || off(mesh.y, y?.[i])).length;
  if (outside === x.length) {
    throw new InputError(
      `No station lies over "${mesh.name}"; check that both have the same coordinates and unit.`,
      'mesh',
    );
  }
  if (outside) context.warn(`${outside} of ${x.length} stations lie beyond the sides of the mesh.`);
}

/** The ground over each column and under each station. */
async function groundOver(
  columns: PlanPlaces,
  { stations, crs }: PlaneSurvey,
  topography: Grid | Table | undefined,
  context: RunContext,
): Promise<[Float64Array, Float64Array]> {
  if (!topography) return [interpolateHeights(stations, stations.height, columns), stations.height];
  const x = Float64Array.from([...columns.x, ...stations.x]);
  const y = columns.y && stations.y && Float64Array.from([...columns.y, ...stations.y]);
  const heights = await groundAt(topography, { x, y }, crs, context);
  return [heights.subarray(0, columns.x.length), heights.subarray(columns.x.length)];
}

/** The mesh given or one proposed from the survey, with air in each cell whose centre is above ground. */
async function layoutOf(
  survey: PlaneSurvey,
  request: LayoutRequest,
  context: RunContext,
): Promise<MeshLayout> {
  const { mesh, topography, maxDepth, padding, cell: givenCell } = request;
  const { stations } = survey;
  const length = lengthOf(stations);
  if (mesh) {
    if ((givenCell ?? maxDepth ?? padding) !== undefined) {
      throw new InputError('Give a mesh, or a cell size, depth and padding, but not both.', 'mesh');
    }
    checkSize(Object.values(meshSize(mesh)), 'mesh');
    checkCover(mesh, stations, context);
  } else if (length === 0) {
    throw new InputError(
      'The stations are all at one place, so no mesh can be laid out.',
      'gravity',
    );
  }
  const cell = mesh ? NaN : (givenCell ?? proposeCell(stations));
  const { x, y } = mesh ?? proposeColumns(stations, cell, request);
  const [ground, underStations] = await groundOver(
    columnsOfMesh({ x, y }),
    survey,
    topography,
    context,
  );
  const z = mesh?.z ?? proposeLayers(ground, length, cell, maxDepth);
  const geometry = y ? { x, y, z } : { x, z };
  if (!mesh) {
    context.used('cell', cell);
    context.used('maxDepth', 0 - z[0]);
    context.used('padding', padding ?? cell * paddingCells(stations, cell));
  }
  // A mesh that is blank throughout came without a model, and says nothing of the air.
  const air = mesh ? mesh.values.filter(Number.isNaN).length : 0;
  if (mesh && !topography && air > 0 && air < mesh.values.length) {
    return { geometry, underStations, blank: mesh.values.map((value) => 0 * value + 0) };
  }
  const heights = centresOf(z);
  const blank = new Float64Array(ground.length * heights.length).map((_, i) =>
    heights[Math.floor(i / ground.length)] > ground[i % ground.length] ? NaN : 0,
  );
  if (!blank.includes(0)) {
    throw new InputError(
      'The whole mesh lies above the ground; check the heights of both.',
      'mesh',
    );
  }
  if (!topography && (!mesh || blank.includes(NaN))) {
    context.note('No topography was given, so the ground is taken to pass through the stations.');
  }
  return { geometry, blank, underStations };
}

/** The stations, on the topography if they have no heights, and the mesh under them. */
export async function placeSurvey(
  values: LayoutRequest & SurveySettings & { gravity: Grid | Table },
  context: RunContext,
): Promise<{ survey: PlaneSurvey; layout: MeshLayout }> {
  const { gravity, topography } = values;
  const heights = gravity.kind === 'grid' ? gravity.height : heightColumn(gravity);
  const draped = topography && values.height === undefined && heights === undefined;
  const height = draped ? 0 : values.height;
  const survey = await readPlaneSurvey(gravity, { ...values, height }, context);
  const layout = await layoutOf(survey, values, context);
  const ground = layout.underStations;
  if (draped) {
    context.note(`"${gravity.name}" gives no station heights, so they lie on the topography.`);
    return { survey: raised(survey, ground), layout };
  }
  const slack = Math.min(...widthsOf(layout.geometry.z)) / 2;
  const buried = survey.stations.height.filter((own, i) => own < ground[i] - slack).length;
  if (buried) {
    context.warn(
      `${buried} stations lie more than ${formatMeasure(slack, 'length')} below the topography; they are modelled where they are, so check that both have the same datum.`,
    );
  }
  return { survey, layout };
}
