import type { Lattice } from '../../../src-common/data/lattice';
import type { Dictionary } from './dictionary';

/** Whether no neighbour of the same width gains more. */
function isPeak(gains: Float64Array, index: number, { nx, ny }: Lattice): boolean {
  const column = index % nx,
    row = Math.floor(index / nx) % ny;
  for (let up = row ? -1 : 0; up <= (row < ny - 1 ? 1 : 0); up++) {
    for (let across = column ? -1 : 0; across <= (column < nx - 1 ? 1 : 0); across++) {
      if (gains[index + up * nx + across] > gains[index]) return false;
    }
  }
  return true;
}

/**
 * At most `length` functions that the next steps are likely to choose, the best first: those whose
 * gain is a local maximum, and then, while there are few of these, the best of each part of the map.
 */
export function shortlistOf(dictionary: Dictionary, gains: Float64Array, length: number): number[] {
  const { lattice } = dictionary.layout;
  const { nx, ny } = lattice;
  const side = Math.sqrt((nx * ny) / length);
  const across = Math.ceil(nx / side);
  const tiles = new Int32Array(across * Math.ceil(ny / side)).fill(-1);
  const peaks: number[] = [];
  for (let i = 0; i < gains.length; i++) {
    if (!(gains[i] > 0)) continue;
    if (i >= dictionary.kernels || isPeak(gains, i, lattice)) peaks.push(i);
    if (i >= dictionary.kernels) continue;
    const tile =
      Math.floor((Math.floor(i / nx) % ny) / side) * across + Math.floor((i % nx) / side);
    if (tiles[tile] < 0 || gains[i] > gains[tiles[tile]]) tiles[tile] = i;
  }
  const byGain = (a: number, b: number): number => gains[b] - gains[a];
  const spread = [...tiles].filter((i) => i >= 0);
  return [...new Set([...peaks.sort(byGain), ...spread.sort(byGain)])].slice(0, length);
}
