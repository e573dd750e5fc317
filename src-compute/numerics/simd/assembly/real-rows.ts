// Real rows to half spectra of interleaved complex numbers, and back, four rows at a time.
//
// A row's `nx` values lie from point `first` on of a periodic sequence that is zero elsewhere.
// Term f of a row is complex number `starts[row] + f × termStep` of the spectra.
// The workspace is 96 bytes for each point of the sequence, and 64 more.
import { f64Address, f64At, i32At, setF64 } from './lib/arrays';
import { POINT, TERM, analyseTile, clear, partOf, synthesiseTile } from './lib/real-tile';
import { claim } from './lib/workspace';

export function analyseRows(
  from: i32,
  to: i32,
  values: usize,
  nx: i32,
  first: i32,
  roots: usize,
  length: i32,
  spectra: usize,
  starts: usize,
  termStep: i32,
): void {
  const tile = claim(POINT * 2 * length),
    terms = claim(TERM * (length / 2 + 1));
  for (let row = from; row < to; row += 4) {
    const rows = min(4, to - row);
    clear(tile, POINT * length);
    for (let r = 0; r < rows; r++) {
      const line = f64Address(values, (row + r) * nx);
      for (let x = 0, i = first; x < nx; x++, i = i + 1 === length ? 0 : i + 1)
        setF64(tile, 4 * i + r, f64At(tile, 4 * i + r) + f64At(line, x));
    }
    analyseTile(tile, length, roots, terms);
    for (let r = 0; r < rows; r++) {
      let term = terms + partOf(r);
      for (
        let f = 0, at = i32At(starts, row + r);
        2 * f <= length;
        f++, at += termStep, term += TERM
      ) {
        setF64(spectra, 2 * at, load<f64>(term));
        setF64(spectra, 2 * at + 1, load<f64>(term, 16));
      }
    }
  }
}

export function synthesiseRows(
  from: i32,
  to: i32,
  values: usize,
  nx: i32,
  first: i32,
  roots: usize,
  length: i32,
  spectra: usize,
  starts: usize,
  termStep: i32,
): void {
  const tile = claim(POINT * 2 * length),
    terms = claim(TERM * (length / 2 + 1));
  for (let row = from; row < to; row += 4) {
    const rows = min(4, to - row);
    if (rows < 4) clear(terms, TERM * (length / 2 + 1));
    for (let r = 0; r < rows; r++) {
      let term = terms + partOf(r);
      for (
        let f = 0, at = i32At(starts, row + r);
        2 * f <= length;
        f++, at += termStep, term += TERM
      ) {
        store<f64>(term, f64At(spectra, 2 * at));
        store<f64>(term, f64At(spectra, 2 * at + 1), 16);
      }
    }
    const points = synthesiseTile(tile, length, roots, terms);
    for (let r = 0; r < rows; r++) {
      const line = f64Address(values, (row + r) * nx);
      for (let x = 0, i = first; x < nx; x++, i = i + 1 === length ? 0 : i + 1)
        setF64(line, x, f64At(points, 4 * i + r));
    }
  }
}
