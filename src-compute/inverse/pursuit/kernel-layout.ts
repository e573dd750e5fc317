import { EARTH_RADIUS, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import type { Spacing } from '../../../src-common/data/parameter';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { frameOver, orderedRegion, roundSpacing } from '../../processing/editing/frames';
import type { DictionaryLayout } from './dictionary';
import type { Stations } from './functions';

/** The paper's polynomials (eq. 6.1). */
export const USUAL_DEGREES = { least: 3, most: 8 };

/** Eq. 6.1 of the paper. */
const PAPER_WIDTHS = [0.95, 0.97, 0.99];

/**
 * Spacings, in degrees, that those widths suit. Beyond them the kernels are scaled to the spacing:
 * one narrower than the gaps between stations would fit a single station with a spike.
 */
const SUITED = { finest: 0.25, coarsest: 0.5 };

/** No default kernel is wider than this. */
const MIN_WIDTH = 0.5;

/** Closer to 1, a point mass is within 60 m of the surface and the closed forms lose their digits. */
const MAX_WIDTH = 0.99999;

const CENTRES = { usual: 40_000, most: 1_000_000 };

const areaOf = ({ west, east, south, north }: Region): number => (east - west) * (north - south);

function stationRegion(stations: Stations): Region {
  const extent = regionOf(stations, GEOGRAPHIC);
  if (extent && areaOf(extent) > 0) return extent;
  throw new InputError('The stations lie at one place or in one line, not over an area.', 'data');
}

function countInside({ x, y }: Stations, { west, east, south, north }: Region): number {
  const eastOf = (longitude: number): number => (((longitude - west) % 360) + 360) % 360;
  return x.filter((at, i) => eastOf(at) <= east - west && y[i] >= south && y[i] <= north).length;
}

function widthsFor(spacing: number): number[] {
  const scale = Math.min(spacing / SUITED.finest, Math.max(1, spacing / SUITED.coarsest));
  const widest = 1 - PAPER_WIDTHS[0];
  const [least, most] = [(1 - MAX_WIDTH) / (1 - PAPER_WIDTHS[2]), (1 - MIN_WIDTH) / widest];
  const kept = Number(Math.min(Math.max(scale, least), most).toPrecision(2));
  return PAPER_WIDTHS.map((h) => Number((1 - (1 - h) * kept).toFixed(8)));
}

export function checkWidths(widths: number[], { radii }: Stations, parameter: string): void {
  const stray = widths.find((h) => !(h > 0 && h <= MAX_WIDTH));
  if (stray !== undefined) {
    throw new InputError(
      `A kernel's h must be above 0 and at most ${MAX_WIDTH}, not ${stray}.`,
      parameter,
    );
  }
  const [h, lowest] = [widths.reduce((a, b) => Math.max(a, b), 0), statisticsOf(radii).min];
  if (lowest > (1 + h) / 2) return;
  throw new InputError(
    `A station at ${formatMeasure((lowest - 1) * EARTH_RADIUS, 'height')} is too deep for the kernels with h = ${h}; check the heights, or use a smaller h.`,
    parameter,
  );
}

/** What is not given follows from the stations: about one centre for each, over their extent. */
export function kernelsFor(
  stations: Stations,
  given: { region?: Region; spacing?: Spacing; widths?: number[] },
): Omit<DictionaryLayout, 'polynomials'> {
  const region = given.region ? orderedRegion(given.region, GEOGRAPHIC) : stationRegion(stations);
  const inside = given.region ? countInside(stations, region) : stations.x.length;
  if (inside === 0) {
    throw new InputError('No station lies in the region; draw it over the data.', 'region');
  }
  const step = Math.sqrt(areaOf(region) / Math.min(inside, CENTRES.usual));
  const usual = roundSpacing(step * METRES_PER_DEGREE, GEOGRAPHIC);
  const { lattice } = frameOver({
    crs: GEOGRAPHIC,
    region,
    spacing: given.spacing ?? usual,
    fit: 'corner',
    mostCells: CENTRES.most,
  });
  const widths = given.widths
    ? [...new Set(given.widths)]
    : widthsFor(Math.max(usual.value, lattice.dy));
  checkWidths(widths, stations, 'widths');
  return { lattice, widths };
}
