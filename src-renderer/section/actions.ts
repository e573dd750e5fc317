import type { Crs } from '../../src-common/data/crs';
import { isMagnetised } from '../../src-common/data/polygons';
import type { Edit, InputReference, Layer } from '../../src-main/api/types';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { attempt, messages } from '../state/messages.svelte';
import { adding } from '../state/shapes';
import { workspace } from '../state/workspace.svelte';
import type { Editor } from './editor.svelte';
import type { ObservedLayer } from './observed.svelte';
import { keepSettings } from './settings';
import type { Subject } from './subject.svelte';

/** The coordinates in which a line would be drawn; undefined while nothing is on the map. */
export function mapSystem(): Crs | undefined {
  const layers = [workspace.layer, ...app.layers.filter(({ visible }) => visible), ...app.layers];
  return layers.map((layer) => app.summaryOf(layer)).find((summary) => summary?.region)?.crs;
}

export function showSectionAlong(line: Layer | undefined): void {
  keepSettings({
    line: line?.id,
    cut: undefined,
    along: { way: 'line', selected: workspace.layer?.id },
  });
  workspace.show('section');
}

/** Goes to the map for a line, new or in place of `old`, and comes back to its section. */
export function drawLine(old?: Layer): void {
  const crs = mapSystem();
  if (!crs) return;
  async function keep(edit: Edit): Promise<void> {
    showSectionAlong((await adding(edit)) ?? old);
  }
  workspace.show('map');
  workspace.drawing = {
    shape: 'path',
    crs,
    done(vertices) {
      workspace.drawing = undefined;
      if (vertices) void attempt(() => keep({ type: 'draw-line', layer: old?.id, crs, vertices }));
    },
  };
}

export async function startModel(profile: Layer, editor: Editor): Promise<void> {
  const layer = await adding({ type: 'add-polygons', profile: profile.id });
  if (!layer) return;
  workspace.select(layer);
  editor.use('body');
}

export async function fitModel(subject: Subject, editor: Editor): Promise<void> {
  await editor.saved;
  const { modelLayer, model, gravity, magnetic } = subject;
  if (!modelLayer || !model) return;
  const magnetised = model.bodies.some(
    (body) => isMagnetised(body) || body.freeSusceptibility || body.freeRemanence,
  );
  const marked = model.bodies.some(
    (body) => body.free || body.freeSusceptibility || body.freeRemanence,
  );
  if (!marked && (model.free ?? []).every((freedom) => freedom === 'none')) {
    return messages.show(
      'warning',
      'Nothing is free to change; select a body, and free its contrast or its vertices below the section.',
    );
  }
  const input = ({ layer, column }: ObservedLayer): InputReference => ({
    dataset: layer.dataset,
    column: column.name,
  });
  const inputs = {
    ...(gravity && { gravity: input(gravity) }),
    ...(magnetic && (magnetised || !gravity) && { magnetic: input(magnetic) }),
    model: { dataset: modelLayer.dataset },
  };
  await call('tool/start', { tool: 'fit-polygons', parameters: {}, inputs });
}
