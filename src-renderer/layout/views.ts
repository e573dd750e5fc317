/** Panels that show what the Section view and the 3D view do, from the same layers. */
import { InputError } from '../../src-common/data/errors';
import type { ScenePanel, SectionPanel } from '../../src-common/data/page-layout';
import type { SceneCamera } from '../scene/scene-controller';
import { app } from '../state/app.svelte';
import { shown } from '../state/shown.svelte';
import { workspace } from '../state/workspace.svelte';
import { loadVisible } from './snapshots';

/** A section through the top 3D mesh, for when the Section view has no line. */
function sectionOfMesh(): SectionPanel | undefined {
  const solid = shown.layers.some(({ dataset }) => dataset.kind === 'mesh' && dataset.y);
  const layers = shown.layers.map(({ layer }) => layer.id);
  return solid
    ? { type: 'section', layers, line: 'west-east', fit: workspace.layer?.id }
    : undefined;
}

async function sectionPanel(): Promise<SectionPanel> {
  const { NO_SECTION, readSection } = await import('./section.svelte');
  const panel = (await readSection((view) => view.panel())) ?? sectionOfMesh();
  if (panel) return panel;
  throw new InputError(NO_SECTION);
}

async function scenePanel(): Promise<ScenePanel> {
  const { chooseSceneContent, subjectOf } = await import('../../src-common/graphics/scene/content');
  const camera = (workspace.stored.cameras.scene ?? {}) as SceneCamera;
  const { drape, seeThrough, cutAway } = camera;
  const selected = workspace.layer?.id;
  const content = await chooseSceneContent(shown.layers, selected, cutAway);
  if (!content) throw new InputError('The 3D view shows nothing; switch on a layer first.');
  const { pose, exaggeration } =
    camera.subject === subjectOf(content) ? camera : ({} as SceneCamera);
  const { surfaces, tables, volumes, stack } = content;
  const drawn = [...surfaces, ...tables, ...volumes, ...(stack ? [stack.shown] : [])];
  return {
    type: 'scene',
    layers: shown.layers
      .map(({ layer }) => layer.id)
      .filter((id) => drawn.some(({ layer }) => layer.id === id)),
    selected,
    drape: app.layers.find(({ id }) => id === drape)?.id,
    from: pose?.position.map((at, axis) => at - pose.target[axis]),
    exaggeration,
    seeThrough,
    cutAway: stack?.cutAway,
  };
}

export async function livePanel(view: 'section' | 'scene'): Promise<SectionPanel | ScenePanel> {
  await loadVisible();
  return view === 'section' ? sectionPanel() : scenePanel();
}
