import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { MGAL } from '../../src-common/data/constants';
import { type Grid, makeGrid } from '../../src-common/data/grid';
import { type Frame, cellCentres } from '../../src-common/data/lattice';
import { metric } from '../../src-common/data/run';
import { statisticsOf } from '../../src-common/data/statistics';
import { type Table, positionColumns } from '../../src-common/data/table';
import type { Quantity } from '../../src-common/data/units';
import { MassOperator, uniformBody } from '../forward/layers/masses';
import { seededRandom } from '../numerics/random';
import { layerBody } from '../processing/stripping/bodies';
import { bump, gridOutput, rmsDifference, valuesOn } from './interface/synthetic';
import type { Example } from './example';
import { TARGETS, type Target } from '../tools/stripping/targets';

type Surface = (x: number, y: number) => number;

/** A made-up region. Its surfaces are in metres, and take the coordinates of its frame. */
interface Region {
  frame: Frame;
  height: number;
  noise: number;
  /** A height; the others are depths. */
  ground: Surface;
  basement: Surface;
  moho: Surface;
  asthenosphere: Surface;
}

const SEDIMENT_DENSITY = 2670 - TARGETS.sediment.usual.contrast;
const MOHO = TARGETS.crust.usual;
const LITHOSPHERE = TARGETS.lithosphere.usual;

const continentGround: Surface = (x, y) => 300 + 3500 * bump((x - 12) / 6, (y - 33) / 3.5);

/** A plateau on thick crust, a craton with a deep keel, and a rift with a basin. */
const CONTINENT: Region = {
  frame: { crs: GEOGRAPHIC, lattice: { nx: 61, ny: 45, x0: 0, y0: 24, dx: 0.7, dy: 0.6 } },
  height: 10_000,
  noise: 2 * MGAL,
  ground: continentGround,
  basement: (x, y) => 6000 * bump((x - 31) / 3, (y - 32) / 3.5) - continentGround(x, y),
  moho: (x, y) =>
    35_000 + 24_000 * bump((x - 12) / 6, (y - 33) / 3.5) - 8000 * bump((x - 31) / 4, (y - 32) / 4),
  asthenosphere: (x, y) =>
    120_000 +
    90_000 * bump((x - 22) / 7, (y - 42) / 4.5) -
    50_000 * bump((x - 32) / 6, (y - 31) / 4.5),
};

const riftGround: Surface = (x) => 400 + 250 * Math.cos(x / 40_000);

/** Two basins over a Moho that has risen under them, and so hides much of their low. */
const RIFT: Region = {
  frame: { crs: LOCAL, lattice: { nx: 61, ny: 46, x0: 0, y0: 0, dx: 4000, dy: 4000 } },
  height: 1000,
  noise: 0.3 * MGAL,
  ground: riftGround,
  basement: (x, y) =>
    5000 * bump((x - 100_000) / 26_000, (y - 95_000) / 42_000) +
    2500 * bump((x - 170_000) / 18_000, (y - 65_000) / 22_000) -
    riftGround(x, y),
  moho: (x, y) => 35_000 - 7000 * bump((x - 115_000) / 60_000, (y - 90_000) / 70_000),
  asthenosphere: () => LITHOSPHERE.referenceDepth,
};

/** Cells of half the size that reach a quarter further each way, so that the data are not the inversion's own. */
function finerAndWider({ crs, lattice: { nx, ny, x0, y0, dx, dy } }: Frame): Frame {
  const [side, rows] = [nx >> 2, ny >> 2];
  const lattice = {
    nx: 2 * (nx + 2 * side),
    ny: 2 * (ny + 2 * rows),
    x0: x0 - side * dx,
    y0: y0 - rows * dy,
    dx: dx / 2,
    dy: dy / 2,
  };
  return { crs, lattice };
}

function bouguerOf(region: Region): Grid {
  const { frame, height, noise, ground, basement, moho, asthenosphere } = region;
  const fine = finerAndWider(frame);
  const top = valuesOn(fine, (x, y) => -ground(x, y));
  const nodes = cellCentres(frame.lattice);
  const stations = { ...nodes, height: nodes.x.map(() => height) };
  const field = new MassOperator(fine, stations, { bounded: true }).field([
    layerBody(top, valuesOn(fine, basement), -TARGETS.sediment.usual.contrast),
    uniformBody(valuesOn(fine, moho), MOHO.referenceDepth, MOHO.contrast),
    uniformBody(valuesOn(fine, asthenosphere), LITHOSPHERE.referenceDepth, LITHOSPHERE.contrast),
  ]);
  const random = seededRandom(4);
  const values = field.map((value) => value + noise * random.normal());
  return { ...makeGrid(frame, 'Bouguer anomaly (synthetic)', 'gravity', values), height };
}

/** Twelve seismic soundings of a surface. */
function soundings({ crs, lattice }: Frame, surface: Surface): Table {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const random = seededRandom(7);
  const x = new Float64Array(12).map(() => x0 + (0.1 + 0.8 * random.uniform()) * nx * dx);
  const y = x.map(() => y0 + (0.1 + 0.8 * random.uniform()) * ny * dy);
  const depth = x.map((east, i) => surface(east, y[i]));
  const columns: Table['columns'] = [
    ...positionColumns(crs, { x, y }),
    { name: 'depth', quantity: 'depth', values: depth },
  ];
  return { kind: 'table', name: 'Seismic depths (synthetic)', crs, columns, main: 'depth' };
}

function strippingExample(target: Target, region: Region, summary: string): Example {
  const { frame, ground, basement, moho, asthenosphere } = region;
  const { label } = TARGETS[target];
  const base = { sediment: basement, crust: moho, lithosphere: asthenosphere }[target];
  return {
    name: `${target}-thickness`,
    title: `${label} by layer stripping`,
    summary,
    async run({ keep, run }) {
      const known = (
        name: string,
        quantity: Quantity,
        surface: Surface,
        on = finerAndWider(frame),
      ): Grid => keep(makeGrid(on, `${name} (synthetic)`, quantity, valuesOn(on, surface)));
      const topography = known('Topography', 'height', ground);
      const layerBase = target === 'sediment' ? undefined : known('Basement', 'depth', basement);
      const knownMoho = target === 'crust' ? undefined : known('Moho', 'depth', moho);
      const gravity = keep(bouguerOf(region));
      const truth = known(
        'True thickness',
        'thickness',
        (x, y) => base(x, y) + ground(x, y),
        frame,
      );
      const shared = { gravity, topography, control: keep(soundings(frame, base)) };
      const densities = {
        ...(layerBase && { layerDensity: SEDIMENT_DENSITY }),
        ...(knownMoho && { mohoContrast: MOHO.contrast }),
      };
      const layers = { ...(layerBase && { layerBase }), ...(knownMoho && { moho: knownMoho }) };
      const settings = { target, ...TARGETS[target].usual };
      const unstripped = await run('strip-layers', settings, shared);
      const stripped = await run(
        'strip-layers',
        { ...settings, ...densities },
        { ...shared, ...layers },
      );
      const [before, after] = [unstripped, stripped].map(
        (result) => gridOutput(result, 'thickness').values,
      );
      const greatest = metric(
        'maxThickness',
        'Maximum thickness',
        statisticsOf(after).max,
        'thickness',
      );
      return [
        { ...greatest, truth: statisticsOf(truth.values).max },
        metric('error', 'RMS thickness error', rmsDifference(after, truth.values), 'length'),
        metric(
          'unstrippedError',
          'RMS error with no layer removed',
          rmsDifference(before, truth.values),
          'length',
        ),
      ];
    },
  };
}

export const STRIPPING_EXAMPLES = [
  strippingExample(
    'sediment',
    RIFT,
    'Finds two synthetic rift basins whose low is half hidden by the risen Moho.',
  ),
  strippingExample(
    'crust',
    { ...CONTINENT, asthenosphere: RIFT.asthenosphere },
    'Removes a known basin from a synthetic continent, and maps its crust.',
  ),
  strippingExample(
    'lithosphere',
    CONTINENT,
    'Removes sediments and Moho from a synthetic continent, to find a keel and a rift under them.',
  ),
];
