/** Charts, maps and sections as parts of a report's figures. */
import { isSolid } from '../../../src-common/data/isosurface';
import { colouredValues, layerScale, layerUnit } from '../../../src-common/graphics/look';
import { meshCuts, cellMiddle } from '../../../src-common/graphics/mesh-cuts';
import type { Chart } from '../../../src-common/data/chart';
import { type Dataset, summarise } from '../../../src-common/data/dataset';
import type { MapSettings } from '../../../src-common/data/page-layout';
import { type Sectioned, sortSectionLayers } from '../../../src-common/graphics/section/content';
import { cutMesh } from '../../../src-common/graphics/section/cut';
import { spanAlong } from '../../../src-common/graphics/section/drawing/fitting';
import { endsInWords } from '../../../src-common/graphics/section/ends';
import type { Plot, SectionFigure } from '../../../src-common/graphics/section/figure';
import { plotOfLayers } from '../../../src-common/graphics/section/plot';
import { distancesOf } from '../../../src-common/data/section/profile';
import { composeScenery } from '../../../src-common/graphics/section/scenery';
import { traceOf } from '../../../src-common/data/section/trace';
import { formatIn } from '../../../src-common/data/format';
import { axisQuantities, columnsOf, rowCount } from '../../../src-common/data/table';
import { type Quantity, quantityLabel, standardUnit } from '../../../src-common/data/units';
import type { LayerStyle } from '../../project/types';
import { drawMap } from '../map/map';
import { COLOUR_BAR_HEIGHT, chartMarks, exaggerationIn, legendMarks, sectionMarks } from '../plots';
import { HEIGHT } from './flow';
import { signed } from './record';
import type { Output } from './subject';
import type { Plate } from './writer';
import { wellMarks } from '../../../src-common/graphics/well-marks';

/** Points: a chart in a row of two, and the most that a chart on its own adds to that. */
const CHART = { height: 160, wide: 195 };

/** What a page leaves for a map, under a heading and over a caption. */
const FULL_HEIGHT = HEIGHT - 90;

/** Characters. */
const LONGEST_LEGEND = 28;

/** Pixels: the least and the greatest dot, and the length of a row of them in a square survey. */
const STATIONS = { least: 2, most: 12, across: 240 };

/** Points. A section takes the first of these that shows it at true scale, or else the first. */
const SECTION_HEIGHTS = { plain: [220, 260, 300, 340, 380], withCurves: [380, 440, 500] };

export function chartPlate(chart: Chart): Plate {
  return {
    title: chart.title,
    height: (width) => (width < 300 ? CHART.height : CHART.wide) * (chart.equalAspect ? 1.3 : 1),
    draw: (box) => ({ marks: chartMarks(chart, box) }),
  };
}

export function isOnProfile(dataset: Dataset): dataset is Sectioned['data'] {
  if (dataset.kind === 'table') return !!distancesOf(dataset);
  return dataset.kind === 'polygons' || (dataset.kind === 'mesh' && !isSolid(dataset));
}

export function isOnMap({ dataset }: Output): boolean {
  return !isOnProfile(dataset) && !!summarise(dataset).region;
}

/** Whether it has a place under the ground, and not only a value at each station. */
export function isUnderProfile({ dataset }: Output): boolean {
  return (
    isOnProfile(dataset) && (dataset.kind !== 'table' || columnsOf(dataset, 'depth').length > 0)
  );
}

export function restyled(output: Output, style: LayerStyle, name = output.layer.name): Output {
  return {
    ...output,
    layer: { ...output.layer, name, style: { ...output.layer.style, ...style } },
  };
}

/** Stations are sized to fill their map. Captions name layers in full, so colour bars need not. */
function forPrint(output: Output): Output {
  const { layer, dataset } = output;
  const column = colouredValues(output);
  if (!column || (dataset.kind === 'table' && wellMarks(dataset))) return output;
  if (dataset.kind !== 'table')
    return layer.name.length > LONGEST_LEGEND
      ? restyled(output, {}, quantityLabel(column.quantity))
      : output;
  const size = Math.min(
    Math.max(STATIONS.across / Math.sqrt(rowCount(dataset)), STATIONS.least),
    STATIONS.most,
  );
  return restyled(output, { pointSize: layer.style.pointSize ?? size }, column.name);
}

/** `layers` are top first. It is as tall as its shape asks, up to `tallness` times its width. */
export function mapPlate(layers: Output[], settings: MapSettings, tallness: number): Plate {
  return {
    height: (width) => Math.min(tallness * width, FULL_HEIGHT),
    async draw(box) {
      const { marks, used } = await drawMap(layers.map(forPrint), settings, box);
      return { marks, height: used.y + used.height - box.y };
    },
  };
}

export function smallMap(output: Output, title = output.label, settings?: MapSettings): Plate {
  const plain = { key: false, scaleBar: false, crsNote: false, borders: false, ...settings };
  return { ...mapPlate([output], plain, 1.12), title };
}

/** On a row of its own, and lower than the final map. */
export function wideMap(output: Output): Plate {
  return mapPlate([output], { locator: false, northArrow: false }, 0.6);
}

/** One colour bar for several maps. */
export function barPlate(output: Output): Plate {
  const scale = layerScale(output);
  return {
    height: () => COLOUR_BAR_HEIGHT,
    draw: (box) => ({
      marks: scale
        ? legendMarks({ title: output.layer.name, unit: layerUnit(output).symbol, key: scale }, box)
        : [],
    }),
  };
}

function plateOfSection(layers: Sectioned[], plot?: Plot, ends: string[] = []): Plate[] {
  const content = sortSectionLayers(layers);
  const scenery = composeScenery(content);
  const curves = plot?.curves.length ? plot : plotOfLayers(content);
  const span = spanAlong(curves, scenery);
  if (!span) return [];
  const section: SectionFigure = { scenery, plot: curves, span, ends };
  const heights = SECTION_HEIGHTS[curves.curves.length ? 'withCurves' : 'plain'];
  const height = (width: number): number =>
    heights.find((each) => exaggerationIn(section, { width, height: each }) === 1) ?? heights[0];
  return [{ height, draw: (box) => ({ marks: sectionMarks(section, box) }) }];
}

/** What lies under a profile, top first, with the fit above it. */
export function sectionPlates(outputs: Output[], plot?: Plot): Plate[] {
  const layers = outputs.flatMap((shown) =>
    isOnProfile(shown.dataset) ? { shown, data: shown.dataset } : [],
  );
  return plateOfSection(layers, plot);
}

const placeText = (at: number, axis: Quantity): string => formatIn(at, standardUnit(axis), 7);

/** Says where a mesh's map is cut; empty for any other output. */
export function sliceText({ dataset: mesh, layer }: Output): string {
  if (mesh.kind !== 'mesh' || !isSolid(mesh)) return '';
  const height = cellMiddle(mesh.z, meshCuts(mesh, layer.style).cuts.z);
  return ` The map is a slice at a height of ${signed(placeText(height, 'height'))}.`;
}

/** A mesh in 3D, cut from west to east and from south to north where its layer's style says. */
export async function slicePlates(shown: Output): Promise<Plate[]> {
  const { dataset: mesh, layer } = shown;
  if (mesh.kind !== 'mesh' || !isSolid(mesh)) return [];
  const { cuts } = meshCuts(mesh, layer.style);
  const [x, y] = [cellMiddle(mesh.x, cuts.x), cellMiddle(mesh.y, cuts.y)];
  const [east, north] = axisQuantities(mesh.crs);
  const lines = {
    [`From west to east, at ${north} ${placeText(y, north)}`]: [
      mesh.x[0],
      y,
      mesh.x[mesh.x.length - 1],
      y,
    ],
    [`From south to north, at ${east} ${placeText(x, east)}`]: [
      x,
      mesh.y[0],
      x,
      mesh.y[mesh.y.length - 1],
    ],
  };
  const plates: Plate[] = [];
  for (const [title, ends] of Object.entries(lines)) {
    const trace = traceOf(mesh.crs, Float64Array.from(ends));
    const cut = trace ? [{ shown, data: await cutMesh(mesh, trace) }] : [];
    plates.push(
      ...plateOfSection(cut, undefined, endsInWords(trace)).map((plate) => ({ ...plate, title })),
    );
  }
  return plates;
}
