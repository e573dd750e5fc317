import { G } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { contrastsAt, perCell } from '../../forward/interface/contrast';
import type { InterfaceModel } from '../../forward/interface/model';
import { bott } from '../../inverse/interface/bott';
import { type ControlPoint, reachedPoints } from '../../inverse/interface/control';
import { type LevelledFit, fitLevel } from '../../inverse/interface/level';
import { inversionOf, usualPadding } from '../../inverse/interface/setup';
import type { CellSurvey } from '../kit/cell-survey';
import { convergenceChart } from '../kit/charts';
import { readControl } from '../kit/control';
import { checkContrastSign, interfaceModel } from '../kit/interface-model';
import type { RunContext } from '../kit/tool';
import type { KnownLayers } from './known-layers';
import type { StrippingValues } from './parameters';
import { TARGETS } from './targets';

/** The share of the area that is taken for bare basement, so that one noisy cell sets no level. */
const OUTCROP = 0.05;

const LEVELS = {
  data: "The anomaly's own zero is kept.",
  mean: 'The mean anomaly is taken as zero, so the mean depth is close to the reference depth.',
  outcrop: `The highest ${100 * OUTCROP}% of the anomaly is taken for bare basement.`,
  control: 'The level was fitted to the control points, so only their scatter tests the map.',
};

/** The sought interface's reference and density, with the target's usual values where none is given. */
export async function soughtModel(
  values: StrippingValues,
  { ceiling }: KnownLayers,
  context: RunContext,
): Promise<InterfaceModel> {
  const { target, gravity, densityModel } = values;
  const { usual, base } = TARGETS[target];
  const basin = target === 'sediment';
  const referenceDepth = basin ? 0 : (values.referenceDepth ?? usual.referenceDepth);
  const contrast = values.contrast ?? (densityModel ? undefined : usual.contrast);
  if (!basin && values.referenceDepth === undefined)
    context.note(`The reference depth is taken as ${formatMeasure(referenceDepth, 'depth')}.`);
  if (contrast !== values.contrast)
    context.note(`The contrast is taken as ${formatMeasure(usual.contrast, 'density')}.`);
  if (contrast && contrast * usual.contrast < 0) {
    context.warn(
      `${base}: the contrast, below minus above, is usually ${usual.contrast < 0 ? 'negative' : 'positive'}; this sign turns the relief upside down.`,
    );
  }
  context.used('referenceDepth', referenceDepth);
  context.used('contrast', contrast ?? null);
  const model = await interfaceModel({ referenceDepth, contrast, densityModel }, gravity, context);
  const reference = basin ? ceiling : model.reference;
  return { ...model, reference, padding: usualPadding(gravity), component: 'g_z' };
}

/** The field of a flat plate for each metre that the interface rises, in m/s². */
export function plateField({ law, reference, frame }: InterfaceModel): number {
  return 2 * Math.PI * G * statisticsOf(contrastsAt(law, perCell(reference, frame))).mean;
}

function levelRule({ level, control, target, longest }: StrippingValues): keyof typeof LEVELS {
  if (level === 'control' && !control)
    throw new InputError('Give control points to take the level from.', 'control');
  if (level ?? control) return level ?? 'control';
  if (target === 'sediment') return 'outcrop';
  return target === 'lithosphere' || longest ? 'mean' : 'data';
}

/** Known minus model depth, on average. */
function meanMisfit({ solution }: LevelledFit, data: CellSurvey, points: ControlPoint[]): number {
  const model = { ...data.frame, values: data.blanked(solution.depths) };
  return statisticsOf(points.map(({ x, y, depth }) => depth - sampleGrid(model, x, y))).mean;
}

/** Inverts the stripped anomaly, `data.values`, for an interface that stays under `ceiling`. */
export async function invertNext(
  values: StrippingValues,
  model: InterfaceModel,
  data: CellSurvey,
  ceiling: Float64Array,
  context: RunContext,
): Promise<LevelledFit> {
  const { noise, control } = values;
  const fitAt = (level: number): LevelledFit => {
    const observed = { ...data, values: data.values.map((value) => value - level) };
    const minDepth = statisticsOf(ceiling).min;
    const problem = {
      ...inversionOf(model, observed, { noise, minDepth }, context.progress),
      lower: ceiling,
    };
    const progress = (history: number[]): void =>
      context.progress({
        message: `Inverting, iteration ${history.length - 1}`,
        chart: convergenceChart(history, noise),
      });
    return { problem, level, solution: bott(problem, { smoothing: 0, progress }) };
  };
  const rule = levelRule(values);
  const plate = plateField(model);
  const [outcrop] = quantilesOf(data.values, [plate > 0 ? 1 - OUTCROP : OUTCROP]);
  const { mean } = statisticsOf(data.values);
  const start = { data: 0, mean, outcrop, control: values.target === 'sediment' ? outcrop : mean };
  let fit = fitAt(start[rule]);
  if (rule === 'control' && control) {
    const surface = { ...data.frame, values: data.blanked(fit.solution.depths) };
    const points = reachedPoints((await readControl(control, surface, context)).points);
    if (points.length === 0) {
      throw new InputError(
        `No point of "${control.name}" lies within the data; check its coordinates.`,
        'control',
      );
    }
    fit = fitLevel(fit, fitAt, (each) => meanMisfit(each, data, points), plate);
  }
  context.note(LEVELS[rule]);
  context.used('level', rule);
  checkContrastSign(model, fit.solution.depths, context);
  return fit;
}
