import { readFileSync } from 'node:fs';

const mesh = (folder) => [
  '--topography',
  `${folder}/ground.tif`,
  '--cell',
  '50',
  '--max-depth',
  '200',
];
const gradients = (folder) => [
  '--gradients',
  `${folder}/gradients.csv`,
  '--gradient-noise',
  '3',
  '--bounds',
  '0,600',
];
const magnetic = (folder) => ['--magnetic', `${folder}/magnetic.csv`, '--field', '52000,-62,0'];

/** The trial's runs, given its folder. */
export const ORE_COMMANDS = {
  gravity: (folder) => [
    ...['invert-density', '--gravity', `${folder}/ground-gravity.csv`, '--noise', '0.02'],
    ...['--bounds', '0,600', ...mesh(folder)],
  ],
  gradients: (folder) => ['invert-density', ...gradients(folder), ...mesh(folder)],
  magnetic: (folder) => [
    'invert-susceptibility',
    ...magnetic(folder),
    '--noise',
    '2',
    '--bounds',
    '0,0.06',
    ...mesh(folder),
  ],
  joint: (folder) => [
    ...['invert-joint', ...gradients(folder), ...magnetic(folder), ...mesh(folder)],
    ...['--magnetic-noise', '2', '--susceptibility-bounds', '0,0.06'],
  ],
};

const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

/** Intersection over union of a CSV of 50 m cells with the true cubes of 25 m. */
export function oreOverlap(folder, csv, kind, scale = 1) {
  const cells = rowsOf(csv);
  const keyOf = (row) =>
    [0, 1, 2].map((axis) => Math.round((row[axis] - cells[0][axis]) / 50) + 0).join();
  const threshold = kind === 'magnetic' ? 0.025 : 250;
  const found = new Set(cells.filter((row) => scale * row[3] > threshold).map(keyOf));
  const cubes = rowsOf(readFileSync(`${folder}/true-cells.csv`, 'utf8'));
  const shared = cubes.filter((cube) => found.has(keyOf(cube))).length;
  return shared / (cubes.length + 8 * found.size - shared);
}
