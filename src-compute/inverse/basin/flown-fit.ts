import { dot } from '../../numerics/dense';
import { norm, plus, rms } from '../../numerics/vectors';
import { FlownData } from './flown';
import { fillColumns } from './geometry';
import type { BasinFit } from './invert';
import type { FlownSurvey } from './problem';

/** How a survey compares with a fit's prediction of it, each channel about its mean. */
export interface FlownFit {
  correlation: number;
  /** On the prediction, by least squares. */
  factor: number;
  /** RMS; for a magnetic survey, after that factor. */
  misfit: number;
}

export function judgeFlown(
  { problem, simulation, prediction }: BasinFit,
  survey: FlownSurvey,
): FlownFit {
  const data = new FlownData(problem, survey);
  const columns = fillColumns(problem, simulation.model.fill);
  const observed = data.levelled(data.values);
  const predicted = data.levelled(data.predict(columns, prediction.state));
  const factor = dot(observed, predicted) / dot(predicted, predicted);
  return {
    correlation: (factor * norm(predicted)) / norm(observed) || 0,
    factor,
    misfit: rms(plus(observed, predicted, survey.magnetic ? -factor : -1)),
  };
}
