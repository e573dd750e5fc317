import { G } from '../../../src-common/data/constants';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type { Field } from './cell-kernel';
import { type MeshStations, cornerSeconds, sceneOf } from './kernel';

export interface DirectSum {
  /** A rough time for `run`. */
  seconds: number;
  run(progress?: (fraction: number) => void): Float64Array;
}

/** The signed sum of the densities that meet at each corner. Inside a uniform body it is zero. */
function cornerWeights(mesh: Mesh): Float64Array {
  const { nx, ny, nz } = meshSize(mesh);
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];
  const weights = new Float64Array(strides[2] * (nz + 1));
  mesh.values.forEach((density, cell) => {
    const row = Math.floor(cell / nx);
    weights[Math.floor(row / ny) * strides[2] + (row % ny) * strides[1] + (cell % nx)] =
      density || 0;
  });
  // The last node of each axis starts at zero, so a difference never reaches into another line.
  for (const stride of strides) {
    for (let node = weights.length - 1; node >= 0; node--) {
      weights[node] = (node < stride ? 0 : weights[node - stride]) - weights[node];
    }
  }
  return weights;
}

/** A field of a mesh's values, in SI, from the closed form of every cell. */
export function directSum(mesh: Mesh, at: MeshStations, field: Field = 'g_z'): DirectSum {
  const scene = sceneOf(mesh, [{ stations: at, field }]);
  const { edges, stations } = scene;
  const [{ corner }] = scene.kernels;
  const [x, y, z] = edges;
  const weights = cornerWeights(mesh);
  const nodes = new Int32Array(weights.length).map((_, i) => i).filter((i) => weights[i] !== 0);
  return {
    seconds: nodes.length * at.x.length * cornerSeconds(scene),
    run: (progress) =>
      at.x.map((east, station) => {
        progress?.(station / at.x.length);
        const [north, up] = [stations[1][station], stations[2][station]];
        let sum = 0;
        for (const node of nodes) {
          const row = Math.floor(node / x.length);
          const height = z[Math.floor(row / y.length)] - up;
          sum +=
            weights[node] * corner(x[node % x.length] - east, y[row % y.length] - north, height);
        }
        return G * sum;
      }),
  };
}
