import { join } from 'node:path';
import { Anomaly, compare } from '../../src-compute/forward/polygons/anomaly';
import { moveVertices } from '../../src-common/data/section/editing';
import { joinOutlines, tangledBodies } from '../../src-common/data/section/outline';
import { writeDataset } from '../../src-main/formats';
import { gmt } from '../peer';
import { inFolder } from './support/layers';

const [VERTICES, STATIONS, MOVES] = [200, 500, 100];

const distance = new Float64Array(STATIONS).map((_, i) => 100 * i);
const stations = { distance, height: distance.map(() => 0) };

function lobedBody(strike) {
  const places = Array.from({ length: VERTICES }, (_, k) => {
    const angle = (2 * Math.PI * k) / VERTICES;
    const radius = 3000 + 600 * Math.sin(7 * angle);
    return [25_000 + 4 * radius * Math.cos(angle), 5000 + radius * Math.sin(angle)];
  });
  return joinOutlines('Model', [{ name: 'Body', contrast: 300, places, strike }]);
}

/** The median time of what the editor works out for one move of the pointer. */
function drag(moved, strike) {
  const [start, anomaly] = [lobedBody(strike), new Anomaly(stations)];
  const observed = anomaly.of(start);
  const times = Array.from({ length: MOVES }, (_, k) => {
    const began = performance.now();
    const model = moveVertices(start, moved, [k + 1, (k + 1) / 2]);
    compare(observed, anomaly.of(model), 'auto');
    tangledBodies(model);
    return performance.now() - began;
  }).sort((a, b) => a - b);
  return {
    seconds: times[MOVES / 2] / 1000,
    detail: `median of ${MOVES} moves; 95% within ${times[0.95 * MOVES - 1].toFixed(1)} ms`,
  };
}

const peer = {
  name: 'GMT talwani2d, with its start',
  run: () =>
    inFolder(async (cwd) => {
      await writeDataset(lobedBody(), join(cwd, 'model.txt'));
      return gmt(['talwani2d', 'model.txt', `-T0/${distance.at(-1)}/100`], { cwd });
    }),
};

const all = [...Array(VERTICES).keys()];
const target = { seconds: 0.016 };

export default [
  {
    name: 'Polygons: drag one of 200 vertices over 500 stations',
    target,
    run: async () => drag([0]),
    peer,
  },
  { name: 'Polygons: drag all 200 vertices', target, run: async () => drag(all), peer },
  { name: 'Polygons: drag one vertex, 2.75D', target, run: async () => drag([0], [4000, 9000]) },
  {
    name: 'Polygons: drag all 200 vertices, 2.75D',
    target,
    run: async () => drag(all, [4000, 9000]),
  },
];
