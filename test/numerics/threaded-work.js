import { directSum } from '../../src-compute/forward/interface/model';
import { meshOperator } from '../../src-compute/forward/mesh/operator';
import { reliefAttraction } from '../../src-compute/forward/terrain/relief';
import { Dictionary } from '../../src-compute/inverse/pursuit/dictionary';
import { densityOf, stationsAt } from '../../src-compute/inverse/pursuit/functions';
import { LOCAL } from '../../src-common/data/crs';
import { cholesky } from '../../src-compute/numerics/dense';
import { symmetricEigen } from '../../src-compute/numerics/eigen';
import { analyse } from '../../src-compute/numerics/harmonics/analysis';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { seededRandom } from '../../src-compute/numerics/random';
import { rowMatrix } from '../../src-compute/numerics/row-matrix';
import { gram } from '../../src-compute/numerics/vectors';
import { minimumCurvature } from '../../src-compute/processing/gridding/minimum-curvature';
import { randomCoefficients } from '../harmonics/fields';
import { DENSITIES, mountains, stationsOn } from '../reduction/landscape';

/** A result from each family of kernels, on problems just large enough to be shared out. */
export function threadedWork() {
  const random = seededRandom(1);
  const any = (length, size = 1) => Float64Array.from({ length }, () => size * random.uniform());
  const lattice = (nx, ny, step = 1) => ({ nx, ny, x0: 0, y0: 0, dx: step, dy: step });
  const frame = (...size) => ({ crs: LOCAL, lattice: lattice(...size) });
  const scatter = (count, size) => ({
    x: any(count, size),
    y: any(count, size),
    height: any(count),
  });
  const both = (operator, vector) => operator.transpose(operator.apply(vector));

  const law = { type: 'constant', contrast: 1 };
  const layer = { frame: frame(30, 30), law, reference: 2, padding: 0, component: 'g_z' };
  const grid = mountains(LOCAL, lattice(60, 60, 30), 500);
  const factor = gram(Array.from({ length: 201 }, () => any(301)));
  const eigenvectors = symmetricEigen(factor, 201).vectors;
  cholesky(factor, 201);
  const globe = { ...lattice(288, 145, 1.25), y0: -90 };
  const edges = (count) => Float64Array.from({ length: count + 1 }, (_, i) => i);
  const mesh = { x: edges(24), y: edges(24), z: edges(6).map((z) => z - 6) };
  const places = scatter(900, 20);
  const layout = { lattice: lattice(40, 40, 0.5), widths: [0.98], polynomials: [] };
  const dictionary = new Dictionary(stationsAt(places, places.height, 1), layout);
  const terms = Array.from(any(30), (coefficient, i) => ({
    atom: dictionary.atom(i),
    coefficient,
  }));
  return {
    prisms: directSum(layer, scatter(101, 30), any(900)),
    terrain: reliefAttraction({ grid, densities: DENSITIES, radius: 1e5 }, stationsOn(grid, 50)),
    eigenvectors,
    factor,
    products: both(rowMatrix(any(1001 * 301), 1001), any(1001)),
    plate: minimumCurvature({ ...scatter(500, 200), values: any(500) }, frame(200, 200)).values,
    harmonics: analyse(synthesise(randomCoefficients(140), globe), globe).c,
    mesh: both(meshOperator(mesh, scatter(90, 24), { form: 'compressed' }), any(24 * 24 * 6)),
    clusters: dictionary.correlate(any(900)),
    densities: densityOf(terms, places),
  };
}
