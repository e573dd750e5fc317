import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL, longitudeNear } from '../../src-common/data/crs';
import { countLines, findLines } from '../../src-common/data/flight-lines';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { filterRows, positionColumns } from '../../src-common/data/table';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset } from '../../src-main/formats';
import { readText, saved } from '../formats/files.js';
import { runTool } from '../support/tools.js';
import { NT, column, spread } from './support.js';

const hills = (x, y) => 80 * NT * Math.sin(x / 1500) * Math.cos(y / 1100);

/** 30 lines 200 m apart and 6 ties, on a bearing of 35°, told apart by nothing but direction. */
function fly({ field = hills, error = () => 0, ties = 6 } = {}) {
  const [sin, cos] = [Math.sin(35 * DEGREE), Math.cos(35 * DEGREE)];
  const rows = Array.from({ length: 30 + ties }, (_, line) =>
    Array.from({ length: 151 }, (_, i) => {
      const flown = 40 * (line % 2 ? 150 - i : i);
      const [u, v] = line < 30 ? [200 * line + 100, flown] : [flown, 1000 * (line - 30) + 500];
      const [x, y] = [u * cos + v * sin, v * cos - u * sin];
      return { line, x, y, value: field(x, y) + error(line, flown / 6000, i) };
    }),
  ).flat();
  const each = (key) => Float64Array.from(rows, (row) => row[key]);
  const columns = [
    { name: 'Line', quantity: 'number', values: each('line') },
    ...positionColumns(LOCAL, { x: each('x'), y: each('y') }),
    { name: 'tmi', quantity: 'magnetic', values: each('value') },
  ];
  return { kind: 'table', name: 'Survey', crs: LOCAL, columns };
}

function drifts(size) {
  const random = seededRandom(6);
  const terms = Array.from({ length: 40 }, () => [random.normal(), random.normal()]);
  return (line, share) => size * (terms[line][0] + terms[line][1] * (share - 0.5));
}

function errorOf(table, field = hills) {
  const [x, y] = [column(table, 'easting'), column(table, 'northing')];
  return spread(column(table, 'tmi').map((value, i) => value - field(x[i], y[i])));
}

describe('lines and ties on import', () => {
  const rows = (lines, write) =>
    lines.flatMap((line, n) =>
      Array.from({ length: 25 }, (_, i) => {
        const [x, y] = n < 2 ? [100 * n, 10 * i] : [10 * i, 100];
        return write(line, 500_000 + x, 6_000_000 + y, i);
      }),
    );
  const csv = (header, lines) =>
    [`${header},easting,northing,mag`, ...rows(lines, (...cells) => cells.join())].join('\n');
  const xyz = rows(['Line 10', 'Line 20', 'Tie 10'], (line, x, y, i) =>
    [...(i ? [] : [line]), `${x} ${y} ${i}`].join('\n'),
  );

  test.each([
    ['a type', csv('line_type,line_number', ['LINE,10', 'LINE,20', 'TIE,10']), 'a.csv'],
    ['a letter', csv('Line', ['L10', 'L20', 'T90']), 'a.csv'],
    ['direction', csv('FLTLINE', [10, 20, 90]), 'a.csv'],
    ['Geosoft’s markers', ['/ easting northing mag', ...xyz].join('\n'), 'a.xyz'],
  ])('are told by %s', async (_, text, name) => {
    const { dataset, notes } = await readText(text, {}, name);
    expect(notes).toContain('It holds 2 lines and 1 tie.');
    expect(dataset.columns.find((each) => each.name === 'mag').quantity).toBe('magnetic');
  });

  test('are found in ASEG-GDF2', async () => {
    const fields = ['LINE:I8', 'EASTING:F12.1:UNIT=m', 'NORTHING:F12.1:UNIT=m', 'MAG:F8.1:UNIT=nT'];
    const path = saved(
      fields.map((field, i) => `DEFN ${i + 1} ST=RECD,RT=;${field}`).join('\n'),
      'b.dfn',
    );
    const fixed = (...cells) => cells.map((c, i) => String(c).padStart([8, 12, 12, 8][i])).join('');
    writeFileSync(
      path.replace(/dfn$/, 'dat'),
      `${rows([100010, 100020, 190010], fixed).join('\n')}\n`,
    );
    expect((await readDataset(path)).notes).toContain('It holds 2 lines and 1 tie.');
  });
});

describe('level-lines', () => {
  test('takes out levels and drifts, and withheld crossovers show it', async () => {
    const lines = fly({ error: drifts(10 * NT) });
    const { outputs, figure, warnings } = await runTool('level-lines', { lines });
    expect(figure).toMatchObject({ survey: '30 lines and 6 ties', crossovers: 180 });
    expect(errorOf(outputs.levelled)).toBeLessThan(0.15 * errorOf(lines));
    expect(figure.withheldRms).toBeLessThan(0.02 * figure.beforeRms);
    expect(warnings).toEqual([]);
    const again = await runTool('level-lines', { lines: outputs.levelled });
    expect(again.figure.beforeRms / NT).toBeCloseTo(figure.afterRms / NT, 3);
  });

  test('leaves noisy, level lines alone, and is not bent by a spike on a tie', async () => {
    const random = seededRandom(1);
    const error = (line, _, i) =>
      NT * (random.normal() + (line === 32 && Math.abs(i - 77) < 3 ? 500 : 0));
    const { figure } = await runTool('level-lines', { lines: fly({ error }) });
    expect(figure.beforeRms).toBeGreaterThan(20 * NT);
    expect(figure.correctionRms).toBeLessThan(0.3 * NT);
  });

  test('gives the same for rows in any order, across the date line', async () => {
    const lines = fly({ error: drifts(10 * NT) });
    const random = seededRandom(2);
    const keys = column(lines, 'tmi').map(() => random.uniform());
    const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    const [line, x, y, tmi] = lines.columns.map((each) => ({
      ...each,
      values: Float64Array.from(order, (row) => each.values[row]),
    }));
    const places = positionColumns(GEOGRAPHIC, {
      x: x.values.map((east) => longitudeNear(179.95 + (2 * east) / METRES_PER_DEGREE, 0)),
      y: y.values.map((north) => 60 + north / METRES_PER_DEGREE),
    });
    const moved = { ...lines, crs: GEOGRAPHIC, columns: [line, ...places, tmi] };
    expect(countLines(findLines(moved))).toBe('30 lines and 6 ties');
    const [a, b] = await Promise.all(
      [lines, moved].map((lines) => runTool('level-lines', { lines })),
    );
    expect(b.figure.correctionRms / a.figure.correctionRms).toBeCloseTo(1, 2);
  });

  test('names what is missing', async () => {
    await expect(runTool('level-lines', { lines: fly({ ties: 0 }) })).rejects.toThrow(/0 ties/);
    const lines = fly();
    const bare = { ...lines, columns: lines.columns.slice(1) };
    await expect(runTool('level-lines', { lines: bare })).rejects.toThrow(/no column of line num/);
    const short = filterRows(lines, (row) => row > 150 || row < 5);
    expect((await runTool('level-lines', { lines: short })).warnings[0]).toMatch(
      /not levelled: 0\./,
    );
  });
});

test('micro-level takes out stripes, and keeps a compact anomaly', async () => {
  const field = (x, y) =>
    hills(x, y) + 300 * NT * Math.exp(-((x - 4000) ** 2 + (y - 700) ** 2) / 4e4);
  const error = (line, share) => 3 * NT * (-1) ** line * (1 + share);
  const lines = fly({ field, error, ties: 0 });
  const { outputs, figure } = await runTool('micro-level', { lines });
  expect(figure.lineSpacing).toBeCloseTo(200, 0);
  expect(errorOf(outputs.levelled, field)).toBeLessThan(0.25 * errorOf(lines, field));
  const clean = await runTool('micro-level', { lines: fly({ field, ties: 0 }) });
  expect(clean.figure.correctionRms).toBeLessThan(0.2 * NT);
});

test('grid-lines follows an oblique dyke that minimum curvature breaks into beads', async () => {
  const field = (_, y) => (100 * NT) / (1 + ((y - 700) / 80) ** 2);
  const [lines, spacing] = [fly({ field, ties: 0 }), { value: 50, unit: 'm' }];
  const errorBy = async (tool, inputs) => {
    const { grid } = (await runTool(tool, { ...inputs, spacing })).outputs;
    const { x, y } = cellCentres(grid.lattice);
    const errors = grid.values.map((value, i) => value - field(x[i], y[i]));
    return statisticsOf(errors.filter((_, i) => Math.hypot(x[i] - 4000, y[i] - 700) < 2000)).rms;
  };
  const plain = await errorBy('grid-stations', { stations: lines });
  expect(await errorBy('grid-lines', { lines })).toBeLessThan(0.6 * plain);
});

describe('correct-magnetic', () => {
  const read = async (...rows) => (await readText(rows.join('\n'))).dataset;
  const readings = (...times) =>
    read(
      'longitude,latitude,date,time,tmi_nt',
      ...times.map((time, i) => `10,${50 + i / 1e6},2024-01-10,${time},49200`),
    );
  const base = (day = '2024-01-10 ') =>
    read(
      'time,mag_nt',
      ...Array.from({ length: 60 }, (_, s) => {
        return `${day}10:00:${String(s).padStart(2, '0')},${s === 30 ? 49_900 : 49_000 + s / 10}`;
      }),
    );

  test.each(['2024-01-10 ', ''])(
    'takes off the IGRF and a base dated "%s", less its spike',
    async (day) => {
      const { figure } = await runTool('igrf', { longitude: 10, latitude: 50, date: '2024-01-10' });
      const { outputs, warnings } = await runTool('correct-magnetic', {
        readings: await readings('10:00:10', '10:00:30', '12:00:00'),
        base: await base(day),
        baseLevel: 49_000 * NT,
      });
      const [a, b, c] = column(outputs.anomaly, 'total_field_anomaly').map((value) => value / NT);
      expect(Math.abs(a - (49_199 - figure.strength / NT))).toBeLessThan(0.15);
      expect(Math.abs(a - b - 2)).toBeLessThan(0.15);
      expect(c).toBeNaN();
      expect(warnings[0]).toMatch(/gap at 1 reading/);
    },
  );

  test('reads a time in seconds after midnight', async () => {
    const rows = [35_999.5, 36_010.5].map((time, i) => `10,${50 + i / 1e6},20240110,${time},49200`);
    const { outputs } = await runTool('correct-magnetic', {
      readings: await read('longitude,latitude,DATE,TIME,tmi_nt', ...rows),
      base: await base(),
      baseLevel: 49_000 * NT,
    });
    expect(column(outputs.anomaly, 'diurnal')[1] / NT).toBeCloseTo(1.05, 3);
  });

  test('names a missing date, a base of other hours, and an anomaly', async () => {
    const correct = async (values) => runTool('correct-magnetic', values);
    const bare = (value) =>
      read('longitude,latitude,tmi_nt', `10,50,${value}`, `10.1,50.3,${value}`);
    await expect(correct({ readings: await bare(49_000) })).rejects.toThrow(/has no date/);
    await expect(correct({ readings: await bare(90) })).rejects.toThrow(/an anomaly already/);
    const late = { readings: await readings('18:00:10', '18:00:20'), base: await base() };
    await expect(correct(late)).rejects.toThrow(/covers none.*time zones/);
    const { warnings } = await correct({ readings: await bare(49_000), date: '1920' });
    expect(warnings[0]).toMatch(/far from zero; check the date/);
  });
});
