/** The curves of the upper panel: a run's, those of the model being edited, or the visible data. */
import { Anomaly, compare } from '../../src-compute/forward/polygons/anomaly';
import type { Plot } from '../../src-common/graphics/section/figure';
import { isFar } from '../../src-common/data/section/outline';
import { LOOKS, plotOfLayers, plotOfRun } from '../../src-common/graphics/section/plot';
import { type Stations, distancesOf, profileOf } from '../../src-common/data/section/profile';
import type { PolygonModel } from '../../src-common/data/polygons';
import { statisticsOf } from '../../src-common/data/statistics';
import type { Subject } from './subject.svelte';
import { plotOfBasin } from '../../src-common/graphics/section/basin';

const NODES = 301;

/** Without a profile, a model's gravity is shown at sea level over three times its width. */
function nodesOver(model: PolygonModel | undefined): Stations {
  const { count, min, max } = statisticsOf(
    model?.vertices.filter((value, i) => i % 2 === 0 && !isFar(value)) ?? [],
  );
  const [from, width] = count && max > min ? [min, max - min] : [0, 1000];
  const distance = new Float64Array(NODES).map(
    (_, i) => from + width * ((3 * i) / (NODES - 1) - 1),
  );
  return { distance, height: distance.map(() => 0) };
}

/** `edited` is the model under the user's hand, or else the stored one. */
export function watchPlot(
  subject: Subject,
  edited: () => PolygonModel | undefined,
): { readonly plot: Plot; readonly stations: Stations } {
  const profile = $derived.by(() => {
    const distances = subject.table && distancesOf(subject.table);
    const found = subject.table && distances && profileOf(subject.table, distances, subject.column);
    return found?.rows.length ? found : undefined;
  });
  const stations = $derived(profile ?? nodesOver(subject.model));
  const anomaly = $derived(new Anomaly(stations));

  function plotOfModel(model: PolygonModel): Plot {
    const along = { quantity: 'gravity', distance: stations.distance } as const;
    const calculated = anomaly.of(model);
    const { predicted, residual, level, rms } = compare(
      profile?.values ?? calculated,
      calculated,
      model.level,
    );
    const own = { ...along, ...LOOKS.predicted, values: predicted };
    if (!profile) return { curves: [own] };
    return {
      curves: [{ ...along, ...LOOKS.observed, values: profile.values }, own],
      residual: { ...along, ...LOOKS.residual, values: residual },
      rms,
      level,
      stations: { ...profile, scattered: false },
    };
  }

  const plot = $derived.by(() => {
    const { run, modelLayer: layer, model } = subject;
    if (subject.basin) return plotOfBasin((key) => subject.output(key)?.table);
    const current = edited();
    // Another method's outline keeps that method's curves until it is edited.
    const untouched =
      current === model && layer?.source && run?.outputs[layer.source.output] === layer.dataset;
    if (current && (!untouched || run?.tool === 'fit-polygons' || layer?.style.profile))
      return plotOfModel(current);
    return run ? plotOfRun((key) => subject.output(key)) : plotOfLayers(subject.content);
  });

  return {
    get plot() {
      return plot;
    },
    get stations() {
      return stations;
    },
  };
}
