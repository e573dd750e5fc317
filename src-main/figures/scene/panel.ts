/** A layout's 3D view, built as the window builds it and drawn with no graphics card. */
import type { ScenePanel } from '../../../src-common/data/page-layout';
import { outlinesIn } from '../../../src-common/graphics/atlas';
import type { StyledData } from '../../../src-common/graphics/look';
import { asMapped } from '../../../src-common/graphics/mapped';
import { type Shown, chooseSceneContent } from '../../../src-common/graphics/scene/content';
import { Eye, usualDirection } from '../../../src-common/graphics/scene/eye';
import { TableauBuilder, captionOf } from '../../../src-common/graphics/scene/tableau';
import type { Grid } from '../../../src-common/data/grid';
import { atStep } from '../../../src-common/graphics/series-step';
import { Vector3 } from 'three';
import { atlasFile } from '../map/atlas';
import type { Box } from '../page/marks';
import { PagePen } from '../page/pen';
import type { DrawOptions, LayoutSources, PanelDrawing } from '../panel';
import { PIXEL } from '../plots';
import { captioned } from '../snapshot';
import { PRINT_DPI } from '../write';
import { renderScene } from './render';

/** A face has no smoothed edges, so even a preview is drawn this finely. */
const LEAST_DPI = 220;
const MOST_PIXELS = 16e6;

const isGrid = (shown?: StyledData): shown is Shown<Grid> => shown?.dataset.kind === 'grid';

/** Undefined when none of its layers can be shown in 3D. */
export async function sceneDrawing(
  panel: ScenePanel,
  sources: LayoutSources,
  box: Box,
  { dpi = PRINT_DPI }: DrawOptions = {},
): Promise<PanelDrawing | undefined> {
  const layers = panel.layers
    .flatMap((id) => sources.layer(id) ?? [])
    .map(atStep)
    .map(asMapped);
  const content = await chooseSceneContent(layers, panel.selected, panel.cutAway);
  if (!content) return undefined;
  const drape = panel.drape === undefined ? undefined : sources.layer(panel.drape);
  const builder = new TableauBuilder(async (detail, region) =>
    outlinesIn(atlasFile(detail), region),
  );
  const tableau = await builder.build(content, {
    theme: 'light',
    drape: isGrid(drape) ? drape : undefined,
    seeThrough: content.bodies && panel.seeThrough !== false,
    exaggeration: (usual) => panel.exaggeration ?? usual,
  });
  const legends = panel.legends === false ? [] : tableau.legends;
  const marks = captioned({ caption: captionOf(tableau), legends }, box, (room) => {
    const size = [room.width / PIXEL, room.height / PIXEL];
    const eye = new Eye(() => [size[0], size[1]]);
    eye.frame(tableau.outline, panel.from ? new Vector3(...panel.from) : usualDirection(tableau));
    const ratio = Math.min(
      (PIXEL * Math.max(dpi, LEAST_DPI)) / 72,
      Math.sqrt(MOST_PIXELS / (size[0] * size[1])),
    );
    const image = renderScene(tableau.objects, eye.focused(), size, ratio);
    const labels = PagePen.marks((pen) => tableau.axes.drawLabels(pen, eye), room, PIXEL);
    return {
      marks: [{ type: 'image', image, box: room }, ...labels],
      bottom: room.y + room.height,
    };
  });
  return { marks, warnings: tableau.notices };
}
