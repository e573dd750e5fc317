import { describe, expect, test } from 'vitest';
import { DEGREE, G, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { fillField } from '../../src-compute/forward/basin/columns';
import { FillGradients } from '../../src-compute/forward/basin/gradients';
import { prismField } from '../../src-compute/forward/prism';
import { tesseroidField } from '../../src-compute/forward/tesseroid';
import { FlownData } from '../../src-compute/inverse/basin/flown';
import { fillColumns, onTruePlane } from '../../src-compute/inverse/basin/geometry';
import { groupMeans, groupStations, weighGroups } from '../../src-compute/inverse/basin/groups';
import { findFillCells } from '../../src-compute/inverse/basin/margins';
import { BasinModel } from '../../src-compute/inverse/basin/model';
import { rasteriseOutcrop } from '../../src-compute/inverse/basin/outcrop';
import { BasinSimulation } from '../../src-compute/inverse/basin/simulation';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays';
import { expectConsistent } from '../support/simulation';

/** A bowl under sloping ground, ringed by outcrop, in cells of `cell` metres. */
function bowl(cell, latitude) {
  const lattice = { nx: 25, ny: 21, x0: -12 * cell, y0: -10 * cell, dx: cell, dy: cell };
  const { x, y } = cellCentres(lattice);
  const shape = x.map((east, i) => 1 - (east / (11 * cell)) ** 2 - (y[i] / (9 * cell)) ** 2);
  const ground = x.map((east) => 500 + (2 * east) / cell);
  const site = {
    lattice,
    latitude,
    ground,
    outcrop: Uint8Array.from(shape, (s) => s <= 0),
    faults: [],
  };
  const fill = findFillCells(site);
  const random = seededRandom(3);
  const [east, north] = [12, 10].map((n) =>
    new Float64Array(12).map(() => n * cell * (2 * random.uniform() - 1)),
  );
  const stations = { x: east, y: north, height: east.map(() => 530) };
  return { site, fill, stations, thickness: Float64Array.from(fill.cells, (c) => 1500 * shape[c]) };
}

function worstShare(found, exact) {
  return Math.max(...found.map((value, i) => Math.abs(value - exact[i]))) / -Math.min(...exact);
}

describe("the fill's field", () => {
  test('is that of thin prisms under a law of burial', () => {
    const { site, fill, stations, thickness } = bowl(300);
    const law = (_, burial) => 150 + 450 * Math.exp(-burial / 1500);
    const exact = stations.x.map((easting, i) => {
      const at = { easting, northing: stations.y[i], upward: stations.height[i] };
      return thickness.reduce((sum, own, j) => {
        const sides = {
          west: fill.x[j] - 150,
          east: fill.x[j] + 150,
          south: fill.y[j] - 150,
          north: fill.y[j] + 150,
        };
        for (let k = 0; k < 30; k++) {
          const top = site.ground[fill.cells[j]] - (k * own) / 30;
          sum -= prismField(
            'g_z',
            { ...sides, top, bottom: top - own / 30 },
            law(j, ((k + 0.5) * own) / 30),
            at,
          );
        }
        return sum;
      }, 0);
    });
    expect(
      worstShare(fillField(fillColumns(site, fill), { thickness, law }, stations), exact),
    ).toBeLessThan(0.01);
  });

  test('on the sphere is that of tesseroids, where a flat Earth is not', () => {
    const [cell, latitude] = [30_000, 50];
    const { site, fill, stations, thickness } = bowl(cell, latitude);
    const east = (x) => x / (METRES_PER_DEGREE * Math.cos(latitude * DEGREE));
    const north = (y) => latitude + y / METRES_PER_DEGREE;
    const exact = stations.x.map((x, i) => {
      const at = { longitude: east(x), latitude: north(stations.y[i]), height: stations.height[i] };
      return thickness.reduce((sum, own, j) => {
        const [x0, y0, top] = [
          fill.x[j] - cell / 2,
          fill.y[j] - cell / 2,
          site.ground[fill.cells[j]],
        ];
        const sides = {
          west: east(x0),
          east: east(x0 + cell),
          south: north(y0),
          north: north(y0 + cell),
        };
        return sum - tesseroidField('g_z', { ...sides, top, bottom: top - own }, 400, at);
      }, 0);
    });
    const [round, flat] = [site, { ...site, latitude: undefined }].map((each) =>
      worstShare(
        fillField(
          fillColumns(each, fill),
          { thickness, law: () => 400 },
          onTruePlane(each, stations),
        ),
        exact,
      ),
    );
    expect(round).toBeLessThan(0.01);
    expect(flat).toBeGreaterThan(1.5 * round);
  });

  test('of an even layer along a profile is nearly that of a plate', () => {
    const site = {
      lattice: { nx: 51, ny: 1, x0: 0, y0: 0, dx: 100, dy: 100 },
      ground: new Float64Array(51),
    };
    const fill = findFillCells(site);
    const stations = {
      x: Float64Array.of(0, 2500),
      y: new Float64Array(2),
      height: new Float64Array(2),
    };
    for (const field of fillField(
      fillColumns(site, fill),
      { thickness: fill.x.map(() => 20), law: () => 400 },
      stations,
    ))
      expect(field / (-2 * Math.PI * G * 400 * 20)).toBeCloseTo(1, 2);
  });
});

const MIXED = { g_ee: 0.3, g_nn: -0.5, g_zz: 1, g_en: 0.7, g_ez: -0.4, g_nz: 0.6 };

test("the fill's gradients are those of its prisms, to 1% of the largest", () => {
  const { site, stations } = bowl(300);
  const aloft = { ...stations, height: stations.height.map((height) => height + 400) };
  const columns = fillColumns(site, findFillCells(site));
  const thickness = columns.x.map((x) => 500 + x / 10);
  const [field] = new FillGradients(columns, aloft, [MIXED]).fields({ thickness, law: () => 400 });
  const exact = aloft.x.map((easting, i) => {
    const at = { easting, northing: aloft.y[i], upward: aloft.height[i] };
    return thickness.reduce((sum, own, j) => {
      const [x, y, top] = [columns.x[j], columns.y[j], columns.top[j]];
      const prism = {
        west: x - 150,
        east: x + 150,
        south: y - 150,
        north: y + 150,
        top,
        bottom: top - own,
      };
      const terms = Object.entries(MIXED).map(
        ([each, weight]) => weight * prismField(each, prism, -400, at),
      );
      return terms.reduce((a, b) => a + b, sum);
    }, 0);
  });
  expect(largestDifference(field, exact)).toBeLessThan(0.01 * largestSize(exact));
});

test.each([
  ['outcrop and a bounding fault', { faults: [Float64Array.of(-3000, 2600, 3000, 2600)] }],
  ['no outcrop', { outcrop: undefined, terrain: true }],
  ["the user's law on the sphere", { law: (_, burial) => 500 - 0.1 * burial, latitude: 40 }],
])('the simulation is consistent with %s', (_, changes) => {
  const { site, stations } = bowl(300);
  const wells = [
    { x: 100, y: 50 },
    { x: -1200, y: 1900 },
  ];
  const problem = { ...site, wells, contrast: 400, ...changes };
  const model = new BasinModel(problem, 600, 60);
  const groups = { starts: Int32Array.of(0, 1, 2, 4, 8, 12), weights: stations.x.map(() => 0.5) };
  const aloft = { ...stations, height: stations.height.map((height) => height + 400) };
  const flown = [undefined, { susceptibility: 1 }].map((magnetic) => {
    const channels = [{ field: MIXED, values: stations.x }];
    return new FlownData(problem, { stations: aloft, channels, magnetic });
  });
  const simulation = new BasinSimulation(problem, model, stations, groups, flown);
  const random = seededRandom(1);
  const at = new Float64Array(model.unknowns.size).map(() => 0.5 * random.normal());
  // The data differ in unit, so each kind is tested by itself.
  for (const [from, to] of [
    [0, 5],
    [5, 17],
    [17, 29],
    [29, 31],
    [31, 32],
  ]) {
    const only = (data) => data.map((value, i) => (i >= from && i < to ? value : 0));
    const part = {
      forward: (m) => only(simulation.forward(m)),
      linearise(m) {
        const { apply, transpose } = simulation.linearise(m);
        return { apply: (v) => only(apply(v)), transpose: (w) => transpose(only(w)) };
      },
    };
    expectConsistent(part, at, { step: 0.01, difference: 0.01 });
  }
});

test('outcrop keeps its holes, its smallest polygons, and cells on the edge of the map', () => {
  const box = (west, east, south, north) =>
    Float64Array.of(west, south, east, south, east, north, west, north);
  const shapes = [
    { parts: [box(0, 40, 0, 20), box(5, 35, 5, 15)] },
    { parts: [box(21, 22, 11, 12)] },
  ];
  const marked = rasteriseOutcrop(shapes, { nx: 5, ny: 3, x0: 0, y0: 0, dx: 10, dy: 10 });
  expect([...marked].join('')).toBe('11111' + '10101' + '11111');
});

test('groups hold each station once, and give a blunder no weight', () => {
  const random = seededRandom(2);
  const [x, y, values] = [0, 0, 0].map(() => new Float64Array(500).map(() => random.normal()));
  const { order, starts } = groupStations({ x, y }, 40);
  expect([starts.length, new Set(order).size]).toEqual([41, 500]);
  const crowded = starts.find((start, group) => starts[group + 1] - start > 8);
  values[crowded] = 50;
  const groups = weighGroups(
    starts,
    x.map(() => 1),
    values,
    5,
  );
  expect([...groups.weights.keys()].filter((i) => groups.weights[i] === 0)).toEqual([crowded]);
  for (const total of groupMeans(
    groups,
    x.map(() => 1),
  ))
    expect(total).toBeCloseTo(1, 12);
});
