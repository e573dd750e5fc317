import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../../src-compute/numerics/dense';
import { symmetricEigen } from '../../src-compute/numerics/eigen';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestSize } from '../../test/support/arrays';

const N = 861;

/** One eigenvector in this many is checked. */
const CHECK_STEP = 20;

/** Times `solve`, which gives the values and a function from an index to its vector. */
function eigenproblem(solve) {
  const random = seededRandom(1);
  const matrix = new Float64Array(N * N);
  for (let i = 0; i < N; i++) {
    for (let j = 0; j <= i; j++) matrix[i * N + j] = matrix[j * N + i] = random.normal();
  }
  const start = performance.now();
  const [values, vectorOf] = solve(matrix);
  const seconds = (performance.now() - start) / 1000;
  let worst = 0;
  for (let k = 0; k < N; k += CHECK_STEP) {
    const vector = vectorOf(k);
    const left = vector.map((v, i) => dot(vector, matrix.subarray(i * N)) - values[k] * v);
    worst = Math.max(worst, Math.hypot(...left) / largestSize(values));
  }
  return {
    seconds,
    elsewhere: false,
    error: `${worst.toExponential(0)} in A v − λ v, of the largest λ`,
  };
}

function ours(matrix) {
  const { values, vectors } = symmetricEigen(matrix, N);
  return [values, (k) => vectors.subarray(k * N, (k + 1) * N)];
}

function theirs(matrix) {
  const options = { assumeSymmetric: true };
  const system = new EigenvalueDecomposition(Matrix.from1DArray(N, N, matrix), options);
  return [system.realEigenvalues, (k) => system.eigenvectorMatrix.getColumn(k)];
}

export default [
  {
    name: `Symmetric eigenproblem, ${N} × ${N}, values and vectors`,
    target: { timesPeer: 8 },
    run: () => eigenproblem(ours),
    peer: { name: 'ml-matrix', run: () => eigenproblem(theirs) },
  },
];
