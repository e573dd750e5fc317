/**
 * Synthetic rifted margins with known answers. The gravity comes from finer cells that go on beyond
 * the map, and holds what the user's model lacks: uneven sediments and crust, a mantle field, a level.
 */
import { DEGREE, MGAL } from '../../../src-common/data/constants';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import type { LaidLayer } from '../../../src-common/data/laid-model';
import { type Frame, cellCentres } from '../../../src-common/data/lattice';
import type { LayeredModel, SeismicPick } from '../../../src-common/data/layered-model';
import { LayersOperator } from '../../forward/layers/operator';
import { type Random, seededRandom } from '../../numerics/random';
import { type Field, between, roughness } from '../basin/families';

const DENSITIES = { water: 1030, deep: 2650, crust: 2800, mantle: 3300 };
const COMPACTION = 3000;

/** The gravity's cells are this many times finer, and pass the map by this share each way. */
const FINER = 1.5;
const BEYOND = 0.15;

export interface SyntheticMargin {
  model: LayeredModel;
  /** Free-air, 10 m above the sea. */
  gravity: Grid;
  noise: number;
  /** Depths, and the sediments' density at the sea floor. */
  truth: { basement: Grid; moho: Grid; sediment: number };
}

/** Depths in metres, at a position from the map's centre. */
function marginGeology(
  random: Random,
  size: number,
): Record<'floor' | 'basement' | 'moho', Field> & { dip: number } {
  const dip = between(random, -40, 40) * DEGREE;
  const [bends, hills, blocks, basins, roots] = [1.2, 0.2, 0.1, 0.4, 0.5].map((share) =>
    roughness(random, share * size),
  );
  const [shelf, neck, width] = [
    between(random, -0.2, 0),
    between(random, -0.05, 0.1),
    between(random, 0.08, 0.2),
  ];
  const [abyss, fill, relief] = [
    between(random, 2500, 4500),
    between(random, 2000, 6000),
    between(random, 250, 700),
  ];
  const [crust, balanced, wander] = [
    between(random, 30e3, 36e3),
    between(random, 0, 1),
    between(random, 500, 1500),
  ];
  const [throwSize, faultSpacing] = [between(random, 0, 1500), between(random, 0.07, 0.14)];
  const seaward: Field = (x, y) =>
    (x * Math.cos(dip) + y * Math.sin(dip)) / size + 0.03 * bends(x, y);
  const step = (at: number): number => (1 + Math.tanh(at)) / 2;
  const floor: Field = (x, y) => {
    const deep = step((seaward(x, y) - shelf) / 0.07);
    return 80 + deep * (abyss + 80 * hills(x, y));
  };
  const thickness: Field = (x, y) => {
    const at = seaward(x, y);
    const wedge = Math.exp(-(((at - shelf) / 0.17) ** 2));
    const tilted = throwSize * wedge * ((((at + 2) / faultSpacing) % 1) - 0.5);
    const rough = relief * (0.4 + wedge) * (0.5 * blocks(x, y) + basins(x, y));
    return Math.max(400 + 1000 * step(at / 0.2) + fill * wedge + tilted + rough, 0);
  };
  const moho: Field = (x, y) => {
    const airy =
      crust -
      3.3 * floor(x, y) -
      0.7 * fill * Math.exp(-(((seaward(x, y) - shelf) / 0.2) ** 2)) -
      0.6 * relief * basins(x, y);
    const necked = crust - (crust - 17_000) * step((seaward(x, y) - shelf - neck) / width);
    const depth = balanced * airy + (1 - balanced) * necked + wander * roots(x, y);
    return Math.max(depth, floor(x, y) + thickness(x, y) + 3000);
  };
  return { dip, floor, basement: (x, y) => floor(x, y) + thickness(x, y), moho };
}

/** `columns` cells across, and three quarters as many up. */
export function syntheticMargin(seed: number, columns = 80): SyntheticMargin {
  const random = seededRandom(seed);
  const size = 20_000 * Math.round(between(random, 12, 26));
  const geology = marginGeology(random, size);
  const frameOf = (cell: number, share: number): Frame => {
    const [nx, ny] = [1, 0.75].map((side) => Math.round(((side + 2 * share) * size) / cell));
    const lattice = {
      nx,
      ny,
      x0: (cell * (1 - nx)) / 2,
      y0: (cell * (1 - ny)) / 2,
      dx: cell,
      dy: cell,
    };
    return { crs: { kind: 'local' }, lattice };
  };
  const [frame, fine] = [frameOf(size / columns, 0), frameOf(size / columns / FINER, BEYOND)];
  const [nodes, fineNodes] = [frame, fine].map(({ lattice }) => cellCentres(lattice));
  const on = ({ x, y }: typeof nodes, field: Field): Float64Array =>
    x.map((east, i) => field(east, y[i]));
  const heights = (field: Field): Float64Array => on(fineNodes, (x, y) => -field(x, y));

  const sediment = between(random, 1950, 2250);
  const [facies, terranes, mantle] = [0.6, 0.4, 1.5].map((share) =>
    roughness(random, share * size),
  );
  const [uneven, regional, level] = [
    between(random, 0, 8),
    between(random, 4, 12),
    between(random, -40, 40),
  ];
  const layers: LaidLayer[] = [
    { name: 'water', top: heights(() => 0), density: { surface: DENSITIES.water } },
    {
      name: 'sediment',
      top: heights(geology.floor),
      density: {
        surface: on(fineNodes, (x, y) => sediment + 25 * facies(x, y)),
        compaction: { deep: DENSITIES.deep, scale: COMPACTION * between(random, 0.8, 1.25) },
      },
    },
    {
      name: 'crust',
      top: heights(geology.basement),
      density: { surface: on(fineNodes, (x, y) => DENSITIES.crust + uneven * terranes(x, y)) },
    },
    { name: 'mantle', top: heights(geology.moho), density: { surface: DENSITIES.mantle } },
  ];
  const noise = between(random, 0.8, 2) * MGAL;
  const stations = { ...nodes, height: nodes.x.map(() => 10) };
  const values = new LayersOperator({ ...fine, layers }, stations)
    .forward(layers)
    .map(
      (field, i) =>
        field +
        MGAL * (level + regional * mantle(nodes.x[i], nodes.y[i])) +
        noise * random.normal(),
    );

  const count = Math.floor(between(random, 2, 5));
  const lines = Array.from({ length: count }, (_, k) => ({
    name: `L${k + 1}`,
    middle: 0.75 * size * ((k + between(random, 0.3, 0.7)) / count - 0.5),
    slope: Math.tan(geology.dip / 2 + between(random, -0.1, 0.1)),
  }));
  const pick = (field: Field, along: typeof lines, steps: number, error: number): SeismicPick[] =>
    along.flatMap(({ name, middle, slope }) =>
      Array.from({ length: steps }, (_, i) => {
        const x = 0.97 * size * (i / (steps - 1) - 0.5);
        const y = middle + slope * x;
        return { x, y, height: -field(x, y) + error * random.normal(), error, line: name };
      }).filter(({ y }) => Math.abs(y) < 0.37 * size),
    );
  const depths = (name: string, field: Field): Grid =>
    makeGrid(frame, name, 'depth', on(nodes, field));
  const seaFloor = makeGrid(
    frame,
    'Synthetic sea floor',
    'height',
    on(nodes, (x, y) => -geology.floor(x, y)),
  );
  const guess = 10 * Math.round((sediment + 80 * random.normal()) / 10);
  const model: LayeredModel = {
    kind: 'layers',
    name: 'Synthetic margin',
    crs: frame.crs,
    layers: [
      { name: 'water', top: { surface: 0 }, density: { type: 'constant', value: DENSITIES.water } },
      {
        name: 'sediment',
        top: { surface: seaFloor },
        density: {
          type: 'burial',
          surface: guess,
          deep: DENSITIES.deep,
          scale: COMPACTION,
          uncertainty: 100,
        },
      },
      {
        name: 'crust',
        top: { free: true, picks: pick(geology.basement, lines, 50, 150) },
        density: { type: 'constant', value: DENSITIES.crust },
      },
      {
        name: 'mantle',
        top: { free: true, picks: pick(geology.moho, [lines[0], lines[count - 1]], 25, 800) },
        density: { type: 'constant', value: DENSITIES.mantle },
      },
    ],
  };
  return {
    model,
    gravity: { ...makeGrid(frame, 'Synthetic free-air anomaly', 'gravity', values), height: 10 },
    noise,
    truth: {
      basement: depths('True synthetic basement', geology.basement),
      moho: depths('True synthetic Moho', geology.moho),
      sediment,
    },
  };
}
