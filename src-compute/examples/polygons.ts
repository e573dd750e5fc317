import { prismField } from '../forward/prism';
import { MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { metric } from '../../src-common/data/run';
import { freeVertices } from '../../src-common/data/section/editing';
import { type Place, joinOutlines } from '../../src-common/data/section/outline';
import { seededRandom } from '../numerics/random';
import { figureValue } from './interface/synthetic';
import type { Example } from './example';

const NOISE = 0.1 * MGAL;
const BASIN = {
  contrast: -350,
  floor: [
    [6e3, 0],
    [9e3, 1400],
    [13e3, 2100],
    [17e3, 1200],
    [22e3, 0],
  ] as Place[],
};
const SILL = { west: 26e3, east: 32e3, top: -900, bottom: -1700, south: -4e3, north: 4e3 };
const SILL_CONTRAST = 280;

/** The basin is summed as upright prisms of this width and length, so that the data owe nothing to polygons. */
const [STRIP, ENDLESS] = [50, 1e7];

function trueGravity(easting: number): number {
  const at = { easting, northing: 0, upward: 0 };
  let sum = prismField('g_z', SILL, SILL_CONTRAST, at);
  BASIN.floor.slice(1).forEach(([to, last], k) => {
    const [from, first] = BASIN.floor[k];
    for (let west = from; west < to; west += STRIP) {
      const bottom = -first - ((west + STRIP / 2 - from) / (to - from)) * (last - first);
      sum += prismField(
        'g_z',
        { west, east: west + STRIP, south: -ENDLESS, north: ENDLESS, top: 0, bottom },
        BASIN.contrast,
        at,
      );
    }
  });
  return sum;
}

export const polygonExample: Example = {
  name: 'polygons',
  title: 'A basin and a sill, modelled by hand',
  summary:
    'A rough sketch of two bodies is fitted to a synthetic profile. Drag its vertices in the Section view.',
  async run({ keep, run }) {
    const random = seededRandom(1);
    const distance = new Float64Array(101).map((_, i) => 400 * i);
    const values = distance.map((at) => trueGravity(at) + NOISE * random.normal());
    const gravity = keep({
      kind: 'table',
      name: 'Gravity profile (synthetic)',
      crs: LOCAL,
      columns: [
        { name: 'distance', quantity: 'distance', values: distance },
        { name: 'height', quantity: 'height', values: distance.map(() => 0) },
        { name: 'gravity', quantity: 'gravity', values },
      ],
    });
    const { west, east, top, bottom, north } = SILL;
    const sketch = joinOutlines('First sketch (synthetic)', [
      {
        name: 'Basin',
        contrast: BASIN.contrast,
        places: BASIN.floor.map(([x, depth]) => [x, depth && 800]),
      },
      {
        name: 'Sill',
        contrast: 100,
        free: true,
        strike: [north, north],
        places: [
          [west, -top],
          [east, -top],
          [east, -bottom],
          [west, -bottom],
        ],
      },
    ]);
    const result = await run(
      'fit-polygons',
      {},
      { gravity, model: keep(freeVertices(sketch, [1, 2, 3], 'depth')) },
    );
    const { model } = result.outputs;
    if (model.kind !== 'polygons') throw new TypeError('The fit gave no polygon model.');
    return [
      {
        ...metric('depth', 'Depth of the basin', model.vertices[5], 'depth'),
        truth: BASIN.floor[2][1],
      },
      {
        ...metric('contrast', 'Contrast of the sill', model.bodies[1].contrast, 'density'),
        truth: SILL_CONTRAST,
      },
      { ...metric('rms', 'RMS misfit', figureValue(result, 'rms'), 'gravity'), truth: NOISE },
    ];
  },
};
