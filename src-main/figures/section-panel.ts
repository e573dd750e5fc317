/** A layout's section, cut anew from its layers as the Section view cuts them. */
import { BASIN_TOOL } from '../../src-common/data/basin';
import { type Dataset, summarise } from '../../src-common/data/dataset';
import { messageOf } from '../../src-common/data/errors';
import { isSolid } from '../../src-common/data/isosurface';
import type { LayeredModel } from '../../src-common/data/layered-model';
import type { ObservedGravity } from '../../src-common/data/observed';
import type { SectionPanel } from '../../src-common/data/page-layout';
import { isOnProfile } from '../../src-common/data/section/kinds';
import { observedColumn } from '../../src-common/data/section/profile';
import { type OwnLine, type Trace, endsOf, traceIn } from '../../src-common/data/section/trace';
import type { Table } from '../../src-common/data/table';
import { drawnModel } from '../../src-common/graphics/layered';
import type { StyledData } from '../../src-common/graphics/look';
import { cutFault, meshLine } from '../../src-common/graphics/mesh-cuts';
import { basinReach, plotOfBasin, withBasin } from '../../src-common/graphics/section/basin';
import {
  type SectionContent,
  type Sectioned,
  sortSectionLayers,
} from '../../src-common/graphics/section/content';
import { usualReach } from '../../src-common/graphics/section/cut';
import { cutDataset } from '../../src-common/graphics/section/cut-dataset';
import { spanAlong } from '../../src-common/graphics/section/drawing/fitting';
import { endsInWords } from '../../src-common/graphics/section/ends';
import type { Plot, SectionFigure } from '../../src-common/graphics/section/figure';
import { type LayerFields, readFields } from '../../src-common/graphics/section/layer-fit';
import { middleLine, profileCut } from '../../src-common/graphics/section/layers';
import {
  lineOfLayer,
  runsAlong,
  traceOfLine,
  traceOfTable,
} from '../../src-common/graphics/section/lines';
import { plotOfLayers, plotOfRun } from '../../src-common/graphics/section/plot';
import { composeScenery } from '../../src-common/graphics/section/scenery';
import { ModelPlotter, type ObservedColumn } from '../../src-compute/forward/polygons/plot';
import { computeFields, layeredSection } from './layered-section';
import type { Box } from './page/marks';
import type { LayoutSources, PanelDrawing, RunResults } from './panel';
import { sectionMarks } from './plots';

/** The layers that lie along a section, with what cuts the others. */
interface Cutting {
  onProfile: boolean;
  trace?: Trace;
  reach: number;
  warnings: string[];
}

/** The line in one of the panel's two directions through its top mesh or layered model. */
function lineThrough(
  layers: StyledData[],
  { line, at }: SectionPanel,
  warnings: string[],
): OwnLine | undefined {
  if (typeof line !== 'string') return undefined;
  for (const { layer, dataset } of layers) {
    const laid = dataset.kind === 'layers' && drawnModel(dataset);
    if (laid) return { crs: laid.crs, vertices: middleLine(laid, line) };
    if (dataset.kind !== 'mesh' || !isSolid(dataset)) continue;
    const fault = at !== undefined && cutFault(dataset, line === 'west-east' ? 'y' : 'x', at);
    if (fault) warnings.push(`${fault} Its usual section is shown.`);
    return {
      crs: dataset.crs,
      vertices: meshLine(dataset, layer.style, line, fault ? undefined : at),
    };
  }
  return undefined;
}

function panelLine(
  panel: SectionPanel,
  sources: LayoutSources,
  warnings: string[],
): OwnLine | undefined {
  const { line, layers } = panel;
  if (typeof line === 'object') return line;
  const holder = typeof line === 'number' && sources.layer(line);
  return holder
    ? lineOfLayer(holder)
    : lineThrough(
        layers.flatMap((id) => sources.layer(id) ?? []),
        panel,
        warnings,
      );
}

async function sectioned(
  shown: StyledData,
  cutting: Cutting,
  stack?: Dataset,
): Promise<Sectioned[]> {
  const [{ layer, dataset }, { onProfile, trace, reach }] = [shown, cutting];
  const own = layer.style.track
    ? trace && runsAlong(layer.style.track, trace)
    : onProfile && dataset.kind !== 'layers' && isOnProfile(summarise(dataset));
  try {
    const model = stack?.kind === 'layers' ? stack : undefined;
    const data = own
      ? (dataset as Sectioned['data'])
      : trace && (await cutDataset(dataset, trace, reach, model));
    return data
      ? [{ shown: dataset.kind === 'seismic' ? { ...shown, whole: dataset } : shown, data }]
      : [];
  } catch (error) {
    cutting.warnings.push(`"${layer.name}" is left out of the section. ${messageOf(error)}`);
    return [];
  }
}

type OutputsAlong = Partial<Record<string, { table: Table; gridded: boolean }>>;

async function outputsAlong(
  run: RunResults | undefined,
  { onProfile, trace, reach }: Cutting,
): Promise<OutputsAlong> {
  const along: OutputsAlong = {};
  for (const [key, output] of Object.entries(run?.outputs ?? {})) {
    if (output.kind !== 'grid' && output.kind !== 'table') continue;
    const table = onProfile ? output : trace && (await cutDataset(output, trace, reach));
    if (table?.kind === 'table') along[key] = { table, gridded: output.kind === 'grid' };
  }
  return along;
}

function observedIn(
  shown: StyledData | undefined,
  quantity: 'gravity' | 'magnetic',
): ObservedColumn | undefined {
  const table = shown?.dataset.kind === 'table' ? shown.dataset : undefined;
  const column = table && observedColumn(table, quantity, shown?.layer.style.column);
  return column && { table, column };
}

/** The curves of the panel's polygon model against its profiles, of its run, or else of its data. */
function plotOver(
  panel: SectionPanel,
  sources: LayoutSources,
  content: SectionContent,
  outputs: OutputsAlong,
): Plot {
  const layerAt = (id?: number): StyledData | undefined =>
    id === undefined ? undefined : sources.layer(id);
  const model = layerAt(panel.model)?.dataset;
  if (model?.kind === 'polygons') {
    const gravity = observedIn(layerAt(panel.profile), 'gravity');
    const magnetic = observedIn(layerAt(panel.magneticProfile), 'magnetic');
    return new ModelPlotter({ gravity, magnetic }, model).plot(model);
  }
  return Object.keys(outputs).length > 0 ? plotOfRun((key) => outputs[key]) : plotOfLayers(content);
}

/** The field of a layered model as it is now, which may have been edited since any run. */
async function fieldsOfStack(
  model: LayeredModel,
  { layer, column, regional, height, bouguerDensity }: ObservedGravity,
  sources: LayoutSources,
  shares?: boolean,
): Promise<LayerFields | undefined> {
  const [data, trend] = [layer, regional].map((id) =>
    typeof id === 'number' ? sources.layer(id)?.dataset : undefined,
  );
  const gravity =
    data?.kind === 'table' && column ? { ...data, main: column, mainNamed: true } : data;
  const settings = { height, bouguerDensity, shares };
  return (await computeFields(model, { gravity, regional: trend }, settings)).fields;
}

async function sectionOfStack(
  model: LayeredModel,
  { trace, reach }: Cutting,
  fields: LayerFields | undefined,
  behind: Sectioned[],
): Promise<SectionFigure | undefined> {
  const laid = drawnModel(model);
  const cut = model.profile
    ? laid && profileCut(laid)
    : trace && { trace: await traceIn(trace, model.crs), reach };
  return cut && layeredSection(model, cut, fields, behind);
}

async function wholeSection(
  panel: SectionPanel,
  sources: LayoutSources,
  warnings: string[],
): Promise<SectionFigure | undefined> {
  const layers = panel.layers.flatMap((id) => sources.layer(id) ?? []);
  const onProfile = panel.line === undefined;
  const [line, surveyed] = [
    panelLine(panel, sources, warnings),
    panel.profile ?? panel.magneticProfile,
  ];
  const profile = surveyed === undefined ? undefined : sources.layer(surveyed)?.dataset;
  const trace = line
    ? traceOfLine(line)
    : traceOfTable(profile?.kind === 'table' ? profile : undefined);
  if (!onProfile && !trace) return undefined;
  const focus = panel.fit === undefined ? undefined : sources.layer(panel.fit);
  const run = focus && sources.resultsOf?.(focus);
  const reach =
    panel.reach ??
    basinReach(run?.tool === BASIN_TOOL ? run.figures : []) ??
    (trace ? usualReach(trace) : 0);
  const cutting = { onProfile, trace, reach, warnings };
  const stack = layers.find(({ dataset }) => dataset.kind === 'layers')?.dataset;
  const cuts = (await Promise.all(layers.map((shown) => sectioned(shown, cutting, stack)))).flat();
  if (stack?.kind === 'layers') {
    const { predicted: field, observed } = run?.outputs ?? {};
    const fields = await (
      panel.observed
        ? fieldsOfStack(stack, panel.observed, sources, panel.shares)
        : readFields({ field, observed }, stack)
    ).catch(
      (error: unknown) => void warnings.push(`The section has no curves. ${messageOf(error)}`),
    );
    const layered = await sectionOfStack(stack, cutting, fields, cuts);
    if (layered) return layered;
  }
  const content = sortSectionLayers(cuts, focus?.layer);
  const outputs = await outputsAlong(run, cutting);
  const table = (key: string): Table | undefined => outputs[key]?.table;
  const others = composeScenery(
    content,
    focus?.dataset.kind === 'polygons' ? focus.layer.id : undefined,
  );
  const [scenery, plot] =
    run?.tool === BASIN_TOOL
      ? [withBasin(others, table), plotOfBasin(table)]
      : [others, plotOver(panel, sources, content, outputs)];
  const span = trace && !onProfile ? endsOf(trace) : spanAlong(plot, scenery);
  return span && { scenery, plot, span, ends: endsInWords(trace) };
}

/** Undefined when its line, or all that it showed, is gone. */
export async function sectionDrawing(
  panel: SectionPanel,
  sources: LayoutSources,
  box: Box,
): Promise<PanelDrawing | undefined> {
  const [{ exaggeration, zoom }, warnings] = [panel, new Array<string>()];
  const figure = await wholeSection(panel, sources, warnings);
  if (!figure) return undefined;
  if (figure.scenery.meshes.some(({ mesh }) => mesh.values.every(Number.isNaN))) {
    warnings.push('The line of the section misses the mesh.');
  }
  return {
    marks: sectionMarks({ ...figure, exaggeration, camera: zoom, reach: zoom?.bottom }, box),
    warnings,
  };
}
