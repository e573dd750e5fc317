import { componentQuantity } from '../../../src-common/data/component';
import { type InterfaceModel, type Stations, fastOperator } from '../../forward/interface/model';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { chebyshevNodes, lagrangeWeights } from '../../numerics/chebyshev';
import { samplerOf } from '../editing/interpolate';

/** Three heights follow the field of masses several times deeper than the stations' spread. */
const LEVELS = 3;

/**
 * The field of a deep interface at any number of stations, interpolated from the model's own
 * nodes, which is far quicker than placing each station. It is blank outside the model.
 */
export function interpolatedField(
  model: InterfaceModel,
  depths: Float64Array,
  stations: Stations,
  progress: (fraction: number) => void,
): Float64Array {
  const { min, max } = statisticsOf(stations.height);
  const heights = chebyshevNodes(max > min ? LEVELS : 1).map(
    (x) => min + ((max - min) * (x + 1)) / 2,
  );
  const nodes = cellCentres(model.frame.lattice);
  const samplers = Array.from(heights, (height, level) => {
    const values = fastOperator(
      model,
      { ...nodes, height: nodes.x.map(() => height) },
      { progress: (done) => progress((level + done) / heights.length) },
    ).forward(depths);
    return samplerOf(
      makeGrid(model.frame, 'Field', componentQuantity(model.component), values),
      'cubic',
    );
  });
  const weights = new Float64Array(heights.length);
  return stations.x.map((x, i) => {
    lagrangeWeights(weights, heights, stations.height[i]);
    return samplers.reduce(
      (sum, sample, level) => sum + weights[level] * sample(x, stations.y[i]),
      0,
    );
  });
}
