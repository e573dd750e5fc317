/** Sorts layers, already given along one distance axis, into the things that a section draws. */
import { type StyledData, layerLook } from '../look';
import type { Mesh } from '../../data/mesh';
import type { Picture } from '../../data/picture';
import type { PolygonModel } from '../../data/polygons';
import { OFFSET, offsetsFromLine } from './cut';
import { bodyRadii } from '../../data/radii';
import type { Circle, Curve, Plot, Well } from './figure';
import { distancesOf, profileOf, valueAlong } from '../../data/section/profile';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  heightColumn,
  isNumeric,
  mainColumn,
  rowCount,
  uncertaintyOf,
} from '../../data/table';
import { looksLikeWells, sectionWells } from './wells';
import { namesWells } from '../../data/well-columns';
import { statedWells } from '../../data/wells';

/** A layer with its data as they lie along the section. */
export interface Sectioned {
  shown: StyledData;
  data: Table | Mesh | PolygonModel | Picture;
}

interface Backdrop {
  layer: StyledData['layer'];
  bytes: Uint8Array;
}

export interface SectionContent {
  meshes: { shown: StyledData; mesh: Mesh }[];
  models: { layer: StyledData['layer']; model: PolygonModel }[];
  pictures: Backdrop[];
  seismic: { layer: StyledData['layer']; mesh: Mesh }[];
  /** Depths. */
  horizons: Curve[];
  /** Heights. */
  grounds: Curve[];
  /** For the upper panel. */
  curves: Curve[];
  circles: Circle[];
  wells: Well[];
  /** The layers of the circles, and of those wells that have no names to tell them by. */
  marked: StyledData[];
  stations?: Plot['stations'];
}

export function columnCurve(
  table: Table,
  column: NumberColumn,
  look: Pick<Curve, 'label' | 'mark' | 'colour'>,
): Curve {
  const distances = distancesOf(table) ?? new Float64Array();
  const rows = profileOf({ ...table, columns: [] }, distances).rows;
  const pick = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
  const deviations = uncertaintyOf(table, column.quantity)?.values;
  // Stations from either side of a line are no one curve.
  const mark = look.mark === 'line' && offsetsFromLine(table) ? 'rings' : look.mark;
  return {
    ...look,
    mark,
    quantity: column.quantity,
    distance: pick(distances),
    values: pick(column.values),
    deviations: deviations && pick(deviations),
  };
}

export function profileStations(table: Table): SectionContent['stations'] {
  const distances = distancesOf(table);
  return (
    distances &&
    heightColumn(table) && { ...profileOf(table, distances), scattered: !!offsetsFromLine(table) }
  );
}

function bodyCircles(
  table: Table,
  depth: NumberColumn,
  radii: Float64Array,
  colour: string,
): Circle[] {
  const { distance, values, rows } = profileOf(
    table,
    distancesOf(table) ?? new Float64Array(),
    depth,
  );
  const offsets = offsetsFromLine(table);
  return rows
    .filter((row) => radii[row] > 0)
    .map((row) => {
      const i = rows.indexOf(row);
      return {
        distance: distance[i],
        depth: values[i],
        radius: radii[row],
        beside: (offsets?.[row] ?? 0) > radii[row],
        label: `${row + 1}`,
        colour,
      };
    });
}

/** The height of the ground, or else of the stations; NaN with neither. */
function groundAt({ grounds, stations }: SectionContent, distance: number): number {
  const line = grounds.at(0) ?? (stations && { ...stations, values: stations.height });
  return line ? valueAlong(line.distance, line.values, distance) : NaN;
}

function addTable(content: SectionContent, shown: StyledData, table: Table): void {
  if (rowCount(table) === 0) return;
  const { layer } = shown;
  const { colour } = layerLook(shown);
  const column =
    table.columns.filter(isNumeric).find(({ name }) => name === layer.style.column) ??
    mainColumn(table);
  const depth = column?.quantity === 'depth' ? column : columnsOf(table, 'depth').at(0);
  const radii = bodyRadii(table);
  const line = { label: layer.name, mark: 'line', colour } as const;
  const list = statedWells(table);
  // Depths below the ground make no horizon, however many they are.
  const drilled = list?.wells.some(({ datum }) => datum === 'ground');
  if (
    drilled ||
    ((depth ?? list) && (radii || offsetsFromLine(table) || looksLikeWells(layer, table)))
  ) {
    const circles = radii && depth ? bodyCircles(table, depth, radii, colour) : [];
    const wells = radii
      ? []
      : sectionWells(table, layer.name, colour, (at) => groundAt(content, at));
    content.circles = content.circles.concat(circles);
    content.wells = content.wells.concat(wells);
    if (circles.length > 0 || wells.some(({ name }) => !name)) content.marked.push(shown);
  } else if (depth) content.horizons.push(columnCurve(table, depth, line));
  else if (column?.quantity === 'height') content.grounds.push(columnCurve(table, column, line));
  else if (column && column.name !== OFFSET) {
    const measured = shown.dataset.kind === 'table';
    content.curves.push(
      columnCurve(table, column, { ...line, mark: measured ? 'points' : 'line' }),
    );
    if (measured && column.quantity !== 'density') content.stations ??= profileStations(table);
  }
}

/** Each list is top first, as the layers are. Of the meshes, the `selected` layer's is on top, and those hidden under it are left out. */
export function sortSectionLayers(
  layers: Sectioned[],
  selected?: StyledData['layer'],
): SectionContent {
  const content: SectionContent = {
    meshes: [],
    models: [],
    pictures: [],
    seismic: [],
    horizons: [],
    grounds: [],
    curves: [],
    circles: [],
    wells: [],
    marked: [],
  };
  // Wells come last, since they may start at the ground.
  const isWells = ({ data }: Sectioned): number =>
    Number(data.kind === 'table' && namesWells(data.columns));
  for (const { shown, data } of layers.toSorted((a, b) => isWells(a) - isWells(b))) {
    const { layer } = shown;
    if (data.kind === 'table') addTable(content, shown, data);
    else if (data.kind === 'mesh' && shown.whole) content.seismic.push({ layer, mesh: data });
    else if (data.kind === 'mesh') content.meshes.push({ shown, mesh: data });
    else if (data.kind === 'picture') content.pictures.push({ layer, bytes: data.bytes });
    else content.models.push({ layer, model: data });
  }
  const chosen = ({ shown: { layer } }: SectionContent['meshes'][number]): number =>
    Number(
      layer.id === selected?.id || (!!layer.source && layer.source.run === selected?.source?.run),
    );
  const meshes = content.meshes.toSorted((a, b) => chosen(b) - chosen(a));
  const opaque = meshes.findIndex(({ shown }) => shown.layer.opacity === 1);
  return { ...content, meshes: opaque < 0 ? meshes : meshes.slice(0, opaque + 1) };
}
