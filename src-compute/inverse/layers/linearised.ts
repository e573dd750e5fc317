import { G } from '../../../src-common/data/constants';
import { statisticsOf } from '../../../src-common/data/statistics';
import { blockMass } from './columns';
import { RIM } from './evidence';
import { gradientPattern } from './gradients';
import type { Place, Plane } from './plane';
import type { LaidLayer } from '../../../src-common/data/laid-model';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo, times } from '../../numerics/vectors';
import type { LayersPrior } from './prior';
import type { LayerSurvey } from './problem';
import type { Reading } from './reading';

/** Cells stand for the ground only to this share of the regional field's size. */
const MODELLING_ERROR = 0.05;

/** A station sees a sheet as windows of these widths, in distances to it, each in its share. */
const FOOTPRINT = [
  { width: 2, share: 0.6 },
  { width: 8, share: 0.4 },
];

function seenFrom(
  plane: Plane,
  values: Float64Array,
  distance: number,
  places: Place[],
): Float64Array {
  const seen = new Float64Array(values.length);
  for (const { width, share } of FOOTPRINT)
    addTo(seen, plane.blur(values, width * distance), share);
  return Float64Array.from(places, (place) => plane.sample(seen, place));
}

/** One survey's response to the blocks at a model, and its stations as readings. */
export class LinearisedSurvey {
  readonly readings: Reading[];
  private readonly jacobian: LinearOperator;
  /** 1 where each block may change. */
  private readonly masks: Float64Array[];

  /** `reached` is how far each block has left its mean, and `left` what that leaves of the data. */
  constructor(
    private readonly prior: LayersPrior,
    private readonly index: number,
    survey: LayerSurvey,
    layers: LaidLayer[],
    { reached, left }: { reached: Float64Array[]; left: Float64Array },
  ) {
    const { plane, fields, blocks, trend } = prior;
    const { stations, errors, simulation, gradients } = survey;
    const places = Array.from(stations.x, (x, i) => plane.place(x, stations.y[i]));
    const pattern = gradients && gradientPattern(gradients);
    this.jacobian = simulation.linearise(layers, blocks);
    // The rim of a known area is held by readings, so the mask may fade across it. The flat-earth
    // responses follow that more closely than a step.
    this.masks = blocks.map((_, field) => {
      const { loose } = fields[field];
      if (!loose) return plane.map(() => 1);
      const near = plane.blur(
        loose,
        (2 * RIM + 1) * Math.min(plane.cellWidth, plane.cell, plane.cellHeight),
      );
      return near.map((share, cell) => loose[cell] || Math.min(1.7 * share, 1));
    });
    const only = (field: number, values: Float64Array): Float64Array =>
      this.apply(blocks.map((_, k) => (k === field ? values : times(values, 0))));
    const sheets = blocks.map((block, field) => {
      const { top } = layers[block.layer];
      const base = block.of === 'top' ? top : (layers.at(block.layer + 1)?.top ?? top);
      const middle = top.map((height, cell) => (2 * height + base[cell]) / 3);
      const reach = Math.abs(statisticsOf(stations.height).mean - statisticsOf(middle).mean);
      const footprint = (values: Float64Array): Float64Array =>
        seenFrom(plane, values, reach, places);
      const attraction =
        survey.sheet?.(layers, block) ?? times(blockMass(layers, block), 2 * Math.PI * G);
      const moving = times(attraction, this.masks[field]);
      const { taper } = fields[field];
      return {
        gains: footprint(moving),
        tapered: taper && footprint(times(moving, taper)),
        distances: footprint(middle).map((height, i) => Math.abs(stations.height[i] - height)),
      };
    });
    const explained = this.apply(reached);
    const own = blocks.length + index;
    const terms = trend.map(({ field, shape }) =>
      field < blocks.length ? only(field, shape) : undefined,
    );
    this.readings = places.map((place, i) => {
      return {
        pattern,
        set: `survey ${index}`,
        x: place.x,
        y: place.y,
        gains: fields.map((_, f) => (f < blocks.length ? sheets[f].gains[i] : +(f === own))),
        distances: fields.map((_, f) => (f < blocks.length ? sheets[f].distances[i] : 0)),
        tapered: fields.map(({ taper }, f) =>
          f === own && taper ? plane.sample(taper, place) : (sheets.at(f)?.tapered?.[i] ?? 0),
        ),
        trend: trend.map(({ field, shape }, k) =>
          field === own ? plane.sample(shape, place) : (terms[k]?.[i] ?? 0),
        ),
        value: left[i] + explained[i],
        variance: (errors?.[i] ?? 0) ** 2 + (MODELLING_ERROR * fields[own].size) ** 2,
      };
    });
  }

  /** The field of changes to the blocks. */
  apply(changes: Float64Array[]): Float64Array {
    const { cellCount } = this.prior.plane;
    const joined = new Float64Array(this.masks.length * cellCount);
    this.masks.forEach((mask, k) => joined.set(times(changes[k], mask), k * cellCount));
    return this.jacobian.apply(joined);
  }

  /** What the layers' own field lacks of the fit: the regional field, and that of relief which is not as the survey sees it. */
  regional(departures: Float64Array[], layers: LaidLayer[]): Float64Array {
    const { plane, fields, blocks } = this.prior;
    const unseen = blocks.map(({ of, layer }, k) => {
      const hidden =
        departures[fields.findIndex((field) => field.of === 'hidden' && field.top === k)];
      const { top, free } = layers[layer];
      const peak = (cell: number): boolean => of === 'top' && !free?.[cell];
      return top.map(
        (height, cell) =>
          (hidden?.[cell] ?? 0) +
          (peak(cell) ? height - fields[k].mean[cell] - departures[k][cell] : 0),
      );
    });
    const own = departures[blocks.length + this.index];
    return this.apply(unseen).map((field, i) => plane.sample(own, this.readings[i]) - field);
  }

  /** Adds the transpose to the blocks' `sums`. */
  addTranspose(sums: Float64Array[], data: Float64Array): void {
    const { cellCount } = this.prior.plane;
    const joined = this.jacobian.transpose(data);
    this.masks.forEach((mask, k) => addTo(sums[k], times(mask, joined.subarray(k * cellCount))));
  }
}
