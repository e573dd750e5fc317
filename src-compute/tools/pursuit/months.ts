/** Monthly mass change by matching pursuit: section 6.2 of Fischer and Michel (2012). */
import { Dictionary, polynomialsOf } from '../../inverse/pursuit/dictionary';
import { type Term, stationsAt } from '../../inverse/pursuit/functions';
import { pursue, startOf } from '../../inverse/pursuit/pursuit';
import type { Chart } from '../../../src-common/data/chart';
import { EARTH_RADIUS } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { type Lattice, type Region, cellCentres } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import { norm } from '../../numerics/vectors';
import { frameOver, orderedRegion } from '../../processing/editing/frames';
import { evaluateField } from '../../processing/harmonics/functionals';
import type { RunContext } from '../kit/tool';
import { USUAL_DEGREES } from './parameters';
import { HARMONIC_PART, historyChart, regularisationFor } from '../kit/pursuit';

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

/** Each month's density over a region. One regularisation, that of the strongest month, keeps them comparable. */
export function pursueMonths(
  fields: Harmonics[],
  given: { region: Region; steps: number; regularisation?: number },
  context: RunContext,
): { months: Term[][]; figures: Metric[]; charts: Chart[] } {
  const degree = Math.max(fields[0].maxDegree, SAMPLING.leastDegree);
  const lattice = stationLattice(given.region, degree);
  const data = fields.map((field) =>
    evaluateField(field, 'disturbance', { lattice, height: HEIGHT }, { sphere: EARTH_RADIUS }),
  );
  const strongest = data.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  if (norm(strongest) === 0) {
    throw new InputError('The months do not differ, so there is no change to map.', 'months');
  }
  const heights = strongest.map(() => HEIGHT);
  const stations = stationsAt(cellCentres(lattice), heights, 1);
  const dictionary = new Dictionary(stations, {
    lattice,
    widths: DEPTHS.map((depth) => 1 - depth / degree),
    polynomials: polynomialsOf(USUAL_DEGREES.least, USUAL_DEGREES.most),
  });
  const trial = startOf(dictionary, strongest);
  const weight = regularisationFor(dictionary, trial, given.regularisation, context);
  const { regularisation } = weight;
  const settings = { steps: given.steps, regularisation, refit: 'none' } as const;
  const solutions = data.map((values, month) =>
    pursue(dictionary, startOf(dictionary, values), settings, (history) =>
      context.progress({
        fraction: (month + (history.length - 1) / given.steps) / data.length,
        message: `Month ${month + 1} of ${data.length}`,
        chart: historyChart(history),
      }),
    ),
  );
  context.note(HARMONIC_PART);
  const worst = Math.max(...solutions.map(({ history }) => history[history.length - 1] || 0));
  return {
    months: solutions.map(({ terms }) => terms),
    figures: [
      metric('regularisation', 'Regularisation', regularisation),
      metric('relativeResidual', 'Largest squared relative residual', worst),
    ],
    charts: weight.charts,
  };
}
