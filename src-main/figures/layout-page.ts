/** Turns a layout into a page. */
import { InputError } from '../../src-common/data/errors';
import { type Layout, ORIENTATIONS, PAPERS, type Panel } from '../../src-common/data/page-layout';
import { type MapFacts, drawSubject } from './map/map';
import { type MapSubject, boxArea, planMap, mapSubject } from './map/plan';
import {
  type Box,
  MILLIMETRE,
  MUTED,
  type Mark,
  type Page,
  label,
  line,
  rectangle,
} from './page/marks';
import { fontWarnings, paragraph } from './page/text';
import type { DrawOptions, LayoutSources, PanelDrawing } from './panel';

export interface PlacedPanel {
  box: Box;
  map?: MapFacts;
}

type PaperOrientation = (typeof ORIENTATIONS)[number];

/** Lengths are points. */
export interface DrawnLayout {
  page: Page;
  orientation: PaperOrientation;
  /** What the title block leaves to the panels. */
  area: Box;
  panels: PlacedPanel[];
  warnings: string[];
}

/** Millimetres. */
const MARGIN = 14;

const GUTTER = 14;
const PANEL_TITLE = { size: 10, bold: true, align: 'centre' } as const;
const TITLE_GAP = 2.5;
const FOOT = { size: 7.5, colour: MUTED };

/** The shape, width over height, that suits a chart or a section. */
const CHART_SHAPE = 1.5;

/** Points that the panels must have each way. */
const LEAST_AREA = 100;

interface TitledPaper {
  orientation: PaperOrientation;
  page: Page;
  area: Box;
}

/** The paper with its title at the top, and its notes, author and date under a rule at the foot. */
function titledPaper(layout: Layout, orientation: PaperOrientation): TitledPaper {
  const sides = PAPERS[layout.paper ?? 'A4'].map((side) => side * MILLIMETRE);
  const [width, height] = orientation === 'portrait' ? sides : sides.toReversed();
  const margin = (layout.margin ?? MARGIN) * MILLIMETRE;
  const column = { x: margin, width: Math.max(width - 2 * margin, 1) };
  const size = 16 * Math.sqrt(sides[0] / (PAPERS.A4[0] * MILLIMETRE));
  const title = paragraph(
    layout.title ?? '',
    { ...column, y: margin },
    { size, bold: true, align: 'centre' },
  );
  const under = { size: 0.65 * size, colour: MUTED, align: 'centre' } as const;
  const subtitle = paragraph(layout.subtitle ?? '', { ...column, y: margin + title.height }, under);
  const head = title.height + subtitle.height;

  const credit = [layout.author, layout.date].filter((part) => part).join('\n');
  const share = credit ? (layout.notes ? 0.3 : 1) : 0;
  const foot = (y: number): ReturnType<typeof paragraph>[] => [
    paragraph(layout.notes ?? '', { x: margin, y, width: (1 - share) * column.width }, FOOT),
    paragraph(
      credit,
      {
        x: width - margin - share * column.width + GUTTER,
        y,
        width: share * column.width - GUTTER,
      },
      { ...FOOT, align: 'right' },
    ),
  ];
  const footHeight = Math.max(...foot(0).map((part) => part.height));
  const rule = height - margin - footHeight - 4;
  const marks: Mark[] = [
    ...title.marks,
    ...subtitle.marks,
    ...foot(rule + 4).flatMap((part) => part.marks),
  ];
  if (footHeight)
    marks.push(line([margin, rule, width - margin, rule], { stroke: MUTED, width: 0.4 }));
  const [top, bottom] = [margin + (head && head + 10), footHeight ? rule - 8 : height - margin];
  return {
    orientation,
    page: { width, height, marks },
    area: { ...column, y: top, height: bottom - top },
  };
}

function panelBoxes(panels: Panel[], area: Box, columns: number): Box[] {
  const rows = Math.ceil(panels.length / columns);
  const [width, height] = [(area.width + GUTTER) / columns, (area.height + GUTTER) / rows];
  return panels.map(({ frame }, i) => {
    if (frame) {
      const [x, y] = [area.x + frame.x * area.width, area.y + frame.y * area.height];
      return { x, y, width: frame.width * area.width, height: frame.height * area.height };
    }
    const [x, y] = [area.x + (i % columns) * width, area.y + Math.floor(i / columns) * height];
    return { x, y, width: width - GUTTER, height: height - GUTTER };
  });
}

function titleMarks({ title = '' }: Panel, box: Omit<Box, 'height'>): ReturnType<typeof paragraph> {
  return paragraph(title, box, PANEL_TITLE);
}

/** Over the middle of a map's frame, if it has room there. */
function titleOver(panel: Panel, box: Box, frame = box): Mark[] {
  const middle = frame.x + frame.width / 2;
  const width = 2 * Math.min(middle - box.x, box.x + box.width - middle);
  const centred = titleMarks(panel, { x: middle - width / 2, y: box.y, width });
  return (centred.marks.length > 1 ? titleMarks(panel, box) : centred).marks;
}

function underTitle(panel: Panel, box: Box): Box {
  const taken = panel.title
    ? Math.min(titleMarks(panel, box).height + TITLE_GAP, box.height / 2)
    : 0;
  return { ...box, y: box.y + taken, height: box.height - taken };
}

/** Of the orientations and columns that the layout leaves open, those that draw the panels largest. */
function bestSheet(
  layout: Layout,
  subjects: (MapSubject | undefined)[],
): TitledPaper & { boxes: Box[] } {
  const { panels } = layout;
  const counts = layout.columns ? [layout.columns] : [1, ...panels.slice(1).map((_, i) => i + 2)];
  const sheets = (layout.orientation ? [layout.orientation] : ORIENTATIONS)
    .map((orientation) => titledPaper(layout, orientation))
    .filter(({ area }) => area.width >= LEAST_AREA && area.height >= LEAST_AREA);
  if (sheets.length === 0) {
    throw new InputError(
      'The margins, title and notes leave no room on the page; shorten them or use larger paper.',
    );
  }
  const inked = (box: Box, i: number): number => {
    const subject = subjects[i];
    if (subject) return boxArea(planMap(subject, underTitle(panels[i], box)).frame);
    return Math.min(box.width, CHART_SHAPE * box.height) ** 2 / CHART_SHAPE;
  };
  const trials = sheets.flatMap((sheet) =>
    counts.map((columns) => {
      const boxes = panelBoxes(panels, sheet.area, columns);
      return { ...sheet, boxes, merit: boxes.reduce((sum, box, i) => sum + inked(box, i), 0) };
    }),
  );
  // Reports are upright, so a page is turned only for a clear gain.
  return trials.reduce((best, trial) => (trial.merit > 1.08 * best.merit ? trial : best));
}

function missingPanel(box: Box, index: number): PanelDrawing {
  const style = { size: 9, colour: MUTED, align: 'centre', anchor: 'middle' } as const;
  return {
    marks: [
      rectangle(box, { stroke: MUTED, dash: [3, 3] }),
      label('Nothing to show', box.x + box.width / 2, box.y + box.height / 2, style),
    ],
    warnings: [`Panel ${index + 1} has nothing to show; what it held may have been removed.`],
  };
}

async function subjectIn(
  panel: Panel,
  sources: LayoutSources,
  warnings: string[],
): Promise<MapSubject | undefined> {
  if (!('layers' in panel)) return undefined;
  const layers = panel.layers.flatMap((id) => sources.layer(id) ?? []);
  if (layers.length > 0 && layers.length < panel.layers.length) {
    warnings.push('A layer of this layout is no longer in the project, and is left out.');
  }
  return panel.type === 'map' ? mapSubject(layers, panel) : undefined;
}

/** Any panel but a map. The code for sections and for 3D loads only when a page has one. */
async function drawOther(
  panel: Panel,
  sources: LayoutSources,
  box: Box,
  options?: DrawOptions,
): Promise<PanelDrawing | undefined> {
  if (panel.type === 'section')
    return (await import('./section-panel')).sectionDrawing(panel, sources, box);
  if (panel.type === 'scene')
    return (await import('./scene/panel')).sceneDrawing(panel, sources, box, options);
  const marks = panel.type === 'map' ? undefined : sources.other?.(panel, box);
  return marks && { marks, warnings: [] };
}

export async function drawLayout(
  layout: Layout,
  sources: LayoutSources,
  options?: DrawOptions,
): Promise<DrawnLayout> {
  const warnings: string[] = [];
  const subjects = await Promise.all(
    layout.panels.map((panel) => subjectIn(panel, sources, warnings)),
  );
  const { orientation, page, area, boxes } = bestSheet(layout, subjects);
  const panels: PlacedPanel[] = [];
  for (const [i, panel] of layout.panels.entries()) {
    const [box, subject] = [boxes[i], subjects[i]];
    const inner = underTitle(panel, box);
    const drawn = subject && (await drawSubject(subject, inner, options));
    const drawing =
      drawn ?? (await drawOther(panel, sources, inner, options)) ?? missingPanel(inner, i);
    page.marks.push(...titleOver(panel, box, drawn?.map.frame));
    page.marks.push({ type: 'group', marks: drawing.marks });
    warnings.push(...drawing.warnings);
    panels.push({ box, map: drawn?.map });
  }
  return {
    page,
    orientation,
    area,
    panels,
    warnings: [...new Set([...warnings, ...fontWarnings(page.marks)])],
  };
}
