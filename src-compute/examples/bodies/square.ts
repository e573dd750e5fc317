import { G } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import type { Table } from '../../../src-common/data/table';
import { dot } from '../../numerics/dense';
import { seededRandom } from '../../numerics/random';

/** The paper's unit square, and its sources γ₀ = 1 and γ₁ = 10, in metres and kg/m³. */
export const SIDE = 1000;
export const BACKGROUND = 100;
export const CONTRAST = 900;

/** In the unit square. The sides of boxes are multiples of 0.01. */
export type Circle = [x: number, y: number, radius: number];
export type Rectangle = [west: number, east: number, south: number, north: number];

export interface Sources {
  circles?: Circle[];
  boxes?: Rectangle[];
  /** White noise in the source, by the share of the flux that it changes (eq. 4.1). */
  noise?: number;
  seed?: number;
}

const CELLS = 100;
const TERMS = 300;
const STEPS = 50;

/** Each side in turn, anticlockwise: takes a point to its place along that side and in from it. */
const SIDES: ((x: number, y: number) => [along: number, inward: number])[] = [
  (x, y) => [x, y],
  (x, y) => [y, 1 - x],
  (x, y) => [1 - x, 1 - y],
  (x, y) => [1 - y, x],
];

const WAVES = Array.from({ length: TERMS }, (_, n) => (n + 1) * Math.PI);
const MIDDLES = Float64Array.from({ length: CELLS }, (_, i) => (i + 0.5) / CELLS);

/** sinh(k (1 − inward)) / sinh(k), without overflow. */
function decay(k: number, inward: number): number {
  return (Math.exp(-k * inward) - Math.exp(-k * (2 - inward))) / (1 - Math.exp(-2 * k));
}

/** The flux through all four sides, from each side's sine coefficients. */
function sumSines(coefficients: (side: (typeof SIDES)[number]) => number[]): Float64Array {
  const flux = SIDES.map(coefficients).flatMap((terms) =>
    Array.from({ length: STEPS + 1 }, (_, i) =>
      terms.reduce((sum, term, n) => sum + 2 * term * Math.sin((WAVES[n] * i) / STEPS), 0),
    ),
  );
  return Float64Array.from(flux);
}

function fluxOfCircles(circles: Circle[]): Float64Array {
  return sumSines((side) =>
    WAVES.map((k) =>
      circles.reduce((sum, [x, y, radius]) => {
        const [along, inward] = side(x, y);
        return sum + Math.PI * radius ** 2 * Math.sin(k * along) * decay(k, inward);
      }, 0),
    ),
  );
}

/** The flux of a source that is constant in each cell, whose integrals are exact. */
function fluxOfCells(source: (x: number, y: number) => number): Float64Array {
  const values = Array.from(MIDDLES, (y) => MIDDLES.map((x) => source(x, y)));
  return sumSines((side) => {
    const turned = values.map(() => new Float64Array(CELLS));
    values.forEach((row, j) =>
      row.forEach((value, i) => {
        const [along, inward] = side(MIDDLES[i], MIDDLES[j]);
        turned[Math.floor(inward * CELLS)][Math.floor(along * CELLS)] = value;
      }),
    );
    return WAVES.map((k) => {
      const sines = MIDDLES.map((along) => Math.sin(k * along));
      const size = (4 * Math.sin(k / CELLS / 2) * Math.sinh(k / CELLS / 2)) / k ** 2;
      // Rows further in add less than e⁻²⁰ of the first.
      const rows = turned.filter((_, j) => (k * j) / CELLS < 20);
      return size * rows.reduce((sum, row, j) => sum + decay(k, MIDDLES[j]) * dot(row, sines), 0);
    });
  });
}

/**
 * The flux through a square on which the potential is zero, from the sine series of its Green's
 * function, which shares nothing with the boundary elements of the search.
 */
export function squareData(name: string, sources: Sources): Table {
  const { circles = [], boxes = [], noise = 0, seed = 1 } = sources;
  const inBox = (x: number, y: number): boolean =>
    boxes.some(([west, east, south, north]) => x > west && x < east && y > south && y < north);
  const cells = fluxOfCells((x, y) => BACKGROUND + (inBox(x, y) ? CONTRAST : 0));
  let flux = fluxOfCircles(circles).map((value, i) => CONTRAST * value + cells[i]);
  if (noise) {
    const errors = fluxOfCells(seededRandom(seed).normal);
    const scale = noise * Math.sqrt(dot(flux, flux) / dot(errors, errors));
    flux = flux.map((value, i) => value + scale * errors[i]);
  }
  const steps = Array.from({ length: STEPS + 1 }, (_, i) => (SIDE * i) / STEPS);
  const x = Float64Array.from([
    ...steps,
    ...steps.map(() => SIDE),
    ...steps.toReversed(),
    ...steps.map(() => 0),
  ]);
  const y = x.map((_, i) => x[(i + 3 * steps.length) % x.length]);
  const columns: Table['columns'] = [
    { name: 'easting', quantity: 'easting', values: x },
    { name: 'northing', quantity: 'northing', values: y },
    { name: 'potential', quantity: 'potential', values: x.map(() => 0) },
    { name: 'flux', quantity: 'gravity', values: flux.map((q) => 4 * Math.PI * G * SIDE * q) },
  ];
  return { kind: 'table', name, crs: LOCAL, columns, main: 'flux' };
}
