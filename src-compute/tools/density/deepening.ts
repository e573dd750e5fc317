import type { Dataset } from '../../../src-common/data/dataset';
import type { Mesh } from '../../../src-common/data/mesh';
import { formatMeasure } from '../../../src-common/data/units';
import { sharesAtEdges } from '../../inverse/density/solution';
import type { RunContext, RunOutcome } from '../kit/tool';

/** A proposed mesh of up to so many cells is deepened when this share of the model lies at its base. */
const DEEPENING = { share: 0.4, maxCells: 1e6 };

/** Twice the depth of a proposed mesh, if the model that was found in it rests on its base. */
function deeperBase(
  { mesh, maxDepth }: { mesh?: Mesh; maxDepth?: number },
  model: Dataset | undefined,
): number | undefined {
  if (mesh || maxDepth !== undefined || model?.kind !== 'mesh') return undefined;
  const { z, values } = model;
  const rests = sharesAtEdges(model, values).bottom > DEEPENING.share;
  return rests && values.length <= DEEPENING.maxCells ? z[z.length - 1] - 2 * z[0] : undefined;
}

/** A context for an attempt that may be discarded: what it says counts only once it is kept. */
function provisional(context: RunContext): RunContext & { keep(): void } {
  const said: (() => void)[] = [];
  return {
    progress: (update) => context.progress(update),
    warn: (message) => said.push(() => context.warn(message)),
    note: (message) => said.push(() => context.note(message)),
    used: (key, value) => said.push(() => context.used(key, value)),
    keep: () => said.forEach((say) => say()),
  };
}

/** Inverts, and again in a deeper mesh if the one proposed cuts the model off. */
export async function invertDeepEnough<Values extends { mesh?: Mesh; maxDepth?: number }>(
  invert: (values: Values, context: RunContext) => Promise<RunOutcome>,
  values: Values,
  context: RunContext,
): Promise<RunOutcome> {
  const attempt = provisional(context);
  const first = await invert(values, attempt);
  const maxDepth = deeperBase(values, first.outputs.model);
  if (maxDepth === undefined) {
    attempt.keep();
    return first;
  }
  context.note(
    `The model rested on the base of the proposed mesh, so that was lowered to a depth of ${formatMeasure(maxDepth, 'depth')}.`,
  );
  return invert({ ...values, maxDepth }, context);
}
