/** What a basin's fit is worth, from samples of the linearised posterior (Bardsley et al., 2014). */
import type { Positions } from '../../../src-common/data/projection';
import { quantilesOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import { seededRandom } from '../../numerics/random';
import { addProductTo } from '../../numerics/row-matrix';
import { withScratch } from '../../numerics/simd/arena';
import { addTo, gram, minus, pickValues, plus, times } from '../../numerics/vectors';
import { unbiasedCentre } from './density-bias';
import { cellWidths, onLattice } from './geometry';
import type { BasinFit } from './invert';
import { SHAPES, trueThickness } from './model';
import { linearData } from './step';
import { untiedLayer } from './untied-layer';

type Vector = Float64Array;

const SAMPLES = 128;

/**
 * What the model has no unknowns for: roughness shorter than gravity can show, as a share of the
 * thickness, and the place of a slope, in cells.
 */
const UNRESOLVED = { roughness: 0.04, place: 0.15 };

/** The places at which one more station is tried. */
const STATION_SITES = 48;

/** A place, and the share by which a measurement there would narrow the band, as an RMS over the fill. */
export interface Proposal {
  x: number;
  y: number;
  narrowing: number;
}

/** Standard deviations, for each cell of fill where they are arrays. */
export interface Posterior {
  thickness: Vector;
  latent: Vector;
  /** Of the volume and of the mean contrast, as shares of them. */
  volume: number;
  contrast: number;
  /** The narrowing that a well to bedrock in each cell would give. */
  benefit: Vector;
  nextWell: Proposal;
  nextStation: Proposal;
}

/** The changes of thickness and of the latent field that changes of the unknowns make. */
function linearChanges(
  { simulation: { model }, jacobian }: BasinFit,
  changes: Vector[],
): { thickness: Vector; latent: Vector }[] {
  const { byLatent, thickness: seen, stretch } = jacobian.state;
  return model.fields(changes).map(({ latent, lateral: thickness }, i) => {
    for (let j = 0; j < latent.length; j++)
      thickness[j] = byLatent[j] * latent[j] + seen[j] * thickness[j];
    for (const name of SHAPES)
      addTo(thickness, jacobian.shapeSlopes[name], model.unknowns.part(changes[i], name)[0]);
    for (let j = 0; j < latent.length; j++) thickness[j] *= stretch[j];
    return { thickness, latent };
  });
}

/** Draws from the prior, the regional field, the noise and the errors of their sizes, less what the data rule out. */
function sampleChanges(fit: BasinFit): Vector[] {
  const { jacobian, covariance, nuisance, prior, priors, model } = fit;
  const findCentre = unbiasedCentre(fit);
  const random = seededRandom(1);
  const drawError = covariance.hyperparameterErrors(linearData(fit), random);
  return Array.from({ length: SAMPLES }, () => {
    const drawn = prior.map((variance) => Math.sqrt(variance) * random.normal());
    const { change, effect } = drawError();
    const seen = plus(plus(jacobian.apply(drawn), nuisance.sample(random)), effect);
    addTo(drawn, times(priors.logVariances(change), model));
    const centre = findCentre(seen);
    const solved = covariance.solve(minus(seen, jacobian.apply(centre)));
    return minus(drawn, plus(centre, times(prior, jacobian.transpose(solved))));
  });
}

function deviations(samples: Vector[]): Vector {
  const squares = new Float64Array(samples[0].length);
  for (const sample of samples)
    for (let j = 0; j < squares.length; j++) squares[j] += sample[j] ** 2;
  return squares.map((sum) => Math.sqrt(sum / samples.length));
}

function unresolvedErrors(
  { problem: { lattice }, simulation }: BasinFit,
  thickness: Vector,
): Vector {
  const { fill } = simulation.model;
  const all = onLattice(lattice, fill, thickness);
  return thickness.map((own, j) => {
    const [cell, column] = [fill.cells[j], fill.cells[j] % lattice.nx];
    const east = all[cell + +(column < lattice.nx - 1)] - all[cell - +(column > 0)];
    const north = (all[cell + lattice.nx] ?? own) - (all[cell - lattice.nx] ?? own);
    return Math.hypot(UNRESOLVED.roughness * own, (UNRESOLVED.place * Math.hypot(east, north)) / 2);
  });
}

/** For a well at each cell x: Σ cov(x, y)² / var(x) over the cells y, less its bias in so few samples. */
function wellGains(samples: Vector[], spread: Vector, floor: Vector): Vector {
  const [n, { length }] = [samples.length, spread];
  const lower = gram(samples);
  return withScratch((scratch) => {
    const [matrix, image] = [scratch.unsetF64(n * length), scratch.f64(n * length)];
    samples.forEach((sample, i) => matrix.set(sample, i * length));
    const between = lower.map((_, at) => {
      const [i, j] = [Math.floor(at / n), at % n];
      return i === j ? 0 : lower[Math.max(i, j) * n + Math.min(i, j)];
    });
    addProductTo(image, scratch.f64(between), matrix, n);
    const sums = new Float64Array(length);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < length; j++) sums[j] += matrix[i * length + j] * image[i * length + j];
    return sums.map(
      (sum, j) => Math.max(sum, 0) / (n * (n - 1) * (spread[j] ** 2 + floor[j] ** 2)) || 0,
    );
  });
}

/** The variance that one more station would take away, at places spread over the fill. */
function stationGains(fit: BasinFit): Positions & { gains: Vector } {
  const { simulation, jacobian, covariance, prior, data, problem } = fit;
  const { fill } = simulation.model;
  // The golden ratio's multiples spread evenly, without lining up in one column.
  const picks = new Int32Array(STATION_SITES).map(
    (_, k) => fill.cells.length * (((k + 1) * 0.6180339887) % 1),
  );
  const sites = {
    x: pickValues(fill.x, picks),
    y: pickValues(fill.y, picks),
    height: Float64Array.from(picks, (j) => problem.ground[fill.cells[j]]),
  };
  const alone = {
    starts: new Int32Array(picks.length + 1).map((_, k) => k),
    weights: sites.x.map(() => 1),
  };
  const regional = data.regional.kernel(covariance.hyperparameters);
  const [stated] = quantilesOf(problem.gravity.errors ?? [0], [0.25]);
  const noise = stated ** 2 + data.extraVariance(covariance.hyperparameters);
  const changes = simulation.gravityRows(jacobian, sites, alone).map((row, k) => {
    const withModel = times(prior, row);
    const withData = jacobian.apply(withModel);
    for (let i = 0; i < data.groupCount; i++)
      withData[i] += regional(sites, k, data.regional.places, i);
    const solved = covariance.solve(withData);
    const variance =
      Math.max(dot(row, withModel) + regional(sites, k, sites, k) - dot(withData, solved), 0) +
      noise;
    return times(
      minus(withModel, times(prior, jacobian.transpose(solved))),
      1 / Math.sqrt(variance),
    );
  });
  return {
    ...sites,
    gains: Float64Array.from(linearChanges(fit, changes), ({ thickness }) =>
      dot(thickness, thickness),
    ),
  };
}

function best({ x, y }: Positions, narrowings: Vector): Proposal {
  const at = narrowings.reduce((top, value, i) => (value > narrowings[top] ? i : top), 0);
  return { x: x[at], y: y[at], narrowing: narrowings[at] };
}

export function samplePosterior(fit: BasinFit): Posterior {
  const { fill } = fit.simulation.model;
  const thickness = trueThickness(fit.prediction.state);
  const unknowns = sampleChanges(fit);
  const changes = linearChanges(fit, unknowns);
  const samples = changes.map((change) => change.thickness);
  const [random, layer] = [seededRandom(2), untiedLayer(fit, thickness)];
  if (layer) for (const sample of samples) addTo(sample, layer, random.normal());
  const sampled = deviations(samples);
  const floor = unresolvedErrors(fit, thickness);
  const spread = sampled.map((each, j) => Math.hypot(each, floor[j]));
  const narrowing = (gain: number): number =>
    1 - Math.sqrt(Math.max(1 - gain / dot(spread, spread), 0));
  const benefit = wellGains(samples, sampled, floor).map(narrowing);
  const stations = stationGains(fit);
  const widths = cellWidths(fit.problem, fill);
  const contrastRow = fit.jacobian.rows[fit.data.size - 1];
  const [volume, contrast] = deviations(
    samples.map((sample, i) => Float64Array.of(dot(sample, widths), dot(contrastRow, unknowns[i]))),
  );
  return {
    thickness: spread,
    latent: deviations(changes.map(({ latent }) => latent)),
    volume: volume / dot(thickness, widths),
    contrast,
    benefit,
    nextWell: best(fill, benefit),
    nextStation: best(stations, stations.gains.map(narrowing)),
  };
}

/** The posterior of a fit that lies near another, taking each cell's relative error to be the same. */
export function rescalePosterior(posterior: Posterior, from: BasinFit, to: BasinFit): Posterior {
  const [before, after] = [from, to].map(({ prediction }) => trueThickness(prediction.state));
  return {
    ...posterior,
    thickness: posterior.thickness.map((each, j) => (each * after[j]) / before[j]),
  };
}
