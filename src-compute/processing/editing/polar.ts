/**
 * Meridians crowd together at a pole, so methods that need even cells work there on an azimuthal
 * equidistant plane. It stretches parallels by 0.5% at 80° and by 2% at 70°.
 */
import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { type Crs, LOCAL } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Frame,
  type Region,
  cellCentres,
  centreRegion,
} from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { samplerOf } from './interpolate';

/** 1 for the North Pole, -1 for the South. */
type Pole = 1 | -1;

/** In degrees: a polar region lies within `outer` of latitude, passes `inner`, and spans `width`. */
const POLAR = { outer: 60, inner: 80, width: 60 };

/** The pole that a region lies round or against, if it does. */
export function poleOf(crs: Crs, { west, east, south, north }: Region): Pole | undefined {
  if (crs.kind !== 'geographic' || east - west < POLAR.width) return undefined;
  if (south >= POLAR.outer && north > POLAR.inner) return 1;
  return north <= -POLAR.outer && south < -POLAR.inner ? -1 : undefined;
}

export interface PolarPlane {
  /** Square cells, in metres from the pole, that cover the geographic frame. */
  frame: Frame;
  project(points: Positions): Positions;
  /** A grid of the geographic frame, on the plane's cells. */
  flatten(grid: Grid): Grid;
  /** Values of the plane's cells, on the geographic frame. */
  restore(values: Float64Array): Float64Array;
}

/** Cells kept round the frame, so that cubic interpolation reaches its edge. */
const MARGIN = 2;

/** Undefined for a frame that is not polar. The plane has `fineness` cells for each of its rows. */
export function polarPlane({ crs, lattice }: Frame, fineness = 1): PolarPlane | undefined {
  const pole = poleOf(crs, centreRegion(lattice));
  if (!pole) return undefined;
  const project = ({ x, y }: Positions): Positions => {
    const radii = y.map((latitude) => (90 - pole * latitude) * METRES_PER_DEGREE);
    return {
      x: radii.map((radius, i) => radius * Math.sin(x[i] * DEGREE)),
      y: radii.map((radius, i) => -pole * radius * Math.cos(x[i] * DEGREE)),
    };
  };
  const nodes = project(cellCentres(lattice));
  const side = (lattice.dy * METRES_PER_DEGREE) / fineness;
  const [[x0, nx], [y0, ny]] = [nodes.x, nodes.y].map(statisticsOf).map(({ min, max }) => {
    const first = Math.floor(min / side) - MARGIN;
    return [first * side, Math.ceil(max / side) + MARGIN - first + 1];
  });
  const frame = { crs: LOCAL, lattice: { nx, ny, x0, y0, dx: side, dy: side } };
  return {
    frame,
    project,
    flatten(grid) {
      const [sample, { x, y }] = [samplerOf(grid, 'cubic'), cellCentres(frame.lattice)];
      const latitude = (i: number): number =>
        pole * (90 - Math.hypot(x[i], y[i]) / METRES_PER_DEGREE);
      const values = x.map((east, i) =>
        sample(Math.atan2(east, -pole * y[i]) / DEGREE, latitude(i)),
      );
      return { ...grid, ...frame, values };
    },
    restore(values) {
      const sample = samplerOf({ ...frame, values }, 'cubic');
      return nodes.x.map((east, i) => sample(east, nodes.y[i]));
    },
  };
}
