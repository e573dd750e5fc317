/** The province of each cell, from polygons or a grid of numbers. */
import { GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Lattice,
  cellCentres,
  columnAt,
  columnsAround,
} from '../../../src-common/data/lattice';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { type Place, depthsAt } from '../../../src-common/data/section/outline';

type Names = (string | undefined)[];

/**
 * Latitude and longitude, with no jump at the date line. An edge of a whole turn is meant as
 * drawn, and a ring that goes round the Earth is closed over the nearer pole.
 */
function ringOf({ x, y }: Positions): Place[] {
  const ring: Place[] = [[y[0], x[0]]];
  for (let i = 1; i <= x.length; i++) {
    const [at, last] = [i % x.length, ring[i - 1][1]];
    const step = x[at] - x[i - 1];
    ring.push([y[at], last + (Math.abs(step) === 360 ? step : longitudeNear(step, 0))]);
  }
  const [end, pole] = [ring[x.length][1], y.reduce((sum, each) => sum + each) < 0 ? -90 : 90];
  return Math.abs(end - x[0]) < 180 ? ring : [...ring, [pole, end], [pole, x[0]]];
}

function cellsWithin(ring: Place[], { nx, ny, x0, y0, dx, dy }: Lattice): number[] {
  const cells: number[] = [];
  for (let row = 0; row < ny; row++) {
    const crossings = depthsAt(ring, y0 + row * dy).map((x) => Math.ceil((x - x0) / dx));
    for (let i = 0; i < crossings.length; i += 2) {
      for (let at = crossings[i]; at < crossings[i + 1]; at++)
        cells.push(row * nx + (((at % nx) + nx) % nx));
    }
  }
  return cells;
}

function nameOf({ properties }: Shape, index: number): string {
  const key = Object.keys(properties).find((each) => /^(name|province)$/i.test(each));
  return String((key && properties[key]) ?? '') || `Polygon ${index + 1}`;
}

/** The name of the last polygon that holds each cell's centre. */
export async function namesFromPolygons(
  { crs, shapes }: Overlay,
  lattice: Lattice,
): Promise<Names> {
  const names: Names = new Array<undefined>(lattice.nx * lattice.ny).fill(undefined);
  for (const [index, shape] of shapes.entries()) {
    if (shape.type !== 'polygon') continue;
    const parts: number[][] = [];
    for (const run of shape.parts) {
      const [x, y] = [0, 1].map((axis) => run.filter((_, i) => i % 2 === axis));
      parts.push(cellsWithin(ringOf(await transformPositions({ x, y }, crs, GEOGRAPHIC)), lattice));
    }
    const [holes, name] = [new Set(parts.slice(1).flat()), nameOf(shape, index)];
    for (const cell of parts[0]) if (!holes.has(cell)) names[cell] = name;
  }
  return names;
}

/** The number in the grid's nearest cell, for numbers must not be interpolated. */
export async function namesFromGrid(grid: Grid, lattice: Lattice): Promise<Names> {
  const { nx, ny, y0, dy } = grid.lattice;
  const { x, y } = await transformPositions(cellCentres(lattice), GEOGRAPHIC, grid.crs);
  const around = columnsAround(grid);
  return Array.from(x, (east, i) => {
    const [at, row] = [Math.round(columnAt(grid, east)), Math.round((y[i] - y0) / dy)];
    const column = around ? (at + around) % around : at;
    const within = column >= 0 && column < nx && row >= 0 && row < ny;
    const value = within ? grid.values[row * nx + column] : NaN;
    return Number.isNaN(value) ? undefined : String(value);
  });
}
