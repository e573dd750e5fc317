import {
  type DepthWeight,
  fittedWeight,
  kernelDecay,
  liOldenburgWeight,
} from '../../../inverse/density/depth-weight';
import { widthsOf } from '../../../../src-common/data/mesh-cells';
import type { Chart, Series } from '../../../../src-common/data/chart';
import { centresOf } from '../../../../src-common/data/mesh';
import { type Layout, median } from '../mesh';

/** The values of β that Gebre and Lewi (2022) compare. */
export const BETAS = [1, 1.5, 2, 3];

export interface DepthWeighting {
  weight: DepthWeight;
  /** One over the weight at each cell's depth below the top of its column; zero in the air. */
  freedom: Float64Array;
  chart: Chart;
}

/** The height of the top of each column's highest cell of rock; NaN where it has none. */
function columnTops({ geometry: { z }, blank }: Layout): Float64Array {
  const tops = new Float64Array(blank.length / (z.length - 1)).fill(NaN);
  blank.forEach((value, cell) => {
    if (value === 0) tops[cell % tops.length] = z[Math.floor(cell / tops.length) + 1];
  });
  return tops;
}

/** The stations' usual height above the column under them. */
function clearanceOf({ geometry, underStations }: Layout, heights: Float64Array): number {
  const top = geometry.z[geometry.z.length - 1];
  return Math.max(0, median(heights.map((height, i) => height - Math.min(underStations[i], top))));
}

/** The weight fitted to the kernel of a usual column, or Li and Oldenburg's if `beta` is given. */
export function depthWeighting(
  layout: Layout,
  heights: Float64Array,
  beta?: number,
): DepthWeighting {
  const { x, y, z } = layout.geometry;
  const tops = columnTops(layout);
  const usualTop = median(tops);
  const layers = z.filter((edge) => edge <= usualTop);
  const decay = kernelDecay(
    { width: median(widthsOf(x)), length: y && median(widthsOf(y)) },
    layers.map((edge) => edge - layers[layers.length - 1]),
    clearanceOf(layout, heights),
  );
  const fitted = fittedWeight(decay);
  const weight = beta === undefined ? fitted : liOldenburgWeight(decay, beta);
  const centres = centresOf(z);
  const freedom = layout.blank.map((value, cell) =>
    value === 0
      ? 1 / weight.at(tops[cell % tops.length] - centres[Math.floor(cell / tops.length)])
      : 0,
  );
  const depths = Array.from(decay.depths);
  const curve = (label: string, { at }: DepthWeight): Series => {
    return { label, mark: 'line', x: depths, y: depths.map(at) };
  };
  const chart: Chart = {
    title: 'Depth weights and the kernel',
    x: { label: 'Depth below ground', quantity: 'length' },
    y: { label: 'Share of the top cell', quantity: 'number', log: true },
    series: [
      { label: 'Kernel', mark: 'points', x: depths, y: Array.from(decay.kernel) },
      curve('Fitted', fitted),
      ...[...new Set([...BETAS, beta ?? BETAS[0]])].map((each) =>
        curve(`β = ${each}`, liOldenburgWeight(decay, each)),
      ),
    ],
  };
  return { weight, freedom, chart };
}

/** Each cell's volume, or its area under a profile. */
export function cellVolumes({ x, y, z }: Layout['geometry']): Float64Array {
  const [across, along, up] = [x, y ?? Float64Array.of(0, 1), z].map(widthsOf);
  const area = across.length * along.length;
  return new Float64Array(area * up.length).map(
    (_, cell) =>
      across[cell % across.length] *
      along[Math.floor((cell % area) / across.length)] *
      up[Math.floor(cell / area)],
  );
}
