import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cutGrid, cutMesh, cutTable } from '../../src-common/graphics/section/cut';
import * as edit from '../../src-common/data/section/editing';
import { addLayer } from '../../src-common/data/section/layers';
import {
  FAR,
  crossingOf,
  depthsAt,
  placesOf,
  tangledBodies,
} from '../../src-common/data/section/outline';
import { endsOf, projectOnto, traceOf } from '../../src-common/data/section/trace';
import { box, evenly, gravityOf, level, modelOf, tableOf, worst } from './support.js';

const LINE = level(evenly(0, 10_000, 21));
const pair = () =>
  modelOf({ places: box(0, 1000, 100, 500) }, { places: box(1000, 3000, 100, 500) });
const outlines = (model) => model.bodies.map(({ outline }) => placesOf(model, outline));

describe('editing', () => {
  test('a shared vertex moves in both bodies, until one is detached', () => {
    for (const places of outlines(edit.placeVertex(pair(), 1, [1200, 50])))
      expect(places).toContainEqual([1200, 50]);
    const apart = edit.detachBody(pair(), 1);
    expect(outlines(edit.placeVertex(apart, 1, [1200, 50]))[1]).toEqual(outlines(pair())[1]);
    expect(edit.vertexCount(edit.mergeVertices(apart, 4, 1))).toBe(7);
  });

  test('a vertex put on a shared edge joins both bodies and changes no gravity', () => {
    const split = edit.splitEdge(pair(), [1, 2], [1000, 300]);
    expect(split.bodies.map(({ outline }) => outline.length)).toEqual([5, 5]);
    expect(worst(gravityOf(split, LINE), gravityOf(pair(), LINE))).toBeLessThan(1e-12);
    expect(outlines(edit.removeVertex(split, 6))).toEqual(outlines(pair()));
  });

  test('marks stay with their vertices as others go, and a triangle keeps its three', () => {
    const model = edit.removeBody(edit.freeVertices(pair(), [4], 'depth'), 0);
    expect(placesOf(model, [model.free.indexOf('depth')])).toEqual([[3000, 100]]);
    expect(() => edit.removeVertex(edit.removeVertex(model, 0), 0)).toThrow(/only three vertices/);
  });

  test('a bow tie crosses itself; a pinch-out does not', () => {
    expect(
      crossingOf([
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
      ]),
    ).toEqual([0, 1, 2, 3]);
    expect(
      crossingOf([
        [0, 0],
        [4, 0],
        [4, 2],
        [2, 0],
        [0, 2],
      ]),
    ).toBeUndefined();
  });

  test('layers stack, divide, and stay level beyond their ends', () => {
    const draw = (model, depth) => {
      const first = edit.vertexCount(model);
      return addLayer(
        [
          [9000, depth],
          [1000, depth],
        ].reduce(edit.addVertex, model),
        [first, first + 1],
        LINE,
      );
    };
    const model = [1000, 3000, 2000].reduce(draw, modelOf());
    const spans = (each, at) => outlines(each).map((places) => depthsAt(places, at));
    expect(spans(model, 5000)).toEqual([
      [0, 1000],
      [2000, 3000],
      [1000, 2000],
    ]);
    expect(tangledBodies(model)).toEqual([]);
    expect(spans(edit.placeVertex(model, 0, [9000, 1400]), FAR / 2)).toEqual([
      [0, 1400],
      [2000, 3000],
      [1400, 2000],
    ]);
  });
});

describe('a section under a line on the map', () => {
  const bent = traceOf(LOCAL, Float64Array.of(0, 50, 300, 50, 300, 50, 300, 250));

  test('a grid is sampled round a bend', async () => {
    const lattice = { nx: 5, ny: 4, x0: 0, y0: 0, dx: 100, dy: 100 };
    const values = new Float64Array(20).map((_, i) => 100 * (i % 5) + 1000 * Math.floor(i / 5));
    const [distance, depth] = (
      await cutGrid(makeGrid({ crs: LOCAL, lattice }, 'G', 'depth', values), bent)
    ).columns;
    distance.values.forEach((at, i) =>
      expect(depth.values[i]).toBeCloseTo(at < 300 ? 500 + at : 800 + 10 * (at - 300), 6),
    );
  });

  test('a mesh gives the cells that the line passes, and blanks outside', async () => {
    const [x, y, z] = [
      [100, 200, 400],
      [0, 100, 300],
      [-20, -10, 0],
    ].map((edges) => Float64Array.from(edges));
    const cut = await cutMesh({ kind: 'mesh', crs: LOCAL, x, y, z, values: evenly(0, 7, 8) }, bent);
    expect([...cut.x]).toEqual([0, 100, 200, 350, 500].map((edge) => expect.closeTo(edge, 6)));
    expect([...cut.values]).toEqual([NaN, 0, 1, 3, NaN, 4, 5, 7]);
    expect(cut.y).toBeUndefined();
  });

  test('only near rows are projected, and spheres that reach the line', async () => {
    const table = tableOf({
      easting: [100, 310, 100, 150],
      northing: [60, 150, 200, -100],
      radius: ['length', [1, 1, 1, 140]],
    });
    const [distance, offset] = (await cutTable(table, bent, 20)).columns;
    expect([...distance.values]).toEqual([100, 400, 150]);
    expect([...offset.values]).toEqual([10, 10, 150]);
  });

  test('a geographic line takes the short way over the date line', () => {
    const trace = traceOf(GEOGRAPHIC, Float64Array.of(175, 0, -175, 0));
    expect(endsOf(trace)[1]).toBeCloseTo(1_111_949, 0);
    const { distance, offset } = projectOnto(
      trace,
      { x: Float64Array.of(-178, 0), y: Float64Array.of(0.1, 0) },
      20_000,
    );
    expect([...distance, ...offset]).toEqual([
      expect.closeTo(778_364, -1),
      NaN,
      expect.closeTo(11_119, -1),
      NaN,
    ]);
  });
});
