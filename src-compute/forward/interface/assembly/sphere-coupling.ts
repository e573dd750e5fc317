// The product of the kernels of `sphere-kernels.ts` with the spectra of one group of shells.
// `blocks` holds the address of that group's block for each row of nodes. Rows have `terms` terms.
import { i32At } from '../../../numerics/simd/assembly/lib/arrays';
import { addField, addShells } from './lib/coupling';
import { TERM, clear } from '../../../numerics/simd/assembly/lib/real-tile';

const UNIT: usize = 16;

function addRowField(field: usize, block: usize, row: i32, spectrum: usize): void {
  const kernel = block + UNIT * i32At(block, 4 * row),
    terms = i32At(block, 4 * row + 1);
  for (let f = 0; f < terms; f++)
    addField(field + UNIT * f, v128.load(kernel + UNIT * f), spectrum + TERM * f);
}

function addRowShells(field: usize, block: usize, row: i32, spectrum: usize): void {
  const kernel = block + UNIT * i32At(block, 4 * row),
    terms = i32At(block, 4 * row + 1);
  for (let f = 0; f < terms; f++)
    addShells(field + UNIT * f, v128.load(kernel + UNIT * f), spectrum + TERM * f);
}

/** Adds to the spectra of rows of nodes. A row of cells is read once for all of them. */
export function sphereFields(
  from: i32,
  to: i32,
  spectra: usize,
  ny: i32,
  terms: i32,
  blocks: usize,
  fields: usize,
): void {
  for (let row = 0; row < ny; row++) {
    for (let node = from; node < to; node++)
      addRowField(
        fields + UNIT * node * terms,
        i32At(blocks, node) as usize,
        row,
        spectra + TERM * row * terms,
      );
  }
}

/** The transpose: writes the spectra of rows of cells. */
export function sphereShells(
  from: i32,
  to: i32,
  spectra: usize,
  nodeRows: i32,
  terms: i32,
  blocks: usize,
  fields: usize,
): void {
  clear(spectra + TERM * from * terms, TERM * (to - from) * terms);
  for (let node = 0; node < nodeRows; node++) {
    for (let row = from; row < to; row++)
      addRowShells(
        fields + UNIT * node * terms,
        i32At(blocks, node) as usize,
        row,
        spectra + TERM * row * terms,
      );
  }
}
