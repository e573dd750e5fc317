import type { Lattice } from '../../../src-common/data/lattice';
import type { ReadOptions } from '../../../src-common/data/reading';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Source, Written } from '../format';
import { bytesOf, numbersAt } from './binary';
import { checkSize, damaged } from './checks';
import type { Outgoing } from './export';
import type { Contents } from './import';
import { type Upright, blankDummies, rasterOf } from './raster';
import { auxiliaryFile, readSidecars } from './sidecars';
import { NumberStream, textOf } from './text';

/** Surfer's blank, as a single-precision number. All three kinds store the south row first. */
const BLANK = 1.701410009187828e38;

/** Surfer 6 gives the outermost nodes. */
function latticeOf(size: Float64Array, [west, east, south, north]: Float64Array): Lattice {
  const [nx, ny] = size;
  checkSize(nx, ny);
  const [dx, dy] = [(east - west) / (nx - 1), (north - south) / (ny - 1)];
  return { nx, ny, x0: west, y0: south, dx, dy };
}

function readText(text: string): Upright {
  const numbers = new NumberStream(text, text.search(/DSAA/i) + 4);
  const lattice = latticeOf(numbers.take(2), numbers.take(6));
  return { lattice, values: numbers.takeLast(lattice.nx * lattice.ny) };
}

function readVersion6(bytes: Uint8Array): Upright {
  const lattice = latticeOf(numbersAt(bytes, 4, 2, 'uint16'), numbersAt(bytes, 8, 4, 'float64'));
  return { lattice, values: numbersAt(bytes, 56, lattice.nx * lattice.ny, 'float32') };
}

function markAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

/** Sections of a mark, a length and contents. Surfer ignores the rotation in GRID, as do we. */
function readVersion7(bytes: Uint8Array): Upright {
  let grid: { lattice: Lattice; blank: number } | undefined;
  for (let at = 0; ;) {
    const [length] = numbersAt(bytes, at + 4, 1, 'uint32');
    if (markAt(bytes, at) === 'GRID') {
      const [ny, nx] = numbersAt(bytes, at + 8, 2, 'int32');
      const [x0, y0, dx, dy, , , , blank] = numbersAt(bytes, at + 16, 8, 'float64');
      checkSize(nx, ny);
      grid = { lattice: { nx, ny, x0, y0, dx, dy }, blank };
    } else if (markAt(bytes, at) === 'DATA') {
      if (!grid) throw damaged('its values come before their description');
      const values = numbersAt(bytes, at + 8, grid.lattice.nx * grid.lattice.ny, 'float64');
      return { lattice: grid.lattice, values: blankDummies(values, grid.blank) };
    }
    at += 8 + length;
  }
}

export async function readSurfer(source: Source, options: ReadOptions): Promise<Contents> {
  const { bytes } = source;
  const binary = { DSBB: readVersion6, DSRB: readVersion7 }[markAt(bytes, 0)];
  const grid = binary ? binary(bytes) : readText(await textOf(bytes, options));
  blankDummies(grid.values, BLANK);
  return { ...(await readSidecars(source)), raster: rasterOf(grid) };
}

/** Surfer 7 (DSRB), the one kind that holds doubles. */
export async function writeSurfer(grid: Outgoing): Promise<Written> {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const { min, max } = statisticsOf(grid.values);
  const section = (mark: string, ...parts: ArrayBufferView[]): Uint8Array[] => {
    const length = parts.reduce((sum, part) => sum + part.byteLength, 0);
    return [Buffer.from(mark), ...[Uint32Array.of(length), ...parts].map(bytesOf)];
  };
  const place = Float64Array.of(x0, y0, dx, dy, min || 0, max || 0, 0, BLANK);
  const values = grid.values.map((value) => (Number.isNaN(value) ? BLANK : value));
  const bytes = Buffer.concat([
    ...section('DSRB', Int32Array.of(1)),
    ...section('GRID', Int32Array.of(ny, nx), place),
    ...section('DATA', values),
  ]);
  return { bytes, sidecars: await auxiliaryFile(grid, 'grd'), notes: [] };
}
