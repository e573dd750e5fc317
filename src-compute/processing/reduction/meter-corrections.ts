import { counted } from '../../../src-common/data/format';
import { MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, isNumeric, positionsOf, requireColumn } from '../../../src-common/data/table';
import { findUnit, formatMeasure } from '../../../src-common/data/units';
import { type Messages, countWhere, isUndated } from './messages';
import { type Places, instrumentHeights } from './station-positions';
import { tideCorrection } from './tide';

export interface MeterOptions {
  tide: 'auto' | 'longman' | 'as-read';
  calibration: number;
}

/** The normal decrease of gravity with height, in s⁻². */
const FREE_AIR_GRADIENT = 0.3086 * MGAL;

/** Meters follow Longman's tide closer than this when their clock and position are right. */
const TIDE_AGREEMENT = 0.01 * MGAL;

/** No tripod is this tall, in metres. */
const TALLEST_STAND = 3;

async function onEarth({ crs, positions }: Places): Promise<Positions | undefined> {
  if (!positions || crs.kind === 'local') return undefined;
  return transformPositions(positions, crs, GEOGRAPHIC);
}

/** Longman's tide at the station, or else where the meter thought it was, or else at another station. */
async function longmanTides(
  readings: Table,
  stations: number[],
  places: Places,
): Promise<Float64Array | undefined> {
  const surveyed = await onEarth(places);
  const recorded = await onEarth({ crs: readings.crs, positions: positionsOf(readings) });
  const at = (points: Positions | undefined, i: number): number[] | undefined =>
    points && !Number.isNaN(points.x[i] + points.y[i]) ? [points.x[i], points.y[i]] : undefined;
  const known = stations.map((station, row) => at(surveyed, station) ?? at(recorded, row));
  const anywhere = known.find(Boolean);
  const times = requireColumn(readings, 'time').values;
  if (!anywhere || times.some(isUndated)) return undefined;
  return times.map((time, row) => {
    const [longitude, latitude] = known[row] ?? anywhere;
    return tideCorrection(time, longitude, latitude);
  });
}

function chooseTides(
  applied: Float64Array,
  longman: Float64Array | undefined,
  choice: MeterOptions['tide'],
  say: Messages,
): Float64Array {
  if (choice === 'as-read') return applied;
  const meterApplied = applied.some((tide) => tide !== 0);
  if (!longman) {
    const lack =
      'The tide needs a date, and a longitude and latitude in the readings or a GPS table';
    if (choice === 'longman') throw new InputError(`${lack} (--positions).`, 'tide');
    if (!meterApplied) say.warn(`${lack}; it was not corrected, and may reach 0.2 mGal.`);
    return applied;
  }
  if (choice === 'longman' || !meterApplied) {
    say.note(
      meterApplied
        ? 'The meter’s tide correction was replaced by Longman’s.'
        : 'Longman’s tide correction was added, taking times as UTC; ' +
            'if the readings already hold one, take them as read (--tide as-read).',
    );
    return longman;
  }
  // A zero among the meter's corrections is either the tide turning or the option switched off.
  const tides = applied.map((tide, row) =>
    tide === 0 && Math.abs(longman[row]) > TIDE_AGREEMENT ? longman[row] : tide,
  );
  const added = countWhere(tides, (tide, row) => tide !== applied[row]);
  const rest = added ? `, and Longman’s added to ${counted(added, 'reading')} without one` : '';
  say.note(`The meter’s own tide correction was kept${rest}.`);
  const { max } = statisticsOf(tides.map((tide, row) => Math.abs(tide - longman[row])));
  if (max > TIDE_AGREEMENT) {
    say.warn(
      `The meter’s tide differs from Longman’s by up to ${formatMeasure(max, 'gravity', 2)}; check its ` +
        'clock, time zone and position, and if only the position was wrong, recompute (--tide longman).',
    );
  }
  return tides;
}

function standHeights(readings: Table, say: Messages): Float64Array | undefined {
  const column = instrumentHeights(readings);
  if (!column?.values.some(Boolean)) return undefined;
  const factor = column.unit ? (findUnit('length', column.unit)?.factor ?? Infinity) : 1;
  const heights = column.values.map((height) => height * factor);
  if (heights.some((height) => Math.abs(height) > TALLEST_STAND)) {
    throw new InputError(
      `The column "${column.name}" passes ${TALLEST_STAND} m; give instrument heights in metres, or name their unit, as in instrument_height_cm.`,
      'readings',
    );
  }
  const blanks = countWhere(column.values, Number.isNaN);
  if (blanks)
    say.warn(`The instrument height is blank, and taken as 0, for ${counted(blanks, 'reading')}.`);
  say.note(`Readings were brought down by "${column.name}" to the mark, at 0.3086 mGal/m.`);
  return heights;
}

/**
 * Readings in m/s², calibrated, free of the tide and at the station's mark, with the tide
 * correction that each now holds. `stations` gives each row's index in `places`.
 */
export async function correctReadings(
  readings: Table,
  stations: number[],
  places: Places,
  options: MeterOptions,
  say: Messages,
): Promise<{ values: Float64Array; tides: Float64Array }> {
  const raw = requireColumn(readings, 'gravity').values;
  const tidal = readings.columns
    .filter(isNumeric)
    .filter(({ name }) => name !== readings.main && /tid(e|al)|^etc$/i.test(name));
  const column = tidal.find(({ name }) => /applied|included/i.test(name));
  if (!column && tidal.length > 0) {
    say.warn(
      `"${tidal[0].name}" is not used, as it does not say whether the readings hold it; if they do, name it tide_applied.`,
    );
  }
  const unit = column?.quantity === 'gravity' ? 1 : MGAL;
  const applied = raw.map((_, row) => (column?.values[row] || 0) * unit);
  const longman = await longmanTides(readings, stations, places);
  const tides = chooseTides(applied, longman, options.tide, say);
  const stands = standHeights(readings, say);
  const values = raw.map(
    (value, row) =>
      (value - applied[row]) * options.calibration +
      tides[row] +
      FREE_AIR_GRADIENT * (stands?.[row] || 0),
  );
  return { values, tides };
}
