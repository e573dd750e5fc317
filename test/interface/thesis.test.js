import { expect, test } from 'vitest';
import { iterate } from '../../src-compute/inverse/interface/regularised/iterate';
import {
  GRAVITY,
  THESIS_AREA,
  depthsOn,
  domain,
  experimentOn,
  problemOf,
  relativeError,
} from '../../src-compute/examples/interface/papers/experiment';
import { foldsExperiment, truncatedRun } from '../../src-compute/examples/interface/papers/liu';
import { ripple, thesisError } from '../../src-compute/examples/interface/papers/meadows';
import { mirroredQuadrature } from '../../src-compute/examples/interface/papers/mirrored';

test("exact steps meet two entries of Meadows' table 3.1", () => {
  const experiment = {
    ...experimentOn(GRAVITY, THESIS_AREA, ripple),
    operator: mirroredQuadrature(GRAVITY, THESIS_AREA),
  };
  expect(thesisError(experiment, 0.01, { iterations: 2 })).toBeCloseTo(0.8224, 3);
  expect(thesisError(experiment, 0.5, { iterations: 15 })).toBeCloseTo(0.02858, 3);
});

test('under a size penalty, a step at the default accuracy is near the exact one', () => {
  const frame = domain(8, 4, 0.4);
  const { problem, unit } = problemOf(experimentOn(GRAVITY, frame, ripple), 1.9);
  const errorOf = (settings) =>
    relativeError(
      iterate(problem, {
        method: 'gauss-newton',
        penalty: 'size',
        regularisation: 0.01 / unit ** 2,
        stepLength: 1,
        iterations: 1,
        ...settings,
      }).depths,
      depthsOn(frame, ripple),
    );
  const exact = errorOf({ exact: true });
  expect(errorOf({}) / exact).toBeCloseTo(1, 1);
  expect(errorOf({ accuracy: 0.05 }) / exact).toBeGreaterThan(1.5);
});

test("truncated Newton misses Liu's table 3.2 at 2.5% noise by under a third", () => {
  const { value, published } = truncatedRun(foldsExperiment(), 1);
  expect(value / published).toBeLessThan(4 / 3);
});
