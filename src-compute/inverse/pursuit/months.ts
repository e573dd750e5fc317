/** Monthly mass change by matching pursuit: section 6.2 of Fischer and Michel (2012). */
import { EARTH_RADIUS } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { type Lattice, type Region, cellCentres } from '../../../src-common/data/lattice';
import { frameOver, orderedRegion } from '../../processing/editing/frames';
import { evaluateField } from '../../processing/harmonics/functionals';
import { Dictionary, polynomialsOf } from './dictionary';
import { stationsAt } from './functions';
import { USUAL_DEGREES } from './kernel-layout';

/** Of the data, in metres, as in the paper. */
const HEIGHT = 7000;

/** Stations to the shortest wavelength; low degrees are sampled as this one is. */
const SAMPLING = { perWavelength: 3, leastDegree: 30 };

/** The data reach this many stations beyond the map, where a pursuit piles up the mass outside them. */
const MARGIN = 5;

/** 1 − h times the highest degree. The months are filtered, and narrower kernels would bead their maps. */
const DEPTHS = [14, 9, 5.5];

function stationLattice(region: Region, degree: number): Lattice {
  const step = 360 / (SAMPLING.perWavelength * degree);
  const [{ west, east, south, north }, margin] = [orderedRegion(region, GEOGRAPHIC), MARGIN * step];
  const wider = {
    west: west - margin,
    east: Math.min(east + margin, west - margin + 360 - step),
    south: Math.max(south - margin, -90),
    north: Math.min(north + margin, 90),
  };
  const spacing = { value: step, unit: 'deg' } as const;
  return frameOver({ crs: GEOGRAPHIC, region: wider, spacing, fit: 'corner' }).lattice;
}

/** Each month's gravity disturbance over a region, and one dictionary for them all. */
export function monthlyProblem(
  fields: Harmonics[],
  region: Region,
): { data: Float64Array[]; dictionary: Dictionary } {
  const degree = Math.max(fields[0].maxDegree, SAMPLING.leastDegree);
  const lattice = stationLattice(region, degree);
  const data = fields.map((field) =>
    evaluateField(field, 'disturbance', { lattice, height: HEIGHT }, { sphere: EARTH_RADIUS }),
  );
  const stations = stationsAt(
    cellCentres(lattice),
    data[0].map(() => HEIGHT),
    1,
  );
  const dictionary = new Dictionary(stations, {
    lattice,
    widths: DEPTHS.map((depth) => 1 - depth / degree),
    polynomials: polynomialsOf(USUAL_DEGREES.least, USUAL_DEGREES.most),
  });
  return { data, dictionary };
}
