import { expect, test } from 'vitest';
import { addressOf, formatEdits, parseEdits } from '../../src-common/data/cell-edits';
import { readText } from '../formats/files';
import { dataOf } from '../reduction/tables';
import { runTool } from '../support/tools';

const HEADER = 'station,easting,northing,time,height_ft,rock,gravity_mgal';
const ROWS = [
  'A,0,0,2024-03-05 08:00,100,sand,1',
  'B,500.25,0,2024-03-05 09:00,200,sand,2',
  'B,900,300,2024-03-05 10:00,300,sand,3',
  'B,900,300,2024-03-05 11:00,300,sand,4',
  ',700,800,,400,sand,5',
];
const table = async (rows = ROWS) =>
  (await readText([HEADER, ...rows, ''].join('\n'), { as: 'table' })).dataset;
const edit = async (edits, rows) => runTool('edit-cells', { data: await table(rows), edits });

test('numbers take units, text stays text, and the input is left as it was', async () => {
  const data = await table();
  const edits = 'a: Height = 1000 ft; A: rock = "gravel; wet"; row 5: gravity =';
  const { outputs, notes } = await runTool('edit-cells', { data, edits });
  const { height, rock, gravity } = dataOf(outputs.edited);
  expect([height[0], rock[0], gravity[4]]).toEqual([304.8, 'gravel; wet', NaN]);
  expect(notes).toContain('a: height goes from 30.48 m to 304.8 m.');
  expect(data).toEqual(await table());
});

test('every row is found again in a file with more rows in another order', async () => {
  const data = await table();
  const edits = ROWS.map((_, row) => ({
    station: addressOf(data, row),
    column: 'gravity',
    value: `${10 * (row + 1)}`,
  }));
  const { outputs } = await edit(formatEdits(edits), ['New,1,1,,0,sand,0', ...ROWS.toReversed()]);
  expect(dataOf(outputs.edited).gravity.map(Math.round)).toEqual([0, 50, 40, 30, 20, 10]);
});

test('any name and value pass through the text', () => {
  const edits = [
    { station: 'x: y = "z"; w', column: 'a:b', value: '=1; "2"' },
    { station: 'B at 2024-03-05T10:00:00', column: 'time', value: '2024-03-05 10:30' },
  ];
  expect(parseEdits(formatEdits(edits))).toEqual(edits);
});

test('a station that has gone draws a warning', async () => {
  expect((await edit('A: rock = clay; Z: rock = clay')).warnings.join()).toContain('is "Z"');
});

test.each([
  ['B: gravity = 1', '3 rows are "B"; name one, as in B at 500.25, 0'],
  ['Z: gravity = 1', 'the first is "A"'],
  ['A: density = 1', 'no column "density"'],
  ['A: height = 3 mGal', 'unknown unit'],
  ['A: time = 14:20', 'not a time in UTC'],
  ['A height 3', 'is not an edit'],
  ['', 'is not an edit'],
])('"%s" is refused', (edits, message) => expect(edit(edits)).rejects.toThrow(message));
