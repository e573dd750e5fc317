/** The layered model in the section: as it is stored, or under the user's hand, with its fit. */
import type { LaidModel } from '../../../src-common/data/laid-model';
import { withMovedTop } from '../../../src-common/data/section/horizon';
import { type Trace, traceIn } from '../../../src-common/data/section/trace';
import { drawnModel } from '../../../src-common/graphics/layered';
import type { Plot } from '../../../src-common/graphics/section/figure';
import {
  compareFields,
  plotOfFit,
  samplerAlong,
} from '../../../src-common/graphics/section/layer-fit';
import { type LayeredCut, profileCut } from '../../../src-common/graphics/section/layers';
import { sameCrs } from '../../../src-common/data/crs';
import { loadDataset } from '../../state/datasets';
import { editModel } from '../../state/layered';
import { attempt } from '../../state/messages.svelte';
import { sectionSettings } from '../settings';
import type { Subject } from '../subject.svelte';
import { FieldSource, observedFor, questionFor } from './field.svelte';

export class Stack {
  /** The layer that is chosen in the table. */
  selected = $state(1);
  readonly #source = new FieldSource();
  /** Stands in for the stored model during a drag, and until the whole field of the change is known. */
  #draft = $state.raw<{ holder: number; laid: LaidModel }>();
  #carried = $state.raw<{ from: Trace; trace: Trace }>();

  constructor(readonly subject: Subject) {}

  readonly holder = $derived.by(() => this.subject.stackLayer);
  readonly model = $derived.by(() => this.subject.stack);
  readonly stored = $derived(this.model && drawnModel(this.model));

  /** It can be cut anywhere, being no profile. */
  readonly solid = $derived(!!this.stored && !this.model?.profile);

  readonly observed = $derived(this.holder ? observedFor(this.holder) : {});
  /** The field is that of the stored model. */
  readonly fresh = $derived.by(() => {
    const { holder, observed } = this;
    const shares = !!sectionSettings().shares;
    return !holder || this.#source.ask(questionFor(holder, observed, shares));
  });
  readonly answer = $derived.by(() => (void this.fresh, this.holder && this.#source.answer));

  readonly #moved = $derived.by(() => {
    const draft = this.#draft;
    return draft && draft.holder === this.holder?.id ? draft.laid : undefined;
  });
  readonly laid = $derived(this.#moved ?? this.stored);

  readonly cut: LayeredCut | undefined = $derived.by(() => {
    const [{ trace: from, reach }, { model }] = [this.subject, this];
    if (model?.profile) return this.stored && profileCut(this.stored);
    if (!from || !model) return undefined;
    if (sameCrs(from.crs, model.crs)) return { trace: from, reach };
    if (this.#carried?.from === from) return { trace: this.#carried.trace, reach };
    void attempt(async () => (this.#carried = { from, trace: await traceIn(from, model.crs) }));
    return undefined;
  });

  readonly busy = $derived(!this.fresh || !!this.#moved || (!!this.stored && !this.cut));

  readonly storedFit = $derived(this.answer?.fields && compareFields(this.answer.fields));
  readonly fit = $derived.by(() => {
    const [{ fields, after } = {}, moved] = [this.answer, this.#moved];
    return fields && after && moved
      ? compareFields({ ...fields, calculated: after(moved) })
      : this.storedFit;
  });
  readonly #sampler = $derived(
    this.storedFit && this.cut && samplerAlong(this.storedFit.places, this.cut),
  );
  readonly plot: Plot = $derived.by(() => {
    const model = this.answer?.model;
    return model && this.fit && this.#sampler
      ? plotOfFit(model, this.fit, this.#sampler)
      : { curves: [] };
  });

  readonly notices = $derived.by(() => {
    const { model, stored, answer } = this;
    if (model && !stored)
      return [`“${this.holder?.name}” has no place on the map yet; give a layer a grid or picks.`];
    return answer?.fault ? [`The field is not shown. ${answer.fault}`] : (answer?.warnings ?? []);
  });

  /** Shows moved tops without keeping them. Without any, the stored model shows again. */
  preview(laid?: LaidModel): void {
    this.#draft = laid && this.holder && { holder: this.holder.id, laid };
  }

  /** Keeps the previewed top at `index`, as one step of Undo. */
  async commit(index: number): Promise<void> {
    const draft = this.#draft;
    if (!draft) return;
    const action = `Move the top of ${draft.laid.layers[index].name} in`;
    await attempt(async () => {
      await loadDataset(
        await editModel(draft.holder, action, (now) => withMovedTop(now, draft.laid, index)),
      );
      if (!this.fresh) await this.#source.working;
    });
    if (this.#draft === draft) this.#draft = undefined;
  }
}
