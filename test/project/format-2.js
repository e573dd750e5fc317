/**
 * How `fixtures/format-2.isogal` is made, from synthetic data. Until the format is released,
 * `REMAKE_FIXTURE=1 npx vitest run test/project/format-2.test.js` writes it again.
 */
import { join } from 'node:path';
import { ROOT } from '../../src-main/installation';
import { readDataset } from '../../src-main/formats';
import { buildPyramid } from '../../src-main/formats/pictures/pyramid';
import { packDataset } from '../../src-compute/process/messages';
import { Project } from '../../src-main/project/project';
import { tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { range, succeed, workbench, writeStations } from '../workflow/support.js';
import { DATASETS as FIRST } from './format-1.js';

const f64 = (...values) => Float64Array.from(values);
const first = (kind) => FIRST.find((each) => each.kind === kind);

const UTM = { kind: 'epsg', code: 32735 };
const FIELD = { strength: 28e-6, inclination: -62, declination: -18 };

const grid = (name, quantity, ...values) => ({
  kind: 'grid',
  name,
  crs: UTM,
  lattice: { nx: 3, ny: 2, x0: 500_000, y0: 7_100_000, dx: 2000, dy: 2000 },
  quantity,
  values: f64(...values),
});

const margin = {
  kind: 'layers',
  name: 'Margin',
  crs: UTM,
  layers: [
    { name: 'water', top: { surface: 0 }, density: { type: 'constant', value: 1030 } },
    {
      name: 'sediment',
      top: { surface: grid('Sea floor', 'height', -100, -200, -300, -150, -250, -350) },
      density: { type: 'burial', surface: 2100, deep: 2650, scale: 3000, uncertainty: 100 },
    },
    {
      name: 'crust',
      top: {
        surface: -2000,
        free: true,
        picks: [{ x: 501_000, y: 7_101_000, height: -1900, error: 50, line: 'A' }],
        wells: [{ name: 'W1', x: 503_000, y: 7_100_500, height: -1500, reached: false }],
      },
      density: { type: 'constant', value: 2800 },
      susceptibility: 0.01,
    },
  ],
};

const polygons = first('polygons');
const remanence = { strength: 2, inclination: 30, declination: 170 };

/** Those of format 1, and what format 2 adds. */
export const DATASETS = [
  ...FIRST,
  margin,
  {
    ...first('mesh'),
    name: 'Magnetite',
    quantity: 'susceptibility',
    values: f64(0, 0.2, 0.01, NaN),
  },
  { ...grid('Total field', 'magnetic', 1e-8, 2e-8, 4e-8, 0, -1e-8, NaN), inducingField: FIELD },
  {
    ...polygons,
    name: 'Dyke',
    bodies: polygons.bodies.map((body) => ({ ...body, susceptibility: 0.05, remanence })),
    azimuth: 45,
    field: FIELD,
  },
  {
    kind: 'backdrop',
    name: 'Scan',
    crs: UTM,
    toMap: { origin: [500_000, 7_104_000], along: [10, 0], across: [0, -10] },
    ...(await buildPyramid({ width: 2, height: 2, pixels: new Uint8Array(16).fill(255) })),
  },
  {
    ...(await readDataset(join(ROOT, 'test/fixtures/segy/depth-ibm.sgy'))).dataset,
    name: 'Line 7',
  },
];

export const STYLES = {
  Margin: { mapped: { layer: 'crust', part: 'thickness' }, observed: { layer: 1, height: 10 } },
  [first('picture').name]: { track: { crs: UTM, vertices: [500_000, 7e6, 504_000, 7e6] } },
};

/** Three steps, linked once through a file: updated, and then put out of date again. */
export async function makeProject() {
  const cwd = tempFolder();
  const path = join(cwd, 'format-2.isogal');
  const project = new Project(path, 'create');
  for (const each of DATASETS)
    project.addLayer(packDataset(each), { style: STYLES[each.name] ?? {} });
  project.close();
  writeStations(cwd, 'stations.csv', range(40));
  for (const command of [
    'reduce --stations stations.csv --out anomalies.csv',
    'grid-stations --stations anomalies.csv --spacing 0.05deg',
  ]) {
    await succeed([...command.split(' '), '--project', path], { cwd });
  }
  const host = await startHost({ project: path, home: cwd });
  const { state, run, edit, update } = workbench(host);
  const made = async (output) =>
    (await state()).layers.find(({ source }) => source?.output === output);
  const [bouguer, misfit] = [await made('grid'), await made('misfit')];
  await edit({ type: 'change-layer', layer: bouguer.id, change: { name: 'Bouguer' } });
  const raised = await run('continue', { grid: bouguer });
  await edit({
    type: 'change-layers',
    layers: raised.map(({ id }) => id),
    change: { group: 'Filters' },
  });
  await host.call('project/crs', { layer: 1, crs: { kind: 'epsg', code: 32634 } });
  const panels = [
    { type: 'map', layers: [bouguer.id] },
    { type: 'chart', run: 2, chart: 0 },
  ];
  await edit({
    type: 'add-layout',
    name: 'Sheet 1',
    layout: { title: 'Synthetic survey', panels },
  });
  await edit({ type: 'exclude-rows', layer: misfit.id, rows: [3], excluded: true });
  await update();
  await edit({ type: 'exclude-rows', layer: misfit.id, rows: [3], excluded: true });
  await host.close();
  return path;
}
