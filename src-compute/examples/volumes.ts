import { LOCAL } from '../../src-common/data/crs';
import { type Mesh, centresOf } from '../../src-common/data/mesh';
import type { Example } from './example';

/** Ellipsoids by centre and half-axes, in metres east, north and up. */
const PLUTON = { centre: [4200, 4000, -2200], halfAxes: [2400, 1500, 1100] };
const STOCK = { centre: [8300, 5800, -1200], halfAxes: [600, 600, 750] };
const CONTRAST = -150;
const CELL = 125;

type Ellipsoid = typeof PLUTON;

const edges = (start: number, cells: number): Float64Array =>
  Float64Array.from({ length: cells + 1 }, (_, i) => start + i * CELL);

const volumeOf = ({ halfAxes: [a, b, c] }: Ellipsoid): number => (4 / 3) * Math.PI * a * b * c;

/** Fades outwards, as an inversion leaves a body, and is one half on the ellipsoid itself. */
function blurred({ centre, halfAxes }: Ellipsoid, place: number[]): number {
  const reach = Math.hypot(...place.map((at, axis) => (at - centre[axis]) / halfAxes[axis]));
  return 1 / (1 + reach ** 10);
}

function granites(): Mesh {
  const [x, y, z] = [edges(0, 80), edges(0, 64), edges(-4500, 36)];
  const [east, north, up] = [x, y, z].map((axis) => [...centresOf(axis)]);
  const places = up.flatMap((h) => north.flatMap((n) => east.map((e) => [e, n, h])));
  const values = Float64Array.from(
    places,
    (place) => CONTRAST * Math.max(blurred(PLUTON, place), blurred(STOCK, place)),
  );
  const name = 'Density contrast (synthetic)';
  return { kind: 'mesh', name, crs: LOCAL, x, y, z, quantity: 'density', values };
}

export const plutonExample: Example = {
  name: 'pluton-volume',
  title: 'The volume of a pluton',
  summary:
    'A blurred synthetic granite and its stock are cut out of a density model, measured and mapped.',
  async run({ keep, run }) {
    const parameters = { threshold: CONTRAST / 2, parts: true };
    const { figures } = await run('extract-body', parameters, { model: keep(granites()) });
    const volume = volumeOf(PLUTON) + volumeOf(STOCK);
    const [easting, northing, height] = [0, 1, 2].map(
      (a) => (PLUTON.centre[a] * volumeOf(PLUTON) + STOCK.centre[a] * volumeOf(STOCK)) / volume,
    );
    const truths = new Map(Object.entries({ volume, easting, northing, depth: -height, parts: 2 }));
    return figures
      .filter(({ key }) => truths.has(key))
      .map((f) => ({ ...f, truth: truths.get(f.key) }));
  },
};
