import type { Dataset } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import type { ObservedGravity } from '../../src-common/data/observed';
import { endsOf } from '../../src-common/data/section/trace';
import { drawnModel } from '../../src-common/graphics/layered';
import { type Sectioned, sortSectionLayers } from '../../src-common/graphics/section/content';
import { endsInWords } from '../../src-common/graphics/section/ends';
import type { SectionFigure } from '../../src-common/graphics/section/figure';
import {
  type LayerFields,
  compareFields,
  plotOfFit,
  readFields,
  samplerAlong,
} from '../../src-common/graphics/section/layer-fit';
import { type LayeredCut, cutTops, withLayers } from '../../src-common/graphics/section/layers';
import { composeScenery } from '../../src-common/graphics/section/scenery';

/** A model's own field, at the gravity if there is any, with the run's notes and warnings. */
export async function computeFields(
  model: LayeredModel,
  { gravity, regional }: { gravity?: Dataset; regional?: Dataset },
  parameters: Pick<ObservedGravity, 'height' | 'bouguerDensity'> & { shares?: boolean },
): Promise<{ fields?: LayerFields; notes: string[]; warnings: string[] }> {
  const [{ executeTool }, { forwardLayers }] = await Promise.all([
    import('../../src-compute/tools/kit/execute'),
    import('../../src-compute/tools/layers/forward-layers'),
  ]);
  const inputs = gravity ? { model, gravity } : { model };
  const { outputs, notes, warnings } = await executeTool(forwardLayers, parameters, inputs);
  return { fields: await readFields({ ...outputs, regional }, model), notes, warnings };
}

/** A layered model under its fit, as the Section view shows it. `behind` is already cut. */
export function layeredSection(
  model: LayeredModel,
  cut: LayeredCut,
  fields?: LayerFields,
  behind: Sectioned[] = [],
): SectionFigure {
  const laid = drawnModel(model);
  if (!laid || cutTops(laid, cut.trace)[0].values.every(Number.isNaN))
    throw new InputError(
      `The line misses "${model.name}"; give it in the model's coordinates.`,
      'line',
    );
  return {
    scenery: withLayers(composeScenery(sortSectionLayers(behind)), model, laid, cut),
    plot: fields
      ? plotOfFit(model, compareFields(fields), samplerAlong(fields.places, cut))
      : { curves: [] },
    span: endsOf(cut.trace),
    ends: model.profile ? [] : endsInWords(cut.trace),
  };
}
