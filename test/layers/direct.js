import { densityAt } from '../../src-common/data/laid-model';
import { prismField } from '../../src-compute/forward/prism';
import { tesseroidField } from '../../src-compute/forward/tesseroid';

const FAR = 1e10;

/** A cell's sides, those of an edge cell carried outwards. */
function sidesOf({ crs, lattice: { nx, ny, x0, y0, dx, dy } }, cell) {
  const [column, row] = [cell % nx, Math.floor(cell / nx)];
  const round = crs.kind === 'geographic';
  const middle = x0 + ((nx - 1) * dx) / 2;
  const [aside, pole] = round ? [180, 90] : [FAR, FAR];
  return {
    west: column === 0 ? middle - aside : x0 + (column - 0.5) * dx,
    east: column === nx - 1 ? middle + aside : x0 + (column + 0.5) * dx,
    south: row === 0 ? -pole : y0 + (row - 0.5) * dy,
    north: row === ny - 1 ? pole : y0 + (row + 0.5) * dy,
  };
}

/** Level slices of a layer in one cell, thinnest at the top, each of its mean density. */
function slicesOf({ top, density }, cell, base, count) {
  const thickness = top[cell] - base;
  if (!density.compaction)
    return [{ top: top[cell], bottom: base, mean: densityAt(density, cell) }];
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [i, i + 1].map((k) => thickness * (k / count) ** 2);
    const [a, b, c] = [from, (from + to) / 2, to].map((burial) => densityAt(density, cell, burial));
    return { top: top[cell] - from, bottom: top[cell] - to, mean: (a + 4 * b + c) / 6 };
  });
}

/** The field of a laid model's whole mass above a `floor`, prism by prism or tesseroid by tesseroid. */
export function directLayers(model, { x, y, height }, { floor, component = 'g_z', slices = 60 }) {
  const round = model.crs.kind === 'geographic';
  const fieldOf = (block, i) =>
    round
      ? tesseroidField(
          component,
          block,
          { top: block.mean, bottom: block.mean },
          { longitude: x[i], latitude: y[i], height: height[i] },
        )
      : prismField(component, block, block.mean, {
          easting: x[i],
          northing: y[i],
          upward: height[i],
        });
  const field = new Float64Array(x.length);
  model.layers.forEach((layer, index) =>
    layer.top.forEach((_, cell) => {
      const { west, east, south, north } = sidesOf(model, cell);
      const base = model.layers[index + 1]?.top[cell] ?? floor;
      for (const { top, bottom, mean } of slicesOf(layer, cell, base, slices)) {
        const block = { west, east, south, north, top, bottom, mean };
        for (let i = 0; i < field.length; i++) field[i] += fieldOf(block, i);
      }
    }),
  );
  return field;
}
