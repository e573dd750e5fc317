import type { z } from 'zod';
import type { OutputDescription } from '../../../src-common/data/parameter';
import type { Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { FIT_OUTPUTS, KEEP_OUTLIERS } from '../kit/fit';
import { choice, count, dataset, flag, measure, measures } from '../kit/parameters';
import { RULE_LABELS } from './charts';
import type { Zones } from './constraints';
import type { Property } from './property';

type Optional<T> = z.ZodOptional<z.ZodType<T>>;

export function noiseParameter(label: string, quantity: Quantity): Optional<number> {
  return measure({
    label,
    help: "The standard deviation of the data's errors. Left out, it is the table's uncertainty column, or else is estimated from the data.",
    quantity,
    positive: true,
  }).optional();
}

export function susceptibilityBounds(label: string): Optional<number[]> {
  return measures({
    label,
    unset: 'automatic, or such as 0, 0.06',
    help: "The minimum and maximum susceptibility in SI, such as 0,0.06. Left out, they are zero and a value that suits the anomaly's size.",
    quantity: 'susceptibility',
  }).optional();
}

function zones(label: string, does: string, { quantity }: Property): Optional<Zones> {
  const attribute = quantity === 'density' ? 'contrast' : quantity;
  return dataset({
    label,
    help: `${does}: bodies drawn under a profile, polygons on the map with the attributes ${attribute}, top and bottom, or a mesh with blanks elsewhere.`,
    kinds: ['polygons', 'overlay', 'mesh'],
    advanced: true,
  }).optional();
}

export function referenceParameter(label: string, property: Property): Optional<Zones> {
  return zones(label, 'The model to start from and stay near, in place of zero', property);
}

type ZoneKey = 'reference' | 'fixed' | 'lowerBounds' | 'upperBounds';

export function constraintParameters(
  property: Property,
): Record<ZoneKey, Optional<Zones>> & { boreholes: Optional<Table> } {
  const { quantity } = property;
  return {
    reference: referenceParameter('Reference model', property),
    fixed: zones('Fixed cells', 'Values that are known', property),
    lowerBounds: zones(
      'Lower bounds by region',
      'Regions with a lower bound of their own',
      property,
    ),
    upperBounds: zones(
      'Upper bounds by region',
      'Regions with an upper bound of their own',
      property,
    ),
    boreholes: dataset({
      label: 'Boreholes',
      help: `Logs, which fix the cells they lie in: position, depth or height (two for an interval), and ${quantity}.`,
      kinds: ['table'],
      quantities: [quantity],
      advanced: true,
    }).optional(),
  };
}

export const METHOD_PARAMETERS = {
  method: choice({
    label: 'Method',
    help: 'Compact finds the smallest bodies that fit, focusing sharpens a smooth model, and smooth assumes the least.',
    options: { compact: 'Compact', focusing: 'Focusing', smooth: 'Smooth' },
  }).default('compact'),
  rule: choice({
    label: 'Rule',
    help: 'What chooses the regularisation parameter. Left out, it is chi2 for focusing and discrepancy otherwise.',
    options: RULE_LABELS,
    advanced: true,
  }).optional(),
  order: count({
    label: 'Derivative order',
    help: 'Whether the model is kept small (0), flat (1) or little curved (2).',
    min: 0,
    max: 2,
    when: { method: ['smooth'] },
  }).default(1),
  smoothing: measure({
    label: 'Smoothing length',
    help: 'The distance over which the derivative counts for more than the size. Left out, it is two cells.',
    quantity: 'length',
    positive: true,
    advanced: true,
    when: { method: ['smooth'] },
  }).optional(),
};

export const SHARED_PARAMETERS = {
  topography: dataset({
    label: 'Topography',
    help: 'A grid, points or a profile of the ground, above which cells are air. Left out, the ground passes through the stations.',
    kinds: ['grid', 'table'],
    quantities: ['height', 'depth'],
  }).optional(),
  cell: measure({
    label: 'Cell size',
    help: "The side of the cubic cells. Left out, it follows the stations' spacing.",
    quantity: 'length',
    positive: true,
  }).optional(),
  maxDepth: measure({
    label: 'Maximum depth',
    help: "The base of the mesh, below sea level. Left out, it lies three tenths of the survey's length below the ground, or twice that if the model rests on it.",
    quantity: 'depth',
  }).optional(),
  regional: choice({
    label: 'Regional field',
    help: 'A polynomial that is solved for beside the mesh, in each data set. Left out, gravity has none, gradients a level and a magnetic anomaly a plane.',
    options: { none: 'None', level: 'A level', plane: 'A plane', quadratic: 'A quadratic surface' },
  }).optional(),
  mesh: dataset({
    label: 'Mesh',
    help: 'Cells to use instead of a proposed mesh. Its values are not read, but without topography its blanks are air.',
    kinds: ['mesh'],
    advanced: true,
  }).optional(),
  height: measure({
    label: 'Station height',
    help: 'One height above sea level for all stations. Left out, they keep their own, or else lie on the topography.',
    quantity: 'height',
    advanced: true,
  }).optional(),
  padding: measure({
    label: 'Padding',
    help: "How far the mesh reaches beyond the stations. Left out, it is a tenth of the survey's length.",
    quantity: 'length',
    min: 0,
    advanced: true,
  }).optional(),
  growth: measure({
    label: 'Growth of cells',
    help: 'The factor from each layer to the next below the lowest ground, and from each cell of padding to the next, such as 1.2. Left out, all cells are equal cubes.',
    unset: 'equal cubes',
    quantity: 'number',
    min: 1,
    max: 2,
    advanced: true,
  }).optional(),
  beta: measure({
    label: 'Li-Oldenburg β',
    help: "Uses Li and Oldenburg's depth weight with this exponent, usually 2. Left out, the weight is fitted to the kernel.",
    quantity: 'number',
    min: 0,
    max: 4,
    advanced: true,
  }).optional(),
  keepOutliers: KEEP_OUTLIERS,
  iterations: count({
    label: 'Iterations',
    help: 'A limit; the methods stop sooner when the model has settled.',
    min: 2,
    max: 500,
    advanced: true,
  }).default(30),
  estimate: flag({
    label: 'Only estimate',
    help: 'Reports the size of the mesh and the time and memory needed, without inverting.',
  }),
};

type Outputs<Key extends string> = Record<Key, Omit<OutputDescription, 'key'>>;

export const MAIN_FIT_OUTPUTS = { ...FIT_OUTPUTS, regional: { label: 'Regional field' } };

/** Those of a data set after the first. */
export function furtherFitOutputs<Kind extends string>(
  kind: Kind,
  what: string,
): Outputs<`${keyof typeof MAIN_FIT_OUTPUTS}${Kind}`> {
  const outputs = Object.entries(MAIN_FIT_OUTPUTS).map(([key, each]) => [
    key + kind,
    { ...each, label: `${each.label.split(' ')[0]} ${what}` },
  ]);
  return Object.fromEntries(outputs) as Outputs<`${keyof typeof MAIN_FIT_OUTPUTS}${Kind}`>;
}
