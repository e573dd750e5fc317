/** The revised GEMMA algorithm of Rossi et al. (2022, Remote Sensing 14, 5646). */
import { CellHarmonics, areaShares, spreadOver } from '../../forward/global/cells';
import { equivalentLayer, gradientKernel } from '../../forward/global/slabs';
import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { Anderson } from '../../numerics/anderson';
import { dot } from '../../numerics/dense';
import { analyse } from '../../numerics/harmonics/analysis';
import {
  type Coefficients,
  addCoefficients,
  scaleDegrees,
} from '../../numerics/harmonics/coefficients';
import { synthesise } from '../../numerics/harmonics/synthesis';
import { minus } from '../../numerics/vectors';
import { Adjustment, type Evidence } from './adjustment';
import { type Calibration, Columns } from './columns';
import { seismicPrefers, withoutOtherSources } from './other-sources';
import { Sensitivity } from './sensitivity';
import { type Spectra, spectraOf, wienerFilter } from './wiener';

/** The radial gradient of the anomalous potential over the whole sphere, in s⁻². */
export interface Gradients {
  lattice: Lattice;
  values: Float64Array;
  height: number;
  /** The standard deviations of its coefficients, up to the highest degree to be inverted. */
  errors: Coefficients;
  /** The highest degree that the values hold. What a grid cannot resolve aliases, so it is modelled. */
  content: number;
}

export interface GlobalProblem extends Evidence {
  data: Gradients;
  /** The depth about which the forward is linearised. */
  reference: number;
  start: Float64Array;
  /** False puts the exact forward for the linearised one in eq. 21, as the paper's case s2d does. */
  corrected: boolean;
  /** The iteration ends when no cell moves this far. */
  tolerance: number;
  /** The crustal model's error, if other sources may take what exceeds it; perhaps only as the seismic depths prefer. */
  otherSources?: { uncertainty: number; ifPreferred: boolean };
}

export interface Move {
  largest: number;
  typical: number;
}

export interface GlobalSolution {
  moho: Float64Array;
  columns: Columns;
  adjustment: Adjustment;
  /** The field of the whole model on the data's lattice, at the data's mean level. */
  predicted: Float64Array;
  /** The Moho that would explain all of that alone, and the part of it that is left to other sources. */
  alone: Float64Array;
  other?: Float64Array;
  spectra: Spectra;
  /** The mean square error of the filtered load, within its degrees. */
  loadVariance: number;
  moves: Move[];
  converged: boolean;
}

const MOST_ITERATIONS = 40;

/** The crystalline crust is kept at least this thick, in metres. */
const THINNEST = 1000;

/** A scale, or a bias over a density of 3000 kg/m³, moves the Moho by about this many metres. */
const SCALE_DEPTH = 2e5;
const BIAS_DEPTH = SCALE_DEPTH / 3000;

interface State {
  moho: Float64Array;
  calibration: Calibration;
}

/** All the unknowns as lengths in one vector. */
function packed({ moho, calibration: { scale, bias, mantleScale } }: State): Float64Array {
  const vector = new Float64Array(moho.length + 2 * scale.length + 1);
  vector.set(moho);
  vector.set(
    [...scale.map((h) => h * SCALE_DEPTH), ...bias.map((k) => k * BIAS_DEPTH), mantleScale],
    moho.length,
  );
  return vector;
}

function unpacked(vector: Float64Array, provinces: number): State {
  const cells = vector.length - 2 * provinces - 1;
  const calibration = {
    scale: vector.slice(cells, cells + provinces).map((h) => h / SCALE_DEPTH),
    bias: vector.slice(cells + provinces, -1).map((k) => k / BIAS_DEPTH),
    mantleScale: vector[vector.length - 1],
  };
  return { moho: vector.slice(0, cells), calibration };
}

/** The steps of the paper's Figure 3. */
class Gemma {
  private readonly problem: GlobalProblem;
  private readonly cells: CellHarmonics;
  private readonly degree: number;
  private readonly cover: Coefficients;
  private readonly errors: Coefficients;
  private readonly prior: Coefficients;

  constructor(problem: GlobalProblem, calibration: Calibration) {
    const { earth, provinces, data, reference } = (this.problem = problem);
    this.degree = data.errors.maxDegree;
    this.cells = new CellHarmonics(earth.lattice.ny, data.content);
    this.cover = equivalentLayer(earth.cover, this.cells, reference);
    this.errors = this.continuedDown(data.errors);
    const load = new Columns(earth, provinces, calibration).load(earth.moho, reference);
    this.prior = this.cells.analyse(load, this.degree);
  }

  /** Eq. 16. The mean says nothing, for the normal Earth's densities are unknown. */
  private continuedDown(gradient: Coefficients): Coefficients {
    const { reference, data } = this.problem;
    return scaleDegrees(gradient, (n) => n && 1 / gradientKernel(n, reference, data.height));
  }

  withinLimits(moho: Float64Array): Float64Array {
    const { crust, mantle } = this.problem.earth;
    return moho.map((z, cell) => Math.min(Math.max(z, crust[0].top[cell] + THINNEST), mantle.base));
  }

  predict(columns: Columns, moho: Float64Array): Float64Array {
    const { reference, data } = this.problem;
    const layer = equivalentLayer(columns.slabs(moho), this.cells, reference);
    addCoefficients(layer, this.cover);
    const gradient = scaleDegrees(layer, (n) => n && gradientKernel(n, reference, data.height));
    gradient.c[0] = dot(areaShares(data.lattice), data.values);
    return synthesise(gradient, data.lattice);
  }

  /** The field of the Moho that explains the data `alone`, shared between a Moho and other sources. */
  shareField(
    columns: Columns,
    alone: Float64Array,
  ): Pick<GlobalSolution, 'moho' | 'predicted' | 'alone' | 'other'> {
    const { earth, seismic, otherSources } = this.problem;
    const predicted = this.predict(columns, alone);
    const moho =
      otherSources &&
      this.withinLimits(withoutOtherSources(earth, alone, otherSources.uncertainty));
    if (!moho || (otherSources.ifPreferred && !seismicPrefers(seismic, moho, alone)))
      return { moho: alone, alone, predicted };
    return { moho, alone, predicted, other: minus(predicted, this.predict(columns, moho)) };
  }

  /** Eq. 18 and 21: the data less the exact field of the model, plus the linearised one of its relief. */
  private reduced(columns: Columns, moho: Float64Array): Coefficients {
    const { data, reference, corrected } = this.problem;
    const residual = minus(data.values, this.predict(columns, moho));
    const reduced = this.continuedDown(analyse(residual, data.lattice, this.degree));
    const load = columns.load(moho, reference);
    if (corrected) addCoefficients(reduced, this.cells.analyse(load, this.degree));
    else {
      const density = load.map((mass, cell) => mass && mass / (reference - moho[cell]));
      const relief = { top: moho, bottom: moho.map(() => reference), density };
      addCoefficients(reduced, equivalentLayer([relief], this.cells, reference));
    }
    return reduced;
  }

  /**
   * Eq. 15. A load cut off at the highest degree, over a contrast that jumps between provinces,
   * would ring. So above that degree the load is the one that a smooth Moho would have.
   */
  private mohoFrom(filtered: Coefficients, columns: Columns): Float64Array {
    const { cells, degree } = this;
    const { reference } = this.problem;
    const first = columns.mohoOf(cells.cellsOf(filtered), reference);
    const load = columns.load(cells.cellsOf(cells.analyse(first, degree)), reference);
    const excess = cells.analyse(load, degree);
    addCoefficients(excess, filtered, -1);
    return columns.mohoOf(minus(load, cells.cellsOf(excess)), reference);
  }

  step({
    moho,
    calibration,
  }: State): Pick<GlobalSolution, 'adjustment' | 'spectra' | 'loadVariance'> {
    const { problem, errors } = this;
    const columns = new Columns(problem.earth, problem.provinces, calibration);
    const reduced = this.reduced(columns, moho);
    const spectra = spectraOf(reduced, errors, this.prior);
    const { filtered, losses, variance } = wienerFilter(reduced, errors, spectra.signal);
    const trial = this.mohoFrom(filtered, columns);
    const filter = { cells: this.cells, losses, reference: problem.reference };
    const sensitivity = new Sensitivity(columns, problem.provinces, filter, trial);
    const adjustment = new Adjustment(problem, sensitivity, calibration, trial);
    return { adjustment, spectra, loadVariance: variance };
  }
}

/**
 * Minimises the expected square error of the Moho's load by a Wiener filter, and the weighted misfit
 * to seismic depths over the provinces' densities, by turns. It iterates to the paper's fixed point,
 * with Anderson acceleration. `report` hears of each step.
 */
export function invertGlobalMoho(
  problem: GlobalProblem,
  report: (moves: Move[]) => void,
): GlobalSolution {
  const { earth, provinces, tolerance } = problem;
  const count = provinces.names.length;
  const scale = new Float64Array(count).fill(1);
  const given = { scale, bias: new Float64Array(count), mantleScale: 1 };
  const [gemma, anderson] = [new Gemma(problem, given), new Anderson()];
  const shares = areaShares(earth.lattice);
  const moves: Move[] = [];
  let state: State = { moho: gemma.withinLimits(problem.start), calibration: given };
  for (;;) {
    const step = gemma.step(state);
    const { calibration } = step.adjustment;
    const moho = gemma.withinLimits(step.adjustment.moho);
    const change = minus(moho, state.moho);
    const { min, max } = statisticsOf(change);
    moves.push({ largest: Math.max(max, -min), typical: spreadOver(shares, change) });
    report(moves);
    const converged = Math.max(max, -min) < tolerance;
    if (converged || moves.length === MOST_ITERATIONS) {
      const columns = new Columns(earth, provinces, calibration);
      return { ...step, ...gemma.shareField(columns, moho), columns, moves, converged };
    }
    const image = packed({ moho, calibration });
    anderson.remember(packed(state), image);
    state = unpacked(anderson.extrapolate() ?? image, count);
    state.moho = gemma.withinLimits(state.moho);
  }
}
