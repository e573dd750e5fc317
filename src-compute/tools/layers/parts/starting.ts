/** What the tools that start a model share. */
import { type LayeredModel, findLayer, withLayer } from '../../../../src-common/data/layered-model';
import { metric } from '../../../../src-common/data/run';
import { text } from '../../kit/parameters';
import type { RunContext, RunOutcome } from '../../kit/tool';
import { checkModel } from './model-input';

export const FREE_TOPS = text({
  label: 'Free tops',
  help: 'The layers whose tops an inversion may move, by name, parted by commas.',
  unset: 'none',
}).optional();

export const MODEL_OUTPUT = { model: { label: 'Layered model' } };

export function nameList(list = ''): string[] {
  return list.split(/[,;]/).flatMap((name) => name.trim() || []);
}

/** The checked model, with the tops that were named set free. */
export function startedModel(
  given: LayeredModel,
  free: string | undefined,
  context: RunContext,
): RunOutcome<'model'> {
  const model = nameList(free).reduce((sofar, name) => {
    const index = findLayer(sofar, name, 'free');
    return withLayer(sofar, index, { top: { ...sofar.layers[index].top, free: true } });
  }, given);
  checkModel(model, context);
  const names = model.layers.map(({ name, top }) => (top.free ? `${name} (free)` : name));
  return { outputs: { model }, figures: [metric('layers', 'Layers', names.join(', '))] };
}
