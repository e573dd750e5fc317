import type { Dataset } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { ParameterDescription } from '../../../src-common/data/parameter';
import { STAGE_NAMES, stageOf } from '../../../src-common/data/stage';
import { mainColumn } from '../../../src-common/data/table';

/** Refuses or warns of gravity at a stage that the input does not declare. An unknown one passes. */
export function checkStage(
  data: Dataset,
  { key, stages, refusesOtherStages }: Extract<ParameterDescription, { type: 'dataset' }>,
  warn: (message: string) => void,
): void {
  if (!stages) return;
  const field = data.kind === 'table' ? mainColumn(data) : data.kind === 'grid' && data;
  const stage = field && stageOf(field);
  if (!stage || stages.includes(stage)) return;
  const kept = stage === 'absolute' ? 'normal gravity' : 'the pull of the topography and the sea';
  const fault = `"${field.name}" is ${STAGE_NAMES[stage]}, which still holds ${kept}`;
  const advice = 'make a Bouguer anomaly of it first (reduce)';
  if (!refusesOtherStages) return warn(`${fault}; unless that is to be modelled, ${advice}.`);
  const relabel = data.kind === 'grid' ? 'give it that stage (grid-math)' : 'rename the column';
  const otherwise = stage === 'absolute' ? '' : ` If it is one already, ${relabel}.`;
  throw new InputError(`${fault}; ${advice}.${otherwise}`, key);
}
