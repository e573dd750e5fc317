import { fastLength, rootsOfUnity } from '../../numerics/fft';
import { orderCount } from '../../numerics/row-spectra';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { parallelKernel } from '../../numerics/simd/kernel';
import { pool } from '../../numerics/simd/pool';
import { type Nodes, checkKernelSize, farthestOffset } from './convolution';
import { type DepthBasis, GROUP, TOLERANCE } from './depth-basis';
import type { Geometry } from './geometry';
import { sheetsRoom, shellsFor } from './shells';

/** Columns over which the kernel is rounded off, as a share of those that need it exact. */
const MARGIN = 0.5;

/** The least margin, in columns, over which a smooth blend can be sampled. */
const MIN_MARGIN = 24;

/** Terms are dropped below this share of the strongest term of the nearest row. */
const CUT = TOLERANCE / 20;

/** Rows of nodes are made a slice at a time, in room for spectra that are not cut at all. */
const SLICE = { rowsPerThread: 8, bytes: 2 ** 28 };

const sphereKernelRows =
  parallelKernel<
    [
      shells: Float64Array,
      firstRow: number,
      height: number,
      ny: number,
      length: number,
      blend: number,
      cut: number,
      samplings: Int32Array,
      blocks: Float32Array,
      room: number,
      used: Int32Array,
    ]
  >('sphereKernelRows');

const keepSphereBlocks =
  parallelKernel<[blocks: Float32Array, room: number, used: Int32Array, addresses: Int32Array]>(
    'keepSphereBlocks',
  );

export interface SphereKernels {
  /** Of the transforms. */
  length: number;
  /** For each group of shells, the address of its block for each height and row of nodes. */
  blocks: Int32Array[];
  /** How many terms are kept in all the blocks. */
  terms: number;
}

/** `blend` is half the width of the blend, in columns; 0 when the transform goes round the globe. */
function periodFor({ period, lattice }: Geometry, nodes: Nodes): { length: number; blend: number } {
  const reach = farthestOffset(nodes.column, nodes.nx, lattice.nx);
  const padded = 2 * fastLength(reach + Math.max(MARGIN * reach, MIN_MARGIN) / 2);
  if (period && period <= padded) return { length: period, blend: 0 };
  return { length: padded, blend: padded / 2 - reach };
}

/** For each number of terms, a number of samples that gives them and the address of its roots. */
function samplingsUpTo(arena: Arena, length: number): Int32Array {
  const samplings = arena.i32(2 * (orderCount(length) + 1));
  for (let terms = 0, size = 0, roots = 0; 2 * terms < samplings.length; terms++) {
    if (size < Math.min(length, 2 * (terms + 2))) {
      size = Math.min(length, 2 * fastLength(terms + 2));
      roots = arena.f64(rootsOfUnity(size)).byteOffset;
    }
    samplings[2 * terms] = size;
    samplings[2 * terms + 1] = roots;
  }
  return samplings;
}

/**
 * The spectra along longitude of the shells' kernels, for each pair of latitudes.
 *
 * The kernel is made periodic and smooth: by the globe itself, or by blending it into its own
 * mirror image in a margin of columns that no cell and node are apart. Its spectrum then dies
 * quickly between distant rows, where few samples are computed and few terms kept.
 */
export function sphereKernels(
  arena: Arena,
  geometry: Geometry,
  basis: DepthBasis,
  nodes: Nodes,
  progress: (fraction: number) => void,
): SphereKernels {
  const { length, blend } = periodFor(geometry, nodes);
  const { ny } = geometry.lattice;
  const groups = basis.count / GROUP,
    total = nodes.heights.length * nodes.ny;
  const blocks = Array.from({ length: groups }, () => arena.i32(total));
  const room = ny * (orderCount(length) + 1);
  const affordable = Math.ceil(SLICE.bytes / (4 * room * basis.count));
  const slice = Math.min(SLICE.rowsPerThread * pool().threads, affordable, nodes.ny);
  let terms = 0;
  withScratch((scratch) => {
    const [shells, samplings] = [
      shellsFor(scratch, geometry, basis),
      samplingsUpTo(scratch, length),
    ];
    const [made, used] = [
      scratch.unsetF32(slice * room * basis.count),
      scratch.i32(slice * groups),
    ];
    const addresses = scratch.i32(slice * groups);
    const workspace = sheetsRoom(basis, 0, 2 * length + 1);
    for (let done = 0; done < total;) {
      progress(done / total);
      const [height, row] = [nodes.heights[Math.floor(done / nodes.ny)], done % nodes.ny];
      const count = Math.min(slice, nodes.ny - row);
      sphereKernelRows(
        { count, workspace },
        shells,
        nodes.row + row,
        height,
        ny,
        length,
        blend,
        CUT,
        samplings,
        made,
        room,
        used,
      );
      for (let block = 0; block < count * groups; block++) {
        addresses[block] = arena.unsetF32(GROUP * used[block]).byteOffset;
        blocks[block % groups][done + Math.floor(block / groups)] = addresses[block];
        terms += used[block];
      }
      keepSphereBlocks({ count: count * groups }, made, room, used, addresses);
      done += count;
      checkKernelSize((4 * GROUP * terms * total) / done);
    }
  });
  return { length, blocks, terms };
}
