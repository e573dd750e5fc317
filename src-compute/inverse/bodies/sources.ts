import { addTo } from '../../numerics/vectors';
import { DenseJacobian } from '../core/dense-jacobian';
import type { DataMisfit } from '../core/misfit';
import type { Simulation } from '../core/simulation';

/** A source's position in metres: two or three coordinates. */
export type Centre = number[];

export interface Sources {
  amounts: number[];
  centres: Centre[];
}

/** Where sources may be. */
export interface SourceSpace {
  /** The distance from a centre to the measurements, over which its response changes shape. */
  reach(centre: Centre): number;
  /** An allowed centre for a source that moves from one towards another. */
  confine(to: Centre, from: Centre): Centre;
}

/** The step of the numerical derivatives, as a share of a source's reach. */
const DIFFERENCE_STEP = 1e-6;

export const modelOf = ({ amounts, centres }: Sources): Float64Array =>
  Float64Array.from([...amounts, ...centres.flat()]);

/** F(m) = Σ amount × response(centre). A model holds every amount, and then every centre. */
export class PointSources implements Simulation {
  constructor(
    readonly response: (centre: Centre) => Float64Array,
    readonly space: SourceSpace,
    private readonly size: { data: number; axes: number },
  ) {}

  sourcesOf(model: Float64Array): Sources {
    const { axes } = this.size;
    const amounts = [...model.subarray(0, model.length / (axes + 1))];
    const start = (source: number): number => amounts.length + source * axes;
    return { amounts, centres: amounts.map((_, i) => [...model.subarray(start(i), start(i + 1))]) };
  }

  forward(model: Float64Array): Float64Array {
    const { amounts, centres } = this.sourcesOf(model);
    const field = new Float64Array(this.size.data);
    centres.forEach((centre, i) => addTo(field, this.response(centre), amounts[i]));
    return field;
  }

  /** `known` are the centres' responses, if they are at hand. */
  linearise(model: Float64Array, known?: Float64Array[]): DenseJacobian {
    const { amounts, centres } = this.sourcesOf(model);
    const responses = known ?? centres.map((centre) => this.response(centre));
    const slopes = centres.flatMap((centre, source) => {
      const nudge = DIFFERENCE_STEP * this.space.reach(centre);
      return centre.map((at, axis) => {
        const slope = this.response(centre.with(axis, at + nudge));
        const [here, scale] = [responses[source], amounts[source] / nudge];
        for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - here[i]) * scale;
        return slope;
      });
    });
    return new DenseJacobian([...responses, ...slopes], this.size.data);
  }
}

/** Least squares, with the weights inside the values and the responses. It is quadratic in the amounts. */
export interface SourceMisfit extends Pick<DataMisfit, 'values'> {
  simulation: PointSources;
}
