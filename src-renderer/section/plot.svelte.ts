/** The curves of the upper panel: a run's, those of the model being edited, or the visible data. */
import type { PolygonModel } from '../../src-common/data/polygons';
import { plotOfBasin } from '../../src-common/graphics/section/basin';
import type { Plot } from '../../src-common/graphics/section/figure';
import { plotOfLayers, plotOfRun } from '../../src-common/graphics/section/plot';
import { ModelPlotter } from '../../src-compute/forward/polygons/plot';
import type { Subject } from './subject.svelte';

export class Curves {
  /** `edited` is the model under the user's hand, or else the stored one. */
  constructor(
    private readonly subject: Subject,
    private readonly edited: () => PolygonModel | undefined,
  ) {}

  readonly plotter = $derived.by(() => {
    const { gravity, magnetic } = this.subject;
    return new ModelPlotter(
      { gravity, magnetic },
      (gravity ?? magnetic) ? undefined : this.subject.model,
    );
  });

  /** The model whose own fields are drawn. Another method's outline keeps that method's curves until it is edited. */
  readonly model = $derived.by(() => {
    const [{ run, modelLayer: layer, model }, current] = [this.subject, this.edited()];
    const untouched =
      current === model && layer?.source && run?.outputs[layer.source.output] === layer.dataset;
    return !untouched || run?.tool === 'fit-polygons' || layer.style.profile ? current : undefined;
  });

  readonly plot: Plot = $derived.by(() => {
    const { subject, model } = this;
    if (subject.basin) return plotOfBasin((key) => subject.output(key)?.table);
    if (model) return this.plotter.plot(model);
    return subject.run ? plotOfRun((key) => subject.output(key)) : plotOfLayers(subject.content);
  });
}
