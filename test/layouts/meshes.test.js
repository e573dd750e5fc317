import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { centresOf } from '../../src-common/data/mesh';
import { mapSlice } from '../../src-common/graphics/mesh-cuts';
import { packDataset } from '../../src-compute/process/messages';
import { drawLayout } from '../../src-main/figures/layout-page';
import { textsIn } from '../../src-main/figures/page/marks';
import { writeDataset } from '../../src-main/formats';
import { Project } from '../../src-main/project/project';
import { centroid, places, poppler } from '../figures/map-support';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';

/** A core of 100 m cells from 0 to 1000, padded, over levels that thicken downwards. */
const ACROSS = Float64Array.of(
  -700,
  -200,
  ...Array.from({ length: 11 }, (_, i) => 100 * i),
  1200,
  1700,
);
const LEVELS = Float64Array.of(-1500, -900, -500, -300, -200, -100, -50, 0);

function meshOf(valueAt) {
  const [x, z] = [centresOf(ACROSS), centresOf(LEVELS)];
  const values = [...z].flatMap((height) =>
    [...x].flatMap((north) => [...x].map((east) => valueAt(east, north, height))),
  );
  return {
    kind: 'mesh',
    name: 'Ore',
    crs: LOCAL,
    x: ACROSS,
    y: ACROSS,
    z: LEVELS,
    quantity: 'density',
    values: Float64Array.from(values),
  };
}

const blockAt = (middle) =>
  meshOf((x, y, z) =>
    Math.abs(x - middle) < 120 && Math.abs(y - 650) < 120 && Math.abs(z + 150) < 120 ? 500 : 0,
  );

const shown = (dataset, id = 0, more = {}) => ({
  layer: { id, name: dataset.name, opacity: 1, style: {}, ...more },
  dataset,
});

async function draw(panel, ...layers) {
  const { page, warnings, panels } = await drawLayout(
    { panels: [panel] },
    { layer: (id) => layers[id] },
    { dpi: 72 },
  );
  const marks = (all) => all.flatMap((mark) => (mark.type === 'group' ? marks(mark.marks) : mark));
  const { image } = marks(page.marks).find(({ type }) => type === 'image') ?? {};
  return {
    text: textsIn(page.marks)
      .map(({ text }) => text)
      .join(' '),
    image,
    warnings,
    map: panels[0].map,
  };
}

/** The middle of the pixels in the warm colours of a dense body, as shares of the picture. */
function bodyIn(image) {
  const { x, y, count } = centroid(
    image,
    (red, green, blue, alpha) => alpha > 0 && red > blue + 25,
  );
  return { x: x / image.width, y: y / image.height, count };
}

test('the usual slice goes through the core of a body whose halo spreads with depth', () => {
  const smooth = meshOf((x, y, z) => {
    const off = Math.hypot(x - 500, y - 500);
    if (z < -900) return off < 250 ? 255 : 0;
    return off < 150 && Math.abs(z + 150) < 120 ? 500 : 0;
  });
  expect(mapSlice(smooth, {}).note).toMatch(/−[12]50 m/);
});

describe("a layout's panels of a mesh", () => {
  test('a map shows its core at the height chosen, and says so', async () => {
    const panel = { type: 'map', layers: [0] };
    const [usual, deep] = [
      await draw(panel, shown(blockAt(250))),
      await draw({ ...panel, slice: -600 }, shown(blockAt(250))),
    ];
    expect(usual.map.region).toEqual({ west: 0, east: 1000, south: 0, north: 1000 });
    expect(bodyIn(usual.image)).toMatchObject({
      x: expect.closeTo(0.25, 2),
      y: expect.closeTo(0.35, 2),
    });
    expect([deep.text.includes('height −700 m'), bodyIn(deep.image).count]).toEqual([true, 0]);
    const { warnings } = await draw({ ...panel, slice: 600 }, shown(blockAt(250)));
    expect(warnings.join()).toMatch(/no cells at height 600 m/);
  });

  test('a section goes through the body, or where it is put', async () => {
    const panel = { type: 'section', layers: [0], line: 'west-east' };
    for (const middle of [250, 750]) {
      const { x, y } = bodyIn((await draw(panel, shown(blockAt(middle)))).image);
      expect([x, y]).toEqual([expect.closeTo(middle / 1000, 2), expect.closeTo(175 / 1500, 2)]);
    }
    expect(bodyIn((await draw({ ...panel, at: 150 }, shown(blockAt(250)))).image).count).toBe(0);
    expect(
      bodyIn((await draw({ ...panel, line: 'south-north' }, shown(blockAt(250)))).image).x,
    ).toBeCloseTo(0.65, 2);
  });

  test('a 3D view has the body on its own side, and a nearer surface hides it', async () => {
    const panel = { type: 'scene', layers: [0], from: [0, -1, 0.01] };
    const [west, east] = [
      await draw(panel, shown(blockAt(250))),
      await draw(panel, shown(blockAt(750))),
    ].map(({ image }) => bodyIn(image));
    expect(west.x).toBeLessThan(0.48);
    expect(east.x).toBeCloseTo(1 - west.x, 2);
    const lattice = { nx: 3, ny: 3, x0: 0, y0: 0, dx: 500, dy: 500 };
    const lid = {
      kind: 'grid',
      name: 'Ground',
      crs: LOCAL,
      lattice,
      quantity: 'height',
      values: new Float64Array(9),
    };
    const above = { ...panel, layers: [0, 1], from: [0, -0.01, 1] };
    const seen = async (seeThrough) =>
      bodyIn(
        (
          await draw(
            { ...above, seeThrough },
            shown(blockAt(250)),
            shown(lid, 1, { style: { palette: 'grey' } }),
          )
        ).image,
      ).count;
    expect([await seen(false), (await seen(true)) > 0]).toEqual([0, true]);
  });

  test('no name is cut in a small section, and wells are called wells', async () => {
    const depths = { name: 'depth', quantity: 'depth', values: Float64Array.of(200, 300) };
    const holes = { name: 'hole', quantity: 'text', values: ['A', 'B'] };
    const wells = shown(places(LOCAL, [200, 800], [650, 650], holes, depths), 1, {
      name: 'Misfit at control points 2',
      source: { run: 1, output: 'control' },
    });
    const lattice = { nx: 2, ny: 2, x0: 0, y0: 0, dx: 1000, dy: 1000 };
    const horizons = [
      'Base of the weathered zone',
      'Top of the crystalline basement',
      'Base of the cover',
    ].map((name, i) =>
      shown(
        {
          kind: 'grid',
          name,
          crs: LOCAL,
          lattice,
          quantity: 'depth',
          values: new Float64Array(4).fill(100 * i),
        },
        2 + i,
      ),
    );
    const layers = [
      shown({ ...blockAt(250), name: 'Density of the northern ore body' }),
      wells,
      ...horizons,
    ];
    const frame = { x: 0, y: 0, width: 0.5, height: 0.4 };
    const section = await draw(
      { type: 'section', layers: [0, 1, 2, 3, 4], line: 'west-east', frame },
      ...layers,
    );
    const map = await draw({ type: 'map', layers: [1, 0], frame }, ...layers);
    for (const { layer } of layers.toSpliced(1, 1)) expect(section.text).toContain(layer.name);
    expect(map.text).toContain('Wells');
    expect(section.text + map.text).not.toMatch(/…|Misfit at/);
  });
});

describe('on the command line', () => {
  test('map takes a slice and a section, and refuses a depth outside the mesh', async () => {
    const cwd = tempFolder();
    await writeDataset(blockAt(250), join(cwd, 'ore.den'));
    const map = (flags) => isogal(`map --grid ore.den --out ore.pdf ${flags}`.split(' '), { cwd });
    expect((await map('--slice-depth 0.4km --section west-east --section-at 620')).code).toBe(0);
    const text = String(poppler('pdftotext', ['-', '-'], readFileSync(join(cwd, 'ore.pdf'))));
    expect(text).toMatch(
      /Slice at height −400 m[^]*Line of the section|Line of the section[^]*Slice at height −400 m/,
    );
    expect(text).toMatch(/From .*620/);
    expect((await map('--slice-depth 2km')).stderr).toMatch(
      /--slice-depth: .* heights run from -1500 m to 0 m/,
    );
  });

  test('sample-line gives the section of a mesh, or its values at one height', async () => {
    const [grid, line] = [blockAt(250), [0, 650, 1000, 650]];
    const { profile: section } = (await runTool('sample-line', { grid, line })).outputs;
    expect([...section.x]).toEqual([...ACROSS.subarray(2, -2)]);
    expect([...section.values.subarray(40, 50)]).toEqual([0, 500, 500, 500, 0, 0, 0, 0, 0, 0]);
    const { profile } = (
      await runTool('sample-line', { grid, line: [250, 650, 950, 650], height: -120 })
    ).outputs;
    expect([...profile.columns.at(-1).values]).toEqual([500, 500, 0, 0, 0, 0, 0, 0]);
    await expect(runTool('sample-line', { grid, line: [5e3, 0, 6e3, 0] })).rejects.toThrow(
      /crosses no value/,
    );
  });

  test("a project's section and 3D view are drawn from its data as they are now", async () => {
    const cwd = tempFolder();
    const project = new Project(join(cwd, 'ore.isogal'), 'create');
    const layer = project.addLayer(packDataset(blockAt(250)));
    const panels = [
      { type: 'section', layers: [layer.id], line: 'west-east' },
      { type: 'scene', layers: [layer.id] },
    ];
    project.edit({
      type: 'add-layout',
      name: 'Ore',
      layout: { panels, columns: 1, orientation: 'portrait' },
    });
    const bodies = async () => {
      expect(
        (await isogal('map --project ore.isogal --dpi 40 --out ore.png'.split(' '), { cwd }))
          .stderr,
      ).toBe('');
      const { width, height, data } = PNG.sync.read(readFileSync(join(cwd, 'ore.png')));
      const half = 4 * width * (height >> 1);
      return [data.subarray(0, half), data.subarray(half)].map(
        (pixels) => bodyIn({ width, height, pixels }).x,
      );
    };
    const before = await bodies();
    project.reviseLayer(layer, { data: packDataset(blockAt(750)) }, { label: 'Update' });
    (await bodies()).forEach((x, i) => expect(x).toBeGreaterThan(before[i] + 0.02));
    project.close();
  });
});
