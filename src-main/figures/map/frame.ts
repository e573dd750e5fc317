/** The edge of a map: a plain line, or a band of black and white that counts off the degrees. */
import type { Point } from '../../../src-common/graphics/pen';
import { multiplesBetween } from '../../../src-common/graphics/ticks';
import { type Polyline, densify, mapRun, simplify } from '../../../src-common/graphics/runs';
import type { Region } from '../../../src-common/data/lattice';
import type { Transform } from '../../../src-common/data/projection';
import { INK, type Mark, WHITE } from '../page/marks';
import { goesRound, stepAcross } from './plane';
import { FINENESS, type PageView } from './view';

const LINE_WIDTH = 0.8;
const BAND = 2.8;

/** The frame as rings. Round a pole, the meridian along which the region is cut is no part of it. */
export function frameRings({ plane, degrees, graticular, outline, toPage }: PageView): Polyline[] {
  const { earth, projection } = plane;
  if (!graticular || !earth || !degrees || !goesRound(degrees) || projection !== 'polar') {
    return [simplify(outline, FINENESS)];
  }
  return [degrees.south, degrees.north]
    .filter((latitude) => Math.abs(latitude) < 90)
    .map((y) => mapRun(mapRun(densify([-180, y, 180, y], 1), earth.forward), toPage));
}

export function plainFrame(view: PageView): Mark[] {
  return [{ type: 'path', runs: frameRings(view), stroke: INK, width: LINE_WIDTH, closed: true }];
}

/** A side of a region: its ends as longitude and latitude, and which way is inwards. */
interface FrameSide {
  axis: 0 | 1;
  from: number;
  to: number;
  at: number;
  inwards: number;
}

function frameSides(region: Region, closed: boolean): FrameSide[] {
  const { west, east, south, north } = region;
  const step = stepAcross(region) / 100;
  const parallels: FrameSide[] = [
    { axis: 0, from: west, to: east, at: south, inwards: step },
    { axis: 0, from: west, to: east, at: north, inwards: -step },
  ];
  const meridians: FrameSide[] = [
    { axis: 1, from: south, to: north, at: west, inwards: step },
    { axis: 1, from: south, to: north, at: east, inwards: -step },
  ];
  return [...parallels.filter(({ at }) => Math.abs(at) < 90), ...(closed ? [] : meridians)];
}

/** A place on a side, and the step from there to the outside of the band. */
function across(
  { axis, at, inwards }: FrameSide,
  along: number,
  project: Transform,
): [Point, Point] {
  // At a pole itself a step in longitude goes nowhere.
  const near = axis ? Math.min(Math.max(along, -89.999), 89.999) : along;
  const [[x, y], [u, v]] = [at, at + inwards].map((side) =>
    axis ? project(side, near) : project(near, side),
  );
  const length = Math.hypot(x - u, y - v);
  return [
    [x, y],
    [(BAND * (x - u)) / length, (BAND * (y - v)) / length],
  ];
}

function blocksAlong(side: FrameSide, step: number, fineness: number, project: Transform): Mark[] {
  const inner = multiplesBetween(step, side.from, side.to).filter(
    (at) => at > side.from && at < side.to,
  );
  const cuts = [side.from, ...inner, side.to];
  return cuts.slice(1).map((to, i) => {
    const places = densify([cuts[i], 0, to, 0], fineness).filter((_, k) => k % 2 === 0);
    const posts = places.map((along) => across(side, along, project));
    const outer = posts.toReversed().flatMap(([[x, y], [dx, dy]]) => [x + dx, y + dy]);
    const ring = simplify([...posts.flatMap(([place]) => place), ...outer], FINENESS);
    const fill = Math.floor((cuts[i] + to) / 2 / step) % 2 ? WHITE : INK;
    return { type: 'path', runs: [ring], closed: true, fill, stroke: INK };
  });
}

/** Blocks of `steps` degrees of longitude and latitude round a region. `closed`: it rings a pole. */
export function chequeredFrame(
  region: Region,
  steps: number[],
  closed: boolean,
  project: Transform,
): Mark[] {
  const sides = frameSides(region, closed);
  const [parallels, meridians] = [0, 1].map((axis) => sides.filter((side) => side.axis === axis));
  const corners = parallels.flatMap((parallel) =>
    meridians.map((meridian) => {
      const [[x, y], [a, b]] = across(parallel, meridian.at, project);
      const [, [c, d]] = across(meridian, parallel.at, project);
      return [x, y, x + a, y + b, x + a + c, y + b + d, x + c, y + d];
    }),
  );
  return [
    ...sides.flatMap((side) => blocksAlong(side, steps[side.axis], stepAcross(region), project)),
    { type: 'path', runs: corners, closed: true, fill: WHITE, stroke: INK },
  ];
}
