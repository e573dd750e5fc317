import { centresOf } from '../../../src-common/data/mesh';
import { widthsOf } from '../../../src-common/data/mesh-cells';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { meshOperator } from '../../forward/mesh/operator';
import type { MeshLayout } from './mesh-design';

/** The field of a column of cells straight under a station, per metre of height, as a share of the top cell's. */
export interface KernelDecay {
  profile: boolean;
  /** Of the cells' centres below the ground, increasing. */
  depths: Float64Array;
  kernel: Float64Array;
}

/** Proportional to (z + offset) ^ -exponent at a depth z, and about 1 in the top cell. */
export interface DepthWeight {
  exponent: number;
  at(depth: number): number;
}

/** `edges` are the layers' heights, ascending to the ground at 0. A profile's cells have no `length`. */
export function kernelDecay(
  cell: { width: number; length?: number },
  edges: Float64Array,
  clearance: number,
  component: 'g_z' | 'g_zz' = 'g_z',
): KernelDecay {
  const about = (side: number): Float64Array => Float64Array.of(-side / 2, side / 2);
  const column = {
    x: about(cell.width),
    y: cell.length ? about(cell.length) : undefined,
    z: edges,
  };
  const zero = Float64Array.of(0);
  const kernel = meshOperator(
    column,
    { x: zero, y: zero, height: Float64Array.of(clearance) },
    { component },
  )
    .transpose(Float64Array.of(1))
    .map((field, k) => field / (edges[k + 1] - edges[k]))
    .reverse();
  return {
    profile: !cell.length,
    depths: centresOf(edges)
      .map((height) => -height)
      .reverse(),
    kernel: kernel.map((value) => value / kernel[0]),
  };
}

const OFFSETS_TRIED = 400;

/** The weight of least error over a range of offsets, from none to the depth of the mesh or more. */
function bestWeight(
  { depths, kernel }: KernelDecay,
  weightFor: (offset: number) => DepthWeight,
  error: (weight: number, kernel: number) => number,
): DepthWeight {
  const reach = 1 + (4 * depths[depths.length - 1]) / depths[0];
  let [best, least] = [weightFor(0), Infinity];
  for (let i = 0; i <= OFFSETS_TRIED; i++) {
    const weight = weightFor(depths[0] * (reach ** (i / OFFSETS_TRIED) - 1));
    const sum = depths.reduce((total, z, k) => total + error(weight.at(z), kernel[k]) ** 2, 0);
    if (sum < least) [best, least] = [weight, sum];
  }
  return best;
}

/**
 * Gebre and Lewi (2022), eq. 14: (a z + c) ^ -τ with all three fitted to the kernel. The fit is to
 * logarithms, since the inversion divides by the weight and its relative error is what counts.
 */
export function fittedWeight(decay: KernelDecay): DepthWeight {
  const logs = decay.kernel.map(Math.log);
  const level = statisticsOf(logs).mean;
  const weightFor = (offset: number): DepthWeight => {
    const along = decay.depths.map((z) => Math.log(z + offset));
    const { mean, standardDeviation } = statisticsOf(along);
    const shared = statisticsOf(along.map((value, k) => (value - mean) * logs[k])).mean;
    const exponent = standardDeviation ? -shared / standardDeviation ** 2 : 0;
    const at = (z: number): number => Math.exp(level - exponent * (Math.log(z + offset) - mean));
    return { exponent, at };
  };
  return bestWeight(decay, weightFor, (weight, kernel) => Math.log(weight / kernel));
}

/**
 * Li and Oldenburg's (z + z₀) ^ (-β / 2), with z₀ fitted to the kernel. Under a profile it is used
 * as it stands, as Gebre and Lewi do, and in 3D squared, as Li and Oldenburg do; so β = 2 always
 * has the decay of a distant cell.
 */
export function liOldenburgWeight(decay: KernelDecay, beta: number): DepthWeight {
  const exponent = decay.profile ? beta / 2 : beta;
  const weightFor = (offset: number): DepthWeight => ({
    exponent,
    at: (z) => ((z + offset) / (decay.depths[0] + offset)) ** -exponent,
  });
  return bestWeight(decay, weightFor, (weight, kernel) => weight - kernel);
}

export interface DepthWeighting {
  weight: DepthWeight;
  /** One over the weight at each cell's depth below the top of its column; zero in the air. */
  freedom: Float64Array;
  decay: KernelDecay;
}

/** The height of the top of each column's highest cell of rock; NaN where it has none. */
function columnTops({ geometry: { z }, blank }: MeshLayout): Float64Array {
  const tops = new Float64Array(blank.length / (z.length - 1)).fill(NaN);
  blank.forEach((value, cell) => {
    if (value === 0) tops[cell % tops.length] = z[Math.floor(cell / tops.length) + 1];
  });
  return tops;
}

/** The stations' usual height above the column under them. */
function clearanceOf(
  { geometry }: MeshLayout,
  heights: Float64Array,
  ground: Float64Array,
): number {
  const top = geometry.z[geometry.z.length - 1];
  return Math.max(0, median(heights.map((height, i) => height - Math.min(ground[i], top))));
}

/** The power of the weight that is undone. All of a gradient's quick decay would put bodies too deep. */
const COMPENSATION = { g_z: 1, g_zz: 0.85 };

/** The weight fitted to the kernel of a usual column, or Li and Oldenburg's if `beta` is given. */
export function depthWeighting(
  layout: MeshLayout,
  { heights, ground }: { heights: Float64Array; ground: Float64Array },
  component: 'g_z' | 'g_zz',
  beta?: number,
): DepthWeighting {
  const { x, y, z } = layout.geometry;
  const tops = columnTops(layout);
  const usualTop = median(tops);
  const layers = z.filter((edge) => edge <= usualTop);
  const decay = kernelDecay(
    { width: median(widthsOf(x)), length: y && median(widthsOf(y)) },
    layers.map((edge) => edge - layers[layers.length - 1]),
    clearanceOf(layout, heights, ground),
    component,
  );
  const weight = beta === undefined ? fittedWeight(decay) : liOldenburgWeight(decay, beta);
  const power = beta === undefined ? COMPENSATION[component] : 1;
  const centres = centresOf(z);
  const freedom = layout.blank.map((value, cell) =>
    value === 0
      ? weight.at(tops[cell % tops.length] - centres[Math.floor(cell / tops.length)]) ** -power
      : 0,
  );
  return { weight, freedom, decay };
}
