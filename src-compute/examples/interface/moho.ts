import { MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import type { DensityModel } from '../../../src-common/data/density';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import type { Example, ExampleMetric } from '../example';
import { bump, figureValue, gridOutput, rmsDifference, valuesOn } from './synthetic';

/** The grid of Cui and Wang (2023), section 3. Their surface is only pictured, so this one is ours. */
export const MOHO_FRAME = {
  crs: GEOGRAPHIC,
  lattice: { nx: 125, ny: 73, x0: 73, y0: 18, dx: 0.5, dy: 0.5 },
};

export function syntheticMoho(longitude: number, latitude: number): number {
  const at = (east: number, north: number, width: number, height: number): number =>
    bump((longitude - east) / width, (latitude - north) / height);
  const relief =
    27 * at(89, 32.5, 10, 4.2) +
    12 * at(82, 42.5, 6, 1.8) +
    8 * at(101, 47, 6, 3) -
    7 * at(84, 39, 4, 1.5) -
    6 * at(106, 30, 2.2, 2) -
    15 * at(126, 25, 7, 6) -
    5 * at(119, 38, 3, 3);
  return 35_000 + 1000 * relief;
}

/** A contrast that varies sideways and with depth. */
export function crustAgainstMantle(): DensityModel {
  const contrasts = valuesOn(MOHO_FRAME, (x, y) => 560 + 60 * Math.sin(x / 9) * Math.cos(y / 7));
  const gradients = valuesOn(MOHO_FRAME, (x, y) => -0.003 + 0.0008 * Math.cos((x + y) / 11));
  return {
    kind: 'density',
    name: 'Crust against mantle (synthetic)',
    law: {
      type: 'linear',
      surface: makeGrid(MOHO_FRAME, 'Contrast at sea level', 'density', contrasts),
      gradient: makeGrid(MOHO_FRAME, 'Contrast gradient', 'densityGradient', gradients),
    },
  };
}

function seismicStations(): Table {
  const random = seededRandom(7);
  const x = Float64Array.from({ length: 80 }, () => 76 + 48 * random.uniform());
  const y = x.map(() => 22 + 29 * random.uniform());
  const values = x.map((longitude, i) => syntheticMoho(longitude, y[i]) + 1500 * random.normal());
  const columns = [
    ...positionColumns(GEOGRAPHIC, { x, y }),
    { name: 'depth', quantity: 'depth', values } as const,
  ];
  return {
    kind: 'table',
    name: 'Seismic depths (synthetic)',
    crs: GEOGRAPHIC,
    columns,
    main: 'depth',
  };
}

export const mohoExample: Example = {
  name: 'moho',
  title: 'Moho on the sphere',
  summary:
    'A synthetic Moho under 125 × 73 cells, with a contrast that varies sideways and with depth, recovered from two reference depths as in Cui and Wang (2023).',
  async run({ keep, run }) {
    const truth = keep(
      makeGrid(MOHO_FRAME, 'True Moho (synthetic)', 'depth', valuesOn(MOHO_FRAME, syntheticMoho)),
    );
    const densityModel = keep(crustAgainstMantle());
    const control = keep(seismicStations());
    const figures: ExampleMetric[] = [];
    for (const [km, published] of [
      [30, 0.015],
      [35, 0.018],
    ]) {
      const referenceDepth = 1000 * km;
      const forward = await run(
        'forward-interface',
        { referenceDepth, height: 0 },
        { depth: truth, densityModel },
      );
      const result = await run(
        'invert-interface',
        { referenceDepth, iterations: 10, padding: 0 },
        { gravity: gridOutput(forward, 'field'), densityModel, control },
      );
      const error = rmsDifference(gridOutput(result, 'depth').values, truth.values);
      figures.push(
        {
          ...metric(
            `rms${km}`,
            `RMS residual, ${km} km reference`,
            figureValue(result, 'rms'),
            'gravity',
          ),
          published: published * MGAL,
        },
        metric(`depthError${km}`, `RMS depth error, ${km} km reference`, error, 'length'),
      );
    }
    return figures;
  },
};
