import { LOCAL } from '../../src-common/data/crs';
import { cellCentres } from '../../src-common/data/lattice';
import { bump } from '../../src-compute/examples/interface/synthetic';
import { plainPrismLayer } from '../../test/forward/plain-prisms';
import { largestSize } from '../../test/support/arrays';
import { gridFrom } from '../../test/support/models';
import { runTool } from '../../test/support/tools';

const FRAME = { crs: LOCAL, lattice: { nx: 100, ny: 100, x0: 0, y0: 0, dx: 1000, dy: 1000 } };
const [REFERENCE, CONTRAST] = [5000, 400];

/** One station in this many is checked. */
const CHECK_STEP = 97;

/** The layer on which GMT gravprisms takes T. */
async function direct() {
  const depth = gridFrom(
    FRAME,
    'depth',
    (x, y) => 4500 - 3000 * bump((x - 40e3) / 2e4, (y - 55e3) / 15e3),
  );
  const values = { depth, referenceDepth: REFERENCE, contrast: CONTRAST, padding: 0, direct: true };
  const start = performance.now();
  const { field } = (await runTool('forward-interface', values)).outputs;
  const seconds = (performance.now() - start) / 1000;
  const { x, y } = cellCentres(FRAME.lattice);
  const plain = plainPrismLayer(FRAME.lattice, depth.values, REFERENCE, CONTRAST);
  const errors = field.values.map((value, i) =>
    i % CHECK_STEP ? 0 : value - plain(x[i], y[i], 0),
  );
  const error = largestSize(errors) / largestSize(field.values);
  return { seconds, error: `${error.toExponential(0)} of the peak` };
}

export default [
  {
    name: 'Direct sum of 100 × 100 prisms at their nodes',
    target: { ofYardstick: 1 / 4 },
    run: direct,
  },
];
