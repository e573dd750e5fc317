/** Stations in metres on a plane, or along a profile, for the tools that model bodies and meshes. */
import { type Crs, LOCAL, crsLabel } from '../../../src-common/data/crs';
import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Mesh } from '../../../src-common/data/mesh';
import { ANOMALIES } from '../../../src-common/data/stage';
import type { Table } from '../../../src-common/data/table';
import { SearchSpace } from '../../inverse/bodies/search-space';
import type { Places } from '../../inverse/core/observations';
import { type Weighting, weigh } from '../../inverse/core/weighting';
import { proposeCrs } from '../../processing/editing/reproject';
import { dataset } from './parameters';
import { isProfile } from './profile';
import { type Survey, readSurvey } from './survey';
import type { RunContext } from './tool';

export const ANOMALY = dataset({
  label: 'Gravity anomaly',
  help: 'A grid, stations at any heights, or a profile: a table with a distance column.',
  kinds: ['grid', 'table'],
  quantities: ['gravity'],
  stages: ANOMALIES,
});

/** Under a profile, the stations have no `y`. */
export interface PlaneSurvey extends Omit<Survey, 'stations'>, Weighting {
  crs: Crs;
  stations: Places;
}

export interface BodySurvey extends PlaneSurvey {
  layout: SearchSpace;
}

export interface SurveySettings {
  height?: number;
  noise?: number;
  keepOutliers: boolean;
}

const MIN_STATIONS = 6;

/** UBC's files and many others name no system, so local metres pass for any projected one. */
export function systemOf(
  { name, crs }: { name: string; crs: Crs },
  wanted: Crs,
  context: RunContext,
): Crs {
  const kinds = [crs.kind, wanted.kind];
  if (!kinds.includes('local') || !kinds.includes('epsg')) return crs;
  context.note(`"${name}" is taken to be in the same coordinates as the mesh.`);
  return wanted;
}

function mapSystem(source: Grid | Table, mesh: Mesh | undefined, context: RunContext): Crs {
  if (mesh && mesh.crs.kind !== 'local') return mesh.crs;
  const { region } = summarise(source);
  if (mesh || source.crs.kind !== 'geographic' || !region) {
    return source.crs.kind === 'geographic' ? LOCAL : source.crs;
  }
  const crs = proposeCrs(source.crs, region);
  context.note(`The stations were projected to ${crsLabel(crs)}, in which the mesh is laid out.`);
  return crs;
}

/** A dataset, and the coordinates to model it in: those of the `mesh`, if there is one. */
export function onPlane(
  source: Grid | Table,
  mesh: Mesh | undefined,
  context: RunContext,
): [placed: Grid | Table, { crs: Crs; profile: boolean }] {
  if (mesh ? !mesh.y : isProfile(source)) return [source, { crs: LOCAL, profile: true }];
  const crs = mapSystem(source, mesh, context);
  return [
    { ...source, crs: systemOf(source, crs, context) },
    { crs, profile: false },
  ];
}

export async function readPlaneSurvey(
  source: Grid | Table,
  { mesh, height, noise, keepOutliers }: SurveySettings & { mesh?: Mesh },
  context: RunContext,
): Promise<PlaneSurvey> {
  const [placed, { crs, profile }] = onPlane(source, mesh, context);
  const survey = await readSurvey(
    placed,
    { crs, profile, height, noise, component: 'g_z' },
    context,
  );
  const stations = { ...survey.stations, ...(profile && { y: undefined }) };
  return { ...survey, crs, stations, ...weigh({ ...survey, stations }, { noise, keepOutliers }) };
}

/** A survey with enough stations, spread widely enough, to place a body. */
export async function readBodySurvey(
  { gravity, ...settings }: SurveySettings & { gravity: Grid | Table },
  context: RunContext,
): Promise<BodySurvey> {
  const survey = await readPlaneSurvey(gravity, settings, context);
  const [count, layout] = [survey.values.length, new SearchSpace(survey.stations)];
  const fault = (text: string): InputError =>
    new InputError(`"${gravity.name}" ${text}`, 'gravity');
  if (count < MIN_STATIONS) {
    throw fault(`has ${count} usable stations; at least ${MIN_STATIONS} are needed.`);
  }
  if (!(layout.length > 0)) throw fault('has all its stations at one place.');
  if (layout.isLine()) {
    throw fault('has all its stations on one line; give it as a profile, with a distance column.');
  }
  return { ...survey, layout };
}
