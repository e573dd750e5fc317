import type { Threshold } from '../../../src-common/data/body';
import { usualLevel } from '../../../src-common/data/body-threshold';
import { crsLabel, sameCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { tableToMesh } from '../../../src-common/data/mesh-table';
import type { Overlay } from '../../../src-common/data/overlay';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { transformBetween, transformPositions } from '../../../src-common/data/projection';
import { isFar, placesOf } from '../../../src-common/data/section/outline';
import {
  type Table,
  columnsOf,
  isNumeric,
  requireColumn,
  requirePositions,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import {
  type Start,
  ballStart,
  meshStart,
  outlineStart,
  slabStart,
  union,
} from '../../inverse/shape/starts';
import { type BodySurvey, systemOf } from '../kit/plane-survey';
import type { RunContext } from '../kit/tool';

export type StartData = PolygonModel | Overlay | Table | Mesh;

const fault = (data: StartData, text: string): InputError =>
  new InputError(`"${data.name}" ${text}`, 'start');

function fromPolygons(model: PolygonModel): Start[] {
  return model.bodies
    .map(({ outline }) => placesOf(model, outline))
    .filter((places) => !places.some(([distance]) => isFar(distance)))
    .map((places) => outlineStart([places.flatMap(([distance, depth]) => [distance, -depth])]));
}

async function fromOverlay(
  overlay: Overlay,
  { crs }: BodySurvey,
  context: RunContext,
): Promise<Start[]> {
  const transform = await transformBetween(systemOf(overlay, crs, context), crs);
  const placed = (part: Float64Array): number[] =>
    Array.from(part).flatMap((x, i) => (i % 2 ? [] : transform(x, part[i + 1])));
  return overlay.shapes
    .filter(({ type }) => type === 'polygon')
    .map(({ parts }) => outlineStart(parts.map(placed)));
}

async function fromBodies(
  table: Table,
  radii: Float64Array,
  { crs, stations }: BodySurvey,
  context: RunContext,
): Promise<Start[]> {
  const depths = requireColumn(table, 'depth').values;
  const map =
    stations.y &&
    (await transformPositions(requirePositions(table), systemOf(table, crs, context), crs));
  const axes = map ? [map.x, map.y] : [requireColumn(table, 'distance').values];
  return Array.from(radii, (radius, i) =>
    ballStart({ centre: [...axes.map((axis) => axis[i]), -depths[i]], radius }),
  );
}

function fromMesh(
  mesh: Mesh,
  survey: BodySurvey,
  level: number | undefined,
  context: RunContext,
): Start {
  if (!mesh.y !== !survey.stations.y) {
    throw fault(mesh, `lies under a ${mesh.y ? 'map' : 'profile'}, but the data do not.`);
  }
  if (mesh.y && !sameCrs(systemOf(mesh, survey.crs, context), survey.crs)) {
    throw fault(mesh, `is in ${crsLabel(mesh.crs)}; reproject the data to that system.`);
  }
  const edge = level ?? usualLevel(mesh);
  context.used('threshold', edge);
  const threshold: Threshold = edge < 0 ? [-Infinity, edge] : [edge, Infinity];
  const start = meshStart(mesh, threshold);
  const shown = formatMeasure(edge, 'density');
  if (start.size === 0) throw fault(mesh, `has no cell beyond ${shown}; change the threshold.`);
  if (level === undefined) context.note(`The start is the part of "${mesh.name}" beyond ${shown}.`);
  return start;
}

/** The shape that a dataset describes. An outline on the map takes its depth from `ellipse`. */
export async function startFrom(
  data: StartData,
  { survey, ellipse, threshold }: { survey: BodySurvey; ellipse: () => Start; threshold?: number },
  context: RunContext,
): Promise<Start> {
  const onMap = survey.stations.y !== undefined;
  const joined = (parts: Start[]): Start => {
    const usable = parts.filter(({ low, size }) => size > 0 && low.every(Number.isFinite));
    if (usable.length === 0) throw fault(data, 'holds no closed body to start from.');
    return union(usable);
  };
  switch (data.kind) {
    case 'mesh':
      return fromMesh(data, survey, threshold, context);
    case 'polygons':
      if (onMap) throw fault(data, 'is a section; under a map, start from an outline on the map.');
      return joined(fromPolygons(data));
    case 'overlay':
      if (!onMap) throw fault(data, 'lies on a map; under a profile, start from a polygon model.');
      return slabStart(joined(await fromOverlay(data, survey, context)), ellipse());
    case 'table': {
      const radii = data.columns.filter(isNumeric).find(({ name }) => /^radius$/i.test(name));
      if (radii) return joined(await fromBodies(data, radii.values, survey, context));
      if (columnsOf(data, 'density').length === 0) {
        throw fault(data, 'has neither the radii of bodies nor the densities of cells.');
      }
      const { mesh } = tableToMesh(data, requireColumn(data, 'density'));
      return fromMesh(mesh, survey, threshold, context);
    }
  }
}
