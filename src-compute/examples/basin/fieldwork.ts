/** What people measure over a synthetic basin: stations, wells and the geological map. */
import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Shape } from '../../../src-common/data/overlay';
import { distanceInside, signedArea } from '../../../src-common/data/ring';
import { findContours } from '../../../src-common/graphics/contours';
import type { Random } from '../../numerics/random';
import { valuesOn } from '../interface/synthetic';
import { between } from './families';
import { ASPECT, type Geology } from './geology';

export interface Site {
  x: number;
  y: number;
}

export interface Borehole extends Site {
  /** Below the ground, as logged. */
  depth: number;
  reached: boolean;
}

/** Roads along the basin's axis, and across it. */
const ROADS = { along: 3, across: 6 };
const ROAD_SHARE = 0.72;
/** The standard deviation of a logged depth, as a share of it. */
const LOGGING_ERROR = 0.015;

function onMap({ size }: Geology, { x, y }: Site): boolean {
  return Math.abs(x) < 0.48 * size && Math.abs(y) < 0.48 * ASPECT * size;
}

/** A random place on the map for which `accept` holds. */
function findSite(geology: Geology, random: Random, accept: (level: number) => boolean): Site {
  for (;;) {
    const [x, y] = [1, ASPECT].map((span) => span * geology.size * between(random, -0.48, 0.48));
    if (accept(geology.level(x, y))) return { x, y };
  }
}

/** Closely spaced points of a winding road, the `index`-th of those that run its way. */
function road(geology: Geology, way: keyof typeof ROADS, index: number, random: Random): Site[] {
  const spread = way === 'along' ? 0.4 : 0.85;
  const offset = spread * ((index + between(random, 0.2, 0.8)) / ROADS[way] - 0.5);
  const [skew, phase] = [between(random, -0.2, 0.2), between(random, 0, 2 * Math.PI)];
  return Array.from({ length: 4000 }, (_, i) => {
    const run = i / 4000 - 0.5;
    const aside = offset + skew * run + 0.02 * Math.sin(14 * run + phase);
    const [x, y] = way === 'along' ? geology.place(run, aside) : geology.place(aside, run);
    return { x, y };
  }).filter((site) => onMap(geology, site));
}

/** Most stations follow roads. The rest are older and scattered, and few are high in the hills. */
export function stationSites(
  geology: Geology,
  count: number,
  random: Random,
): (Site & { onRoad: boolean })[] {
  const roads = (['along', 'across'] as const).flatMap((way) =>
    Array.from({ length: ROADS[way] }, (_, index) => road(geology, way, index, random)).flat(),
  );
  const onRoads = Math.round(ROAD_SHARE * count);
  const reachable = (level: number): boolean => random.uniform() < Math.max(Math.exp(level), 0.3);
  return Array.from({ length: count }, (_, i) =>
    i < onRoads
      ? { ...roads[Math.floor((i * roads.length) / onRoads)], onRoad: true }
      : { ...findSite(geology, random, reachable), onRoad: false },
  );
}

export function drill(geology: Geology, site: Site, random: Random): Borehole {
  const depth = geology.thickness(site.x, site.y) * (1 + LOGGING_ERROR * random.normal());
  return { ...site, depth, reached: true };
}

/** Wells reach bedrock mostly where it is shallow, and stop short of it where it is deep. */
export function drillWells(
  geology: Geology,
  counts: { reached: number; stopped: number },
  random: Random,
): Borehole[] {
  const siteBetween = (low: number, high: number): Site =>
    findSite(geology, random, (level) => level > low && level < high);
  const reached = Array.from({ length: counts.reached }, (_, i) =>
    drill(geology, i % 3 === 2 ? siteBetween(0.4, 0.75) : siteBetween(0.12, 0.4), random),
  );
  const stopped = Array.from({ length: counts.stopped }, () => {
    const site = siteBetween(0.35, Infinity);
    const depth = geology.thickness(site.x, site.y) * between(random, 0.35, 0.85);
    return { ...site, depth, reached: false };
  });
  return [...reached, ...stopped];
}

/** The polygons of bare bedrock within the lattice, with the fill as their holes. */
export function mapOutcrop(geology: Geology, lattice: Lattice): Shape[] {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  // A border of fill closes every outline.
  const bordered = { nx: nx + 2, ny: ny + 2, x0: x0 - dx, y0: y0 - dy, dx, dy };
  const frame = { crs: LOCAL, lattice: bordered };
  const bare = valuesOn(frame, (x, y) => -Math.tanh(geology.level(x, y))).map((value, cell) => {
    const [column, row] = [cell % (nx + 2), Math.floor(cell / (nx + 2))];
    return column % (nx + 1) === 0 || row % (ny + 1) === 0 ? -Math.abs(value) : value;
  });
  const rings = findContours(makeGrid(frame, 'Outcrop', 'number', bare), 2).map((c) => c.points);
  const outlines = rings
    .filter((ring) => signedArea(ring) > 0)
    .sort((a, b) => signedArea(a) - signedArea(b));
  const shapes = outlines.map((ring): Shape => ({
    type: 'polygon',
    parts: [ring],
    properties: {},
  }));
  for (const hole of rings.filter((ring) => signedArea(ring) < 0)) {
    shapes.find(({ parts }) => distanceInside(parts[0], hole[0], hole[1]) > 0)?.parts.push(hole);
  }
  return shapes;
}
