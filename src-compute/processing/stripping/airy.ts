import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Frame, cellSize } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { resampleGrid } from '../editing/resample';
import { fillBlanks } from '../filters/fill';
import type { Messages } from '../reduction/messages';

/** Roots narrower than a fifth of their depth leave no trace in the field. */
const FINEST_CELL = 6000;

/** Larger grids are coarsened, to keep the run to seconds. */
const MAX_CELLS = 150_000;

/** The crust is never thinned to less than this under the sea floor, in metres. */
const THINNEST_CRUST = 1000;

async function coarsened(grid: Grid, say: Messages): Promise<Grid> {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const cell = cellSize(grid).height;
  const factor = Math.max(FINEST_CELL / cell, Math.sqrt((nx * ny) / MAX_CELLS));
  if (factor < 1.5) return grid;
  const [columns, rows] = [nx, ny].map((count) =>
    Math.min(count, Math.max(Math.round(count / factor), 8)),
  );
  const [width, height] = [(dx * nx) / columns, (dy * ny) / rows];
  const lattice = {
    nx: columns,
    ny: rows,
    x0: x0 + (width - dx) / 2,
    y0: y0 + (height - dy) / 2,
    dx: width,
    dy: height,
  };
  say.note(`The roots are modelled in cells of ${formatMeasure((cell * ny) / rows, 'length', 2)}.`);
  return resampleGrid(grid, { crs: grid.crs, lattice }, 'linear');
}

type Column = Record<'referenceDepth' | 'contrast' | 'density' | 'waterDensity', number>;

/** The Moho that holds up the ground locally. Both are depths below sea level, in metres. */
export async function airyMoho(
  ground: Grid,
  column: Column,
  say: Messages,
): Promise<{ frame: Frame; depths: Float64Array }> {
  const { referenceDepth, contrast, density, waterDensity } = column;
  const loads = ground.values.map(
    (depth) => -depth * (depth > 0 ? density - waterDensity : density),
  );
  const [load, floor] = [
    await coarsened({ ...ground, values: loads }, say),
    await coarsened(ground, say),
  ];
  const frame = { crs: load.crs, lattice: load.lattice };
  if (load.values.includes(NaN))
    say.note('Blanks in the topography were filled from their surroundings.');
  const least = fillBlanks(floor.values, frame.lattice).map(
    (depth) => Math.max(depth, 0) + THINNEST_CRUST,
  );
  const depths = fillBlanks(load.values, frame.lattice).map((mass, cell) =>
    Math.max(referenceDepth + mass / contrast, least[cell]),
  );
  if (statisticsOf(depths).max > 1_000_000) {
    throw new InputError(
      'The roots would reach deeper than 1000 km; is the contrast in g/cm³?',
      'contrast',
    );
  }
  const thinned = depths.filter((depth, cell) => depth === least[cell]).length;
  if (thinned)
    say.warn(
      `In ${thinned} cells the Airy Moho would reach the sea floor, and is held just under it.`,
    );
  return { frame, depths };
}
