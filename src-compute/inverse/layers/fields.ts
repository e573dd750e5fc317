/** The unknowns of a layered inversion, and how large each is expected to be. */
import {
  type LaidLayer,
  type LaidModel,
  layerThickness,
} from '../../../src-common/data/laid-model';
import { seenPoints } from '../../../src-common/data/layered-model';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { LayerBlock } from '../../forward/layers/operator';
import { minus, times } from '../../numerics/vectors';
import { columnMass } from './columns';
import type { Plane } from './plane';
import type { LayersProblem } from './problem';

/**
 * An unknown with a value in each cell: a block of the model, a survey's regional field, or the part
 * of a top's relief that is `hidden` from the surveys because the rocks beside it compensate it.
 */
export type Field = (
  LayerBlock | { of: 'regional'; survey: number } | { of: 'hidden'; top: number }
) & {
  /** It is the prior's for a top, and otherwise zero. */
  mean: Float64Array;
  /** Its standard deviation, before the data choose one. */
  size: number;
  /** For a top: 1 in the cells where the surveys see it as free. */
  loose?: Float64Array;
  /** The field has a second part, which is multiplied by this. The data choose the size of each. */
  taper?: Float64Array;
};

/** A top with no other sign of its relief varies by this share of the thickness above it. */
const RELIEF_SHARE = 0.15;

/** A regional field is this share of what the starting model leaves of the data. */
const REGIONAL_SHARE = 0.4;

/** Relief may be hidden only where this many picks can show it, and starts as this share of the whole. */
const HIDDEN = { minPicks: 30, share: 0.15 };

/** In cells: how soon a top is rid of its known area, and the relief that counts as rugged. */
const RELEASE_WIDTH = 3;
const RUGGED_WIDTH = 5;

/** A known cell is on a peak if more than this share of the cells within this width are free. */
const PEAK = { width: 7, share: 0.6 };

/** The mean where a layer's top is free. */
export function freeMean(values: Float64Array, { free }: LaidLayer): number {
  return statisticsOf(values.filter((_, cell) => !free || free[cell] === 1)).mean;
}

/**
 * The free cells, and the small known patches that have no cover, such as an ice shelf's pinning
 * points. Those are known because they are peaks, so they say little of the depth around them.
 */
function looseCells(plane: Plane, free: Uint8Array, cover?: Float64Array): Float64Array {
  const share = plane.blur(Float64Array.from(free), PEAK.width * plane.cell);
  return share.map(
    (each, cell) => +(free[cell] === 1 || (each > PEAK.share && cover?.[cell] === 0)),
  );
}

/**
 * The edge of a known area is no fair sample of the rest: a grounding line is shallow, and the
 * cavity behind it deep. This is zero where a top is known, and one a few cells away.
 */
function awayFromKnown(plane: Plane, loose: Float64Array): Float64Array {
  const share = plane.blur(loose, RELEASE_WIDTH * plane.cell);
  return share.map((each, cell) => loose[cell] * each ** 2);
}

/** A basement is often roughest where its cover is thick. This is the thickness over its mean, if it varies. */
function depthOfCover(plane: Plane, thickness: Float64Array): Float64Array | undefined {
  const smooth = plane.blur(thickness, plane.extent / 10);
  const { mean, standardDeviation } = statisticsOf(smooth);
  return standardDeviation > mean / 3 ? times(smooth, 1 / mean) : undefined;
}

/** A model errs most where it is rugged. This is how rough its masses are, over the mean of that. */
function ruggedness(plane: Plane, { layers }: LaidModel): Float64Array | undefined {
  const around = (values: Float64Array): Float64Array =>
    plane.blur(values, RUGGED_WIDTH * plane.cell);
  const mass = columnMass(layers);
  const squares = minus(mass, around(mass)).map((each) => each ** 2);
  const local = around(around(squares)).map((each) => Math.sqrt(Math.max(each, 0)));
  const { mean } = statisticsOf(local);
  // Less than a kilogram on a square metre is rounding.
  return mean > 1 ? times(local, 1 / mean) : undefined;
}

function topField(
  { model, start }: LayersProblem,
  plane: Plane,
  layer: number,
): Field & LayerBlock {
  const [given, laid] = [model.layers[layer].top, start.layers[layer]];
  const level = freeMean(laid.top, laid);
  const mean = given.surface === undefined ? laid.top.map(() => level) : laid.top;
  const departures = [
    seenPoints(given).map(({ x, y, height }) => height - plane.sample(mean, plane.place(x, y))),
    minus(laid.top, mean).filter((_, cell) => laid.free?.[cell] === 1),
  ].map((values) => statisticsOf(values).rms || 0);
  const cover = layer > 0 ? layerThickness(start, layer - 1) : undefined;
  const least = Math.max(cover ? RELIEF_SHARE * freeMean(cover, laid) : 0, plane.cell / 1000);
  const loose = looseCells(plane, laid.free as Uint8Array, cover);
  return {
    of: 'top',
    loose,
    layer,
    mean,
    size: given.uncertainty ?? Math.max(...departures, least),
    taper: laid.free?.includes(0)
      ? awayFromKnown(plane, loose)
      : cover && depthOfCover(plane, cover),
  };
}

/** Tops, densities, regional fields and hidden relief, in that order. `predicted` is each survey's field of the start. */
export function layerFields(
  problem: LayersProblem,
  plane: Plane,
  predicted: Float64Array[],
): Field[] {
  const { model, start, surveys } = problem;
  const [mean, taper] = [new Float64Array(plane.cellCount), ruggedness(plane, start)];
  const tops = start.layers.flatMap(({ free }, i) =>
    free?.includes(1) ? topField(problem, plane, i) : [],
  );
  return [
    ...tops,
    ...model.layers.flatMap(({ density: { uncertainty } }, layer): Field[] =>
      uncertainty ? [{ of: 'density', layer, mean, size: uncertainty }] : [],
    ),
    ...surveys.map(({ values, regional }, survey): Field => {
      if (regional) return { of: 'regional', survey, mean, size: regional };
      const { standardDeviation } = statisticsOf(minus(values, predicted[survey]));
      const size =
        REGIONAL_SHARE * Math.max(standardDeviation, statisticsOf(values).standardDeviation / 100);
      return { of: 'regional', survey, mean, size, taper };
    }),
    ...tops.flatMap(({ layer, size }, top): Field[] =>
      seenPoints(model.layers[layer].top).length >= HIDDEN.minPicks
        ? [{ of: 'hidden', top, mean, size: HIDDEN.share * size, taper }]
        : [],
    ),
  ];
}
