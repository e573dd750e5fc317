import { execFileSync } from 'node:child_process';
import { PNG } from 'pngjs';
import { drawLayout } from '../../src-main/figures/layout-page';

export const GEOGRAPHIC = { kind: 'geographic' };
export const UTM_35S = { kind: 'epsg', code: 32735 };
export const MILLIMETRE = 72 / 25.4;

/** A grid of depths with nodes from west to east and south to north. */
export function depthGrid(crs, [west, east, south, north], step, depthAt) {
  const [nx, ny] = [east - west, north - south].map((side) => Math.round(side / step) + 1);
  const values = new Float64Array(nx * ny).map((_, i) =>
    depthAt(west + (i % nx) * step, south + Math.floor(i / nx) * step),
  );
  const lattice = { nx, ny, x0: west, y0: south, dx: step, dy: step };
  return { kind: 'grid', name: 'Depth', crs, lattice, quantity: 'depth', values };
}

export function places(crs, x, y, ...more) {
  const axes = crs.kind === 'geographic' ? ['longitude', 'latitude'] : ['easting', 'northing'];
  const columns = [x, y].map((values, i) => ({
    name: axes[i],
    quantity: axes[i],
    values: Float64Array.from(values),
  }));
  return { kind: 'table', name: 'Places', crs, columns: [...columns, ...more] };
}

/** One map of layers, top first. Each is a dataset, or a dataset and its style. */
export async function mapOf(entries, settings = {}, layout = {}, dpi = 72) {
  const layers = entries.map((entry, id) => {
    const [dataset, style = {}] = [entry].flat();
    return { layer: { id, name: dataset.name, opacity: 1, style }, dataset };
  });
  const panels = [{ type: 'map', layers: [...layers.keys()], ...settings }];
  const drawn = await drawLayout({ ...layout, panels }, { layer: (id) => layers[id] }, { dpi });
  return { ...drawn, ...drawn.panels[0].map, marks: allMarks(drawn.page.marks) };
}

function allMarks(marks) {
  return marks.flatMap((mark) => (mark.type === 'group' ? allMarks(mark.marks) : mark));
}

export function poppler(program, args, pdf) {
  return execFileSync(program, args, { input: pdf, maxBuffer: 1e8 });
}

export function rendered(pdf, dpi) {
  return PNG.sync.read(poppler('pdftoppm', ['-r', String(dpi), '-png', '-'], pdf));
}

/** The middle of the pixels that pass a test, in pixels from the top left corner, and their count. */
export function centroid({ width, data, pixels = data }, passes) {
  let [x, y, count] = [0, 0, 0];
  for (let at = 0; at < pixels.length; at += 4) {
    if (!passes(pixels[at], pixels[at + 1], pixels[at + 2], pixels[at + 3])) continue;
    x += ((at / 4) % width) + 0.5;
    y += Math.floor(at / 4 / width) + 0.5;
    count++;
  }
  return { x: x / count, y: y / count, count };
}
