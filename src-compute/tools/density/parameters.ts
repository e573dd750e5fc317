import type { z } from 'zod';
import { ANOMALIES } from '../../../src-common/data/stage';
import { KEEP_OUTLIERS } from '../kit/fit';
import { choice, count, dataset, flag, measure, measures } from '../kit/parameters';
import { RULE_LABELS } from './charts';
import type { Zones } from './constraints';

const zones = (label: string, does: string): z.ZodOptional<z.ZodType<Zones>> =>
  dataset({
    label,
    help: `${does}: bodies drawn under a profile, polygons on the map with the attributes contrast, top and bottom, or a mesh with blanks elsewhere.`,
    kinds: ['polygons', 'overlay', 'mesh'],
    advanced: true,
  }).optional();

export const INVERSION_PARAMETERS = {
  gravity: dataset({
    label: 'Gravity anomaly',
    help: 'The anomaly, less any regional field: stations, a grid, or a profile, which is a table with a distance column.',
    kinds: ['table', 'grid'],
    quantities: ['gravity'],
    stages: ANOMALIES,
  }),
  noise: measure({
    label: 'Noise',
    help: "The standard deviation of the data's errors. Left out, it is the table's uncertainty column, or else is estimated from the data.",
    quantity: 'gravity',
    positive: true,
  }).optional(),
  method: choice({
    label: 'Method',
    help: 'Compact finds the smallest bodies that fit, focusing sharpens a smooth model, and smooth assumes the least.',
    options: { compact: 'Compact', focusing: 'Focusing', smooth: 'Smooth' },
  }).default('compact'),
  bounds: measures({
    label: 'Bounds',
    unset: 'automatic, or such as 0, 600',
    help: 'The minimum and maximum density contrast, such as 0,600. Left out, they are ±500 kg/m³, or none for a smooth model.',
    quantity: 'density',
  }).optional(),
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
  mesh: dataset({
    label: 'Mesh',
    help: 'Cells to use instead of a proposed mesh. Its densities are not read, but without topography its blanks are air.',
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
  boreholes: dataset({
    label: 'Boreholes',
    help: 'Logged densities, which fix the cells they lie in: position, depth or height (two for an interval), and density.',
    kinds: ['table'],
    quantities: ['density'],
    advanced: true,
  }).optional(),
  hostDensity: measure({
    label: 'Host density',
    help: "Subtracted from the boreholes' densities. Left out, they are taken as contrasts.",
    quantity: 'density',
    min: 0,
    advanced: true,
  }).optional(),
  fixed: zones('Fixed cells', 'Contrasts that are known'),
  lowerBounds: zones('Lower bounds by region', 'Regions with a lower bound of their own'),
  upperBounds: zones('Upper bounds by region', 'Regions with an upper bound of their own'),
  beta: measure({
    label: 'Li-Oldenburg β',
    help: "Uses Li and Oldenburg's depth weight with this exponent, usually 2. Left out, the weight is fitted to the kernel.",
    quantity: 'number',
    min: 0,
    max: 4,
    advanced: true,
  }).optional(),
  smoothing: measure({
    label: 'Smoothing length',
    help: 'The distance over which the derivative counts for more than the size. Left out, it is two cells.',
    quantity: 'length',
    positive: true,
    advanced: true,
    when: { method: ['smooth'] },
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
