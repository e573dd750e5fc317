/** The 95% bands of a fit's tops and thicknesses, and how their errors go together. */
import { spreadValues } from '../../../src-common/data/spread';
import { NORMAL_95 } from '../../numerics/normal';
import { minus, plus } from '../../numerics/vectors';
import { errorCovariances } from './errors';
import { topsReading } from './evidence';
import { type LayersFit, fitReadings } from './invert';
import { limitTop } from './state';

/** Errors are computed at about this many cells, in about this many tiles, and interpolated. */
const MAX_TARGETS = 3000;
const TILES = 40;

/** The posterior leaves out the errors of the priors and of the linearisation. Synthetic margins ask for this much more. */
const WIDENING = 1.15;

export interface Interval {
  lower: Float64Array;
  upper: Float64Array;
}

/** How the errors of two fields go together, as means over the cells. */
export interface TradeOff {
  fields: [number, number];
  deviations: [number, number];
  correlation: number;
}

export interface LayersUncertainty {
  /** By layer, for those that can change. Tops are heights. */
  tops: Map<number, Interval & { deviation: Float64Array }>;
  thicknesses: Map<number, Interval>;
  /** The standard deviation of each free density, at a typical place. */
  densities: Map<number, number>;
  /** Between neighbouring free tops, or a lone one and the regional field. */
  tradeOffs: TradeOff[];
  /** The side of a tile. */
  side: number;
}

export function layersUncertainty(fit: LayersFit): LayersUncertainty {
  const { covariance, layers, departures } = fit;
  const { plane, fields, blocks, tops } = covariance.prior;
  const shown = [...tops.map(({ field }) => field), ...(tops.length === 1 ? [blocks.length] : [])];
  const free = plane.map((_, cell) => +tops.some(({ layer }) => layers[layer].free?.[cell]));
  const count = free.reduce((sum, each) => sum + each, 0);
  const dimension = plane.ny > 1 ? 2 : 1;
  const stride = Math.max(Math.round((count / MAX_TARGETS) ** (1 / dimension)), 1);
  const side = plane.cell * Math.max((count / TILES) ** (1 / dimension), 4);
  const cells = [...free.keys()].filter(
    (cell) =>
      free[cell] && (cell % plane.nx) % stride === 0 && Math.floor(cell / plane.nx) % stride === 0,
  );
  const targets = cells.map((cell) =>
    shown.map((field) => topsReading(covariance.prior, '', plane.centre(cell), [[field, 1]])),
  );
  const errors = errorCovariances(covariance, fitReadings(fit), targets, side);

  /** The standard deviation of a sum of the tops' errors, with the scatter that their picks show. */
  const deviation = (terms: [index: number, sign: number][]): Float64Array => {
    const known = plane.map(() => NaN);
    cells.forEach((cell, at) => {
      const moving = terms.filter(([i]) => layers[tops[i].layer].free?.[cell]);
      let variance = 0;
      for (const [i, one] of moving) {
        variance += covariance.scatter(`picks ${tops[i].field}`);
        for (const [j, other] of moving) variance += one * other * errors[at][i][j];
      }
      if (moving.length > 0) known[cell] = WIDENING * Math.sqrt(Math.max(variance, 0));
    });
    const filled = known.every(Number.isNaN) ? plane.map(() => 0) : spreadValues(known, plane);
    return filled.map((each, cell) =>
      terms.some(([i]) => layers[tops[i].layer].free?.[cell]) ? each : 0,
    );
  };

  const result: LayersUncertainty = {
    tops: new Map(),
    thicknesses: new Map(),
    densities: new Map(),
    tradeOffs: [],
    side,
  };
  tops.forEach(({ layer, field }, i) => {
    const own = deviation([[i, 1]]);
    const unlimited = plus(fields[field].mean, departures[field]);
    const end = (sign: number): Float64Array =>
      limitTop(fit.problem, layer, plus(unlimited, own, sign * NORMAL_95)).map(
        (height, cell) => sign * Math.max(sign * height, sign * layers[layer].top[cell]),
      );
    result.tops.set(layer, { lower: end(-1), upper: end(1), deviation: own });
  });
  layers.slice(0, -1).forEach(({ top }, layer) => {
    const terms = tops.flatMap((each, i): [number, number][] =>
      each.layer === layer ? [[i, 1]] : each.layer === layer + 1 ? [[i, -1]] : [],
    );
    if (terms.length === 0) return;
    const [thickness, own] = [minus(top, layers[layer + 1].top), deviation(terms)];
    const end = (sign: number): Float64Array =>
      plus(thickness, own, sign * NORMAL_95).map((each) => Math.max(each, 0));
    result.thicknesses.set(layer, { lower: end(-1), upper: end(1) });
  });
  const centre = plane.centre((plane.ny >> 1) * plane.nx + (plane.nx >> 1));
  blocks.forEach(({ of, layer }, field) => {
    if (of !== 'density') return;
    const target = topsReading(covariance.prior, '', centre, [[field, 1]]);
    const [[[variance]]] = errorCovariances(
      covariance,
      fitReadings(fit),
      [[target]],
      2 * plane.extent,
    );
    result.densities.set(layer, Math.sqrt(variance));
  });
  const mean = (i: number, j: number): number =>
    errors.reduce((sum, each) => sum + each[i][j], 0) / errors.length;
  result.tradeOffs = shown.slice(1).map((field, i) => {
    const [first, second] = [i, i + 1].map((k) => Math.sqrt(mean(k, k)));
    return {
      fields: [shown[i], field],
      deviations: [first, second],
      correlation: mean(i, i + 1) / (first * second),
    };
  });
  return result;
}
