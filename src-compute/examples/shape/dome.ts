import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { pointResponse } from '../../forward/points/point-mass';
import { gaussLegendre } from '../../numerics/quadrature';
import { seededRandom } from '../../numerics/random';
import { addTo } from '../../numerics/vectors';
import type { Example } from '../example';
import { figureValue } from '../interface/synthetic';
import { overlapInSpace } from './overlap';

const [TOP, BASE] = [600, 3200];
const NOISE = 0.01 * MGAL;
const FRAME = { crs: LOCAL, lattice: { nx: 31, ny: 31, x0: 0, y0: 0, dx: 400, dy: 400 } };

/** The dome's level section is an ellipse this many times as long to the east as to the north. */
const STRETCH = 1.3;

/** A rounded cap on a stem that narrows downwards and leans east: its axis and its half-width. */
function sectionAt(depth: number): { x: number; y: number; radius: number } {
  const share = (depth - TOP) / (BASE - TOP);
  const radius = 2400 * Math.sqrt(Math.max(share * (1 - share), 0)) * (1.3 - 0.9 * share);
  return { x: 5700 + 700 * share, y: 6100, radius };
}

/** Points that stand for the dome in a Gauss-Legendre sum, each with its volume. */
function quadrature(): { centre: number[]; volume: number }[] {
  const [down, out, around] = [gaussLegendre(16), gaussLegendre(6), 24];
  return Array.from(down.nodes).flatMap((node, k) => {
    const depth = TOP + ((node + 1) / 2) * (BASE - TOP);
    const { x, y, radius } = sectionAt(depth);
    const slice = (STRETCH * Math.PI * radius ** 2 * down.weights[k] * (BASE - TOP)) / 2;
    return Array.from({ length: around * out.nodes.length }, (_, i) => {
      const [ring, angle] = [Math.floor(i / around), (2 * Math.PI * i) / around];
      const r = radius * Math.sqrt((out.nodes[ring] + 1) / 2);
      const centre = [x + STRETCH * r * Math.cos(angle), y + r * Math.sin(angle), -depth];
      return { centre, volume: (slice * out.weights[ring]) / 2 / around };
    });
  });
}

export function saltDome(): Parameters<typeof overlapInSpace>[1] & { gravity: Grid } {
  const contrast = -250;
  const { x, y } = cellCentres(FRAME.lattice);
  const stations = { x, y, height: new Float64Array(x.length) };
  const random = seededRandom(4);
  const values = x.map(() => NOISE * random.normal());
  const points = quadrature();
  for (const { centre, volume } of points) {
    addTo(values, pointResponse(stations, centre), contrast * volume);
  }
  return {
    gravity: { ...makeGrid(FRAME, 'Salt dome anomaly (synthetic)', 'gravity', values), height: 0 },
    contrast,
    volume: points.reduce((sum, { volume }) => sum + volume, 0),
    holds(east, north, depth) {
      const axis = sectionAt(depth);
      return Math.hypot((east - axis.x) / STRETCH, north - axis.y) < axis.radius;
    },
  };
}

export const domeExample: Example = {
  name: 'salt-dome',
  title: 'Level set: a salt dome',
  summary:
    'A leaning synthetic dome with an overhang, found in 3D from 961 stations with 0.01 mGal of noise. Only its contrast is given.',
  async run({ keep, run }) {
    const dome = saltDome();
    const gravity = keep(dome.gravity);
    const result = await run('invert-shape', { contrast: dome.contrast }, { gravity });
    const value = (key: string): number => figureValue(result, key);
    return [
      metric('overlap', 'Overlap with the truth', overlapInSpace(result, dome)),
      { ...metric('volume', 'Volume', value('volume'), 'volume'), truth: dome.volume },
      { ...metric('top', 'Depth to top', value('top'), 'depth'), truth: TOP },
      { ...metric('base', 'Depth to base', value('base'), 'depth'), truth: BASE },
      { ...metric('rms', 'RMS residual', value('rms'), 'gravity'), truth: NOISE },
    ];
  },
};
