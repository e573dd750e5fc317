import { executeTool } from '../../src-compute/tools/kit/execute';
import { CIRCLES } from '../../src-compute/examples/shape/bodies';
import { saltDome } from '../../src-compute/examples/shape/dome';
import { overlapInSection, overlapInSpace } from '../../src-compute/examples/shape/overlap';
import { experiment } from '../../src-compute/examples/shape/sections';
import { invertShape } from '../../src-compute/tools/shape/invert-shape';
import { FOUR } from '../../src-compute/examples/bodies/canelas';
import { foundBodies, worstErrors } from '../../src-compute/examples/bodies/compare';
import { TEN_SPHERES, tenSpheres } from '../../src-compute/examples/bodies/spheres';
import { BACKGROUND, CONTRAST, SIDE, squareData } from '../../src-compute/examples/bodies/square';
import { findBodies } from '../../src-compute/tools/bodies/find-bodies';
import { findDiscs } from '../../src-compute/tools/bodies/find-discs';

async function timedRun(tool, { parameters, inputs }, describe) {
  const start = performance.now();
  const result = await executeTool(tool, parameters, inputs);
  return { seconds: (performance.now() - start) / 1000, detail: describe(result) };
}

const bodiesBeside = (truth) => (result) => {
  const found = foundBodies(result);
  return `${found.length} found, centres within ${worstErrors(found, truth).centre.toFixed(1)} m`;
};

const twoCircles = (percent) => ({
  name: `Level set: two circles, ${percent}% noise, 100 × 50 cells`,
  target: { seconds: 5 },
  run: () =>
    timedRun(
      invertShape,
      experiment(CIRCLES, percent, 1),
      (result) => `overlap ${overlapInSection(result, CIRCLES.rings).toFixed(2)}`,
    ),
});

function fourDiscs(more) {
  const inputs = { boundary: squareData('Four discs', { circles: FOUR, noise: 0.04 }) };
  const parameters = { contrast: CONTRAST, background: BACKGROUND, ...more };
  const truth = FOUR.map((circle) => circle.map((value) => value * SIDE));
  return timedRun(findDiscs, { parameters, inputs }, bodiesBeside(truth));
}

export default [
  twoCircles(0),
  twoCircles(80),
  {
    name: 'Level set: a salt dome under 961 stations',
    run() {
      const dome = saltDome();
      const request = {
        parameters: { contrast: dome.contrast },
        inputs: { gravity: dome.gravity },
      };
      return timedRun(
        invertShape,
        request,
        (result) => `overlap ${overlapInSpace(result, dome).toFixed(2)}`,
      );
    },
  },
  {
    name: 'Kohn-Vogelius: four discs at 4% noise, and their number',
    target: { seconds: 2 },
    run: () => fourDiscs({}),
    peer: {
      name: 'The published exhaustive search, told the number',
      run: () => fourDiscs({ search: 'grid', count: 4 }),
    },
  },
  {
    name: 'Body search: ten spheres under 1200 stations',
    run() {
      const request = {
        parameters: { contrast: 800, regional: 'level' },
        inputs: { gravity: tenSpheres() },
      };
      return timedRun(findBodies, request, bodiesBeside(TEN_SPHERES));
    },
  },
];
