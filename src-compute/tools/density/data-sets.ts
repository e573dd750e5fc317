/** The files that a mesh is fitted to, each as channels at one set of stations. */
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { GradientAxes } from '../../../src-common/data/gradient-names';
import type { Grid } from '../../../src-common/data/grid';
import type { Mesh } from '../../../src-common/data/mesh';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { Places } from '../../inverse/core/observations';
import { weigh } from '../../inverse/core/weighting';
import { readGradients } from '../kit/gradients';
import { onPlane, systemOf } from '../kit/plane-survey';
import { isProfile } from '../kit/profile';
import { type StationSet, type SurveyOptions, readSurvey } from '../kit/survey';
import type { RunContext } from '../kit/tool';
import { readTotalField } from '../kit/total-field';
import {
  type Channel,
  GRAVITY,
  type MagnetisationValues,
  gradientChannel,
  totalFieldChannel,
} from '../kit/channels';

/** Data that average more than this, in m/s², are absolute gravity or in another unit. */
const MAX_MEAN = 0.05;

/** The parameter that gives the file. */
export type DataKind = 'gravity' | 'gradients' | 'magnetic';

export interface DataFile {
  kind: DataKind;
  source: Grid | Table;
  noise?: number;
}

export interface MeasuredChannel extends Channel {
  values: Float64Array;
  /** Standard deviations, if the file or the user states them. */
  errors?: Float64Array;
}

export interface DataSet extends Omit<StationSet, 'stations'> {
  kind: DataKind;
  name: string;
  crs: Crs;
  /** Under a profile they have no `y`. */
  stations: Places;
  channels: MeasuredChannel[];
  /** The stations that are blunders in any channel. */
  setAside: number[];
  /** They have no heights, and are to lie on the topography. */
  draped: boolean;
  label(station: number): string;
}

export interface ReadingSettings extends MagnetisationValues {
  mesh?: Mesh;
  topography?: unknown;
  height?: number;
  gradientAxes?: GradientAxes;
  keepOutliers: boolean;
}

type Reader = (
  source: Grid | Table,
  options: Omit<SurveyOptions, 'component'> & ReadingSettings,
  context: RunContext,
) => Promise<StationSet & Pick<DataSet, 'channels' | 'label'>>;

const READERS: Record<DataKind, Reader> = {
  async gravity(source, options, context) {
    const { values, errors, ...set } = await readSurvey(
      source,
      { ...options, component: 'g_z' },
      context,
    );
    const { mean } = statisticsOf(values);
    if (Math.abs(mean) < MAX_MEAN) return { ...set, channels: [{ ...GRAVITY, values, errors }] };
    throw new InputError(
      `"${source.name}" averages ${formatMeasure(mean, 'gravity')}, too much for an anomaly; reduce it first, or check its column and unit.`,
      'gravity',
    );
  },
  async gradients(source, options, context) {
    const { channels, ...set } = await readGradients(source, options, context);
    const used = channels.filter(({ component }) => !options.profile || component === 'g_zz');
    if (used.length === 0)
      throw new InputError(`Under a profile, "${source.name}" needs g_zz.`, 'gradients');
    if (used.length < channels.length) {
      context.note(
        'Under a profile only g_zz is fitted, since the others depend on its direction.',
      );
    }
    return {
      ...set,
      channels: used.map((each) => ({ ...each, ...gradientChannel(each.component) })),
    };
  },
  async magnetic(source, options, context) {
    const { values, errors, ...set } = await readTotalField(source, options, context);
    const channel = await totalFieldChannel(options, source, !!options.profile, context);
    return { ...set, channels: [{ ...channel, values, errors }] };
  },
};

/** The files in the coordinates of the mesh, or else of the first of them. */
export async function readDataSets(
  files: DataFile[],
  settings: ReadingSettings,
  context: RunContext,
): Promise<DataSet[]> {
  const [first, { crs, profile }] = onPlane(files[0].source, settings.mesh, context);
  const sets: DataSet[] = [];
  for (const { kind, source, noise } of files) {
    const { name } = source;
    if (!settings.mesh && isProfile(source) !== profile) {
      throw new InputError(
        `Only one of "${first.name}" and "${name}" is a profile; give both on a map or both along one line.`,
        kind,
      );
    }
    const placed = profile ? source : { ...source, crs: systemOf(source, crs, context) };
    const heights = source.kind === 'grid' ? source.height : heightColumn(source);
    const draped = !!settings.topography && settings.height === undefined && heights === undefined;
    const options = { ...settings, crs, profile, noise, height: draped ? 0 : settings.height };
    const set = await READERS[kind](placed, options, context);
    if (set.channels.every(({ values }) => !values.some(Boolean)))
      throw new InputError(`"${name}" is zero throughout.`, kind);
    const stations = { ...set.stations, ...(profile && { y: undefined }) };
    const channels = set.channels.map((each) =>
      noise ? { ...each, errors: each.values.map(() => noise) } : each,
    );
    const blunders = channels.flatMap(
      (each) => weigh({ ...each, stations }, { keepOutliers: settings.keepOutliers }).setAside,
    );
    sets.push({
      ...set,
      kind,
      name,
      crs,
      stations,
      channels,
      draped,
      setAside: [...new Set(blunders)],
    });
  }
  return sets;
}
