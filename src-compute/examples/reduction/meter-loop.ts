import { HOUR } from '../../../src-common/data/clock';
import { MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, positionColumns, requireColumn } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import { tideCorrection } from '../../processing/reduction/tide';
import type { Example } from '../example';

const STATIONS = 25;
const BASE_GRAVITY = 980_650.25 * MGAL;
const DRIFT_PER_HOUR = 0.03 * MGAL;
const NOISE = 0.005 * MGAL;
const START = Date.UTC(2024, 4, 22, 7) / 1000;

/** Two days, each of which returns to the base, station 0, and repeats a few other stations. */
const DAYS = [
  [0, 1, 2, 3, 4, 5, 6, 0, 7, 8, 9, 10, 11, 12, 3, 8, 0],
  [0, 12, 13, 14, 15, 16, 17, 18, 0, 19, 20, 21, 22, 23, 24, 14, 5, 0],
];

const byStation = (value: (station: number) => number): Float64Array =>
  Float64Array.from({ length: STATIONS }, (_, station) => value(station));

const nameOf = (station: number): string => (station ? String(station) : 'Base');

function survey(): { readings: Table; positions: Table; truth: Float64Array } {
  const random = seededRandom(7);
  const x = byStation((i) => 8.5 + 0.006 * (i % 5));
  const y = byStation((i) => 47 + 0.004 * Math.floor(i / 5));
  const heights = byStation((i) => 420 + 60 * Math.sin(i / 4));
  const truth = byStation((i) => BASE_GRAVITY + (0.1 * i - 0.2 * (heights[i] - heights[0])) * MGAL);
  const rows = DAYS.flatMap((route, day) =>
    route.flatMap((station, stop) =>
      [0, 60, 120].map((seconds) => {
        const time = START + (24 * day + stop / 2) * HOUR + seconds;
        const zero = -976_000 * MGAL + (DRIFT_PER_HOUR * (time - START)) / HOUR;
        const tide = tideCorrection(time, x[station], y[station]);
        return { station, time, reading: truth[station] + zero - tide + NOISE * random.normal() };
      }),
    ),
  );
  const readings: Table = {
    kind: 'table',
    name: 'Meter readings (synthetic)',
    crs: LOCAL,
    columns: [
      { name: 'station', quantity: 'text', values: rows.map(({ station }) => nameOf(station)) },
      { name: 'time', quantity: 'time', values: Float64Array.from(rows, ({ time }) => time) },
      { name: 'reading', quantity: 'gravity', values: Float64Array.from(rows, (r) => r.reading) },
    ],
  };
  const positions: Table = {
    kind: 'table',
    name: 'GPS positions (synthetic)',
    crs: GEOGRAPHIC,
    columns: [
      ...positionColumns(GEOGRAPHIC, { x, y }),
      { name: 'station', quantity: 'text', values: Array.from(x, (_, i) => nameOf(i)) },
      { name: 'height', quantity: 'height', values: heights },
    ],
  };
  return { readings, positions, truth };
}

export const meterLoopExample: Example = {
  name: 'meter-loop',
  title: 'Two days with a gravimeter',
  summary: 'Synthetic readings with tide, drift and noise, brought back to station gravity.',
  async run(context) {
    const { readings, positions, truth } = survey();
    const { outputs, figures } = await context.run(
      'reduce-readings',
      { base: nameOf(0), baseGravity: BASE_GRAVITY },
      { readings: context.keep(readings), positions: context.keep(positions) },
    );
    const { values } = requireColumn(outputs.stations as Table, 'gravity');
    const { rms } = statisticsOf(values.map((gravity, i) => gravity - truth[i]));
    const truths = new Map([
      ['driftPerHour', DRIFT_PER_HOUR],
      ['repeatability', NOISE / Math.sqrt(3)],
    ]);
    return [
      ...figures
        .filter(({ key }) => truths.has(key))
        .map((f) => ({ ...f, truth: truths.get(f.key) })),
      metric('gravityError', 'RMS error of station gravity', rms, 'gravity'),
    ];
  },
};
