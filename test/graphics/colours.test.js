import { describe, expect, it } from 'vitest';
import { colourScale, colourStep, measureSpread } from '../../src-common/graphics/colour-scale';
import { PALETTES, colourTable, paletteNamed } from '../../src-common/graphics/palettes';
import { hillShade, paintValues } from '../../src-common/graphics/relief';
import { gridFrom } from '../support/graphics.js';

const scaleOf = (quantity, values, choice) =>
  colourScale(quantity, measureSpread(Float64Array.from(values)), choice);

/** CIE lightness of an sRGB entry of a colour table. */
function lightness(table, step) {
  const [r, g, b] = [...table.subarray(3 * step, 3 * step + 3)].map(
    (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
}

describe('colour scales', () => {
  const sequential = PALETTES.filter(({ centred, name }) => !centred && name !== 'turbo');

  it.each(sequential.map(({ name }) => name))('%s grows lighter all the way up', (name) => {
    const table = colourTable(paletteNamed(name), false);
    for (let step = 15; step < 256; step += 15) {
      expect(lightness(table, step)).toBeGreaterThan(lightness(table, step - 15));
    }
  });

  it('put a residual of zero in the pale middle, with positive values red', () => {
    const scale = scaleOf('gravity', [-1e-5, 4e-5], { diverging: true });
    expect([scale.min, scale.max]).toEqual([-4e-5, 4e-5]);
    const [red, , blue, , ...zero] = paintValues(Float64Array.of(3e-5, 0), scale);
    expect(red).toBeGreaterThan(2 * blue);
    expect(Math.min(...zero)).toBeGreaterThan(235);
  });

  it('make deep dark, and blanks transparent', () => {
    const scale = scaleOf('depth', [10e3, NaN, 70e3]);
    const [shallow, deep] = [10e3, 70e3].map((depth) =>
      lightness(scale.table, colourStep(scale, depth)),
    );
    expect(shallow - deep).toBeGreaterThan(50);
    expect([...paintValues(Float64Array.of(NaN), scale)]).toEqual([0, 0, 0, 0]);
  });

  it('are not stretched by a spike or by a row that is switched off', () => {
    const values = Float64Array.from({ length: 50_000 }, (_, i) =>
      i === 7 ? 1e6 : 100 + (i % 100),
    );
    expect(scaleOf('number', values)).toMatchObject({ min: 100, max: 199, clipped: [false, true] });
    expect(measureSpread(Float64Array.of(1, 2, 900), Uint8Array.of(0, 0, 1)).greatest).toBe(2);
  });

  it('reach the few deepest roots of a Moho, but not a wild depth', () => {
    const moho = (deepest) =>
      Float64Array.from({ length: 1000 }, (_, i) => (i < 3 ? deepest : 10e3 + 40 * i));
    expect(measureSpread(moho(75e3), undefined, 'depth').high).toBe(75e3);
    expect(measureSpread(moho(500e3), undefined, 'depth').high).toBeLessThan(51e3);
  });

  it('have a range for constant values and swapped ends, and none for all blanks', () => {
    for (const scale of [
      scaleOf('depth', [0, 0]),
      scaleOf('depth', [-5, -5]),
      scaleOf('depth', [1, 2], { range: [3, 0] }),
    ]) {
      expect(scale.max).toBeGreaterThan(scale.min);
    }
    expect(measureSpread(Float64Array.of(NaN, NaN))).toBeUndefined();
  });
});

describe('hill shade', () => {
  const lattice = { nx: 21, ny: 21, x0: -10, y0: -10, dx: 1, dy: 1 };
  const hill = (x, y) => Math.exp(-(x * x + y * y) / 30);
  const [northWest, southEast] = [13 * 21 + 7, 7 * 21 + 13];

  it('lights a hill from the north-west, whether it is given as height or as depth', () => {
    const shade = hillShade(gridFrom(lattice, hill));
    expect(shade[northWest]).toBeGreaterThan(0.3);
    expect(shade[southEast]).toBeLessThan(-0.3);
    const asDepth = hillShade(
      gridFrom(lattice, (x, y) => 35e3 - 4e3 * hill(x, y), { quantity: 'depth' }),
    );
    expect(asDepth[northWest]).toBeCloseTo(shade[northWest], 5);
  });

  it('draws no rim round a blank', () => {
    const shade = hillShade(gridFrom(lattice, (x, y) => (x === 0 && y === 0 ? NaN : x)));
    expect(new Set(shade.filter((_, i) => i !== 220)).size).toBe(1);
  });
});

it('a field that is nearly all of one sign gets the whole of a sequential scale', () => {
  const inland = Array.from({ length: 95 }, (_, i) => -60e-5 - i * 1e-5);
  const values = Float64Array.from([...inland, 20e-5, 60e-5, 90e-5, 110e-5, 120e-5]);
  expect(colourScale('gravity', measureSpread(values)).palette).toBe('spectrum');
});
