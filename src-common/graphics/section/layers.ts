/** A layered model in section: its layers, their bands, and the picks and wells that it holds. */
import type { Dataset } from '../../data/dataset';
import { sampleGrid } from '../../data/grid';
import type { LaidLayer, LaidModel } from '../../data/laid-model';
import { type Frame, centreRegion, edgeRegion } from '../../data/lattice';
import type { LayeredModel, TopPoint } from '../../data/layered-model';
import {
  type Direction,
  type Trace,
  placesAlong,
  projectOnto,
  stepsAlong,
} from '../../data/section/trace';
import { statisticsOf } from '../../data/statistics';
import { positionsOf } from '../../data/table';
import { heightRange, layerColours } from '../layered';
import type { Legend } from '../legend';
import type { Area, Curve, Scenery, Well } from './figure';

/** A line in a model's own system, and how far from it stations, picks and wells are taken. */
export interface LayeredCut {
  trace: Trace;
  reach: number;
}

export const CUT_STEPS = 800;

/** Of the layers' colours by themselves, and over a seismic line or a picture. */
const OPACITY = { alone: 0.8, over: 0.25 };
const BAND = { colour: '#1c4fa0', opacity: 0.28 };
const EVIDENCE = '#c2185b';

/** A great circle bows away from a parallel, so a line along one has a vertex every so many degrees. */
const PARALLEL_STEP = 2;

/** The x, y pairs of a line through the middle of a frame. */
export function middleLine({ crs, lattice }: Frame, direction: Direction): number[] {
  const { west, east, south, north } = centreRegion(lattice);
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  if (direction === 'south-north') return [x, south, x, y, x, north];
  const steps = crs.kind === 'geographic' ? Math.ceil((east - west) / PARALLEL_STEP) : 1;
  return Array.from({ length: steps + 1 }, (_, i) => [
    west + (i / steps) * (east - west),
    y,
  ]).flat();
}

/** Along a model that is a profile, whose x is distance. */
export function profileCut({ crs, lattice }: Frame): LayeredCut {
  const { west, east } = edgeRegion(lattice);
  const x = Float64Array.of(west, east);
  return { trace: { crs, x, y: x.map(() => 0), distance: x }, reach: east - west };
}

/** Where the points within reach lie along the line, nearest its start first. */
export function nearLine(
  points: { x: Float64Array; y: Float64Array },
  { trace, reach }: LayeredCut,
): { rows: number[]; distance: Float64Array } {
  const { distance } = projectOnto(trace, points, reach);
  const rows = [...distance.keys()]
    .filter((row) => !Number.isNaN(distance[row]))
    .sort((a, b) => distance[a] - distance[b]);
  return { rows, distance: Float64Array.from(rows, (row) => distance[row]) };
}

function pointsNear<T extends TopPoint>(points: T[], cut: LayeredCut): (T & { at: number })[] {
  const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(points, (at) => at[axis]));
  const { rows, distance } = nearLine({ x, y }, cut);
  return rows.map((row, i) => ({ ...points[row], at: distance[i] }));
}

function cutPicks({ layers }: LayeredModel, cut: LayeredCut): Curve {
  const picks = pointsNear(
    layers.flatMap(({ top }) => top.picks ?? []),
    cut,
  );
  return {
    label: 'Picks',
    quantity: 'depth',
    mark: 'points',
    colour: EVIDENCE,
    distance: Float64Array.from(picks, ({ at }) => at),
    values: Float64Array.from(picks, ({ height }) => -height),
    deviations: Float64Array.from(picks, ({ error }) => error ?? 0),
  };
}

function cutWells({ layers }: LayeredModel, cut: LayeredCut): Well[] {
  const tops = layers.flatMap(({ name, top }) =>
    (top.wells ?? []).map((well) => ({ ...well, label: name })),
  );
  const wells = new Map<string, Well>();
  for (const { name, at, height, label, reached } of pointsNear(tops, cut)) {
    const key = `${at} ${name}`;
    const well = wells.get(key) ?? { name, distance: at, tops: [], colour: EVIDENCE };
    well.tops.push({ depth: -height, label: reached ? label : '', minimum: !reached });
    well.tops.sort((a, b) => a.depth - b.depth);
    wells.set(key, well);
  }
  return [...wells.values()];
}

/** Whether a table is one whose picks or wells a model holds, and so draws itself. */
export function holdsPoints({ layers }: LayeredModel, dataset: Dataset): boolean {
  const places = dataset.kind === 'table' ? positionsOf(dataset) : undefined;
  const isTable = (points: TopPoint[] = []): boolean =>
    points.length === places?.x.length &&
    points.every(({ x, y }, i) => x === places.x[i] && y === places.y[i]);
  return layers.some(({ top }) => isTable(top.picks) || isTable(top.wells));
}

function densityCaption({ density: { surface, compaction } }: LaidLayer): string {
  const { min, max } = statisticsOf(
    [surface, compaction?.deep ?? surface].flatMap((values) => {
      const range = statisticsOf(typeof values === 'number' ? [values] : values);
      return [range.min, range.max];
    }),
  );
  return `${[...new Set([min, max].map(Math.round))].join(' to ')} kg/m³`;
}

/** The depths of each top along a line. They are blank beyond the model's cells. */
export function cutTops(laid: LaidModel, trace: Trace): Curve[] {
  const distance = stepsAlong(trace, CUT_STEPS);
  const { x, y } = placesAlong(trace, distance);
  return laid.layers.map(({ name, top }) => {
    const grid = { ...laid, values: top };
    const values = x.map((east, i) => 0 - sampleGrid(grid, east, y[i]));
    return { label: `Top of ${name}`, quantity: 'depth', mark: 'line', distance, values };
  });
}

/** `others` is what else the section shows, and `laid` the model as it is to be drawn. */
export function withLayers(
  others: Scenery,
  model: LayeredModel,
  laid: LaidModel,
  cut: LayeredCut,
): Scenery {
  const tops = cutTops(laid, cut.trace);
  const [{ distance }] = tops;
  const { x, y } = placesAlong(cut.trace, distance);
  const colours = layerColours(model.layers);
  const opacity = others.meshes.length + others.pictures.length > 0 ? OPACITY.over : OPACITY.alone;
  const layers = laid.layers.map((layer, i): Area => ({
    label: layer.name,
    caption: densityCaption(layer),
    distance,
    top: tops[i].values,
    bottom: tops.at(i + 1)?.values ?? distance.map(() => Infinity),
    colour: colours[i],
    opacity,
  }));
  const bands = model.layers.flatMap(({ name, top: { band } }): Area[] => {
    if (!band) return [];
    const [top, bottom] = [band.upper, band.lower].map((grid) =>
      x.map((east, i) => -sampleGrid(grid, east, y[i])),
    );
    return [{ ...BAND, label: `Band of ${name}`, distance, top, bottom }];
  });
  const [picks, wells] = [cutPicks(model, cut), cutWells(model, cut)];
  const picked = picks.values.length > 0 ? [picks] : [];
  const entry = (title: string, key: string, symbol: Legend['symbol']): Legend => ({
    title,
    unit: '',
    key,
    symbol,
  });
  const [lowest, highest] = heightRange(laid);
  const stopped = wells.some((well) => well.tops.some(({ minimum }) => minimum));
  return {
    ...others,
    areas: [...bands, ...layers],
    depths: [
      -highest,
      Math.max(-lowest, ...bands.map(({ bottom }) => statisticsOf(bottom).max || -Infinity)),
    ],
    horizons: [...picked, ...tops, ...others.horizons],
    wells: [...wells, ...others.wells],
    key: [
      ...layers.map(({ label, colour }) => entry(label, colour, Math.max(opacity, 0.5))),
      ...(bands.length > 0 ? [entry('95% band', BAND.colour, BAND.opacity)] : []),
      ...picked.map(({ label }) => entry(label, EVIDENCE, 'points')),
      ...(stopped ? [entry('Well stopped short', EVIDENCE, 'stopped')] : []),
      ...others.key,
    ],
  };
}
