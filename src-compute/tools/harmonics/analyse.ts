import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Harmonics, MODEL_CONSTANTS } from '../../../src-common/data/harmonics';
import { centreRegion, columnsAround } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Quantity,
  formatMeasure,
  isLength,
  quantityLabel,
} from '../../../src-common/data/units';
import { analyse as transform, resolvedDegree } from '../../numerics/harmonics/analysis';
import { synthesise } from '../../numerics/harmonics/synthesis';
import { potentialFrom } from '../../processing/harmonics/functionals';
import { gridInput } from '../kit/grids';
import { HARMONICS } from '../kit/methods';
import { choice, count, measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { FIELD_NAMES, FIELD_QUANTITIES, topDegree } from '../kit/harmonics';
import { varianceChart, variancesOf } from './degree-variances';

type Field = keyof typeof FIELD_NAMES;

const USUAL_FIELDS: Partial<Record<Quantity, Field>> = {
  gravity: 'disturbance',
  gradient: 'gradient',
  potential: 'potential',
};

function checkGlobal(grid: Grid): void {
  const { south, north } = centreRegion(grid.lattice);
  const shortOfPole = 90 - Math.min(-south, north);
  if (!columnsAround(grid) || shortOfPole > 0.51 * grid.lattice.dy) {
    throw new InputError(
      `"${grid.name}" does not cover the whole Earth in longitude and latitude; for a region, use the spectrum.`,
      'grid',
    );
  }
  const blanks = grid.values.length - statisticsOf(grid.values).count;
  if (blanks) throw new InputError(`"${grid.name}" has ${blanks} blanks; fill them first.`, 'grid');
}

function checkField(grid: Grid, field: Field): void {
  const { name, quantity } = grid;
  if (field === 'geoid' ? !isLength(quantity) : quantity !== FIELD_QUANTITIES[field]) {
    const holds =
      quantity === 'number' ? 'values of no stated unit' : quantityLabel(quantity).toLowerCase();
    throw new InputError(
      `"${name}" holds ${holds}, not ${FIELD_NAMES[field].toLowerCase()}; choose another field or say what it holds on reading it.`,
      'field',
    );
  }
  if (stageOf(grid) === 'absolute') {
    throw new InputError(`"${name}" holds full gravity; remove normal gravity first.`, 'grid');
  }
}

export const analyse = defineTool({
  name: 'analyse',
  title: 'Analyse a grid into harmonics',
  summary: 'Expands a grid of the whole Earth in spherical harmonics, which can be saved as .gfc.',
  group: 'global',
  keywords: 'coefficients, expansion, analyze',
  manual: 'harmonics',
  method: () => [HARMONICS],
  parameters: {
    grid: gridInput('A geographic grid of the whole Earth, without blanks.'),
    field: choice({
      label: 'Field',
      help: 'What the grid holds. A field gives the coefficients of its potential. Left out, gravity is a disturbance, and a height or depth is expanded as it is.',
      options: { ...FIELD_NAMES, values: 'Other values, as they are' },
    }).optional(),
    maxDegree: count({
      label: 'Maximum degree',
      help: 'Left out, the highest that the grid resolves.',
      min: 0,
    }).optional(),
    height: measure({
      label: 'Height',
      help: "Of the field above the sphere. Left out, the grid's own, or else zero.",
      quantity: 'height',
      unit: 'km',
      min: -100_000,
    }).optional(),
  },
  outputs: { model: { label: 'Coefficients' } },
  run({ grid, ...given }, context) {
    checkGlobal(grid);
    const { lattice, quantity, values } = grid;
    const field = given.field ?? USUAL_FIELDS[quantity] ?? 'values';
    if (field !== 'values') checkField(grid, field);
    const maxDegree = topDegree(given, { name: grid.name, maxDegree: resolvedDegree(lattice) });
    const height = given.height ?? grid.height ?? 0;
    context.used('field', field);
    context.used('maxDegree', maxDegree);
    context.used('height', field === 'values' ? null : height);
    context.progress({ message: 'Analysing' });
    const series = transform(values, lattice, maxDegree);
    const left = statisticsOf(synthesise(series, lattice).map((value, i) => values[i] - value));
    const name = `Harmonics of ${grid.name}`;
    let model: Harmonics = { kind: 'harmonics', name, ...MODEL_CONSTANTS, ...series };
    if (field === 'values') model.surface = quantity;
    else {
      model = potentialFrom(model, field, height);
      context.note(
        `The grid is taken as ${FIELD_NAMES[field].toLowerCase()} at ${formatMeasure(height, 'height')} above the sphere.`,
      );
    }
    return {
      outputs: { model },
      figures: [
        metric('maxDegree', 'Maximum degree', maxDegree),
        metric('residualRms', 'RMS of what the series leaves out', left.rms, quantity),
      ],
      charts: [varianceChart(model, variancesOf(model))],
    };
  },
});
