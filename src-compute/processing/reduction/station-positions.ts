import { counted, listed } from '../../../src-common/data/format';
import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Positions } from '../../../src-common/data/projection';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  heightColumn,
  isNumeric,
  positionsOf,
} from '../../../src-common/data/table';
import { type Messages } from './messages';
import { type Label, byName, labelsOf, nameKey } from './station-names';

/** One entry for each station; NaN where it is not known. */
export interface Places {
  crs: Crs;
  positions?: Positions;
  heights?: Float64Array;
  reference?: NumberColumn['reference'];
}

const INSTRUMENT_HEADING =
  /^((instr(ument)?|meter|sensor|tripod)[\s_.-]*(height|ht)|h\.?i\.?|ih)$/i;

/** Rows of one station that differ by more than these many metres are reported. */
const SAME_HEIGHT = 0.5;
const SAME_PLACE = 20;

/** The height of the meter above the station's mark. */
export function instrumentHeights(table: Table): NumberColumn | undefined {
  const columns = table.columns
    .filter(isNumeric)
    .filter(({ name }) => !/antenna|gps|gnss|rod|pole/i.test(name));
  return columns.find(
    ({ name, quantity, reference }) =>
      INSTRUMENT_HEADING.test(name) || (quantity === 'height' && reference === 'ground'),
  );
}

/** The median over each station's rows, which one bad fix cannot move far. */
function placesFrom(table: Table, rows: number[][]): Places {
  const medians = (values: Float64Array): Float64Array =>
    Float64Array.from(
      rows,
      (own) =>
        quantilesOf(
          own.map((row) => values[row]),
          [0.5],
        )[0],
    );
  const instrument = instrumentHeights(table);
  const heights = heightColumn({
    ...table,
    columns: table.columns.filter((c) => c !== instrument),
  });
  const positions = positionsOf(table);
  return {
    crs: table.crs,
    positions: positions && { x: medians(positions.x), y: medians(positions.y) },
    heights: heights && medians(heights.values),
    reference: heights?.reference,
  };
}

/** The positions and heights in the readings themselves, unless one stands for the whole survey. */
export function recordedPlaces(readings: Table, rows: number[][], say: Messages): Places {
  const { crs, positions, heights, reference } = placesFrom(readings, rows);
  const varies = (values: Float64Array): boolean => {
    const { min, max } = statisticsOf(values);
    return max > min || rows.length === 1;
  };
  const places = {
    crs,
    reference,
    positions: positions && (varies(positions.x) || varies(positions.y)) ? positions : undefined,
    heights: heights && varies(heights) ? heights : undefined,
  };
  if (!places.positions) {
    say.note('The readings give no position for each station; join a GPS table (--positions).');
  }
  if (places.heights) {
    say.note(
      'Heights are those recorded with the readings. A meter’s own are seldom fit for reduction, ' +
        'where each metre counts 0.2 mGal.',
    );
  }
  return places;
}

function disagree(table: Table, rows: number[]): boolean {
  const range = (values: Float64Array | undefined): number => {
    const { min, max } = statisticsOf(rows.map((row) => values?.[row] ?? NaN));
    return max - min;
  };
  const positions = positionsOf(table);
  const unit = table.crs.kind === 'geographic' ? METRES_PER_DEGREE : 1;
  const apart = unit * Math.max(range(positions?.x), range(positions?.y));
  return apart > SAME_PLACE || range(heightColumn(table)?.values) > SAME_HEIGHT;
}

/** Joins a GPS table by station name, and by line too where a name is on several. */
export function joinedPlaces(stations: Label[], gps: Table, say: Messages): Places {
  const labels = labelsOf(gps, 'positions');
  const named = byName([...labels.keys()], (row) => labels[row]);
  const namesakes = byName(stations, (label) => label);
  const rows = stations.map(({ name, line }) => {
    const found = named.get(nameKey(name)) ?? [];
    const onLine = found.filter((row) => nameKey(labels[row].line) === nameKey(line));
    const alone = namesakes.get(nameKey(name))?.length === 1;
    return onLine.length ? onLine : found.filter((row) => alone || !labels[row].line);
  });
  const places = placesFrom(gps, rows);
  if (!places.positions && !places.heights) {
    throw new InputError(`"${gps.name}" has neither positions nor heights.`, 'positions');
  }
  const names = (test: (own: number[]) => boolean): string[] =>
    stations.filter((_, i) => test(rows[i])).map(({ name }) => name);
  const missing = names(({ length }) => length === 0);
  const used = new Set(rows.flat());
  const spare = listed(labels.filter((_, row) => !used.has(row)).map(({ name }) => name));
  if (missing.length === stations.length) {
    throw new InputError(
      `No station in the readings (${listed(missing)}) is named in "${gps.name}" (${spare}).`,
      'positions',
    );
  }
  if (missing.length) {
    say.warn(
      `"${gps.name}" has no row for ${counted(missing.length, 'station')}, left without position ` +
        `or height: ${listed(missing)}.`,
    );
  }
  if (spare) say.note(`Rows of "${gps.name}" that match no reading: ${spare}.`);
  const conflicts = names((own) => own.length > 1 && disagree(gps, own));
  if (conflicts.length) {
    say.warn(
      `"${gps.name}" has rows that disagree for ${listed(conflicts)}; their median was used.`,
    );
  }
  if (!places.heights) say.warn(`"${gps.name}" has no height column, which reduction will need.`);
  return places;
}
