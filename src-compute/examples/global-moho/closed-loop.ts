/** The closed loop of Rossi et al. (2022), section 6, on any crustal geometry. */
import { DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import { CRUST, MANTLE, densityColumn, topColumn } from '../../../src-common/data/crust';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { type Lattice, cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  filterRows,
  positionColumns,
} from '../../../src-common/data/table';
import { areaShares, spreadOver } from '../../forward/global/cells';
import type { Slab } from '../../forward/global/slabs';
import { fastOperator } from '../../forward/interface/model';
import type { Earth } from '../../inverse/global-moho/columns';
import { gradientErrors, modelOfEvenErrors } from '../../inverse/global-moho/gradient-errors';
import { type CrustType, crustTypes, provincesByType } from '../../inverse/global-moho/provinces';
import { synthesise } from '../../numerics/harmonics/synthesis';
import { seededRandom } from '../../numerics/random';
import { addTo, minus, times } from '../../numerics/vectors';

/** Thicknesses of the upper two layers, and three densities. The paper only pictures its profiles. */
const PROFILES: Record<CrustType, { thicknesses: number[]; densities: number[] }> = {
  Oceanic: { thicknesses: [1000, 1500], densities: [2600, 2850, 2950] },
  Ridge: { thicknesses: [1000, 1500], densities: [2550, 2800, 2900] },
  Extended: { thicknesses: [8000, 8000], densities: [2700, 2800, 2900] },
  Platform: { thicknesses: [12_000, 12_000], densities: [2720, 2840, 2950] },
  Shield: { thicknesses: [13_000, 13_000], densities: [2730, 2830, 2960] },
  Orogen: { thicknesses: [15_000, 15_000], densities: [2690, 2800, 2920] },
  Igneous: { thicknesses: [3000, 5000], densities: [2680, 2870, 2970] },
  Basin: { thicknesses: [9000, 10_000], densities: [2740, 2850, 2940] },
};

/** The paper's Table 1: the true density is the scale times the one supposed, plus the bias. */
const TABLE_1: Record<CrustType, [scale2: number, scale3: number, bias3: number]> = {
  Oceanic: [0.9987, 1.002, 0],
  Ridge: [1.0013, 0.9977, 0],
  Extended: [0.991, 0.98, 31.07],
  Platform: [1.0068, 1.015, -15.39],
  Shield: [1.0045, 1.01, -6.26],
  Orogen: [1.009, 1.02, -66.6],
  Igneous: [0.9955, 0.99, 40.26],
  Basin: [0.9932, 0.985, 49.39],
};

/** The paper's noise is about this, in s⁻²; it gives the errors of its seismic depths only as a map. */
const NOISE = 3e-12;
const [SEA_ERROR, LAND_ERROR] = [2000, 5000];

export interface ClosedLoop {
  truth: Grid;
  /** The inputs of `invert-global-moho` that all scenarios share. */
  inputs: { gravity: Grid; errors: Harmonics; seismic: Table; provinces: Grid };
  /** So many of the seismic depths, crowded in networks on land as real ones are. */
  clustered(count: number): Table;
  /** The crustal model supposed in scenario 1, 2 or 3. Its Moho is the noisy seismic one. */
  crustModel(scenario: number): Table;
  /** The standard deviation of a Moho's error over all cells, by area. */
  errorOf(moho: Float64Array): number;
}

/** Summed over tesseroids, which shares no code with the inversion's spherical harmonics. */
function tesseroidGradient(slabs: Slab[], lattice: Lattice, height: number): Float64Array {
  const { x, y } = cellCentres(lattice);
  const stations = { x, y, height: x.map(() => height) };
  const expected = {
    top: statisticsOf(slabs[0].top).min,
    bottom: statisticsOf(slabs[slabs.length - 1].bottom).max,
  };
  const [frame, sum] = [{ crs: GEOGRAPHIC, lattice }, new Float64Array(x.length)];
  for (const { top, bottom, density } of slabs) {
    const law = { type: 'constant', contrast: density } as const;
    const model = { frame, law, reference: bottom, padding: 0, component: 'g_zz' } as const;
    addTo(sum, fastOperator(model, stations, { expected }).forward(top));
  }
  return sum;
}

function crustTable(name: string, lattice: Lattice, slabs: Slab[]): Table {
  const columns = slabs.flatMap(({ top, density }, layer): NumberColumn[] => [
    layer === MANTLE
      ? { name: topColumn(layer), quantity: 'depth', values: top }
      : { name: topColumn(layer), quantity: 'height', values: times(top, -1) },
    { name: densityColumn(layer), quantity: 'density', values: density },
  ]);
  columns.unshift(...positionColumns(GEOGRAPHIC, cellCentres(lattice)));
  return { kind: 'table', name, crs: GEOGRAPHIC, columns, main: topColumn(MANTLE) };
}

/** Seismic networks: how many there are, the radius of each in degrees, and how much rarer depths are elsewhere. */
const NETWORKS = { count: 25, radius: 6, onLand: 0.02, atSea: 0.001 };

function clusteredRows(seismic: Table, { lattice, surface }: Earth, count: number): Table {
  const [{ x, y }, random] = [cellCentres(lattice), seededRandom(7)];
  const land = [...surface.keys()].filter((cell) => surface[cell] <= 0 && Math.abs(y[cell]) < 65);
  const centres = Array.from(
    { length: NETWORKS.count },
    () => land[Math.floor(random.uniform() * land.length)],
  );
  const odds = areaShares(lattice).map((share, cell) => {
    if (surface[cell] > 0) return share * NETWORKS.atSea;
    const near = (centre: number): number => {
      const east = (longitudeNear(x[cell], x[centre]) - x[centre]) * Math.cos(y[cell] * DEGREE);
      return Math.exp(-(east ** 2 + (y[cell] - y[centre]) ** 2) / (2 * NETWORKS.radius ** 2));
    };
    return share * centres.reduce((sum, centre) => sum + near(centre), NETWORKS.onLand);
  });
  // The least of exponential draws over the odds are a weighted sample without repeats.
  const draws = odds.map((each) => -Math.log(1 - random.uniform()) / each);
  const limit = draws.toSorted()[count];
  return filterRows(seismic, (row) => draws[row] < limit);
}

/** Gives a geometry a density profile for each type of crust and a smooth mantle, and observes it. */
export function closedLoop(geometry: Earth, height: number): ClosedLoop {
  const { lattice, cover, moho, surface, mantle } = geometry;
  const [frame, { x, y }] = [{ crs: GEOGRAPHIC, lattice }, cellCentres(lattice)];
  const [types, random] = [crustTypes(geometry), seededRandom(2022)];
  const tops = [0, 1, 2].map((layer) =>
    geometry.crust[0].top.map((basement, cell) =>
      PROFILES[types[cell]].thicknesses.slice(0, layer).reduce((a, b) => a + b, basement),
    ),
  );
  const mantleDensity = x.map(
    (east, i) => 3350 + 30 * Math.sin(3 * east * DEGREE) * Math.cos(y[i] * DEGREE) ** 3 + y[i] / 6,
  );
  const slabsIn = (scenario: number, boundary: Float64Array): Slab[] => [
    ...cover,
    ...tops.map((top, layer) => ({
      top,
      bottom: tops.at(layer + 1) ?? boundary,
      density: Float64Array.from(types, (type) => {
        const [scale, bias] = [[1, 0], [TABLE_1[type][0], 0], TABLE_1[type].slice(1)][scenario - 1];
        return (PROFILES[type].densities[layer] - bias) / scale;
      }),
    })),
    { top: boundary, bottom: moho.map(() => mantle.base), density: mantleDensity },
  ];
  const above = (depths: Float64Array): Float64Array => depths.map((z, i) => Math.min(z, moho[i]));
  const trueSlabs = slabsIn(1, moho).map((slab, layer) =>
    layer < CRUST || layer === MANTLE
      ? slab
      : { ...slab, top: above(slab.top), bottom: above(slab.bottom) },
  );
  const values = tesseroidGradient(trueSlabs, lattice, height);
  const errors = modelOfEvenErrors('Gravity errors (synthetic)', lattice.ny - 1, NOISE, height);
  const { c, s, maxDegree } = gradientErrors(errors, height);
  const drawn = (sigma: number): number => sigma * random.normal();
  addTo(values, synthesise({ maxDegree, c: c.map(drawn), s: s.map(drawn) }, lattice));
  const { mean } = statisticsOf(values);
  const anomaly = values.map((value) => value - mean);

  const uncertainty = surface.map((depth) => (depth > 0 ? SEA_ERROR : LAND_ERROR));
  const seismic = moho.map((depth, cell) => depth + drawn(uncertainty[cell]));
  const numbers = Float64Array.from(provincesByType(types, lattice).of, (index) => index + 1);
  const depths: Table = {
    kind: 'table',
    name: 'Seismic depths (synthetic)',
    crs: GEOGRAPHIC,
    main: 'depth',
    columns: [
      ...positionColumns(GEOGRAPHIC, { x, y }),
      { name: 'depth', quantity: 'depth', values: seismic },
      { name: 'uncertainty', quantity: 'depth', uncertainty: true, values: uncertainty },
    ],
  };
  return {
    truth: makeGrid(frame, 'True Moho (synthetic)', 'depth', moho),
    inputs: {
      gravity: { ...makeGrid(frame, 'Radial gradient (synthetic)', 'gradient', anomaly), height },
      errors,
      provinces: makeGrid(frame, 'Provinces (synthetic)', 'number', numbers),
      seismic: depths,
    },
    clustered: (count) => clusteredRows(depths, geometry, count),
    crustModel: (scenario) =>
      crustTable(`Crustal model ${scenario} (synthetic)`, lattice, slabsIn(scenario, seismic)),
    errorOf: (found) => spreadOver(areaShares(lattice), minus(found, moho)),
  };
}
