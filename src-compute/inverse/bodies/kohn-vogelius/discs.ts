import { statisticsOf } from '../../../../src-common/data/statistics';
import { distanceInside } from '../../../../src-common/data/ring';
import type { Fit } from '../fit';
import { distanceBetween } from '../moves';
import { type SearchOptions, type Strategy, searchSources } from '../search';
import { type Centre, type SourceSpace, PointSources } from '../sources';
import { type Boundary, type BoundaryData, boundaryOf } from './boundary';
import { kohnVogelius } from './functional';

export interface Disc {
  centre: Centre;
  area: number;
}

/** The source −Δu is `background` around the discs, and `background + contrast` in them. */
export interface DiscOptions {
  background: number;
  contrast: number;
  strategy: Strategy;
  /** Candidates along each side of the boundary's box. */
  nodes: number;
  count?: number;
  maxCount: number;
  /** Is told the number of candidates before the search starts. */
  check?(candidates: number): void;
  progress?(best: Disc[], fraction?: number): void;
}

export interface DiscResult {
  discs: Disc[];
  /** J with no disc, one, two and so on, as shares of the first. */
  misfits: number[];
  /** J of the result, as such a share. */
  misfit: number;
  capped: boolean;
  /** The discs' whole area and barycentre, straight from the data (eq. 2.8 and 2.9). */
  total: Disc;
}

/** A disc must divide J by this. One that fits only noise divides it by about two. */
const MIN_GAIN = 5;

/** The share of the measured flux's own J that the boundary elements cannot resolve. */
const RESOLUTION = 1e-8;

/** Centres stay this far inside a boundary whose longer side is 1. */
const CLEARANCE = 0.01;

function totalOf({ panels, area }: Boundary, background: number, contrast: number): Disc {
  let [flux, east, north] = [0, 0, 0];
  for (const { x, y, nx, ny, length, ...measured } of panels) {
    // By the divergence theorem, the domain's first moment is a third of this times the position.
    const own = (background * (x * nx + y * ny)) / 3;
    flux += length * measured.flux;
    east += length * ((measured.flux - own) * x + measured.potential * nx);
    north += length * ((measured.flux - own) * y + measured.potential * ny);
  }
  const excess = flux - background * area;
  return { centre: [east / excess, north / excess], area: excess / contrast };
}

/** The paper's sign of one disc too many: the centre of one lies within another. */
function nested({ centres, amounts }: Fit): boolean {
  return centres.some((centre, i) =>
    centres.some(
      (other, j) => i !== j && Math.PI * distanceBetween(centre, other) ** 2 < amounts[i],
    ),
  );
}

function worthOfDisc(floor: number): SearchOptions['worth'] {
  return (fewer, more) => {
    const gain = (fewer.misfit + floor) / (more.misfit + floor);
    return nested(more) ? -Infinity : Math.log(gain / MIN_GAIN);
  };
}

/** Minimises J = ½ ∫ (uᴰ − uᴺ)² over discs, from potential and flux on a closed curve, in their units. */
export async function searchDiscs(data: BoundaryData, options: DiscOptions): Promise<DiscResult> {
  const { background, contrast, nodes } = options;
  const ranges = [data.x, data.y].map(statisticsOf);
  const middle = ranges.map(({ min, max }) => (min + max) / 2);
  const size = Math.max(...ranges.map(({ min, max }) => max - min));
  const level = statisticsOf(data.potential).mean;
  const boundary = boundaryOf({
    x: data.x.map((x) => (x - middle[0]) / size),
    y: data.y.map((y) => (y - middle[1]) / size),
    potential: data.potential.map((value) => (value - level) / size ** 2),
    flux: data.flux.map((value) => value / size),
  });
  const restored = ({ centre, area }: Disc): Disc => ({
    centre: centre.map((at, axis) => middle[axis] + size * at),
    area: area * size ** 2,
  });
  const discsOf = ({ centres, amounts }: Fit): Disc[] =>
    centres.map((centre, i) => restored({ centre, area: amounts[i] }));

  const reach = ([x, y]: Centre): number => distanceInside(boundary.ring, x, y);
  const [across, up] = ranges.map(({ min, max }) =>
    Array.from({ length: nodes }, (_, i) => (((i + 0.5) / nodes - 0.5) * (max - min)) / size),
  );
  const inside = (centre: Centre): boolean => reach(centre) >= CLEARANCE;
  const candidates = across.flatMap((x) => up.map((y) => [x, y])).filter(inside);
  options.check?.(candidates.length);

  const { gap, h, scale } = await kohnVogelius(boundary, background);
  const space: SourceSpace = { reach, confine: (to, from) => (inside(to) ? to : from) };
  const objective = {
    values: gap.map((value) => value / contrast),
    simulation: new PointSources(h, space, { data: gap.length, axes: 2 }),
  };
  const floor = (RESOLUTION * scale) / contrast ** 2;
  const { fit, misfits, capped } = searchSources(objective, {
    ...options,
    candidates,
    negligible: floor,
    worth: worthOfDisc(floor),
    progress: (best, fraction) => options.progress?.(discsOf(best), fraction),
  });
  return {
    discs: discsOf(fit),
    misfits: misfits.map((misfit) => misfit / misfits[0]),
    misfit: fit.misfit / misfits[0],
    capped,
    total: restored(totalOf(boundary, background, contrast)),
  };
}
