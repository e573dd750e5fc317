/** A generated airborne survey of gradients and the magnetic anomaly, and the score of a model. */
import { LOCAL } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import type { InducingField } from '../../../src-common/data/inducing-field';
import { inducedPerUnit } from '../../../src-common/data/magnetisation';
import type { Mesh } from '../../../src-common/data/mesh';
import { cellHolding, cellVolumes } from '../../../src-common/data/mesh-cells';
import { type NumberColumn, type Table, positionColumns } from '../../../src-common/data/table';
import { type Field, planMeshOperator } from '../../forward/mesh/operator';
import { totalFieldDensities } from '../../forward/total-field';
import { seededRandom } from '../../numerics/random';
import { valuesOn } from '../interface/synthetic';
import { series } from './synthetic';

type Place = [east: number, north: number, height: number];

/** In kg/m³ and SI. */
export type Rock = Record<'density' | 'susceptibility', number>;

export interface OreBody extends Rock {
  holds: (...place: Place) => boolean;
}

export interface Deposit {
  bodies: OreBody[];
  /** The host rock, where it is not uniform. */
  host?: (...place: Place) => Rock;
  field: InducingField;
  noise: Record<'gradients' | 'magnetic', number>;
}

/** An ellipsoid with half axes down its dip, along its strike and across it. Angles are radians. */
export function lens(centre: Place, [a, b, c]: Place, dip = 0, turn = 0): OreBody['holds'] {
  return (east, north, height) => {
    const [x, y, z] = [east - centre[0], north - centre[1], height - centre[2]];
    const [u, v] = [
      x * Math.cos(turn) + y * Math.sin(turn),
      y * Math.cos(turn) - x * Math.sin(turn),
    ];
    const [down, across] = [
      u * Math.cos(dip) - z * Math.sin(dip),
      u * Math.sin(dip) + z * Math.cos(dip),
    ];
    return Math.hypot(down / a, v / b, across / c) < 1;
  };
}

/** An upright cylinder under the middle of its top. */
export function pipe([x, y, top]: Place, radius: number, length: number): OreBody['holds'] {
  return (east, north, height) =>
    height < top && height > top - length && Math.hypot(east - x, north - y) < radius;
}

const ground = (x: number, y: number): number =>
  500 + 45 * Math.sin(x / 430 + 4) * Math.cos(y / 350) + 20 * Math.sin((x + y) / 260);

/** The data come from cubes of 25 m, whose faces lie on none of an inversion's. */
const CUBE = 25;
const [SIDE, LAYERS] = [104, 31];
const FINE = {
  x: series(SIDE + 1, (i) => CUBE * i - 193),
  y: series(SIDE + 1, (i) => CUBE * i - 189),
  z: series(LAYERS + 1, (k) => CUBE * k - 206),
};

const centreOf = (cube: number): Place => [
  FINE.x[cube % SIDE] + CUBE / 2,
  FINE.y[Math.floor(cube / SIDE) % SIDE] + CUBE / 2,
  FINE.z[Math.floor(cube / SIDE / SIDE)] + CUBE / 2,
];

/** Lines run north, 100 m apart, with a reading every 40 m. */
const [LINES, READINGS, CLEARANCE] = [21, 51, 80];

const GRADIENTS = ['g_ee', 'g_nn', 'g_zz', 'g_en', 'g_ez', 'g_nz'] as const;

export interface FlownSurvey {
  topography: Grid;
  gradients: Table;
  magnetic: Table;
  /** Intersection over union of the cells above a value with the bodies that have the model's property. */
  overlap(model: Mesh, threshold: number): number;
}

export function flownSurvey({ bodies, host, field, noise }: Deposit): FlownSurvey {
  const random = seededRandom(3);
  const x = series(
    LINES * READINGS,
    (i) => 100 + 100 * Math.floor(i / READINGS) + 2 * random.normal(),
  );
  const y = x.map((_, i) => 100 + 40 * (i % READINGS));
  const stations = { x, y, height: x.map((east, i) => ground(east, y[i]) + CLEARANCE) };
  const [blank, density, susceptibility] = [0, 0, 0].map(
    () => new Float64Array(SIDE * SIDE * LAYERS),
  );
  const ore: [Place, Rock][] = [];
  blank.forEach((_, cube) => {
    const place = centreOf(cube);
    if (place[2] > ground(place[0], place[1])) return void (blank[cube] = NaN);
    const body = bodies.find(({ holds }) => holds(...place));
    if (body) ore.push([place, body]);
    const rock = body ?? host?.(...place);
    if (rock) [density[cube], susceptibility[cube]] = [rock.density, rock.susceptibility];
  });
  const measured = (fields: Field[], values: Float64Array, deviation: number): Float64Array =>
    planMeshOperator(
      FINE,
      fields.map((each) => ({ stations, field: each })),
      { blank },
    )
      .build()
      .apply(values)
      .map((value) => value + deviation * random.normal());
  const table = (name: string, data: NumberColumn[]): Table => {
    const height: NumberColumn = { name: 'height', quantity: 'height', values: stations.height };
    return {
      kind: 'table',
      name,
      crs: LOCAL,
      columns: [...positionColumns(LOCAL, stations), height, ...data],
      main: data[data.length - 1].name,
    };
  };
  const six = measured([...GRADIENTS], density, noise.gradients);
  const magnetisation = susceptibility.map((each) => each * inducedPerUnit(field));
  const anomaly = measured([totalFieldDensities(field, field)], magnetisation, noise.magnetic);
  const frame = { crs: LOCAL, lattice: { nx: 61, ny: 61, x0: -400, y0: -400, dx: 50, dy: 50 } };
  return {
    topography: makeGrid(frame, 'Hills (synthetic)', 'height', valuesOn(frame, ground)),
    gradients: table(
      'Flown gradients (synthetic)',
      GRADIENTS.map((name, k) => ({
        name,
        quantity: 'gradient',
        values: six.slice(k * x.length, (k + 1) * x.length),
      })),
    ),
    magnetic: {
      ...table('Flown magnetic anomaly (synthetic)', [
        { name: 'total_field_anomaly', quantity: 'magnetic', values: anomaly },
      ]),
      inducingField: field,
    },
    overlap(model, threshold) {
      const own = ore.filter(([, rock]) => rock[model.quantity as keyof Rock] > 0);
      const shared = own.filter(
        ([place]) => model.values[cellHolding(model, ...place)] > threshold,
      ).length;
      const found = cellVolumes(model).reduce(
        (sum, size, cell) => sum + (model.values[cell] > threshold ? size : 0),
        0,
      );
      return shared / (own.length + found / CUBE ** 3 - shared);
    },
  };
}
