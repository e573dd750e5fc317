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
  const blocks = model.layers.flatMap((layer, i) =>
    [...layer.top.keys()].flatMap((cell) =>
      slicesOf(layer, cell, model.layers[i + 1]?.top[cell] ?? floor, slices).map((slice) => ({
        ...sidesOf(model, cell),
        ...slice,
      })),
    ),
  );
  return x.map((east, i) => {
    const at = { easting: east, northing: y[i], upward: height[i] };
    const point = { longitude: east, latitude: y[i], height: height[i] };
    const field =
      model.crs.kind === 'geographic'
        ? (block) =>
            tesseroidField(component, block, { top: block.mean, bottom: block.mean }, point)
        : (block) => prismField(component, block, block.mean, at);
    return blocks.reduce((sum, block) => sum + field(block), 0);
  });
}
