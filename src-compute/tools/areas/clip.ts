import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, filterRows, requirePositions, rowCount } from '../../../src-common/data/table';
import { type Outline, insideAlong, outlinesIn } from '../../processing/areas/outlines';
import { choice, dataset, flag } from '../kit/parameters';
import { defineTool } from '../kit/tool';

function maskGrid(grid: Grid, outlines: Outline[], inside: boolean): Grid {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const values = grid.values.slice();
  for (let row = 0; row < ny; row++) {
    const isInside = insideAlong(outlines, grid.crs, y0 + row * dy);
    for (let column = 0; column < nx; column++) {
      if (isInside(x0 + column * dx) !== inside) values[row * nx + column] = NaN;
    }
  }
  return { ...grid, values };
}

/** Without the blank rows and columns round its values, of which it has some. */
function trimmed(grid: Grid): Grid {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  let [left, right, bottom, top] = [nx, 0, ny, 0];
  grid.values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    [left, right] = [Math.min(left, cell % nx), Math.max(right, cell % nx)];
    top = Math.floor(cell / nx);
    bottom = Math.min(bottom, top);
  });
  const [columns, rows] = [right - left + 1, top - bottom + 1];
  const values = new Float64Array(columns * rows).map(
    (_, i) => grid.values[(bottom + Math.floor(i / columns)) * nx + left + (i % columns)],
  );
  const lattice = { nx: columns, ny: rows, x0: x0 + left * dx, y0: y0 + bottom * dy, dx, dy };
  return { ...grid, lattice, values };
}

/** A row with no position is neither inside nor outside. */
function selectRows(table: Table, outlines: Outline[], inside: boolean): Table {
  const { x, y } = requirePositions(table);
  return filterRows(
    table,
    (row) =>
      !Number.isNaN(x[row] + y[row]) && insideAlong(outlines, table.crs, y[row])(x[row]) === inside,
  );
}

const countOf = (data: Grid | Table): number =>
  data.kind === 'grid' ? statisticsOf(data.values).count : rowCount(data);

export const clip = defineTool({
  name: 'clip',
  title: 'Clip by polygons',
  summary: 'Keeps the cells or the stations inside polygons, or those outside them.',
  group: 'grid',
  keywords: 'mask, blank, select, licence, outline, outcrop',
  manual: 'polygon-measures',
  parameters: {
    data: dataset({
      label: 'Data',
      help: 'A grid, or a table with positions.',
      kinds: ['grid', 'table'],
    }),
    polygon: dataset({
      label: 'Polygons',
      help: 'In any coordinate system. Holes are outside.',
      kinds: ['overlay'],
      drawn: ['polygon'],
    }),
    keep: choice({
      label: 'Keep',
      help: 'A cell goes by its centre. The other cells become blank.',
      options: { inside: 'What is inside', outside: 'What is outside' },
    }).default('inside'),
    trim: flag({
      label: 'Trim the grid',
      help: 'Cuts off the blank rows and columns round what is kept.',
    }),
  },
  outputs: { clipped: { label: 'Clipped', shortNames: ['{data} clipped'] } },
  async run({ data, polygon, keep, trim }, context) {
    const [outlines, inside] = [await outlinesIn(data.crs, polygon), keep === 'inside'];
    const kept =
      data.kind === 'grid' ? maskGrid(data, outlines, inside) : selectRows(data, outlines, inside);
    const [count, removed] = [countOf(kept), countOf(data) - countOf(kept)];
    if (count === 0) {
      throw new InputError(
        `No part of "${data.name}" lies ${keep} "${polygon.name}"; check the coordinate system of each.`,
        'polygon',
      );
    }
    if (removed === 0)
      context.warn(`All of "${data.name}" lies ${keep} "${polygon.name}", so nothing is removed.`);
    const clipped = trim && kept.kind === 'grid' ? trimmed(kept) : kept;
    const things = kept.kind === 'grid' ? 'Cells' : 'Rows';
    return {
      outputs: { clipped: { ...clipped, name: `${data.name} clipped` } },
      figures: [
        metric('kept', `${things} kept`, count),
        metric('removed', `${things} removed`, removed),
      ],
    };
  },
});
