import type { Chart } from '../../../src-common/data/chart';
import type { Component } from '../../../src-common/data/component';
import { G, MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { circleRing } from '../../../src-common/data/ring';
import { metric } from '../../../src-common/data/run';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  isNumeric,
  requireColumn,
} from '../../../src-common/data/table';
import { type Quantity, quantityLabel } from '../../../src-common/data/units';
import { type BoundaryData, weighAlongCurve } from '../../inverse/bodies/kohn-vogelius/boundary';
import { type Disc, searchDiscs } from '../../inverse/bodies/kohn-vogelius/discs';
import type { Strategy } from '../../inverse/bodies/search';
import { CANELAS_2014 } from '../kit/methods';
import { DENSEST, questionDensity } from '../kit/model-parameters';
import { ringSeries } from '../kit/outline-charts';
import { choice, count, dataset, flag, measure } from '../kit/parameters';
import { statedErrors } from '../kit/survey';
import { type RunContext, defineTool } from '../kit/tool';
import { SEARCH_PARAMETERS, checkContrast, checkExhaustive, countChart } from './report';

/** Boundary data resolve few discs: each one more needs a further 1.5 harmonics of the flux. */
const MAX_DISCS = 10;

const PLANES: [Quantity, Quantity][] = [
  ['distance', 'depth'],
  ['distance', 'height'],
  ['easting', 'northing'],
];

function planeOf(table: Table): [Quantity, Quantity] {
  const plane = PLANES.find((axes) => axes.every((axis) => columnsOf(table, axis).length > 0));
  if (plane) return plane;
  throw new InputError(
    `"${table.name}" needs distance and depth, or easting and northing; name its columns, as in easting,northing,potential,flux.`,
    'boundary',
  );
}

function fluxOf(table: Table, dimensionless: boolean, context: RunContext): Float64Array {
  const named = table.columns
    .filter(isNumeric)
    .find(({ name, uncertainty }) => /flux/i.test(name) && !uncertainty);
  const column = named ?? columnsOf(table, 'gravity').at(0);
  const fault = (text: string): InputError => new InputError(`"${table.name}" ${text}`, 'boundary');
  if (!column) throw fault('has no flux; name that column flux, or flux_mgal.');
  const plain = column.quantity === 'number' && !column.unit;
  if (dimensionless && !plain) throw fault('gives its flux a unit, so it is not dimensionless.');
  if (!plain && column.quantity !== 'gravity') throw fault('needs its flux in a unit of gravity.');
  if (dimensionless || !plain) return column.values;
  context.note(`"${column.name}" has no unit; taken as mGal, with the potential in J/kg.`);
  return column.values.map((value) => value * MGAL);
}

function boundaryData(table: Table, dimensionless: boolean, context: RunContext): BoundaryData {
  const [x, y] = planeOf(table).map((axis) => requireColumn(table, axis).values);
  const potential = requireColumn(table, 'potential').values;
  const flux = fluxOf(table, dimensionless, context);
  const blank = x.findIndex((at, i) => !Number.isFinite(at + y[i] + potential[i] + flux[i]));
  if (blank >= 0) {
    const message = `Point ${blank + 1} of "${table.name}" has a blank; fill it in or remove the row.`;
    throw new InputError(message, 'boundary');
  }
  const weighed = (values: Float64Array, component: Component): Float64Array => {
    const errors = statedErrors(table, Int32Array.from(x.keys()), { component }, context);
    return errors ? weighAlongCurve({ x, y }, values, errors) : values;
  };
  return { x, y, potential: weighed(potential, 'potential'), flux: weighed(flux, 'g_z') };
}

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

export const findDiscs = defineTool({
  name: 'find-discs',
  title: 'Find discs inside a boundary',
  summary:
    'The Kohn-Vogelius method: finds discs of known contrast from potential and flux all around them.',
  group: 'bodies',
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
    const data = boundaryData(boundary, dimensionless, context);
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
