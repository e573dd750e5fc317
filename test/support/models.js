import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { positionColumns } from '../../src-common/data/table';

export const sphere = (nx, ny, x0, y0, step) => ({
  crs: { kind: 'geographic' },
  lattice: { nx, ny, x0, y0, dx: step, dy: step },
});

export const plane = (nx, ny, dx, dy = dx) => ({
  crs: { kind: 'local' },
  lattice: { nx, ny, x0: 0, y0: 0, dx, dy },
});

export function gridFrom(frame, quantity, at) {
  const { x, y } = cellCentres(frame.lattice);
  return makeGrid(
    frame,
    `test ${quantity}`,
    quantity,
    x.map((east, i) => at(east, y[i], i)),
  );
}

/** `columns` gives each further column's values by its quantity. */
export function tableFrom(crs, x, y, columns = {}) {
  const positions = { x: Float64Array.from(x), y: Float64Array.from(y) };
  const more = Object.entries(columns).map(([quantity, values]) => ({
    name: quantity,
    quantity,
    values: Float64Array.from(values),
  }));
  return {
    kind: 'table',
    name: 'test table',
    crs,
    columns: [...positionColumns(crs, positions), ...more],
  };
}

export const rmsBetween = (a, b) =>
  Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length);
