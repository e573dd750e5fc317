import { describe, test } from 'vitest';
import { cellCentres } from '../../src-common/data/lattice';
import { FLAT_RESPONSES } from '../../src-compute/forward/interface/flat-response';
import { linear } from '../../src-compute/inverse/core/simulation';
import { samplingAt } from '../../src-compute/inverse/interface/control';
import { inversionOf } from '../../src-compute/inverse/interface/setup';
import { varied } from '../../src-compute/inverse/interface/variation';
import { plane, sphere } from '../support/models';
import { expectConsistent } from '../support/simulation';

const FRAMES = {
  plane: plane(9, 7, 2000),
  sphere: sphere(9, 7, 20, 40, 0.05),
  profile: { ...plane(20, 1, 2000), profile: {} },
};

/** The fast operator's products are in single precision. */
const LIMITS = { step: 20, adjoint: 1e-5, difference: 2e-3 };

describe.each(Object.entries(FRAMES))('on the %s', (_, frame) => {
  const { x, y } = cellCentres(frame.lattice);
  const depths = x.map((_, cell) => 3000 + 700 * Math.sin(cell));

  test.each(Object.keys(FLAT_RESPONSES).filter((each) => !frame.profile || each !== 'potential'))(
    'the weighted operator of %s, as set up and as varied',
    (component) => {
      const law = { type: 'linear', surface: 400, gradient: -0.02 };
      const data = {
        stations: { x, y, height: x.map(() => 100) },
        values: x.map(() => 0),
        weights: x.map((_, i) => 0.5 + (i % 3) / 2),
        toCells: (values) => values,
      };
      const model = { frame, law, component, reference: 3000, padding: 4000 };
      const problem = inversionOf(model, data, {}, () => undefined);
      expectConsistent(problem.operator, depths, LIMITS);
      const other = varied(problem, { scale: 1.3, shift: 200, level: 0 });
      expectConsistent(other.operator, depths, LIMITS);
    },
  );

  test('the surface read at control points', () => {
    const points = [3, 11].map((cell) => ({ x: 0.7 * x[cell] + 0.3 * x[cell + 1], y: y[cell] }));
    expectConsistent(linear(samplingAt(frame, points)), depths);
  });
});
