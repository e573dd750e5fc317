/** Decides what the 3D view shows, in which frame, and on what vertical scale. */
import { bodyRadii } from '../../data/radii';
import { drawnRegion } from '../patch';
import { type Tick, measureTicks, roundDown } from '../ticks';
import { EARTH_RADIUS, METRES_PER_DEGREE } from '../../data/constants';
import { type Crs, longitudeNear } from '../../data/crs';
import { regionOf } from '../../data/dataset';
import type { Grid } from '../../data/grid';
import type { Region } from '../../data/lattice';
import { transformRegion } from '../../data/regions';
import { statisticsOf } from '../../data/statistics';
import { type Table, mainColumn, positionsOf } from '../../data/table';
import { quantityLabel } from '../../data/units';
import { type StyledData, spreadIn, layerUnit } from '../look';
import { apartNotice, quoteLayers } from '../notices';
import { type ShownVolume, isVolume } from '../volume';
import { regionSize } from './space';
import { type CutAway, type SceneStack, stackIn, stackSurfaces } from './stack';

export type Shown<Kind> = StyledData & { dataset: Kind };

export interface SceneContent {
  crs: Crs;
  region: Region;
  /** The first is the one that takes a drape. */
  surfaces: Shown<Grid>[];
  /** The part of each surface that is drawn, in its own coordinates. */
  parts: Region[];
  tables: Shown<Table>[];
  volumes: ShownVolume[];
  /** A layered model. The surfaces are then its tops, which it draws itself. */
  stack?: SceneStack;
  /** Some surface is cut to the region. */
  cropped: boolean;
  /** Meshes or spheres are shown, which surfaces would hide and exaggeration would distort. */
  bodies: boolean;
  /** The one surface is no depth or height, and is raised only to show its shape. */
  relief: boolean;
  /** The height in metres at which a grid's value is drawn. */
  heightOf(grid: Grid, value: number): number;
  notices: string[];
}

export interface VerticalAxis {
  title: string;
  low: number;
  high: number;
  /** At heights in metres. */
  ticks: Tick[];
}

/** By default, the vertical range is up to this share of the region's width. */
const RELIEF_SHARE = 0.2;

/** Exaggerated depths may reach this share of the way to the Earth's centre. */
const DEEPEST_SHARE = 0.8;

/** On the sphere, deeper relief than this share of the radius hides the shape of the region. */
const RADIUS_SHARE = 0.12;

const TOLERABLE_FLATNESS = 5;

function reliefRoom(crs: Crs, region: Region): number {
  const most = crs.kind === 'geographic' ? RADIUS_SHARE * EARTH_RADIUS : Infinity;
  return Math.min(RELIEF_SHARE * regionSize(crs, region), most);
}

function isLevel({ dataset }: Shown<Grid>): boolean {
  return dataset.quantity === 'depth' || dataset.quantity === 'height';
}

function joined(crs: Crs, a: Region, b: Region): Region {
  const middle = (b.west + b.east) / 2;
  const round = crs.kind === 'geographic';
  const shift = round ? longitudeNear(middle, (a.west + a.east) / 2) - middle : 0;
  const west = Math.min(a.west, b.west + shift);
  return {
    west,
    east: Math.min(Math.max(a.east, b.east + shift), round ? west + 360 : Infinity),
    south: Math.min(a.south, b.south),
    north: Math.max(a.north, b.north),
  };
}

/** The stations' region with a margin, which gives even a single station some room. */
function roomFor(table: Table): Region | undefined {
  const positions = positionsOf(table);
  const region = positions && regionOf(positions, table.crs);
  if (!region) return undefined;
  const { west, east, south, north } = region;
  const degrees = table.crs.kind === 'geographic';
  const radius = Math.max(statisticsOf(bodyRadii(table) ?? []).max || 0, 0);
  const gap =
    0.03 * Math.max(east - west, north - south) +
      (1.5 * radius) / (degrees ? METRES_PER_DEGREE : 1) || (degrees ? 0.01 : 1000);
  return { west: west - gap, east: east + gap, south: south - gap, north: north + gap };
}

type Located = Shown<Grid | Table> | ShownVolume;

const isLocal = ({ dataset }: Located): boolean => dataset.crs.kind === 'local';

function sceneRegion({ dataset }: Located): Region | undefined {
  if (dataset.kind === 'table') return roomFor(dataset);
  if (dataset.kind === 'grid') return drawnRegion(dataset);
  const { x, y } = dataset;
  return { west: x[0], east: x[x.length - 1], south: y[0], north: y[y.length - 1] };
}

async function regionAround(layers: Located[], crs: Crs): Promise<Region | undefined> {
  let whole: Region | undefined;
  for (const shown of layers.toSorted((a, b) => a.layer.id - b.layer.id)) {
    const own = sceneRegion(shown);
    const region = own && (await transformRegion(crs, shown.dataset.crs, own));
    if (region) whole = whole ? joined(crs, whole, region) : region;
  }
  return whole;
}

/** The part of a grid over a region; undefined if they do not meet. */
async function partOver(grid: Grid, crs: Crs, region: Region): Promise<Region | undefined> {
  const [own, wanted] = [drawnRegion(grid), await transformRegion(grid.crs, crs, region)];
  if (!wanted) return undefined;
  const middle = (own.west + own.east) / 2;
  const shift =
    grid.crs.kind === 'geographic' ? longitudeNear(wanted.west, middle) - wanted.west : 0;
  const part = {
    west: Math.max(own.west, wanted.west + shift),
    east: Math.min(own.east, wanted.east + shift),
    south: Math.max(own.south, wanted.south),
    north: Math.min(own.north, wanted.north),
  };
  return part.west < part.east && part.south < part.north ? part : undefined;
}

/** Another run's answer for the same surface, over much the same depths, would run through it. */
function isRival(shown: Shown<Grid>, chosen: Shown<Grid>): boolean {
  const [own, other] = [chosen.layer.source, shown.layer.source];
  if (!own || own.run === other?.run || own.output !== other?.output) return false;
  const [a, b] = [shown, chosen].map(({ dataset }) => spreadIn(dataset, dataset.values));
  if (!a || !b) return false;
  const shared = Math.min(a.high, b.high) - Math.max(a.low, b.low);
  return shared > Math.max(a.high - a.low, b.high - b.low) / 2;
}

/** Meshes set the frame, unless the selected layer cannot share it. */
function volumesIn(all: ShownVolume[], selected: Located | undefined): ShownVolume[] {
  return all.filter((shown) => isLocal(shown) === isLocal(selected ?? all[0]));
}

/** The selected layered model, or else the top one, unless another grid or a mesh is selected. */
function chooseStack(
  ordered: StyledData[],
  selected?: number,
  cutAway?: CutAway,
): SceneStack | undefined {
  const other = ordered.find(({ layer, dataset }) => layer.id === selected && 'values' in dataset);
  const shown = other ?? ordered.find(({ whole }) => whole?.kind === 'layers');
  return shown && stackIn(shown, cutAway);
}

export async function chooseSceneContent(
  layers: StyledData[],
  selected?: number,
  cutAway?: CutAway,
): Promise<SceneContent | undefined> {
  const ordered = layers.toSorted(
    (a, b) => +(b.layer.id === selected) - +(a.layer.id === selected),
  );
  const stack = chooseStack(ordered, selected, cutAway);
  const grids = stack
    ? stackSurfaces(stack)
    : ordered.filter((shown): shown is Shown<Grid> => {
        const { dataset } = shown;
        return dataset.kind === 'grid' && !!spreadIn(dataset, dataset.values);
      });
  const placed = layers.filter(
    (shown): shown is Shown<Table> =>
      shown.dataset.kind === 'table' && !!positionsOf(shown.dataset),
  );
  const meshes = stack ? [] : ordered.filter(isVolume);
  const chosen = [...meshes, ...grids, ...placed].find(({ layer }) => layer.id === selected);
  const volumes = volumesIn(meshes, chosen);
  const spheres = placed.filter(({ dataset }) => bodyRadii(dataset));
  // Estimates of depth need a true vertical, which relief has not.
  const estimates =
    chosen?.layer.source &&
    chosen.dataset.kind === 'table' &&
    mainColumn(chosen.dataset)?.quantity === 'depth';
  const bodies = volumes.length + spheres.length > 0 || !!estimates;
  const relief = !bodies && grids.length > 0 && !grids.some(isLevel);
  const wanted = relief ? grids.slice(0, 1) : grids.filter(isLevel);
  const lead = volumes.at(0) ?? wanted.at(0) ?? spheres.at(0) ?? placed.at(0);
  if (!lead) return undefined;
  const fits = (shown: Located): boolean => isLocal(shown) === isLocal(lead);
  const [all, tables] = [wanted.filter(fits), placed.filter(fits)];
  const rivals = all.filter((shown) => isRival(shown, all[0]));
  const levels = all.filter((shown) => !rivals.includes(shown));
  const result = levels.filter(({ layer }) => layer.id === selected && layer.source);
  const framing: Located[] =
    [volumes, result, levels].find(({ length }) => length) ?? (bodies ? tables : [lead]);
  // Any region can be given in degrees, but not in the zone of a projection.
  const { crs } = (framing.find(({ dataset }) => dataset.crs.kind === 'geographic') ?? lead)
    .dataset;
  const region = await regionAround(framing, crs);
  if (!region) return undefined;
  const parts = await Promise.all(
    levels.map(async (shown) =>
      framing.includes(shown) ? drawnRegion(shown.dataset) : partOver(shown.dataset, crs, region),
    ),
  );
  const surfaces = levels.filter((_, i) => parts[i]);

  const spread = relief ? spreadIn(lead.dataset, surfaces[0].dataset.values) : undefined;
  const [least, span] = spread ? [spread.least, spread.greatest - spread.least || 1] : [0, 1];
  const rise = (0.6 * reliefRoom(crs, region)) / span;
  const apart = [...meshes, ...wanted, ...placed].filter((shown) => !fits(shown));
  return {
    crs,
    region,
    surfaces,
    parts: parts.filter((part) => part !== undefined),
    tables,
    volumes,
    stack,
    cropped: levels.some((shown) => !framing.includes(shown)),
    bodies,
    relief,
    heightOf: ({ quantity }, value) =>
      relief ? (value - least) * rise : quantity === 'depth' ? -value : value,
    notices: [
      ...(relief
        ? [`“${lead.layer.name}” is no depth or height; its values are shown as relief.`]
        : []),
      ...(rivals.length
        ? [
            `Not shown: ${quoteLayers(rivals)}, from another run over the same depths. Select a layer to see it.`,
          ]
        : []),
      ...apartNotice(apart),
    ],
  };
}

/** The same for as long as a viewpoint and an exaggeration still suit. */
export function subjectOf({ crs, region, relief }: SceneContent): string {
  return JSON.stringify([crs, region, relief]);
}

/** `heights` are the lowest and highest of whatever is drawn besides the surfaces. */
export function verticalAxis(content: SceneContent, heights: number[]): VerticalAxis {
  const { surfaces, relief, heightOf } = content;
  const ends = surfaces.flatMap(({ dataset }) => {
    const spread = spreadIn(dataset, dataset.values);
    return spread ? [spread.least, spread.greatest] : [];
  });
  const all = [...ends.map((end, i) => heightOf(surfaces[i >> 1].dataset, end)), ...heights];
  let [low, high] = [Math.min(...all), Math.max(...all)];
  if (relief && ends[1] > ends[0]) {
    const { dataset } = surfaces[0];
    const { unit, ticks } = measureTicks(
      dataset.quantity,
      [ends[0], ends[1]],
      4,
      layerUnit(surfaces[0]),
    );
    const raised = ticks.map(({ value, label }) => ({ value: heightOf(dataset, value), label }));
    const title = quantityLabel(dataset.quantity) + (unit && ` (${unit})`);
    return { title, low, high, ticks: raised };
  }
  const deep = surfaces.length
    ? surfaces.some(({ dataset }) => dataset.quantity === 'depth')
    : -low > high;
  // A mesh's slices and centroid are given as heights.
  const down = deep && content.volumes.length === 0;
  if (down) high = Math.max(high, 0);
  if (!(high > low)) [low, high] = all.length ? [low - 100, high + 100] : [-100, 100];
  if (relief) return { title: '', low, high, ticks: [] };
  const { unit, ticks } = measureTicks('height', down ? [-high, -low] : [low, high], 4);
  return {
    title: `${down ? 'Depth' : 'Height'} (${unit})`,
    low,
    high,
    ticks: ticks.map(({ value, label }) => ({ value: down ? -value : value, label })),
  };
}

/** The exaggeration that shows the relief well, and the most that can be drawn. */
export function exaggerationsFor(
  content: SceneContent,
  { low, high }: VerticalAxis,
): { usual: number; most: number } {
  const { crs, region, relief, bodies, stack } = content;
  // A block of layers needs more height than a surface, for its thin ones to show.
  const fitting = ((stack ? 1.5 : 1) * reliefRoom(crs, region)) / (high - low);
  const most =
    crs.kind === 'geographic' && low < 0 ? (DEEPEST_SHARE * EARTH_RADIUS) / -low : Infinity;
  const usual = relief ? 1 : Math.max(roundDown(Math.min(1.25 * fitting, most)), 1);
  // Bodies keep their true shape, unless they would be too flat to see.
  return {
    usual: bodies && usual <= TOLERABLE_FLATNESS ? 1 : usual,
    most: Math.max(Math.floor(Math.min(most, 10 * usual)), 1),
  };
}
