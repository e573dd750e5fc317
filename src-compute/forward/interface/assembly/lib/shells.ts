import { pairAt, splatAt } from '../../../../numerics/simd/assembly/lib/arrays';
import { addProduct, splat } from '../../../../numerics/simd/assembly/lib/lanes';

/** In base 3, the derivatives towards the east, the north and down; see `forward/derivative.ts`. */
export const enum Component {
  Potential,
  Gz,
  Gzz,
  Gn,
  Gnz,
  Gnn = 6,
  Ge = 9,
  Gez,
  Gen = 12,
  Gee = 18,
}

/** A model's cells and the depths at which they are sampled. `forward/interface/shells.ts` writes it. */
@unmanaged
export class Shells {
  /** How many depths: a multiple of four. */
  count: f64;
  component: f64;
  /** The lattice's steps and its first row, in metres or degrees. */
  dx: f64;
  dy: f64;
  y0: f64;
  /** Of the sphere, in metres; 0 on the plane. */
  radius: f64;
  /** A sheet level with a station is moved this far down, in metres. */
  clearance: f64;
  /** The least distance-to-size ratio for each order of quadrature. */
  order2: f64;
  order3: f64;
  order4: f64;

  get east(): i32 {
    return (this.component as i32) / 9;
  }

  get north(): i32 {
    return ((this.component as i32) / 3) % 3;
  }

  /** The bytes of a double for each depth. */
  get width(): usize {
    return (this.count as usize) << 3;
  }

  get depths(): usize {
    return changetype<usize>(this) + offsetof<Shells>();
  }

  /** For each depth, its share in each Chebyshev coefficient, times G. */
  get transform(): usize {
    return this.depths + this.width;
  }
}

/** Takes the fields of a cell's sheets, without G, to their Chebyshev coefficients in depth. */
export function toCoefficients(shells: Shells, samples: usize, out: usize): void {
  const count = shells.count as i32,
    width = shells.width,
    transform = shells.transform;
  for (let group: usize = 0; group < width; group += 32) {
    let low = splat(0),
      high = splat(0),
      nextLow = splat(0),
      nextHigh = splat(0);
    for (let j = 0, row = transform + group; j < count; j += 2, row += width * 2) {
      const sample = splatAt(samples, j),
        next = splatAt(samples, j + 1);
      low = addProduct(low, sample, pairAt(row, 0));
      high = addProduct(high, sample, pairAt(row, 2));
      nextLow = addProduct(nextLow, next, pairAt(row + width, 0));
      nextHigh = addProduct(nextHigh, next, pairAt(row + width, 2));
    }
    v128.store(out + group, f64x2.add(low, nextLow));
    v128.store(out + group, f64x2.add(high, nextHigh), 16);
  }
}
