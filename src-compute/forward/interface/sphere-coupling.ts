import { orderCount, rowStarts } from '../../numerics/row-spectra';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Coupling, Nodes } from './convolution';
import { type DepthBasis, GROUP } from './depth-basis';
import type { Geometry } from './geometry';
import { sphereKernels } from './sphere-kernels';

type Arguments = [
  spectra: Float64Array,
  otherRows: number,
  terms: number,
  blocks: Int32Array,
  fields: Float64Array,
];
const sphereFields = parallelKernel<Arguments>('sphereFields');
const sphereShells = parallelKernel<Arguments>('sphereShells');

/**
 * The shells' fields on the sphere. A kernel depends only on two latitudes and a difference of
 * longitude, so each pair of rows is a convolution, which is a product of their spectra.
 */
export function sphereCoupling(
  arena: Arena,
  geometry: Geometry,
  basis: DepthBasis,
  nodes: Nodes,
  progress: (fraction: number) => void,
): Coupling {
  const kernels = sphereKernels(arena, geometry, basis, nodes, progress);
  const { length, blocks } = kernels;
  const terms = orderCount(length);
  const [cellRows, nodeRows] = [geometry.lattice.ny, nodes.heights.length * nodes.ny];
  const operations = (4 * GROUP * kernels.terms) / blocks.length;
  const [overCells, overNodes] = [cellRows, nodeRows].map((count) => ({
    count,
    grain: grainFor(operations / count),
  }));
  return {
    length,
    layout: { size: nodeRows * terms, starts: rowStarts(nodeRows, terms), termStep: 1 },
    addFields: (fields, spectra, group) =>
      sphereFields(overNodes, spectra, cellRows, terms, blocks[group], fields),
    toShells: (spectra, fields, group) =>
      sphereShells(overCells, spectra, nodeRows, terms, blocks[group], fields),
  };
}
