import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { STAGE_NAMES, type Stage, stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  requireColumn,
} from '../../../src-common/data/table';
import { isAloft } from './aloft';
import { type Messages, countWhere } from './messages';
import { normalGravity } from './normal-gravity';
import type { Stations } from './stations';
import type { Topography } from './topography';

/** What a reduction can start from. Observed gravity is absolute, or relative to a base. */
export type Start = 'observed' | 'disturbance' | 'free-air';

export interface GivenGravity {
  column: NumberColumn;
  start: Start;
  /** Observed gravity that is not absolute. */
  relative: boolean;
  /** Neither its size, its name nor the user says what it is. */
  assumed: boolean;
}

/** In m/s²: twice the largest disturbance on Earth. */
const MAX_DISTURBANCE = 0.02;

/**
 * Observed gravity follows normal gravity, by 0.6 to 1 times its change. Where that change is
 * above this many m/s², values that vary a third as much are anomalies, whatever the geology.
 */
const TELLING_CHANGE = 2e-4;

const PREFERRED: (Stage | undefined)[] = ['absolute', 'disturbance', 'free-air'];

/** The column that the user named. Otherwise the least reduced, so that a result reduces again. */
function columnToReduce(stations: Table, stated: Start | undefined, say: Messages): NumberColumn {
  const main = requireColumn(stations, 'gravity');
  if (stations.mainNamed || (stated && stated !== 'observed')) return main;
  const columns = [main, ...columnsOf(stations, 'gravity')].filter(
    ({ name }) => !/normal|theor/i.test(name),
  );
  const stages = columns.map(stageOf);
  const wanted = stageOf(main) ? PREFERRED : ['absolute'];
  const best = wanted.find((stage) => stages.some((each) => each === stage));
  const found = best ? columns[stages.findIndex((each) => each === best)] : main;
  if (found !== main) say.note(`Gravity is taken from the column "${found.name}".`);
  return found;
}

export function givenGravity(
  stations: Table,
  stated: Start | undefined,
  say: Messages,
): GivenGravity {
  const column = columnToReduce(stations, stated, say);
  const stage = stageOf(column);
  const holds = `"${column.name}" is ${stage && STAGE_NAMES[stage]}`;
  if (stage === 'absolute') {
    if (stated && stated !== 'observed') throw new InputError(`${holds}, not an anomaly.`, 'stage');
    return { column, start: 'observed', relative: false, assumed: false };
  }
  if (!stated && (stage === 'bouguer' || stage === 'residual')) {
    throw new InputError(`${holds} already. If it is not, say what it is (--stage).`, 'stations');
  }
  const start = stated ?? (stage as Start | undefined) ?? 'observed';
  if (!stated && stage)
    say.note(`The data are ${STAGE_NAMES[stage]}, so normal gravity is not removed again.`);
  return { column, start, relative: start === 'observed', assumed: !stated && !stage };
}

export function unknownStage({ name }: { name: string }): InputError {
  return new InputError(
    `"${name}" is too small for absolute gravity, and does not look like a meter's relative gravity; ` +
      'say whether it is a disturbance or a free-air anomaly (--stage), or check its unit.',
    'stage',
  );
}

/** Observed less normal gravity at the stations themselves, in m/s², from any start. */
export function disturbanceAt(
  { latitude, height, geoid }: Stations,
  { column, start, relative, assumed }: GivenGravity,
  say: Messages,
): Float64Array {
  const { values } = column;
  if (start === 'disturbance') return values;
  const normal = height.map((h, i) => normalGravity(latitude[i], h + geoid[i]));
  if (start === 'free-air') {
    return values.map((g, i) => g + (normalGravity(latitude[i], height[i]) - normal[i]));
  }
  const change = statisticsOf(normal).standardDeviation;
  const steady = change > Math.max(TELLING_CHANGE, 3 * statisticsOf(values).standardDeviation);
  if (assumed && (steady || isAloft(height))) throw unknownStage(column);
  const disturbance = values.map((g, i) => g - normal[i]);
  const odd = relative ? 0 : countWhere(disturbance, (g) => Math.abs(g) > MAX_DISTURBANCE);
  if (odd) {
    say.warn(
      `Gravity is over 2000 mGal from normal gravity at ${counted(odd, 'station')}; check their values, heights and units.`,
    );
  }
  return disturbance;
}

/** From the least reduced to the most, so that the last is the main column. */
export function anomalyColumns(
  disturbance: Float64Array,
  { latitude, height, geoid }: Stations,
  start: Start,
  topography: Topography | undefined,
): NumberColumn[] {
  const column = (name: string, values: Float64Array, stage?: Stage): NumberColumn => ({
    name,
    quantity: 'gravity',
    values,
    ...(stage && { stage }),
  });
  const normal = height.map((h, i) => normalGravity(latitude[i], h + geoid[i]));
  const freeAir = disturbance.map(
    (g, i) => g + (normal[i] - normalGravity(latitude[i], height[i])),
  );
  const observed = start === 'observed' ? [column('normal_gravity', normal)] : [];
  const anomalies = [
    column('disturbance', disturbance, 'disturbance'),
    column('free_air', freeAir, 'free-air'),
  ];
  if (!topography) return [...observed, ...anomalies.toReversed()];
  const { plate, cap, spherical, terrainCorrection, total } = topography;
  const less = (name: string, mass: Float64Array): NumberColumn =>
    column(
      name,
      disturbance.map((g, i) => g - mass[i]),
      'bouguer',
    );
  const slabs = [less('bouguer', plate), less('bouguer_cap', cap)];
  const complete = terrainCorrection
    ? [column('terrain_correction', terrainCorrection), less('complete_bouguer', total)]
    : [];
  return [...observed, ...anomalies, ...(spherical ? slabs : slabs.toReversed()), ...complete];
}
