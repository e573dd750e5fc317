import { boxAt } from '../../src-common/graphics/pen';
import { expect, test } from 'vitest';
import { sortSectionLayers } from '../../src-common/graphics/section/content';
import { drawWellMarks, wellMarks } from '../../src-common/graphics/well-marks';
import { readText } from '../formats/files';

const read = async (...lines) => (await readText(lines.join('\n'), { as: 'table' })).dataset;

function sectionOf(...tables) {
  const layer = (id) => ({ id, name: `Layer ${id}`, opacity: 1, style: {} });
  return sortSectionLayers(
    tables.map((data, id) => ({ shown: { layer: layer(id), dataset: data }, data })),
  );
}

const WELLS = ['well,distance_m,depth_below_ground_m,reached', 'A,250,80,yes', 'B,750,30,no'];

test('a section hangs drilled depths from the ground, and tells lower limits apart', async () => {
  const ground = await read('distance_m,height_m', '0,1000', '1000,1400');
  const { wells } = sectionOf(await read(...WELLS), ground);
  expect(wells.map(({ name, tops }) => [name, tops])).toEqual([
    ['A', [{ depth: 80 - 1100, label: '' }]],
    ['B', [{ depth: 30 - 1300, label: '', minimum: true }]],
  ]);
});

test('a section says when it has no height to hang a well from', async () => {
  expect(sectionOf(await read(...WELLS)).wells[0].name).toBe('A (no collar height)');
});

test('a map labels wells with their depths, or with their misfits', async () => {
  const labels = (table) => wellMarks(table).map(({ label }) => label);
  expect(labels(await read(...WELLS))).toEqual(['A: 80 m', 'B: >30 m']);
  const fitted = await read(
    `${WELLS[0]},misfit_m`,
    'A,1,80,yes,-4.26',
    'B,2,30,no,0',
    'C,3,9,no,2',
  );
  expect(labels(fitted)).toEqual(['A: −4.3 m', 'B: >30 m', 'C: +2 m']);
  expect(wellMarks(await read('distance_m,ground_elevation,gravity', '0,9,1', '5,8,2'))).toBe(
    undefined,
  );
});

test('labels keep off each other and inside the frame', () => {
  const wells = [50, 62, 195].map((x) => ({ x, y: 50, radius: 2.5, reached: true, label: `${x}` }));
  const starts = [];
  const pen = { measure: () => 30, text: (_, [x]) => starts.push(x) };
  drawWellMarks(pen, wells, boxAt(0, 0, 200, 100), 8);
  expect(starts).toEqual([15, 67, 160]);
});
