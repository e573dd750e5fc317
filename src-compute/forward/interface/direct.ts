import { G } from '../../../src-common/data/constants';
import { withScratch } from '../../numerics/simd/arena';
import { inBatches } from '../../numerics/simd/batches';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { contrastIn, valueAt } from './contrast';
import { siteAt } from './geometry';
import { type InterfaceProblem, cellField } from './operator';

type Progress = (fraction: number) => void;
type Column = Float64Array;

const sumFaces =
  parallelKernel<[x: Column, y: Column, z: Column, sums: Column, faces: Column, count: number]>(
    'sumFaces',
  );

/** As `sumFaces` reads them: x, y, z, half the width, half the length and the weight. */
const FACE_LENGTH = 6;

/** Arithmetic operations for one face at one station. */
const FACE_OPERATIONS = 200;

function isUniformPrisms({ geometry, contrast }: InterfaceProblem): boolean {
  const straight = contrast.kinks.length === 0 && contrast.scale === Infinity;
  const level = straight && contrast.terms.every(({ curve }) => curve(0) === curve(1));
  return level && geometry.surface === 'plane' && geometry.component === 'g_z';
}

/**
 * Writes the prisms' faces at the interface and at the reference, and returns how many. Like faces
 * that adjoin along a row are one, which is exact and halves the work for a level reference.
 */
function writeFaces(problem: InterfaceProblem, depths: Float64Array, faces: Column): number {
  const { nx, dx, dy } = problem.geometry.lattice;
  let count = 0;
  for (const sign of [1, -1]) {
    let lastDepth = NaN,
      lastWeight = NaN,
      run = 0;
    depths.forEach((own, cell) => {
      const [column, reference] = [cell % nx, valueAt(problem.reference, cell)];
      const depth = sign > 0 ? own : reference;
      const weight = own === reference ? 0 : sign * G * contrastIn(problem.contrast, cell, 0);
      run = column > 0 && depth === lastDepth && weight === lastWeight ? run + 1 : 1;
      [lastDepth, lastWeight] = [depth, weight];
      if (weight === 0) return;
      if (run === 1) count++;
      const [x, y] = [(column - (run - 1) / 2) * dx, Math.floor(cell / nx) * dy];
      faces.set([x, y, -depth, (run * dx) / 2, dy / 2, weight], FACE_LENGTH * (count - 1));
    });
  }
  return count;
}

function prismGravity(problem: InterfaceProblem, depths: Column, progress?: Progress): Column {
  const { sites, geometry } = problem;
  const { dx, dy } = geometry.lattice;
  return withScratch((scratch) => {
    const faces = scratch.unsetF64(2 * FACE_LENGTH * depths.length);
    const count = writeFaces(problem, depths, faces);
    const places = [sites.u.map((u) => u * dx), sites.v.map((v) => v * dy), sites.height];
    const columns = [...places, sites.u.length].map((each) => scratch.f64(each));
    const operations = FACE_OPERATIONS * count;
    for (const [from, to] of inBatches(sites.u.length, operations, progress)) {
      const [x, y, z, sums] = columns.map((column) => column.subarray(from, to));
      sumFaces({ count: to - from, grain: grainFor(operations, 2) }, x, y, z, sums, faces, count);
    }
    return columns[3].slice();
  });
}

/** The field as the sum of every cell at every station: the check on the fast operator. */
export function directField(
  problem: InterfaceProblem,
  depths: Float64Array,
  progress?: Progress,
): Float64Array {
  if (isUniformPrisms(problem)) return prismGravity(problem, depths, progress);
  const { sites } = problem;
  return sites.u.map((_, station) => {
    progress?.(station / sites.u.length);
    const at = siteAt(sites, station);
    let sum = 0;
    for (let cell = 0; cell < depths.length; cell++)
      sum += cellField(problem, at, cell, depths[cell]);
    return sum;
  });
}
