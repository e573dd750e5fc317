import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { type Table, positionColumns } from '../../../src-common/data/table';
import type { Example } from '../example';
import { syntheticMoho } from './moho';
import { bump, figureValue, gridOutput, rmsDifference, valuesOn } from './synthetic';

const FRAME = { crs: GEOGRAPHIC, lattice: { nx: 56, ny: 30, x0: 75, y0: 21, dx: 1, dy: 1 } };
const DEPTHS = Array.from({ length: 15 }, (_, i) => 2500 + 5000 * i);

/** Shear velocity in m/s: a crust that is slow under the plateau, over a uniform mantle. */
function tomography(): Table {
  const nodes = cellCentres(FRAME.lattice);
  const repeat = (axis: Float64Array): Float64Array =>
    Float64Array.from(DEPTHS.flatMap(() => [...axis]));
  const [x, y] = [repeat(nodes.x), repeat(nodes.y)];
  const depth = x.map((_, i) => DEPTHS[Math.floor(i / nodes.x.length)]);
  const vs = depth.map((z, i) =>
    z > syntheticMoho(x[i], y[i])
      ? 4450
      : 3400 + 0.011 * z - 280 * bump((x[i] - 90) / 11, (y[i] - 33) / 5),
  );
  const columns: Table['columns'] = [
    ...positionColumns(GEOGRAPHIC, { x, y }),
    { name: 'depth', quantity: 'depth', values: depth },
    { name: 'vs', quantity: 'velocity', values: vs },
  ];
  return {
    kind: 'table',
    name: 'Shear velocities (synthetic)',
    crs: GEOGRAPHIC,
    columns,
    main: 'vs',
  };
}

export const crustExample: Example = {
  name: 'velocity-to-moho',
  title: 'Density from a velocity model',
  summary:
    'Turns synthetic tomography into a density model, and shows what a single contrast would cost the Moho.',
  async run({ keep, run }) {
    const truth = keep(
      makeGrid(FRAME, 'True Moho (synthetic)', 'depth', valuesOn(FRAME, syntheticMoho)),
    );
    const fitted = await run(
      'fit-density',
      { otherDensity: 3340 },
      { model: keep(tomography()), boundary: truth },
    );
    const densityModel = fitted.outputs.model;
    const shared = { referenceDepth: 35_000, padding: 300_000 };
    const gravity = gridOutput(
      await run('forward-interface', { ...shared, height: 0 }, { depth: truth, densityModel }),
      'field',
    );
    const uniform = await run('invert-interface', { ...shared, contrast: 400 }, { gravity });
    const varying = await run('invert-interface', shared, { gravity, densityModel });
    const [uniformError, varyingError] = [uniform, varying].map((result) =>
      rmsDifference(gridOutput(result, 'depth').values, truth.values),
    );
    return [
      metric(
        'meanContrast',
        'Mean contrast at sea level',
        figureValue(fitted, 'meanContrast'),
        'density',
      ),
      metric('uniformError', 'RMS depth error with 400 kg/m³', uniformError, 'length'),
      metric('fittedError', 'RMS depth error with the fitted model', varyingError, 'length'),
    ];
  },
};
