import { describe, expect, it } from 'vitest';
import { colourScale, measureSpread } from '../../src-common/graphics/colour-scale';
import { placeContourLabels } from '../../src-common/graphics/contour-labels';
import {
  contourInterval,
  contourLabel,
  findContours,
  suitsContours,
} from '../../src-common/graphics/contours';
import { gridFrom, pairsOf } from '../support/graphics.js';

const lattice = { nx: 81, ny: 61, x0: -40, y0: -30, dx: 1, dy: 1 };
const cone = gridFrom(lattice, (x, y) => Math.hypot(x - 3.3, y + 1.2));

describe('contours', () => {
  it('are closed circles of the right radius round a cone', () => {
    const lines = findContours(cone, 5).filter(({ level }) => level <= 25);
    expect(lines.map(({ level }) => level).sort((a, b) => a - b)).toEqual([5, 10, 15, 20, 25]);
    for (const { level, points, major } of lines) {
      const pairs = pairsOf(points);
      expect(pairs.at(-1)).toEqual(pairs[0]);
      expect(major).toBe(level % 10 === 0);
      for (const [x, y] of pairs) expect(Math.hypot(x - 3.3, y + 1.2)).toBeCloseTo(level, 1);
    }
  });

  it('stop at blanks and at the border, and do not run along them', () => {
    const ramp = gridFrom(lattice, (x, y) => (Math.abs(y) < 3 ? NaN : x + 0.5));
    const lines = findContours(ramp, 100).map(({ points }) => pairsOf(points));
    const spans = lines.map((line) => [line[0][1], line.at(-1)[1]].sort((a, b) => a - b));
    expect(spans.sort((a, b) => a[0] - b[0])).toEqual([
      [-30, -3],
      [3, 30],
    ]);
    expect(new Set(lines.flat().map(([x]) => x))).toEqual(new Set([-0.5]));
  });

  it.each([
    [
      3,
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [
      0.5,
      [
        [0, 0],
        [1, 1],
      ],
    ],
  ])(
    'cut off the corners that the middle of a saddle is unlike (high corners %s)',
    (high, corners) => {
      const saddle = gridFrom({ nx: 2, ny: 2, x0: 0, y0: 0, dx: 1, dy: 1 }, (x, y) =>
        x === y ? high : -1,
      );
      const cutOff = findContours(saddle, 10).map(({ points: [x1, y1, x2, y2] }) => [
        Math.round((x1 + x2) / 2),
        Math.round((y1 + y2) / 2),
      ]);
      expect(cutOff.sort()).toEqual(corners);
    },
  );

  it('have a round interval in the unit shown, and never thousands of levels', () => {
    const moho = colourScale('depth', measureSpread(Float64Array.of(7174, 72_103)));
    const gravity = colourScale('gravity', measureSpread(Float64Array.of(-2e-5, 3e-5)));
    expect(contourInterval(moho)).toBe(5000);
    expect(contourLabel(35_000, 5000, moho)).toBe('35');
    expect(contourLabel(-1.5e-5, contourInterval(gravity), gravity)).toBe('−1.5');
    expect(contourInterval(moho, 2500)).toBe(2500);
    expect((moho.max - moho.min) / contourInterval(moho, 2)).toBeLessThanOrEqual(200);
  });

  it('suit a smooth grid and not a rough one', () => {
    expect(suitsContours(cone, 5)).toBe(true);
    expect(
      suitsContours(
        gridFrom(lattice, (x) => 20 * Math.sin(2 * x)),
        5,
      ),
    ).toBe(false);
  });
});

it('puts labels along their own lines, upright, apart, and only where allowed', () => {
  const rules = {
    scale: 12,
    widthOf: () => 14,
    inSight: (x) => x > -20,
    allowed: (_, y) => y < 10,
  };
  const labels = placeContourLabels(findContours(cone, 5), rules);
  expect(labels.length).toBeGreaterThan(10);
  for (const label of labels) {
    const { x, y, angle, level } = label;
    expect(x > -20 && y < 10).toBe(true);
    expect(Math.abs(Math.hypot(x - 3.3, y + 1.2) - level)).toBeLessThan(0.3);
    expect(Math.abs(Math.cos(angle - Math.atan2(y + 1.2, x - 3.3)))).toBeLessThan(0.05);
    expect(Math.abs(angle)).toBeLessThanOrEqual(Math.PI / 2);
    const gaps = labels
      .filter((other) => other !== label)
      .map((other) => Math.hypot(other.x - x, other.y - y));
    expect(Math.min(...gaps) * rules.scale).toBeGreaterThan(2 * 14);
  }
});
