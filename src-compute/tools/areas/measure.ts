import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { columnsAround } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import type { Column, Table } from '../../../src-common/data/table';
import {
  type Quantity,
  findUnit,
  formatNumber,
  quantityLabel,
} from '../../../src-common/data/units';
import { eachCovered } from '../../processing/areas/coverage';
import { type Outline, outlinesIn } from '../../processing/areas/outlines';
import { Tally } from '../../processing/areas/tally';
import { dataset } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';

/** A polygon draws a warning when more than this share of it has no values. */
const MAX_UNCOVERED = 0.01;

type Key = 'area' | 'integral' | 'mean' | 'minimum' | 'maximum';
type Measure = [name: string, label: string, key: Key, quantity: Quantity];

/** What is measured of a grid. Only lengths have a volume. */
function measuresOf({ name, quantity, unit }: Grid, context: RunContext): Measure[] {
  const unstated = quantity === 'number' && !unit;
  const solid = unstated || findUnit(quantity, 'km') !== undefined;
  if (unstated)
    context.note(`"${name}" does not say what it holds; for its volume it is taken as metres.`);
  if (quantity === 'depth' || quantity === 'height') {
    context.note(
      `The volume is that between the surface and a ${quantityLabel(quantity).toLowerCase()} of zero.`,
    );
  }
  return [
    ['area', 'Area', 'area', 'area'],
    ...(solid ? [['volume', 'Volume', 'integral', 'volume'] as Measure] : []),
    ['mean', 'Mean', 'mean', quantity],
    ['minimum', 'Minimum', 'minimum', quantity],
    ['maximum', 'Maximum', 'maximum', quantity],
  ];
}

function wholeGrid(grid: Grid): Tally {
  const [tally, { nx }] = [new Tally(grid), grid.lattice];
  const columns = columnsAround(grid) ?? nx;
  for (let cell = 0; cell < grid.values.length; cell++) if (cell % nx < columns) tally.add(cell, 1);
  return tally;
}

/** Each outline by itself, and all together, where ground that several share counts once. */
function within(
  grid: Grid,
  outlines: Outline[],
  context: RunContext,
): { each: Tally[]; all: Tally } {
  const shares = new Float64Array(grid.values.length);
  const lacking: string[] = [];
  const each = outlines.map((outline, i) => {
    context.progress({ fraction: i / outlines.length, message: 'Measuring' });
    const tally = new Tally(grid);
    const cells = eachCovered(grid, outline, (cell, share) => {
      tally.add(cell, share);
      shares[cell] += share;
    });
    const uncovered = 1 - tally.cells / cells;
    if (uncovered > MAX_UNCOVERED)
      lacking.push(`${formatNumber(100 * uncovered, 2)}% of "${outline.name}"`);
    return tally;
  });
  if (lacking.length > 0) {
    const more = lacking.length > 3 ? `, and part of ${lacking.length - 3} more` : '';
    context.warn(
      `"${grid.name}" has no values over ${lacking.slice(0, 3).join(', ')}${more}; that is left out.`,
    );
  }
  const all = new Tally(grid);
  shares.forEach((share, cell) => all.add(cell, Math.min(share, 1)));
  return { each, all };
}

function tableOf(grid: Grid, names: string[], tallies: Tally[], measures: Measure[]): Table {
  const columns = measures.map(([name, , key, quantity]): Column => {
    const values = Float64Array.from(tallies, (tally) => tally[key]);
    return {
      name,
      quantity,
      values,
      ...(quantity === 'number' && grid.unit && { unit: grid.unit }),
    };
  });
  return {
    kind: 'table',
    name: `Measures of ${grid.name}`,
    crs: LOCAL,
    columns: [{ name: 'name', quantity: 'text', values: names }, ...columns],
  };
}

export const measure = defineTool({
  name: 'measure',
  title: 'Measure area and volume',
  summary: "Gives a grid's area, volume, mean and range, as a whole or within polygons.",
  group: 'bodies',
  keywords: 'volume, area, licence, zonal statistics, thickness, isopach',
  manual: 'polygon-measures',
  parameters: {
    grid: dataset({
      label: 'Grid',
      help: 'A thickness, a depth or any other grid.',
      kinds: ['grid'],
    }),
    polygon: dataset({
      label: 'Polygons',
      help: 'Each is measured, counting part cells. Left out, the whole grid is.',
      kinds: ['overlay'],
      drawn: ['polygon'],
    }).optional(),
  },
  outputs: { measures: { label: 'Measures', listed: true } },
  async run({ grid, polygon }, context) {
    const outlines = polygon && (await outlinesIn(grid.crs, polygon));
    const parts = outlines && within(grid, outlines, context);
    const all = parts?.all ?? wholeGrid(grid);
    if (all.cells === 0) {
      const where = polygon ? ` within "${polygon.name}"; check the coordinate system of each` : '';
      throw new InputError(`"${grid.name}" has no values${where}.`, polygon ? 'polygon' : 'grid');
    }
    const measures = measuresOf(grid, context);
    if (measures.some(([name]) => name === 'volume') && all.minimum < 0 && all.maximum > 0) {
      context.warn('The values have both signs, so the volume is what is left when they cancel.');
    }
    const names = outlines?.map(({ name }) => name) ?? [grid.name];
    return {
      outputs: { measures: tableOf(grid, names, parts?.each ?? [all], measures) },
      figures: measures.map(([name, label, key, quantity]) =>
        metric(name, label, all[key], quantity),
      ),
    };
  },
});
