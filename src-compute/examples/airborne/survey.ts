/** A small airborne survey over a dense, magnetic stock and a dyke, whose fields have closed forms. */
import { DEGREE, G } from '../../../src-common/data/constants';
import { type Crs, GEOGRAPHIC } from '../../../src-common/data/crs';
import {
  type EastNorthDown,
  type InducingField,
  NANOTESLA,
  directionCosines,
} from '../../../src-common/data/inducing-field';
import { transformPositions } from '../../../src-common/data/projection';
import { type Column, type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import { igrfVector } from '../../processing/magnetics/igrf';

const CRS: Crs = { kind: 'epsg', code: 32750 };
const [WEST, SOUTH, SIDE] = [498_000, 7_600_000, 4000];
const START = Date.UTC(2024, 4, 14, 1) / 1000;

/** The IGRF there and then. The survey lies on its zone's meridian, so the map's north is true. */
export const FIELD: InducingField = { strength: 52_640e-9, inclination: -53.75, declination: 0.8 };

export const SENSOR_HEIGHT = 80;

/** Depths are below sea level, which is the ground: to the sphere's centre and the dyke's top. */
export const STOCK = {
  x: WEST + 2600,
  y: SOUTH + 1500,
  depth: 400,
  radius: 250,
  density: 500,
  susceptibility: 0.05,
};
export const DYKE = {
  x: WEST + 1200,
  y: SOUTH + 2800,
  strike: 50,
  depth: 120,
  width: 20,
  susceptibility: 0.08,
};

type Place = [x: number, y: number, height: number];

const along = (a: EastNorthDown, b: EastNorthDown): number =>
  a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The second derivative of ∫ dV / r over the stock, along two directions. */
function stockCurvature([x, y, height]: Place, a: EastNorthDown, b: EastNorthDown): number {
  const r: EastNorthDown = [STOCK.x - x, STOCK.y - y, STOCK.depth + height];
  const [volume, square] = [(4 / 3) * Math.PI * STOCK.radius ** 3, along(r, r)];
  return (volume * (3 * along(r, a) * along(r, b) - square * along(a, b))) / square ** 2.5;
}

const ACROSS_DYKE: EastNorthDown = [
  Math.cos(DYKE.strike * DEGREE),
  -Math.sin(DYKE.strike * DEGREE),
  0,
];

export function metresFromDyke(x: number, y: number): number {
  return along([x - DYKE.x, y - DYKE.y, 0], ACROSS_DYKE);
}

/** The total-field anomaly, in tesla. The dyke is a thin vertical sheet without end. */
export function trueAnomaly(place: Place, field = FIELD): number {
  const direction = directionCosines(field);
  const [u, z] = [metresFromDyke(place[0], place[1]), DYKE.depth + place[2]];
  const [across, down] = [along(direction, ACROSS_DYKE), direction[2]];
  const dyke =
    (2 * DYKE.width * (z * (down ** 2 - across ** 2) - 2 * u * across * down)) / (u * u + z * z);
  const stock = stockCurvature(place, direction, direction);
  return (
    (field.strength / (4 * Math.PI)) * (STOCK.susceptibility * stock + DYKE.susceptibility * dyke)
  );
}

/** The stock's downward attraction; the dyke is no denser than its host. */
export function trueGravity([x, y, height]: Place): number {
  const below = STOCK.depth + height;
  const mass = (4 / 3) * Math.PI * STOCK.radius ** 3 * STOCK.density;
  return (G * mass * below) / Math.hypot(x - STOCK.x, y - STOCK.y, below) ** 3;
}

interface Reading {
  line: string;
  place: Place;
  time: number;
  /** What the base station cannot see: the aircraft's heading, and the sensor's drift. */
  error: number;
}

/** Lines 200 m apart and ties 900 m apart, read every second at 50 m/s. */
function fly(): Reading[] {
  const random = seededRandom(21);
  const plan = [
    ...Array.from({ length: 21 }, (_, i) => ({ line: `L${1000 + 10 * i}`, at: 200 * i })),
    ...Array.from({ length: 5 }, (_, i) => ({ line: `T${9000 + 10 * i}`, at: 200 + 900 * i })),
  ];
  return plan.flatMap(({ line, at }, n) => {
    const [level, drift, phase] = [3 * (-1) ** n + 4 * random.normal(), 3 * random.normal(), n];
    return Array.from({ length: 83 }, (_, i): Reading => {
      const flown = 50 * i - 50;
      const [u, v] = [at + 8 * Math.sin(flown / 500 + phase), n % 2 ? SIDE - flown : flown];
      const [x, y] = line.startsWith('L') ? [u, v] : [v, u];
      const place: Place = [Math.round(WEST + x), Math.round(SOUTH + y), SENSOR_HEIGHT];
      const error = (level + drift * (flown / SIDE - 0.5) * 2) * NANOTESLA;
      return { line, place, time: START + 200 * n + i, error };
    });
  });
}

function diurnal(time: number): number {
  const hours = (time - START) / 3600;
  return (25 * Math.sin(2 * hours) + 4 * Math.sin(17 * hours)) * NANOTESLA;
}

export async function airborneSurvey(): Promise<Record<'magnetic' | 'base' | 'gradients', Table>> {
  const [readings, random] = [fly(), seededRandom(22)];
  const each = (read: (reading: Reading, i: number) => number): Float64Array =>
    Float64Array.from(readings, read);
  const positions = { x: each(({ place }) => place[0]), y: each(({ place }) => place[1]) };
  const { x, y } = await transformPositions(positions, CRS, GEOGRAPHIC);
  const placing: Column[] = [
    { name: 'line', quantity: 'text', values: readings.map(({ line }) => line) },
    ...positionColumns(CRS, positions),
    { name: 'height', quantity: 'height', values: each(({ place }) => place[2]) },
  ];
  const table = (name: string, columns: Column[]): Table => {
    return { kind: 'table', name: `${name} (synthetic)`, crs: CRS, columns };
  };
  const total = each(({ place, time, error }, i) => {
    const main = Math.hypot(...igrfVector(x[i], y[i], place[2], time));
    return main + trueAnomaly(place) + diurnal(time) + error + 0.5 * NANOTESLA * random.normal();
  });
  const curvature = (a: EastNorthDown, b: EastNorthDown): Float64Array =>
    each(({ place }) => G * STOCK.density * stockCurvature(place, a, b) + 1e-9 * random.normal());
  const baseTimes = new Float64Array(560).map((_, i) => START - 100 + 10 * i);
  const baseField = baseTimes.map(
    (t) => FIELD.strength + diurnal(t) + 0.1 * NANOTESLA * random.normal(),
  );
  const half = Math.SQRT1_2;
  return {
    magnetic: table('Magnetic lines', [
      ...placing,
      { name: 'time', quantity: 'time', values: each(({ time }) => time) },
      { name: 'total_field', quantity: 'magnetic', values: total },
    ]),
    base: table('Base station', [
      { name: 'time', quantity: 'time', values: baseTimes },
      { name: 'total_field', quantity: 'magnetic', values: baseField },
    ]),
    gradients: table('Gradient lines', [
      ...placing,
      { name: 'GNE', quantity: 'gradient', values: curvature([0, 1, 0], [1, 0, 0]) },
      // (g_nn − g_ee) / 2 is g_en on axes turned by 45°.
      { name: 'GUV', quantity: 'gradient', values: curvature([half, half, 0], [-half, half, 0]) },
    ]),
  };
}
