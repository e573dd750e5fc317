import { GEOGRAPHIC } from '../../src-common/data/crs';
import { LayersOperator } from '../../src-compute/forward/layers/operator';
import { errorOf, margin, nodes } from '../../test/layers/cases';
import { plane } from '../../test/support/models';
import { timed } from '../timing';
import { peakMegabytes } from './support/layers';

const SPHERE = { crs: GEOGRAPHIC, lattice: { nx: 60, ny: 75, x0: -85, y0: -58, dx: 1, dy: 1 } };

/** The error is against the direct sum at eight stations, about its level. */
async function forward(frame, height) {
  const model = margin(frame);
  const stations = nodes(model, height);
  const { seconds } = await timed(() => new LayersOperator(model, stations).forward(model.layers));
  const megabytes = peakMegabytes();
  const error = errorOf(model, stations, Math.ceil(stations.x.length / 7.3), { slices: 30 });
  return { seconds, megabytes, error: `${error.toPrecision(2)} mGal` };
}

export default [
  {
    name: 'Four layers of 250 × 250 prisms, with set-up',
    run: () => forward(plane(250, 250, 1600), 1500),
  },
  {
    name: 'Four layers of 60 × 75 tesseroids of 1°, with set-up',
    run: () => forward(SPHERE, 10_000),
  },
];
