import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { freeVertices } from '../../src-common/data/section/editing';
import { FAR, placesOf, tangledBodies } from '../../src-common/data/section/outline';
import { packDataset } from '../../src-compute/process/messages';
import { BODIES } from '../../src-main/api/bodies';
import { readDataset, writeDataset } from '../../src-main/formats';
import { Project } from '../../src-main/project/project';
import { isogal, tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';
import { box, evenly, gravityOf, level, modelOf, tableOf, worst } from './support.js';

const LINE = level(evenly(0, 20_000, 81));
const observed = (model, shift = 0) =>
  tableOf({ ...LINE, gravity: gravityOf(model, LINE).map((value) => value + shift) });
const BOW_TIE = [
  [5000, 100],
  [9000, 900],
  [9000, 100],
  [5000, 1900],
];

function fileWith(name, text, folder = tempFolder()) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('fit-polygons', () => {
  test('the example recovers bodies whose data came from prisms', async () => {
    const { json, stderr } = await isogal(['example', 'polygons', '--json']);
    expect(json, stderr).toBeDefined();
    expect(Math.abs(json.figures.depth - 2100)).toBeLessThan(30);
    expect(Math.abs(json.figures.contrast - 280)).toBeLessThan(5);
    expect(json.figures.rms).toBeLessThan(0.12);
  });

  test('contrasts and a level are found, and what is fixed stays', async () => {
    const places = [box(3000, 6000, 200, 1500), box(11_000, 15_000, 500, 900)];
    const gravity = observed(
      modelOf({ places: places[0], contrast: -220 }, { places: places[1] }),
      7 * MGAL,
    );
    const model = modelOf(...places.map((each) => ({ places: each })));
    const { outputs, figure, notes } = await runTool('fit-polygons', {
      gravity,
      model,
      freeContrasts: 'b1',
      freeLevel: true,
    });
    expect(outputs.model.bodies.map(({ contrast }) => contrast)).toEqual([
      expect.closeTo(-220, 4),
      300,
    ]);
    expect(outputs.model.vertices).toEqual(model.vertices);
    expect(figure.level / MGAL).toBeCloseTo(7, 5);
    expect(notes.join()).toMatch(/changed its sign/);
  });

  test("a layer's far end follows its last vertex", async () => {
    const layer = (depth) =>
      modelOf({
        places: [
          [-FAR, 0],
          [FAR, 0],
          [FAR, depth],
          [12_000, depth],
          [8000, 500],
          [-FAR, 500],
        ],
      });
    const { outputs } = await runTool('fit-polygons', {
      gravity: observed(layer(1700)),
      model: freeVertices(layer(600), [3], 'depth'),
    });
    expect(worst(outputs.model.vertices, layer(1700).vertices) * MGAL).toBeLessThan(0.01);
  });

  test('data that ask for too much neither lift a body into the air nor tangle it', async () => {
    const gravity = observed(modelOf({ places: box(9000, 10_000, 0, 300), contrast: 3000 }));
    const model = modelOf({
      places: [
        [8000, 200],
        [9500, 200],
        [11_000, 200],
        [11_000, 900],
        [8000, 900],
      ],
    });
    const { outputs, figure } = await runTool('fit-polygons', {
      gravity,
      model,
      freeVertices: 'all',
      move: 'both',
    });
    expect(Math.min(...outputs.model.vertices.filter((_, i) => i % 2))).toBeGreaterThanOrEqual(0);
    expect(tangledBodies(outputs.model)).toEqual([]);
    expect(figure.rms).toBeLessThan(figure.startRms);
  });

  test.each([
    [{}, /Nothing is free/],
    [{ freeContrasts: 'Salt' }, /no body "Salt"; its bodies are B1/],
    [{ model: modelOf() }, /has no bodies/],
    [{ model: modelOf({ places: BOW_TIE }) }, /crosses itself/],
    [
      { gravity: tableOf({ easting: [0, 1], northing: [0, 1], gravity: [0, 0] }) },
      /no distance column/,
    ],
  ])('it refuses %#', async (values, message) => {
    const model = modelOf({ places: box(0, 900, 10, 90) });
    await expect(
      runTool('fit-polygons', { gravity: observed(model), model, ...values }),
    ).rejects.toThrow(message);
  });
});

test('forward-polygons warns of tangles and of the wrong units', async () => {
  const warningsOf = async (body) =>
    (
      await runTool('forward-polygons', { model: modelOf(body), stations: tableOf(LINE) })
    ).warnings.join();
  expect(await warningsOf({ places: BOW_TIE })).toMatch(/crosses itself/);
  expect(await warningsOf({ places: box(5, 9, 1, 2) })).toMatch(/kilometres/);
  expect(await warningsOf({ places: box(5000, 9000, 1, 2), contrast: 0.4 })).toMatch(/g\/cm³/);
});

test('the command line fits a talwani2d model and writes GeoJSON that calculates alike', async () => {
  const cwd = tempFolder();
  await writeDataset(
    observed(modelOf({ places: box(8000, 12_000, 500, 2000), contrast: -150 })),
    join(cwd, 'g.csv'),
  );
  fileWith('start.txt', '> -0.3 Granite\r\n8 0.5\r\n12 0.5\r\n12 2\r\n8 2\r\n', cwd);
  const run = (line) => isogal(`${line} --json`.split(' '), { cwd });
  const fit = await run(
    'fit-polygons --gravity g.csv --model start.txt --model-unit km --free-contrasts Granite --out m.geojson',
  );
  expect(fit.json?.bodies, fit.stderr).toMatchObject([
    { name: 'Granite', contrast: expect.closeTo(-150, 3) },
  ]);
  expect(
    (await run('forward-polygons --model m.geojson --stations g.csv')).json.figures.rms,
  ).toBeLessThan(1e-5);
});

describe('formats', () => {
  const full = {
    ...freeVertices(
      modelOf(
        { name: 'Sill "A" <b>', places: box(0, 1000, 100, 500), strike: [10, 2000], free: true },
        { places: box(1000, 3000, 100, 500), contrast: -4 },
      ),
      [2],
      'both',
    ),
    level: 2 * MGAL,
  };

  test('GeoJSON keeps everything, and the bodies even after GDAL has saved it', async () => {
    const path = join(tempFolder(), 'Model.geojson');
    expect((await writeDataset(full, path)).notes.join()).toMatch(
      /distance along the profile and depth/,
    );
    expect((await readDataset(path)).dataset).toEqual(full);
    execFileSync('ogr2ogr', [`${path}.json`, path, '-f', 'GeoJSON']);
    expect((await readDataset(`${path}.json`)).dataset.bodies).toEqual(full.bodies);
  });

  test('a talwani2d file keeps names, small contrasts and shared vertices, and says what it drops', async () => {
    const path = join(tempFolder(), 'Model.txt');
    expect((await writeDataset(full, path)).notes.join()).toMatch(
      /strike lengths or the level shift/,
    );
    const { dataset } = await readDataset(path);
    expect(dataset.vertices).toEqual(full.vertices);
    expect(dataset.bodies).toEqual(
      full.bodies.map(({ name, contrast, outline }) => ({ name, contrast, outline })),
    );
  });

  test.each([
    ['> 300\n0 0\n1 1\n', /at least three vertices/],
    ['> 300\n0 0\n1 1\n2 x\n', /Line 4 should hold a distance and a depth/],
    ['> 300\n0 0\n1 1\n2 0\n>\n', /Line 5 should hold a density/],
  ])('a faulty talwani2d file is refused (%#)', async (text, message) => {
    await expect(readDataset(fileWith('m.txt', text))).rejects.toThrow(message);
  });

  test('GM-SYS surfaces join into blocks that share their boundary', async () => {
    const surface = (sides, ...places) =>
      `9\n${sides}\n1 1 0 0\n0 0 0 0\n${places.length}\n${places.join('\n')}\n`;
    const block = (id, density) => `${id} 1 0 0\nBlock ${id}\n${density} 0 0 0 0 3e4 -3e4 0\n0 0\n`;
    const folder = tempFolder();
    fileWith('m.blk', block(1, 0) + block(2, 2.5) + block(3, 2.75), folder);
    const surfaces = [
      surface('2 1', '1 0', '0 0', '0 1', '1 1'),
      surface('3 2', '1 0', '1 1'),
      surface('1 3', '1 0', '2 0', '1 1'),
    ];
    const { dataset } = await readDataset(
      fileWith('m.sur', `90 128 180 GMSIO-4.60.00\n2 2 2\n${surfaces.join('')}`, folder),
    );
    expect(dataset.vertices).toHaveLength(10);
    expect(
      dataset.bodies.map(({ contrast, outline, strike }) => [
        contrast,
        placesOf(dataset, outline).length,
        strike,
      ]),
    ).toEqual([
      [2500, 4, undefined],
      [2750, 3, undefined],
    ]);
  });
});

describeShared('GM-SYS files', () => {
  test('one without its blocks, or cut short, is refused', async () => {
    const [folder, from] = [tempFolder(), sharedPath('data/formats/gmsys/block')];
    const path = fileWith(
      'm.sur',
      readFileSync(`${from}.sur`, 'utf8').split('\n').slice(0, 9).join('\n'),
      folder,
    );
    copyFileSync(`${from}.blk`, join(folder, 'm.blk'));
    await expect(readDataset(path)).rejects.toThrow(/truncated/);
    await expect(readDataset(fileWith('m.sur', readFileSync(`${from}.sur`)))).rejects.toThrow(
      /needs m\.blk/,
    );
  });
});

test('edits of a model are checked, undone and kept', () => {
  const path = join(tempFolder(), 'p.isogal');
  const project = new Project(path, 'create');
  const send = (edit) => project.edit(BODIES['project/edit'].parse(edit));
  const profile = project.addLayer(packDataset(tableOf(LINE))).id;
  send({ type: 'add-polygons', profile });
  const [{ id, style }] = project.state().layers;
  expect(style).toEqual({ profile });
  const change = (body, layer = id) => {
    const bodies = [{ name: 'A', contrast: 1, outline: [0, 1, 2], ...body }];
    send({
      type: 'change-polygons',
      layer,
      action: 'Draw body',
      model: { vertices: [0, 0, 9, 0, 9, 9], bodies },
    });
  };
  expect(() => change({ outline: [0, 1, 3] })).toThrow(/does not have/);
  expect(() => change({ strike: [5, -5] })).toThrow(/no length along strike/);
  expect(() => change({}, profile)).toThrow(/not a polygon model/);
  expect(() => send({ type: 'draw-line', crs: { kind: 'local' }, vertices: [1, 1, 1, 1] })).toThrow(
    /no length/,
  );
  change({});
  const bodiesIn = (each) => each.summary(each.state().layers[0].dataset).bodies;
  expect(project.state().undo).toBe('Draw body in Model of Profile');
  project.undo();
  expect(bodiesIn(project)).toBe(0);
  project.redo();
  project.close();
  const again = new Project(path, 'open');
  expect(bodiesIn(again)).toBe(1);
  again.close();
});
