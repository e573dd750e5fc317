import { contrastIn } from '../../forward/interface/contrast';
import { G } from '../../../src-common/data/constants';
import { type Frame, cellSize } from '../../../src-common/data/lattice';
import { quantilesOf } from '../../../src-common/data/statistics';
import { CosineTransform } from '../../numerics/cosine';
import { rms, times } from '../../numerics/vectors';
import type { Inversion } from './problem';

/**
 * The cosine modes of a model's cells. On the sphere their wavenumbers are those of the middle
 * latitude, which is close enough for penalties and preconditioners; no field is computed from them.
 */
export class Modes extends CosineTransform {
  /** How many modes there are each way, and the steps between their wavenumbers. */
  readonly layout: { nx: number; ny: number; across: number; up: number };
  /** The wavenumber of half a wave along the longer side. */
  readonly lowest: number;
  private known: Float64Array | undefined;

  constructor(frame: Frame) {
    const { nx, ny } = frame.lattice;
    super(nx, ny);
    const { width, height } = cellSize(frame);
    const [across, up] = [Math.PI / (nx * width), Math.PI / (ny * height)];
    this.lowest = Math.min(across, up);
    this.layout = { nx, ny, across, up };
  }

  /** Of each mode, in radians a metre. */
  get wavenumbers(): Float64Array {
    const { nx, ny, across, up } = this.layout;
    return (this.known ??= new Float64Array(nx * ny).map((_, i) =>
      Math.sqrt(((i % nx) * across) ** 2 + (Math.floor(i / nx) * up) ** 2),
    ));
  }

  /** Multiplies each mode of `values` by its gain. */
  filter(values: Float64Array, gains: Float64Array): Float64Array {
    return this.inverse(times(this.forward(values), gains));
  }
}

/** The depths stand for themselves at these quantiles. */
const LEVELS = [0.1, 0.3, 0.5, 0.7, 0.9];

export function contrastsAlong({ contrast }: Inversion, depths: Float64Array): Float64Array {
  return depths.map((depth, cell) => contrastIn(contrast, cell, depth));
}

/** The field of one metre of relief in each mode, as if the interface were flat at its usual depths. */
export function modeGains(problem: Inversion, modes: Modes, depths: Float64Array): Float64Array {
  const plate = 2 * Math.PI * G * rms(contrastsAlong(problem, depths));
  const gaps = quantilesOf(depths, LEVELS).map((depth) => Math.abs(depth + problem.height));
  return modes.wavenumbers.map((k) => {
    let squares = 0;
    for (const gap of gaps) squares += Math.exp(-2 * k * gap);
    // An endless plate has no gradient, but one the size of the model has.
    const gain = problem.response.gain(Math.max(k, modes.lowest));
    return plate * gain * Math.sqrt(squares / gaps.length);
  });
}
