/** The field of the layered model in the section, and the data that it is compared with. */
import { messageOf } from '../../../src-common/data/errors';
import { type LaidLayer, type LaidModel, bouguerLayers } from '../../../src-common/data/laid-model';
import type { LayeredModel } from '../../../src-common/data/layered-model';
import { type ObservedGravity, observedByRun } from '../../../src-common/data/observed';
import { hasColumn, isFieldProfile, isOnProfile } from '../../../src-common/data/section/kinds';
import { drawnModel } from '../../../src-common/graphics/layered';
import { type LayerFields, readFields } from '../../../src-common/graphics/section/layer-fit';
import { FieldChange } from '../../../src-compute/forward/layers/change';
import type { InputReference, Layer, RunRequest } from '../../../src-main/api/types';
import { call } from '../../state/api';
import { app } from '../../state/app.svelte';
import { loadDataset } from '../../state/datasets';

/** Those that a model could be compared with. */
export function gravityLayers(holder: Layer): Layer[] {
  return app.layers.filter((layer) => {
    const summary = app.summaryOf(layer);
    if (isOnProfile(app.summaryOf(holder))) return isFieldProfile(summary, 'gravity');
    if (summary?.kind === 'grid') return summary.quantity === 'gravity';
    return !!summary?.region && hasColumn(summary, 'gravity');
  });
}

/** With its layer resolved: null if there is none. */
export function observedFor(holder: Layer): ObservedGravity {
  const run = app.runs.find(({ id }) => id === holder.source?.run);
  const wanted = holder.style.observed ?? observedByRun(run) ?? {};
  const layers = gravityLayers(holder);
  if (wanted.layer === null || layers.some(({ id }) => id === wanted.layer)) return wanted;
  const imported = layers.filter(({ source }) => !source).map(({ id }) => id);
  return { layer: imported.length > 0 ? Math.min(...imported) : null };
}

/** Datasets are given by their ids. */
interface Question extends Pick<ObservedGravity, 'height' | 'bouguerDensity'> {
  input?: InputReference;
  regional?: number;
  model: number;
  shares: boolean;
}

export interface Answer {
  question: Question;
  fault?: string;
  warnings?: string[];
  model?: LayeredModel;
  fields?: LayerFields;
  /** The calculated field once some tops have moved, from the change alone. */
  after?: (moved: LaidModel) => Float64Array;
}

export function questionFor(holder: Layer, observed: ObservedGravity, shares: boolean): Question {
  const { column, height, bouguerDensity } = observed;
  const [dataset, regional] = [observed.layer, observed.regional].map(
    (wanted) => app.layers.find(({ id }) => id === wanted)?.dataset,
  );
  const input = dataset === undefined ? undefined : { dataset, column };
  return { model: holder.dataset, input, regional, height, bouguerDensity, shares };
}

function requestFor({ model, input, height, bouguerDensity, shares }: Question): RunRequest {
  const inputs = { model: { dataset: model }, ...(input && { gravity: input }) };
  return { tool: 'forward-layers', inputs, parameters: { height, bouguerDensity, shares } };
}

async function answer(question: Question): Promise<Answer> {
  const { outputs, warnings } = await call('tool/preview', requestFor(question));
  const model = (await loadDataset(question.model)) as LayeredModel;
  const { regional: id, bouguerDensity } = question;
  const regional = id === undefined ? undefined : await loadDataset(id);
  const [fields, laid] = [await readFields({ ...outputs, regional }, model), drawnModel(model)];
  if (!fields || !laid) return { question };
  const observed = ({ layers }: LaidModel): LaidLayer[] =>
    bouguerDensity === undefined ? layers : bouguerLayers(layers, bouguerDensity);
  const [change, before] = [new FieldChange(laid, fields.places), observed(laid)];
  const after = (moved: LaidModel): Float64Array =>
    moved.layers.length === before.length
      ? change.between(before, observed(moved)).map((value, i) => value + fields.calculated[i])
      : fields.calculated;
  return { question, warnings, model, fields, after };
}

/** Asks the backend one question at a time, until the latest is answered. */
export class FieldSource {
  /** It stays while the next is on its way, so that nothing flickers. */
  answer = $state.raw<Answer>();
  /** Resolves when the latest question has been answered. */
  working?: Promise<void>;
  #wanted?: Question;

  /** Whether this question has been answered. If not, it is asked. */
  ask(question: Question): boolean {
    const same = (other?: Question): boolean => JSON.stringify(other) === JSON.stringify(question);
    if (!same(this.#wanted)) this.#wanted = question;
    if (same(this.answer?.question)) return true;
    this.working ??= this.#catchUp();
    return false;
  }

  async #catchUp(): Promise<void> {
    for (let asked: Question | undefined; this.#wanted && asked !== this.#wanted;) {
      const question = (asked = this.#wanted);
      this.answer = await answer(question).catch((error: unknown) => ({
        question,
        fault: messageOf(error),
      }));
    }
    this.working = undefined;
  }
}
