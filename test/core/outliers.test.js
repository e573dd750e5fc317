import { describe, expect, it } from 'vitest';
import { findNeighbours } from '../../src-compute/inverse/core/neighbours';
import { Neighbourhoods } from '../../src-compute/inverse/core/outliers';
import { verdictOn } from '../../src-compute/inverse/core/verdict';
import { seededRandom } from '../../src-compute/numerics/random';

const random = seededRandom(6);
const series = (length, value) => Float64Array.from({ length }, (_, i) => value(i));

const LAYOUTS = {
  lattice: { x: series(900, (i) => (i % 30) / 30), y: series(900, (i) => Math.floor(i / 30) / 30) },
  scatter: { x: series(700, random.uniform), y: series(700, random.uniform) },
  profile: { x: series(90, (i) => (i + random.uniform() / 2) / 90) },
};

const bowl = (x, y) => -15 * Math.exp(-((x - 0.5) ** 2 + (y - 0.5) ** 2) / 0.04);
const graben = (x, y) => -6 * (Math.atan((x - 0.35) / 0.01) - Math.atan((x - 0.6) / 0.01)) + 3 * y;

describe.each(Object.entries(LAYOUTS))('on a %s', (_, places) => {
  const around = new Neighbourhoods(places);
  const measured = (field) =>
    places.x.map((x, i) => field(x, places.y?.[i] ?? 0.5) + 0.1 * random.normal());
  const found = (...args) => around.outliers(...args).map(({ station }) => station);

  it('takes neither noise nor the faults of a graben for blunders', () => {
    expect(found(measured(bowl))).toEqual([]);
    expect(found(measured(graben))).toEqual([]);
  });

  it('finds blunders worst first, unless they say how wrong they are', () => {
    const values = measured(bowl);
    values[20] += 4;
    values[71] -= 50;
    expect(found(values)).toEqual([71, 20]);
    expect(
      found(
        values,
        values.map((_, i) => (i === 20 ? 5 : 0.1)),
      ),
    ).toEqual([71]);
  });

  it('tells a field that is left over from noise of the same size', () => {
    const values = measured(bowl);
    const grade = (residual) =>
      verdictOn({ fit: { stations: places, quantity: 'gravity', values, residual } });
    expect(grade(values.map(() => random.normal())).grade).toBe('good');
    expect(grade(places.x.map((x) => 1.4 * Math.sin(12 * x))).reasons.join()).toMatch(/is a field/);
  });
});

it('finds on a lattice neighbours as near as the tree does', () => {
  const { x, y } = LAYOUTS.lattice;
  const jittered = { x, y: y.map((north, i) => north + 1e-12 * i) };
  const [lattice, tree] = [{ x, y }, jittered].map(findNeighbours);
  expect(lattice.order.toSorted()).toEqual(tree.order.toSorted());
  for (const station of [0, 29, 31, 465, 899]) {
    const gaps = (near) =>
      near
        .around(station, 20)
        .map((i) => Math.hypot(x[i] - x[station], y[i] - y[station]).toFixed(6));
    expect(gaps(lattice)).toEqual(gaps(tree));
  }
});
