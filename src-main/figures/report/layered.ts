/** A run's layered model in its report: maps of the layers that it changed, and two sections. */
import type { LayeredModel } from '../../../src-common/data/layered-model';
import { DIRECTIONS, type Direction, traceOf } from '../../../src-common/data/section/trace';
import {
  type MappedPart,
  drawnModel,
  mappableParts,
  partGrid,
} from '../../../src-common/graphics/layered';
import { usualReach } from '../../../src-common/graphics/section/cut';
import { readFields } from '../../../src-common/graphics/section/layer-fit';
import {
  type LayeredCut,
  middleLine,
  profileCut,
} from '../../../src-common/graphics/section/layers';
import { layeredSection } from '../layered-section';
import { sectionMarks } from '../plots';
import { smallMap } from './plates';
import type { Subject } from './subject';
import type { Writer } from './writer';

/** Points. Two sections and their captions fill a page. */
const SECTION_HEIGHT = 310;

const CAPTIONS: Partial<Record<MappedPart, string>> = {
  thickness: 'Thicknesses of the layers.',
  top: 'Depths of the tops below sea level.',
  band: 'How uncertain each top is: the width of its 95% band.',
};

async function showMaps(
  writer: Writer,
  { outputs: [main] }: Subject,
  model: LayeredModel,
): Promise<void> {
  const [laid, { layers }] = [drawnModel(model), model];
  if (!laid) return;
  const anyFree = layers.some(({ top }) => top.free);
  const matters = (index: number): boolean =>
    index > 0 && (!anyFree || !!layers.at(index)?.top.free);
  for (const [part, caption] of Object.entries(CAPTIONS) as [MappedPart, string][]) {
    const plates = [...layers.keys()]
      .filter((i) => mappableParts(model, i).includes(part))
      .filter((i) => matters(i) || (part === 'thickness' && matters(i + 1)))
      .map((i) => {
        const dataset = partGrid(model, laid, i, part);
        const layer = { ...main.layer, name: dataset.name, style: {} };
        return smallMap({ ...main, layer, dataset }, dataset.name);
      });
    await writer.figure(caption, plates, 2);
  }
}

export async function showLayered(
  writer: Writer,
  subject: Subject,
  model: LayeredModel,
): Promise<void> {
  const laid = drawnModel(model);
  if (!laid) return;
  const { predicted, observed } = Object.fromEntries(
    subject.outputs.map(({ key, dataset }) => [key, dataset]),
  );
  const fields = await readFields({ field: predicted, observed }, model);
  const showSection = (caption: string, cut: LayeredCut): Promise<void> => {
    const section = layeredSection(model, cut, fields);
    return writer.figure(caption, [
      { height: () => SECTION_HEIGHT, draw: (box) => ({ marks: sectionMarks(section, box) }) },
    ]);
  };
  if (model.profile) return showSection('The model along its profile.', profileCut(laid));
  await showMaps(writer, subject, model);
  for (const [direction, words] of Object.entries(DIRECTIONS)) {
    const trace = traceOf(model.crs, Float64Array.from(middleLine(laid, direction as Direction)));
    if (trace)
      await showSection(`${words}, through the middle of the model.`, {
        trace,
        reach: usualReach(trace),
      });
  }
}
