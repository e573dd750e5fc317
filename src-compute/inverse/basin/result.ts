/** A basin's fit as maps, totals and a judgement of each station and well. */
import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import { NORMAL_95 } from '../../numerics/normal';
import { minus, pickValues, times } from '../../numerics/vectors';
import { BLUNDER, SUSPECT } from './data';
import { cellWidths, onLattice } from './geometry';
import type { BasinFit } from './invert';
import { trueThickness } from './model';
import type { Posterior } from './posterior';
import { meanContrast } from './simulation';

type Vector = Float64Array;

/** Fill thinner than this share of the greatest thickness does not count towards the area. */
const THIN = 0.02;

/** A best value and its 95% range. */
export interface Ranged {
  value: number;
  lower: number;
  upper: number;
}

export interface BasinResult {
  /** On the whole lattice. `uncertainty` is the band's width as a standard deviation. */
  maps: Record<'thickness' | 'lower' | 'upper' | 'uncertainty' | 'regional' | 'benefit', Vector>;
  /** For a profile, over a strip one cell wide. */
  volume: Ranged;
  area: Ranged;
  areaThreshold: number;
  contrast: Ranged;
  /** The mean contrast at the ground, and the depth over which it decays, unless a law was given. */
  surfaceContrast: number;
  compactionDepth?: number;
  /** In the problem's order. */
  stations: { fill: Vector; regional: Vector; blunders: number[]; suspects: number[] };
  /** The standard deviation of the stations' noise beyond their stated errors. */
  extraNoise: number;
  /** The thickness at each well; the same with that well withheld, and its miss in standard deviations. */
  wells: { modelled: Vector; withheld: Vector; scores: Vector };
}

function logNormal(value: number, share: number): Ranged {
  const factor = Math.exp(NORMAL_95 * share);
  return { value, lower: value / factor, upper: value * factor };
}

/**
 * The band is even in the square root of the thickness, so that it stays above zero. Where the fill
 * has thinned to nothing that would close it, so it also holds what the latent field's own band allows.
 */
function findBand(fit: BasinFit, posterior: Posterior): { lower: Vector; upper: Vector } {
  const thickness = trueThickness(fit.prediction.state);
  const half = times(posterior.thickness, NORMAL_95);
  const raised = trueThickness(
    fit.simulation.model.state(fit.model, times(posterior.latent, NORMAL_95)),
  );
  return {
    lower: thickness.map((each, j) => each * Math.max(1 - half[j] / (2 * each), 0) ** 2),
    upper: thickness.map((each, j) =>
      Math.max(
        each + half[j] * (1 + Math.min(half[j] / (4 * each), 0.5)),
        half[j] > each ? raised[j] : 0,
      ),
    ),
  };
}

function judgeStations(fit: BasinFit, solved: Vector): BasinResult['stations'] {
  const { data, prediction, withheld, covariance } = fit;
  const { starts, weights } = data.groups;
  const [blunders, suspects]: number[][] = [[], []];
  for (let group = 0; group < data.groupCount; group++) {
    for (let i = starts[group]; i < starts[group + 1]; i++) {
      if (weights[i] === 0 || Math.abs(withheld.scores[group]) > BLUNDER)
        blunders.push(data.order[i]);
      else if (Math.abs(withheld.scores[group]) > SUSPECT && weights[i] === 1)
        suspects.push(data.order[i]);
    }
  }
  const places = new Int32Array(data.order.length);
  data.order.forEach((station, i) => (places[station] = i));
  const regional = data.regional.at(
    fit.problem.gravity.stations,
    covariance.hyperparameters,
    solved,
  );
  return {
    fill: pickValues(prediction.field, places),
    regional: regional.map((value) => value + data.level),
    blunders: blunders.sort((a, b) => a - b),
    suspects,
  };
}

export function describeFit(fit: BasinFit, posterior: Posterior): BasinResult {
  const { problem, data, simulation, prediction, covariance } = fit;
  const [thickness, { law }] = [trueThickness(prediction.state), prediction.state];
  const { lower, upper } = findBand(fit, posterior);
  const { fill } = simulation.model;
  const map = (values: Vector): Vector => onLattice(problem.lattice, fill, values);
  const solved = fit.nuisance.solve(minus(fit.targets, simulation.data(prediction)));
  const areas = times(cellWidths(problem, fill), problem.lattice.dy);
  const areaThreshold = Number((THIN * statisticsOf(thickness).max).toPrecision(1));
  const area = (of: Vector): number =>
    areas.reduce((sum, each, j) => sum + (of[j] > areaThreshold ? each : 0), 0);
  const volume = dot(thickness, areas);
  const atWells = (values: Vector): Vector => values.slice(simulation.firstWell, -1);
  return {
    maps: {
      thickness: map(thickness),
      lower: map(lower),
      upper: map(upper),
      uncertainty: map(upper.map((each, j) => (each - lower[j]) / (2 * NORMAL_95))),
      regional: data.regional
        .onGround(problem, covariance.hyperparameters, solved)
        .map((value) => value + data.level),
      benefit: map(posterior.benefit),
    },
    volume: logNormal(volume, posterior.volume),
    area: { value: area(thickness), lower: area(lower), upper: area(upper) },
    areaThreshold,
    contrast: logNormal(meanContrast(prediction.state), posterior.contrast),
    surfaceContrast:
      dot(
        thickness.map((each, j) => each * law(j, 0)),
        areas,
      ) / volume,
    compactionDepth: problem.law ? undefined : simulation.model.compactionDepth(fit.model),
    stations: judgeStations(fit, solved),
    extraNoise: Math.sqrt(data.extraVariance(covariance.hyperparameters)),
    wells: {
      modelled: atWells(simulation.data(prediction)),
      withheld: atWells(fit.withheld.predicted).map((value) => Math.max(value, 0)),
      scores: atWells(fit.withheld.scores),
    },
  };
}
