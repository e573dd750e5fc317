/** What the window and the report read from a run of `invert-basin`. */
import { type Grid, sampleGrid } from './grid';
import { cellCentres, cellSize } from './lattice';
import { statisticsOf } from './statistics';
import { type Table, isNumeric } from './table';
import type { Metric } from './run';
import { displayUnit, formatNumber } from './units';

export const BASIN_TOOL = 'invert-basin';

export function columnNamed(table: Table, name: string): Float64Array | undefined {
  return table.columns.filter(isNumeric).find((column) => column.name === name)?.values;
}

/** For each row of the run's residuals, whether that station was set aside as a blunder. */
export function setAside(residual: Table): (row: number) => boolean {
  const column = residual.columns.find(({ name }) => name === 'set_aside');
  return (row) => column?.values[row] === 'yes';
}

/** A section goes on beyond the last fill by this share of its length. */
const BEYOND_FILL = 0.12;
/** Fill thinner than this share of the greatest thickness does not lengthen a section. */
const THIN = 0.02;

/** The azimuth of the long axis of the fill, in radians anticlockwise from east. */
function longAxis({ values }: Grid, east: Float64Array, north: Float64Array): number {
  const mean = (of: (cell: number) => number): number =>
    values.reduce((sum, thickness, cell) => sum + (thickness > 0 ? thickness * of(cell) : 0), 0);
  const total = mean(() => 1);
  const [x, y] = [east, north].map((axis) => mean((cell) => axis[cell]) / total);
  const across = mean((cell) => (east[cell] - x) * (north[cell] - y));
  const stretch = mean((cell) => (east[cell] - x) ** 2 - (north[cell] - y) ** 2);
  return Math.atan2(2 * across, stretch) / 2 || 0;
}

/**
 * Two lines through the thickest fill, each as x, y, x, y in the grid's coordinates: one across the
 * basin and one along it. Each runs from its west or south end.
 */
export function principalSections(thickness: Grid): Record<'across' | 'along', number[]> {
  const { lattice, values } = thickness;
  const { width, height } = cellSize(thickness);
  const [perX, perY] = [width / lattice.dx, height / lattice.dy];
  const { x, y } = cellCentres(lattice);
  const { max } = statisticsOf(values);
  const deepest = Math.max(values.indexOf(max), 0);
  const [east, north] = [x.map((at) => at * perX), y.map((at) => at * perY)];
  const step = Math.min(width, height);

  function lineTowards(azimuth: number): number[] {
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    const sign = Math.sign(Math.abs(cos) > Math.abs(sin) ? cos : sin);
    const at = (steps: number): [number, number] => [
      x[deepest] + (sign * steps * step * cos) / perX,
      y[deepest] + (sign * steps * step * sin) / perY,
    ];
    const reaches = [-1, 1].map((way) => {
      let [fill, edge] = [0, 0];
      for (; edge < lattice.nx + lattice.ny; edge++) {
        const value = sampleGrid(thickness, ...at(way * (edge + 1)));
        if (Number.isNaN(value)) break;
        if (value > THIN * max) fill = edge + 1;
      }
      return { way, fill, edge };
    });
    const margin = Math.ceil(BEYOND_FILL * (reaches[0].fill + reaches[1].fill + 1));
    return reaches.flatMap(({ way, fill, edge }) => at(way * Math.min(fill + margin, edge)));
  }

  const azimuth = longAxis(thickness, east, north);
  return { across: lineTowards(azimuth + Math.PI / 2), along: lineTowards(azimuth) };
}

export interface BasinTotal {
  label: string;
  /** With its unit. */
  value: string;
  /** `61 to 72`, at 95% and in the same unit; empty for a figure that has none. */
  range: string;
  unit: string;
}

/** By the keys of their figures. A profile has a section's area and a width, and a map the others. */
const TOTALS = {
  volume: 'Volume',
  area: 'Area',
  sectionArea: 'Section',
  width: 'Width',
  maxThickness: 'Thickest',
  contrast: 'Contrast',
};

export function isBasinTotal({ key }: Metric): boolean {
  return key.replace(/(Lower|Upper)$/, '') in TOTALS;
}

/** The headline figures, each in one unit with its range. */
export function basinTotals(figures: Metric[]): BasinTotal[] {
  const find = (wanted: string): Metric | undefined => figures.find(({ key }) => key === wanted);
  return Object.entries(TOTALS).flatMap(([key, label]) => {
    const figure = find(key);
    if (!figure) return [];
    const { symbol, factor } = displayUnit(figure.quantity, Number(figure.value));
    const [value, lower, upper] = [figure, find(`${key}Lower`), find(`${key}Upper`)].map(
      (each) => each && formatNumber(Number((Number(each.value) / factor).toPrecision(3))),
    );
    const range = lower && upper ? `${lower} to ${upper}` : '';
    return [{ label, value: `${value} ${symbol}`, range, unit: symbol }];
  });
}
