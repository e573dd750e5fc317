// One term of the spectra of four shells, against one term of the spectrum of their field.
// `kernel` is the four shells' own terms, which are real, as singles.
import {
  add,
  addProduct,
  firstLanes,
  mul,
  secondLanes,
} from '../../../../numerics/simd/assembly/lib/lanes';
import { highPair, lowPair } from '../../../../numerics/simd/assembly/lib/singles';

/** Adds the shells' field to the complex number at `field`. */
// @inline
export function addField(field: usize, kernel: v128, term: usize): void {
  const low = lowPair(kernel),
    high = highPair(kernel);
  const real = addProduct(mul(low, v128.load(term)), high, v128.load(term, 32));
  const imaginary = addProduct(mul(low, v128.load(term, 16)), high, v128.load(term, 48));
  const sum = add(firstLanes(real, imaginary), secondLanes(real, imaginary));
  v128.store(field, add(v128.load(field), sum));
}

/** The transpose of `addField`. */
// @inline
export function addShells(field: usize, kernel: v128, term: usize): void {
  const low = lowPair(kernel),
    high = highPair(kernel);
  const real = v128.load64_splat(field),
    imaginary = v128.load64_splat(field, 8);
  v128.store(term, addProduct(v128.load(term), low, real));
  v128.store(term, addProduct(v128.load(term, 16), low, imaginary), 16);
  v128.store(term, addProduct(v128.load(term, 32), high, real), 32);
  v128.store(term, addProduct(v128.load(term, 48), high, imaginary), 48);
}
