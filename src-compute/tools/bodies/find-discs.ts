import type { Chart } from '../../../src-common/data/chart';
import { G } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { circleRing } from '../../../src-common/data/ring';
import { type Verdict, metric } from '../../../src-common/data/run';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import { type Quantity, formatNumber, quantityLabel } from '../../../src-common/data/units';
import type { BoundaryData } from '../../inverse/bodies/kohn-vogelius/boundary';
import { type Disc, searchDiscs } from '../../inverse/bodies/kohn-vogelius/discs';
import type { Strategy } from '../../inverse/bodies/search';
import { type Finding, verdictOn } from '../../inverse/core/verdict';
import { KEEP_OUTLIERS } from '../kit/fit';
import { CANELAS_2014 } from '../kit/methods';
import { DENSEST, questionDensity } from '../kit/model-parameters';
import { ringSeries } from '../kit/outline-charts';
import { choice, count, dataset, flag, measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { boundaryData, planeOf } from './boundary';
import { SEARCH_PARAMETERS, checkContrast, checkExhaustive, countChart } from './report';

/** Boundary data resolve few discs: each one more needs a further 1.5 harmonics of the flux. */
const MAX_DISCS = 10;

/** Doubtful, then poor: the root of the share of J that is left, and the error of the total area. */
const UNEXPLAINED = [0.1, 0.3];
const AREA_GAP = [0.1, 0.3];

const radiusOf = ({ area }: Disc): number => Math.sqrt(area / Math.PI);

function discTable(discs: Disc[], boundary: Table, contrast: number): Table {
  const column = (name: string, quantity: Quantity, of: (disc: Disc) => number): NumberColumn => ({
    name,
    quantity,
    values: Float64Array.from(discs, of),
  });
  const columns = [
    ...planeOf(boundary).map((axis, k) => column(axis, axis, ({ centre }) => centre[k])),
    column('radius', 'length', radiusOf),
    column('mass', 'massPerLength', ({ area }) => area * contrast),
  ];
  return { kind: 'table', name: 'Discs', crs: boundary.crs, columns, main: 'mass' };
}

function discChart(discs: Disc[], data: BoundaryData, plane: Quantity[]): Chart {
  const [x, y] = plane.map((quantity) => ({ label: quantityLabel(quantity), quantity }));
  const circles = discs.map((disc) => circleRing(disc.centre[0], disc.centre[1], radiusOf(disc)));
  const outline = Array.from(data.x).flatMap((at, i) => [at, data.y[i]]);
  return {
    title: 'Discs',
    x,
    y: { ...y, reversed: y.quantity === 'depth' },
    equalAspect: true,
    series: [ringSeries('Discs', circles), ringSeries('Boundary', [outline], 'guide')],
  };
}

function discVerdict(misfit: number, areaRatio: number): Verdict {
  const [left, gap] = [Math.sqrt(misfit), Math.abs(areaRatio - 1)];
  const grade = (measure: number, [, poor]: number[]): Finding['grade'] =>
    measure > poor ? 'poor' : 'doubtful';
  return verdictOn({
    findings: [
      left > UNEXPLAINED[0] && {
        grade: grade(left, UNEXPLAINED),
        reason: `The discs leave ${formatNumber(100 * left, 2)}% of the anomaly on the boundary unexplained; check the background density, and look for bad points.`,
      },
      gap > AREA_GAP[0] && {
        grade: grade(gap, AREA_GAP),
        reason: `The discs have ${formatNumber(areaRatio, 2)} times the area that the total flux gives them.`,
      },
    ],
  });
}

export const findDiscs = defineTool({
  name: 'find-discs',
  title: 'Find discs inside a boundary',
  summary:
    'The Kohn-Vogelius method: finds discs of known contrast from potential and flux all around them.',
  group: 'specialist',
  keywords: 'topological derivative, inverse potential problem',
  manual: 'find-bodies',
  method: () => [
    [
      'Poisson’s equation is solved once with the measured potential and once with the measured flux, and the discs are those that make the two solutions agree (Canelas et al. 2014).',
      CANELAS_2014,
    ],
  ],
  parameters: {
    boundary: dataset({
      label: 'Boundary data',
      help: 'Points in order around a closed curve, each with the potential and the flux: the attraction along the inward normal.',
      kinds: ['table'],
    }),
    ...SEARCH_PARAMETERS,
    background: measure({
      label: 'Background density',
      help: 'The density around the discs, inside the boundary. It is zero when the data are anomalies.',
      quantity: 'density',
      min: -DENSEST,
      max: DENSEST,
    }).default(0),
    search: choice<Strategy>({
      label: 'Search',
      help: 'The published search tries every combination of places on the subgrid, for up to four discs. The other two refine the centres off it.',
      options: { fast: 'Fast', exhaustive: 'Exhaustive', grid: 'Exhaustive, on the subgrid' },
    }).default('fast'),
    subgrid: count({
      label: 'Subgrid',
      help: 'The number of places along each side of the boundary’s box.',
      min: 2,
      max: 50,
      advanced: true,
    }).default(20),
    keepOutliers: KEEP_OUTLIERS,
    dimensionless: flag({
      label: 'Dimensionless',
      help: 'Takes all numbers as they are written, with −Δu equal to the density instead of 4πG times it.',
      advanced: true,
    }),
  },
  outputs: { bodies: { label: 'Discs', listed: true } },
  async run(values, context) {
    const { boundary, contrast, dimensionless, search: strategy } = values;
    checkContrast(contrast);
    const data = boundaryData(boundary, values, context);
    const plane = planeOf(boundary);
    const source = dimensionless ? 1 : 4 * Math.PI * G;
    if (!dimensionless) questionDensity('The density contrast', contrast, context);
    context.progress({ message: 'Solving the Dirichlet and Neumann problems' });
    const { discs, misfit, misfits, capped, total } = await searchDiscs(data, {
      background: source * values.background,
      contrast: source * contrast,
      strategy,
      nodes: values.subgrid,
      count: values.count,
      maxCount: values.count ?? MAX_DISCS,
      check(candidates) {
        if (candidates === 0) {
          throw new InputError(
            'No place of the subgrid is inside the boundary; raise it.',
            'subgrid',
          );
        }
        if (strategy !== 'fast') checkExhaustive(values.count, candidates);
      },
      progress: (best, fraction) =>
        context.progress({
          fraction,
          message: `Discs so far: ${best.length}`,
          chart: discChart(best, data, plane),
        }),
    });
    if (!(total.area > 0)) {
      throw new InputError(
        'The flux leaves no room for discs of this contrast; check its sign, the background density, and that the flux is positive inwards.',
        'contrast',
      );
    }
    discs.sort((a, b) => b.area - a.area);
    if (capped) context.warn(`The search stopped at its limit of ${discs.length} discs.`);
    if (discs.length < (values.count ?? 1)) {
      context.warn(`Only ${discs.length} discs have a positive area in the best fit.`);
    }
    const area = discs.reduce((sum, disc) => sum + disc.area, 0);
    const [across, up] = plane.map((axis) => `Barycentre, ${axis}`);
    return {
      outputs: { bodies: discTable(discs, boundary, contrast) },
      verdict: discVerdict(misfit, area / total.area),
      figures: [
        metric('count', 'Discs', discs.length),
        metric('misfit', 'Share of the misfit left', misfit),
        metric('area', 'Area of the discs', area, 'area'),
        metric('fluxArea', 'Area from the total flux', total.area, 'area'),
        metric('barycentreX', across, total.centre[0], plane[0]),
        metric('barycentreY', up, total.centre[1], plane[1]),
      ],
      charts: [
        discChart(discs, data, plane),
        countChart({ label: 'Share of the misfit left', quantity: 'number' }, misfits),
      ],
    };
  },
});
