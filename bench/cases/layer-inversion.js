import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MGAL } from '../../src-common/data/constants';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { roughness } from '../../src-compute/examples/basin/families';
import { LayersOperator } from '../../src-compute/forward/layers/operator';
import { forgetResponses } from '../../src-compute/forward/interface/response-cache';
import { seededRandom } from '../../src-compute/numerics/random';
import { plus, rms } from '../../src-compute/numerics/vectors';
import { runTool } from '../../test/support/tools';
import { command } from '../peer';
import { inFolder } from './support/layers';

const trial = (name, title, gravity, ...flags) => ({
  name: `Layers: ${title}, with bands and withheld picks, from the command line`,
  target: { seconds: 15 },
  run() {
    const from = `../shared/trials/${name}`;
    if (!existsSync(from)) return { skipped: `${from} is absent` };
    return inFolder((folder) => {
      const { stdout, ...cost } = command(process.execPath, [
        ...['bin/isogal.js', 'invert-layers', '--json', '--model', `${from}/model.json`],
        ...['--gravity', `${from}/${gravity}`, ...flags, '--out', join(folder, 'result.json')],
      ]);
      const { figures, verdict } = JSON.parse(stdout);
      return { ...cost, elsewhere: true, detail: `${figures.iterations} iterations, ${verdict}` };
    });
  },
});

/** Five layers on 2 km cells. The basement and the Moho are free, and picked on four lines. */
async function fiveLayers() {
  const random = seededRandom(1);
  const lattice = { nx: 250, ny: 250, x0: 0, y0: 0, dx: 2000, dy: 2000 };
  const frame = { crs: { kind: 'local' }, lattice };
  const { x, y } = cellCentres(lattice);
  const layers = [
    ['water', 0, 0, 1030],
    ['sediment', 2000, 400, 2300],
    ['upper crust', 6500, 900, 2750],
    ['lower crust', 16_000, 1000, 2900],
    ['mantle', 29_000, 2500, 3300],
  ].map(([name, depth, relief, surface]) => {
    const field = roughness(random, 200_000);
    return {
      name,
      top: x.map((east, i) => relief * field(east, y[i]) - depth),
      density: { surface },
    };
  });
  const stations = { x, y, height: x.map(() => 10) };
  const values = new LayersOperator({ ...frame, layers }, stations)
    .forward(layers)
    .map((field, i) => field + MGAL * (random.normal() + 10 * Math.sin((x[i] + y[i]) / 2e5)));
  forgetResponses();
  const cells = [...x.keys()].filter((i) => i % 4 === 0 && Math.floor(i / 250) % 62 === 31);
  const top = (heights, index) =>
    index === 2 || index === 4
      ? {
          free: true,
          picks: cells.map((i) => ({
            x: x[i],
            y: y[i],
            height: heights[i] + 150 * random.normal(),
            error: 150,
          })),
        }
      : { surface: makeGrid(frame, 'Top', 'height', heights) };
  const model = {
    kind: 'layers',
    name: 'Five layers',
    crs: frame.crs,
    layers: layers.map((each, i) => ({
      name: each.name,
      top: top(each.top, i),
      density: { type: 'constant', value: each.density.surface },
    })),
  };
  const gravity = { ...makeGrid(frame, 'Gravity', 'gravity', values), height: 10 };
  const start = performance.now();
  const { outputs } = await runTool('invert-layers', { model, gravity });
  const errors = [2, 4].map((i) =>
    rms(plus(outputs.model.layers[i].top.surface.values, layers[i].top, -1)).toFixed(0),
  );
  return {
    seconds: (performance.now() - start) / 1000,
    detail: `errors of ${errors.join(' and ')} m`,
  };
}

export default [
  trial('margin', 'the margin trial', 'gravity.tif', '--height', '10'),
  trial('ice-shelf', 'the ice-shelf trial', 'gravity.csv'),
  {
    name: 'Layers: five of 250 × 250 with two free',
    target: { seconds: 60, megabytes: 1500 },
    run: fiveLayers,
  },
];
