/** A station's row of the precorrected FFT: weights of the nodes around it, and of the cells near it. */
import { cellAlong } from '../../../src-common/data/mesh-cells';
import { lagrangeDerivatives } from '../../numerics/chebyshev';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { serialKernel } from '../../numerics/simd/kernel';
import { joined } from '../../numerics/vectors';
import { DERIVATIVES } from '../derivative';
import { type Box, type BoxRow, boxLayout, boxVolume } from './box-rows';
import type { Term } from './cell-kernel';
import { type Scene, type Triple, writeCells } from './kernel';
import { type NodeAxis, type NodeLattice, offsetsIn, stepPotentials } from './potential';

export interface Scheme extends NodeLattice {
  /** Nodes along each horizontal axis of a station's polynomial. */
  stencil: number;
  /** Cells within this many metres of a station are near. */
  reach: number;
  /** For each column of cells, how many layers may hold anything. */
  filled: Int32Array;
}

/** In steps from the middle of the first. */
export function placeAlong(
  { origin, step }: Pick<NodeAxis, 'origin' | 'step'>,
  at: number,
): number {
  return (at - origin) / step - 0.5;
}

export function placeOf({ stations: [x, y, z] }: Scene, station: number): Triple<number> {
  return [x[station], y[station], z[station]];
}

const stepsNear = (reach: number, { step }: NodeAxis): number => Math.round(reach / step);

/** The steps near a station. They include all beside the levels, through which its polynomial runs. */
export function nearBox({ x, y, z, levels, reach, filled }: Scheme, place: Triple<number>): Box {
  const [[west, east], [south, north]] = [x, y].map((axis, a) =>
    [-1, 1].map((side) => {
      const end = Math.floor(placeAlong(axis, place[a])) + 1 + side * stepsNear(reach, axis);
      return Math.min(Math.max(end, 0), axis.cellAt.length);
    }),
  );
  let top = 0;
  for (let j = south; j < north; j++) {
    for (let i = west; i < east; i++)
      top = Math.max(top, filled[y.cellAt[j] * x.cells + x.cellAt[i]]);
  }
  const lowest = Math.min(place[2] - 0.9 * reach, levels[0] - reach / 2);
  const bottom = lowest > z[top] ? top : Math.min(Math.max(cellAlong(z, lowest), 0), top);
  return { from: [west, south, bottom], to: [east, north, top] };
}

/** Laplace's equation stands in for the second derivative between levels, which is the least exact. */
function harmonic(terms: Term[]): Term[] {
  const { g_zz = 0, g_ee = 0, g_nn = 0, ...others } = Object.fromEntries(terms);
  const all = Object.entries({ ...others, g_ee: g_ee - g_zz, g_nn: g_nn - g_zz }) as Term[];
  return all.filter(([, weight]) => weight !== 0);
}

const addInterpolation =
  serialKernel<
    [
      shape: Int32Array,
      weights: Float64Array,
      table: Float64Array,
      work: Float64Array,
      row: Float64Array,
    ]
  >('addInterpolation');

export function rowWriter(scene: Scene, scheme: Scheme, arena: Arena): (station: number) => BoxRow {
  const { x, y, z, levels, stencil, reach } = scheme;
  const offsets = offsetsIn(scheme);
  const termsOf = scene.kernels.map(({ terms }) => harmonic(terms));
  const nodes = Array.from({ length: stencil }, (_, i) => i);
  // A near step is fewer than this many steps from any node of the polynomial.
  const [sideX, sideY] = [x, y].map((axis) => stepsNear(reach, axis) + stencil / 2);
  const table = arena.f64(joined(stepPotentials(scheme, sideX, sideY)));
  return (station) => {
    const place = placeOf(scene, station);
    const along = [placeAlong(x, place[0]), placeAlong(y, place[1])];
    const [west, south] = along.map((at) => Math.floor(at) + 1 - stencil / 2);
    const near = nearBox(scheme, place);
    const { from, to } = near;
    const [nx, ny, nz] = to.map((end, axis) => end - from[axis]);
    const entries = arena.unsetF32(boxVolume(near) + stencil * stencil * levels.length);
    const eastward = lagrangeDerivatives(nodes, along[0] - west);
    const northward = lagrangeDerivatives(nodes, along[1] - south);
    const upward = lagrangeDerivatives(levels, place[2]);
    withScratch((scratch) => {
      const row = scratch.f64(entries.length);
      const edges: Triple<Float64Array> = [
        scratch.f64(nx + 1),
        scratch.f64(ny + 1),
        scratch.f64(nz + 1),
      ];
      [x, y].forEach(({ origin, step }, a) => {
        for (let i = 0; i < edges[a].length; i++)
          edges[a][i] = origin + (from[a] + i) * step - place[a];
      });
      for (let k = 0; k <= nz; k++) edges[2][k] = z[from[2] + k] - place[2];
      if (nz > 0) writeCells(scene.kernels[scene.sets[station]].corner, edges, row, 0);
      const shape = scratch.i32([
        ...[stencil, levels.length, sideX, sideY, z.length - 1],
        ...[from[0] - west, from[1] - south, from[2], nx, ny, nz],
      ]);
      const work = scratch.unsetF64(12 * (sideX + 1) * (sideY + 1));
      for (const [component, weight] of termsOf[scene.sets[station]]) {
        const { east, north, down } = DERIVATIVES[component];
        const scale = (down ? -weight : weight) / x.step ** east / y.step ** north;
        const weights = [
          ...eastward[east],
          ...northward[north],
          ...upward[down].map((each) => each * scale),
        ];
        addInterpolation(shape, scratch.f64(weights), table, work, row);
      }
      entries.set(row);
    });
    const line = levels.length * x.nodes;
    const corner = offsets.nodes + (south - y.first) * line + (west - x.first) * levels.length;
    const layout = [
      ...boxLayout(near, offsets.steps, x.cellAt.length, y.cellAt.length),
      ...[corner, stencil * levels.length, stencil, 1, line, 0],
    ];
    return { layout: arena.i32(layout), entries };
  };
}
