/** Layers as a map draws them: sheets of colour, stations and shapes, with their looks resolved. */
import { type Backdrop, backdropRegion } from '../../../src-common/data/backdrop';
import { bodyRadii } from '../../../src-common/data/radii';
import { isoDay } from '../../../src-common/data/calendar';
import { type ColourScale, isDeep } from '../../../src-common/graphics/colour-scale';
import { isSolid } from '../../../src-common/data/isosurface';
import {
  type StyledData,
  type Look,
  colouredValues,
  isBuried,
  layerLook,
  layerScale,
  layerUnit,
} from '../../../src-common/graphics/look';
import { asMapped } from '../../../src-common/graphics/mapped';
import { cutFault, mapSlice } from '../../../src-common/graphics/mesh-cuts';
import { drawnRegion } from '../../../src-common/graphics/patch';
import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { regionOf, summarise } from '../../../src-common/data/dataset';
import type { Grid } from '../../../src-common/data/grid';
import { type Region, centreRegion, columnsAround } from '../../../src-common/data/lattice';
import { coreRegion } from '../../../src-common/data/mesh-cells';
import type { MapSettings } from '../../../src-common/data/page-layout';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Positions } from '../../../src-common/data/projection';
import { gridAt } from '../../../src-common/data/series';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, activeRows, positionsOf } from '../../../src-common/data/table';
import { INK } from '../page/marks';
import { type WellMark, keyName, wellMarks } from '../../../src-common/graphics/well-marks';

interface Common {
  name: string;
  /** What the key calls it, if not by its name. */
  label?: string;
  crs: Crs;
  opacity: number;
  look: Look;
  scale?: ColourScale;
  /** What the colours stand for, and in which unit. */
  legend: string;
  unit: string;
  /** Which part of the layer is drawn. */
  note?: string;
}

/** A mesh's slice has the region of its core as `cells`, and is drawn as blocks with no blending. */
export type GridContent = Common & { kind: 'sheet'; grid: Grid; cells?: Region };
export type StationContent = Common &
  Positions & { kind: 'stations'; table: Table; values?: Float64Array; wells?: WellMark[] };
export type ShapeContent = Common & { kind: 'shapes'; overlay: Overlay };
export type BackdropContent = Common & { kind: 'backdrop'; backdrop: Backdrop };
export type MapContent = GridContent | StationContent | ShapeContent | BackdropContent;

/** Room round stations and shapes, as a share of their spread, and in metres round a lone point. */
const PADDING = 0.05;
const LONE_REACH = 500;

function mapContent(shown: StyledData, settings: MapSettings): MapContent | undefined {
  const { layer, dataset } = shown;
  if (!('crs' in dataset) || !dataset.crs) return undefined;
  const styled = layerLook(shown);
  const { contours = styled.contours, hillShade = styled.hillShade } = settings;
  const [{ opacity, style }, name] = [layer, keyName(shown)];
  const look = { ...styled, contours, hillShade };
  const common = {
    name,
    crs: dataset.crs,
    opacity,
    look,
    scale: layerScale(shown),
    legend: name,
    unit: layerUnit(shown).symbol,
  };
  if (dataset.kind === 'grid') return { ...common, kind: 'sheet', grid: dataset };
  if (dataset.kind === 'overlay') return { ...common, kind: 'shapes', overlay: dataset };
  if (dataset.kind === 'backdrop') return { ...common, kind: 'backdrop', backdrop: dataset };
  if (dataset.kind === 'series') {
    const step = Math.min(style.step ?? 0, dataset.times.length - 1);
    const legend = `${name}, ${isoDay(dataset.times[step])}`;
    return { ...common, kind: 'sheet', grid: gridAt(dataset, step), legend };
  }
  if (dataset.kind === 'mesh' && isSolid(dataset)) {
    const slices = { z: settings.slice ?? style.slices?.z };
    return {
      ...common,
      kind: 'sheet',
      ...mapSlice(dataset, { slices }),
      cells: coreRegion(dataset),
    };
  }
  if (dataset.kind !== 'table') return undefined;
  const table = activeRows(dataset);
  const [positions, column] = [positionsOf(table), colouredValues({ layer, dataset: table })];
  const legend = column && column.name !== name ? `${name}: ${column.name}` : name;
  return (
    positions && {
      ...common,
      ...positions,
      kind: 'stations',
      table,
      values: column?.values,
      wells: wellMarks(table, style.column),
      legend,
    }
  );
}

/** Known depths and thicknesses are control points, and get a symbol of their own. */
export function isControl({ scale, wells }: StationContent): boolean {
  return !!wells || isDeep(scale?.quantity);
}

/** Dots that only say where readings were taken are small, so that the colours show between them. */
function asDots(stations: StationContent, { layer: { style } }: StyledData): StationContent {
  const usual = Math.min(Math.max(9 - 1.8 * Math.log10(stations.x.length), 1), 6);
  const look = { ...stations.look, colour: INK, pointSize: style.pointSize ?? usual };
  return {
    ...stations,
    look,
    scale: undefined,
    values: undefined,
    wells: undefined,
    label: 'Stations',
  };
}

/**
 * Over a grid, control points take its colours, so that a misfit shows. Only bodies, and stations
 * whose colours were chosen, keep their own.
 */
function overSheet(
  stations: StationContent,
  shown: StyledData,
  under?: GridContent,
  coloured?: boolean,
): StationContent {
  const { column, palette, range, colour } = shown.layer.style;
  const chosen = (column ?? palette ?? range ?? colour) !== undefined;
  const usual = !under || chosen || isControl(stations) || !!bodyRadii(stations.table);
  if (!(coloured ?? usual)) return asDots(stations, shown);
  const alike = under?.scale && under.scale.quantity === stations.scale?.quantity;
  return alike && !palette && !range
    ? { ...stations, scale: under.scale, unit: under.unit }
    : stations;
}

/** From layers top first, what is drawn, bottom first. */
export function mapContents(
  given: StyledData[],
  settings: MapSettings,
  warnings: string[],
): MapContent[] {
  const layers = given.map(asMapped);
  let under: GridContent | undefined;
  return layers.toReversed().flatMap((shown) => {
    if (isBuried(shown, layers)) return [];
    const content = mapContent(shown, settings);
    const { dataset } = shown;
    const missed =
      dataset.kind === 'mesh' &&
      isSolid(dataset) &&
      settings.slice !== undefined &&
      cutFault(dataset, 'z', settings.slice);
    if (missed) warnings.push(`${missed} Its usual slice is shown.`);
    if (!content) warnings.push(`"${shown.layer.name}" has no place on a map, and is left out.`);
    else if (content.kind === 'sheet' && !content.scale)
      warnings.push(`"${content.name}" is all blank.`);
    if (content?.kind === 'sheet') under = content;
    if (content?.kind !== 'stations') return content ?? [];
    return overSheet(content, shown, under, settings.stationColours);
  });
}

/** From node to node where the nodes are the round numbers, and otherwise from edge to edge. */
function gridExtent({ grid, cells }: GridContent): Region {
  if (cells) return cells;
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const isWhole = (steps: number): boolean => Math.abs(steps - Math.round(steps)) < 0.01;
  const onNodes = nx > 1 && ny > 1 && isWhole(x0 / dx) && isWhole(y0 / dy);
  const region = onNodes ? centreRegion(grid.lattice) : drawnRegion(grid);
  if (!columnsAround(grid)) return region;
  const { south, north } = drawnRegion(grid);
  const toPoles = {
    south: south < dy - 90 ? -90 : region.south,
    north: north > 90 - dy ? 90 : region.north,
  };
  return { west: -180, east: 180, ...toPoles };
}

function padded({ west, east, south, north }: Region, crs: Crs, radius: number): Region {
  const degrees = crs.kind === 'geographic';
  if (degrees && east - west > 300)
    return { west: -180, east: 180, south: south - 5, north: north + 5 };
  const span = Math.max(east - west, north - south);
  const metre = degrees ? 1 / METRES_PER_DEGREE : 1;
  const pad = PADDING * span + radius * metre || LONE_REACH * metre;
  // A single line of stations still gets a frame with room for its labels.
  const [across, up] = [east - west, north - south].map((side) =>
    Math.max(pad, (span / 3 - side) / 2),
  );
  return { west: west - across, east: east + across, south: south - up, north: north + up };
}

/** All of a layer, in its own coordinates; undefined when it is empty. */
export function contentRegion(content: MapContent): Region | undefined {
  if (content.kind === 'sheet') return gridExtent(content);
  if (content.kind === 'backdrop') return backdropRegion(content.backdrop);
  const { crs } = content;
  const region =
    content.kind === 'shapes' ? summarise(content.overlay).region : regionOf(content, crs);
  const radii = content.kind === 'stations' && bodyRadii(content.table);
  return region && padded(region, crs, (radii && statisticsOf(radii).max) || 0);
}
