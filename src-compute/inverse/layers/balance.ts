import type { LaidLayer, LaidModel } from '../../../src-common/data/laid-model';
import { cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo, times } from '../../numerics/vectors';
import { blockMass, columnMass, topContrast } from './columns';
import { Plane } from './plane';
import type { LayerSurvey } from './problem';

/** Loads are balanced over patches this many times as wide as the last top is deep. */
const PATCH = 2;

/** The mean over each patch of cells, `width` of them wide. */
function patchMeans({ nx, ny }: Plane, width: number): LinearOperator {
  const [columns, rows] = [nx, ny].map((count) => Math.max(Math.round(count / width), 1));
  const patches = Int32Array.from({ length: nx * ny }, (_, cell) => {
    const row = Math.floor((Math.floor(cell / nx) * rows) / ny);
    return row * columns + Math.floor(((cell % nx) * columns) / nx);
  });
  const counts = new Float64Array(columns * rows);
  for (const patch of patches) counts[patch]++;
  return {
    apply(values) {
      const means = new Float64Array(counts.length);
      patches.forEach((patch, cell) => (means[patch] += values[cell] / counts[patch]));
      return means;
    },
    transpose: (means) => Float64Array.from(patches, (patch) => means[patch] / counts[patch]),
  };
}

/**
 * Airy's isostasy as a survey: every patch of columns weighs the same. Weights are in metres of
 * relief on the last top, and miss that balance by `tolerance`, partly as a regional field.
 */
export function balanceSurvey(start: LaidModel, tolerance: number): LayerSurvey {
  const plane = new Plane(start);
  const [first, last] = [start.layers[0], start.layers[start.layers.length - 1]];
  const [ground, root] = [first, last].map(({ top }) => statisticsOf(top).mean);
  const perMass = 1 / statisticsOf(topContrast(start.layers, start.layers.length - 1)).mean;
  const means = patchMeans(plane, Math.max((PATCH * (ground - root)) / plane.cell, 1));
  const centres = cellCentres(start.lattice);
  const [x, y] = [means.apply(centres.x), means.apply(centres.y)];
  const sheet: LayerSurvey['sheet'] = (layers, block) => times(blockMass(layers, block), perMass);
  return {
    stations: { x, y, height: x.map(() => (ground + root) / 2) },
    values: x.map(() => 0),
    errors: x.map(() => tolerance / Math.SQRT2),
    regional: tolerance / Math.SQRT2,
    sheet,
    simulation: {
      forward: (layers: LaidLayer[]) => times(means.apply(columnMass(layers)), perMass),
      linearise(layers, blocks) {
        const slopes = blocks.map((block) => sheet(layers, block));
        return {
          apply(changes) {
            const sum = new Float64Array(plane.cellCount);
            slopes.forEach((slope, k) =>
              addTo(sum, times(slope, changes.subarray(k * sum.length))),
            );
            return means.apply(sum);
          },
          transpose(values) {
            const cells = means.transpose(values);
            return Float64Array.from(slopes.flatMap((slope) => [...times(slope, cells)]));
          },
        };
      },
    },
  };
}
