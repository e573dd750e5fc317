import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { measureBody } from '../../src-common/data/body';
import { summarise } from '../../src-common/data/dataset';
import { previewFile, readDataset, writeDataset } from '../../src-main/formats';
import { tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { enclosedVolume, evenEdges, isWatertight, meshOf } from './meshes.js';

const MESH = '2 3 2\n100 200 50\n10 20\n3*5\n4 6\n';
const MODEL = `${Array.from({ length: 12 }, (_, i) => (i + 1) / 1000).join('\n')}\n`;
const SECTION = '2\n-100 0 1\n40 2\n\n2\n-5 5 1\n35 1\n';

/** Writes the files to a new folder, and gives the path of a name in it. */
function folderWith(files = {}) {
  const folder = tempFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name) => join(folder, name);
}

const readFirst = (files, options) =>
  readDataset(folderWith(files)(Object.keys(files)[0]), options);

const axesOf = ({ x, y, z }) => [x, y, z].map((edges) => edges && [...edges]);

const SOLID = meshOf(
  { x: [355000.5, 355163.6461, 355183.6461, 355203.6461], y: [-40, 0, 40], z: [-90, -30, -10, 10] },
  (x, y, z) => (z === 0 && y > 0 ? NaN : Math.round(x - 355150 + 3 * y - 7 * z)),
);
const FLAT = meshOf({ x: [-300, -100, 0, 100, 200], z: [-70, -20, 0, 20] }, (x, _, z) =>
  z > 0 && x > 0 ? NaN : x + z,
);

describe('reading UBC files', () => {
  it('takes values down from the top, then east, then north, in g/cm³', async () => {
    const { dataset, notes } = await readFirst({ 'a.den': MODEL, 'a.msh': MESH });
    expect(axesOf(dataset)).toEqual([
      [100, 110, 130],
      [200, 205, 210, 215],
      [40, 46, 50],
    ]);
    expect([...dataset.values]).toEqual([2, 4, 6, 8, 10, 12, 1, 3, 5, 7, 9, 11]);
    expect(notes.join(' ')).toMatch(/a\.msh.*g\/cm³/);
  });

  it('takes a 2D model by rows from the top, with depths positive down', async () => {
    const { dataset } = await readFirst({
      'a.den': '3 2\n.001 .002\n.003\n4e-3 5D-3 .006',
      'mesh.txt': SECTION,
    });
    expect(axesOf(dataset)).toEqual([[-100, 0, 20, 40], undefined, [-35, -5, 5]]);
    expect([...dataset.values]).toEqual([4, 5, 6, 1, 2, 3]);
  });

  it.each([
    ['comments', 'a.txt', '! made by hand\n2 3 2 ! cells\n\n100 200 50\n10 20\n3*5\n# down\n4 6\n'],
    ['wrapped widths', 'a.msh', '2 3 2\r\n100 200 50\r\n10 20 5\r\n2*5.0\r\n4\r\n6'],
    ['commas', 'a.msh', '2,3,2\n100.0, 200.0, 50.0\n10., 20.\n3*5\n4.0,6.0\n'],
    ['decimal commas', 'a.msh', '2 3 2\n100,0 200,0 50,0\n10,0 20,0\n3*5,0\n4,0 6,0\n'],
    ['no shorthand', 'a.dat', '2 3 2\n100 200 50\n10 20\n5 5 5\n4 6\n'],
    ['UTF-16', 'a.msh', Buffer.from(`\ufeff${MESH}`, 'utf16le')],
  ])('reads a bare mesh with %s as zeros', async (_, name, text) => {
    const { dataset } = await readFirst({ [name]: text });
    expect(axesOf(dataset)).toEqual(axesOf((await readFirst({ 'b.msh': MESH })).dataset));
    expect([...dataset.values]).toEqual(Array(12).fill(0));
  });

  it.each(['nan', 'NaN', '-100', '-1.000E+02', '-99999', '1e30', '-1.#IND'])(
    'takes %s as air',
    async (air) => {
      const { dataset, notes } = await readFirst({
        'a.den': MODEL.replace('0.001', air),
        'a.msh': MESH,
      });
      expect(summarise(dataset)).toMatchObject({ blanks: 1, min: 2, max: 12 });
      expect(notes.at(-1)).toMatch(/air: 1 cell/);
    },
  );

  it('says when values can only be kg/m³, in which -100 is no air', async () => {
    const files = { 'a.den': `-100\n${'250\n'.repeat(11)}`, 'a.msh': MESH };
    const { dataset, notes } = await readFirst(files);
    expect(summarise(dataset)).toMatchObject({ blanks: 0, min: -100, max: 250 });
    expect(notes.join()).toMatch(/taken as kg\/m³/);
    const stated = await readFirst({ ...files, 'a.den': MODEL }, { unit: 'kg/m3', dummy: 0.001 });
    expect(summarise(stated.dataset)).toMatchObject({ blanks: 1, max: 0.012 });
  });

  it('asks which mesh when several fit, and takes the one named or of the same name', async () => {
    const other = MESH.replace('100', '900');
    const path = folderWith({ 'a.den': MODEL, 'c.den': MODEL, 'b.msh': MESH, 'c.msh': other });
    await expect(readDataset(path('a.den'))).rejects.toThrow(
      /b\.msh and c\.msh differ.*--mesh-file/,
    );
    expect(await previewFile(path('a.den'))).toMatchObject({
      question: expect.stringMatching(/differ/),
      meshFiles: [path('b.msh'), path('c.msh')],
    });
    expect((await readDataset(path('c.den'))).dataset.x[0]).toBe(900);
    expect((await readDataset(path('c.den'), { meshFile: path('b.msh') })).dataset.x[0]).toBe(100);
  });

  it('takes a column of numbers for a model only beside a mesh that fits', async () => {
    const kindOf = async (files) => (await readFirst(files)).dataset.kind;
    expect(await kindOf({ 'model.txt': MODEL, 'mesh.txt': MESH })).toBe('mesh');
    expect(await kindOf({ 'values.txt': `${MODEL}7\n`, 'mesh.txt': MESH })).toBe('table');
    const table = await previewFile(
      folderWith({ 'a.txt': '1 2 3\n4 5 6\n7 8 9\n1 5 3\n' })('a.txt'),
    );
    expect(table.format).toBe('Delimited text');
  });

  it.each([
    [{ 'a.den': MODEL }, /No mesh in its folder fits its 12 values/],
    [{ 'a.den': MODEL.slice(6), 'a.msh': MESH }, /11 values, but a\.msh has 12 cells.*truncated/],
    [{ 'a.den': MODEL.replace('0.009', 'x'), 'a.msh': MESH }, /Line 9 has "x"/],
    [{ 'a.den': MODEL, 'a.msh': MESH.slice(0, -4) }, /Its mesh a\.msh cannot be read.*truncated/],
    [{ 'a.den': '2 3\n1 2\n3 4\n5 6\n', 'a.msh': SECTION }, /for 2 by 3 cells.*\(3 by 2\)/],
    [{ 'a.msh': MESH.replace('10 20\n3*5', '10 20 5\n2*5') }, /Line 3 holds 3 cell widths/],
    [{ 'a.msh': MESH.replace('4 6', '4 -6') }, /Line 5 has a cell -6 wide/],
    [{ 'a.msh': '9000 9000 9000\n0 0 0\n9000*1\n9000*1\n9000*1\n' }, /too large/],
    [{ 'a.msh': '4 4 4\n0 0 0\n5 5 5\n8\n1 1 1 2\n3 1 1 2\n' }, /octree/],
    [{ 'a.msh': SECTION.replace('40 2', '-40 2') }, /Line 3 should end a segment beyond 0/],
    [{ 'a.msh': SECTION.slice(0, -5) }, /truncated/],
  ])('refuses faulty files, %#', async (files, message) => {
    await expect(readFirst(files)).rejects.toThrow(message);
  });
});

describe('writing meshes', () => {
  it.each([
    ['3D', { ...SOLID, crs: { kind: 'epsg', code: 32719 } }],
    ['2D', FLAT],
  ])('gives back a %s model with unequal cells and air', async (_, mesh) => {
    const path = folderWith()('model.den');
    await writeDataset(mesh, path);
    const { dataset } = await readDataset(path);
    expect({ ...dataset, values: dataset.values.map(Math.round) }).toEqual(mesh);
  });

  it('writes runs of equal cells in shorthand', async () => {
    const text = '46 1 3\n0 0 0\n3*10000 43*10000\n7\n2*1.5 4\n';
    const path = folderWith({ 'a.msh': text });
    await writeDataset((await readDataset(path('a.msh'))).dataset, path('b.msh'));
    expect(readFileSync(path('b.msh'), 'utf8')).toBe(text.replace('3*10000 43*', '46*'));
  });

  it.each([
    [SOLID, 'easting_m,northing_m,height_m,density_kg_m3', '355082.07305,-20,-60,292', 15],
    [FLAT, 'distance_m,height_m,density_kg_m3', '-200,-45,-245', 10],
  ])(
    'writes CSV with a row for each cell under the ground, %#',
    async (mesh, header, first, rows) => {
      const path = folderWith()('a.csv');
      await writeDataset(mesh, path);
      const lines = readFileSync(path, 'utf8').trim().split('\n');
      expect([lines[0], lines[1], lines.length - 1]).toEqual([header, first, rows]);
    },
  );

  it('writes VTK with big-endian edges and cells, x fastest', async () => {
    const path = folderWith()('a.vtk');
    await writeDataset(SOLID, path);
    const bytes = readFileSync(path);
    const after = (heading, count) => {
      const start = bytes.indexOf(heading) + heading.length;
      return Float64Array.from({ length: count }, (_, i) => bytes.readDoubleBE(start + 8 * i));
    };
    expect(bytes.toString('latin1')).toMatch(
      /BINARY\nDATASET RECTILINEAR_GRID\nDIMENSIONS 4 3 4\n/,
    );
    expect(after('\nZ_COORDINATES 4 double\n', 4)).toEqual(SOLID.z);
    const cells = 'CELL_DATA 18\nSCALARS density_kg_m3 double 1\nLOOKUP_TABLE default\n';
    expect(after(cells, 18)).toEqual(SOLID.values);
  });

  it('writes OBJ as the closed surface at half the extreme value', async () => {
    const edges = evenEdges(-1000, 100, 20);
    const cone = (...at) => Math.min(0, -400 * (1 - Math.hypot(...at.map((a) => a - 50)) / 1400));
    const path = folderWith()('a.obj');
    await writeDataset(meshOf({ x: edges, y: edges, z: edges }, cone), path);
    const numbers = (key) =>
      readFileSync(path, 'utf8')
        .split('\n')
        .flatMap((line) => (line.startsWith(key) ? line.split(' ').slice(1).map(Number) : []));
    const surface = { positions: numbers('v '), indices: numbers('f ').map((n) => n - 1) };
    expect(isWatertight(surface)).toBe(true);
    expect(enclosedVolume(surface) / ((4 / 3) * Math.PI * 700 ** 3)).toBeCloseTo(0.99, 1.7);
    await expect(writeDataset(FLAT, path)).rejects.toThrow(/section/);
  });
});

describeShared('public UBC files', () => {
  const read = async (name) => (await readDataset(sharedPath(`data/${name}`))).dataset;

  it('finds the light body under Laguna del Maule', async () => {
    const mesh = await read('laguna-del-maule/Lpout.mod.gz');
    expect(summarise(mesh)).toMatchObject({
      nx: 69,
      ny: 69,
      nz: 40,
      top: 3000,
      blanks: 30735,
      min: -600,
      max: 300,
    });
    const { volume, centroid } = measureBody(mesh, [-Infinity, -300]);
    expect(volume / 1e9).toBeCloseTo(63.3, 1);
    expect(Object.values(centroid).map(Math.round)).toEqual([363415, 6006963, -1287]);
  });

  it("finds GRAV3D's cube in its padded mesh", async () => {
    const body = measureBody(await read('formats/ubc-grav3d/model.den.gz'), [100, 100]);
    expect(body).toMatchObject({ cells: 1000, top: -200, base: -400 });
    expect(Math.hypot(body.centroid.x, body.centroid.y)).toBeLessThan(0.01);
  });

  it('reads topography as points', async () => {
    const { rows, columns } = summarise(await read('laguna-del-maule/LdM_topo.topo.gz'));
    expect([rows, columns[2]]).toMatchObject([
      381924,
      { quantity: 'height', min: 2050, max: 3104 },
    ]);
  });
});
