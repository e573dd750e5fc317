import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Example } from '../example';
import { bump, gridOutput, rmsDifference, valuesOn } from '../interface/synthetic';

const FRAME = { crs: LOCAL, lattice: { nx: 75, ny: 50, x0: 0, y0: 0, dx: 4000, dy: 4000 } };

/** Of water, sediment, crust and mantle, in m/s. */
const VELOCITIES = [1500, 3200, 6400, 8000];

/** From 0 on the shelf to 1 in the ocean, across a shelf edge that winds. */
const seaward = (x: number, y: number): number =>
  0.5 + 0.5 * Math.tanh((x - 140e3 - 20e3 * Math.sin(y / 45e3)) / 35e3);

export const layeredModelExample: Example = {
  name: 'layered-model',
  title: 'A margin from seismic times',
  summary:
    "Seismic horizons of a synthetic margin become a layered model, with densities from the velocities. Its field shows the high over the shelf's edge, and each layer's share.",
  async run({ keep, run }) {
    const water = valuesOn(FRAME, (x, y) => 100 + 3900 * seaward(x, y));
    const fill = valuesOn(
      FRAME,
      (x, y) => 600 + 5000 * bump((x - 135e3) / 45e3, (y - 100e3) / 90e3),
    );
    const moho = valuesOn(FRAME, (x, y) => 32_000 - 19_000 * seaward(x, y));
    const twoWay = water.map(
      (depth, i) => 2000 * (depth / VELOCITIES[0] + fill[i] / VELOCITIES[1]),
    );
    const tops = {
      'tops.0': keep(makeGrid(FRAME, 'Sea floor (synthetic)', 'depth', water)),
      'tops.1': keep({
        ...makeGrid(FRAME, 'Basement time (synthetic)', 'number', twoWay),
        unit: 'ms',
      }),
      'tops.2': keep(makeGrid(FRAME, 'Moho (synthetic)', 'depth', moho)),
    };
    const settings = { names: 'water,sediment,crust,mantle', velocities: VELOCITIES, times: 'ms' };
    const { model } = (await run('start-layers', settings, tops)).outputs;
    const thickness = gridOutput(
      await run('extract-layer', { layer: 'sediment' }, { model }),
      'thickness',
    );
    const field = gridOutput(
      await run('forward-layers', { height: 10, shares: true }, { model }),
      'field',
    );
    const { min, max } = statisticsOf(field.values);
    return [
      metric(
        'thicknessError',
        "Error of the sediment's thickness",
        rmsDifference(thickness.values, fill),
        'length',
      ),
      metric('edgeEffect', 'Range of the free-air anomaly', max - min, 'gravity'),
    ];
  },
};
