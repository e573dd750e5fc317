import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import type { Overlay } from '../../src-common/data/overlay';
import { circleRing } from '../../src-common/data/ring';
import type { Example } from './example';

/** A conical basin about the origin, and a round licence over its middle, in metres. */
const [BASIN_RADIUS, THICKNESS, LICENCE_RADIUS] = [8000, 1500, 5000];
const LATTICE = { nx: 81, ny: 81, x0: -10_000, y0: -10_000, dx: 250, dy: 250 };

export const licenceExample: Example = {
  name: 'licence-volume',
  title: 'Sediment within a licence',
  summary: 'The fill of a synthetic conical basin is clipped to a licence and measured.',
  async run({ keep, run }) {
    const { x, y } = cellCentres(LATTICE);
    const values = x.map(
      (east, i) => THICKNESS * Math.max(1 - Math.hypot(east, y[i]) / BASIN_RADIUS, 0),
    );
    const grid = keep(
      makeGrid({ crs: LOCAL, lattice: LATTICE }, 'Thickness (synthetic)', 'thickness', values),
    );
    const ring = circleRing(0, 0, LICENCE_RADIUS, 360);
    const parts = [Float64Array.from([...ring, ring[0], ring[1]])];
    const polygon = keep<Overlay>({
      kind: 'overlay',
      name: 'Licence (synthetic)',
      crs: LOCAL,
      shapes: [{ type: 'polygon', parts, properties: { name: 'Licence' } }],
    });
    await run('clip', {}, { data: grid, polygon });
    const { figures } = await run('measure', {}, { grid, polygon });
    const area = Math.PI * LICENCE_RADIUS ** 2;
    const mean = THICKNESS * (1 - (2 * LICENCE_RADIUS) / (3 * BASIN_RADIUS));
    const truths = new Map(Object.entries({ area, volume: area * mean, mean, maximum: THICKNESS }));
    return figures
      .filter(({ key }) => truths.has(key))
      .map((figure) => ({ ...figure, truth: truths.get(figure.key) }));
  },
};
