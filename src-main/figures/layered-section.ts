import { InputError } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { endsOf } from '../../src-common/data/section/trace';
import { drawnModel } from '../../src-common/graphics/layered';
import { type Sectioned, sortSectionLayers } from '../../src-common/graphics/section/content';
import { endsInWords } from '../../src-common/graphics/section/ends';
import type { SectionFigure } from '../../src-common/graphics/section/figure';
import {
  type LayerFields,
  compareFields,
  plotOfFit,
  samplerAlong,
} from '../../src-common/graphics/section/layer-fit';
import { type LayeredCut, cutTops, withLayers } from '../../src-common/graphics/section/layers';
import { composeScenery } from '../../src-common/graphics/section/scenery';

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
