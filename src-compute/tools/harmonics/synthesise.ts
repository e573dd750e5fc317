import { isoDay } from '../../../src-common/data/calendar';
import { EARTH_RADIUS, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { makeGrid } from '../../../src-common/data/grid';
import { type Harmonics, isWholeEarth } from '../../../src-common/data/harmonics';
import type { Frame } from '../../../src-common/data/lattice';
import type { Spacing } from '../../../src-common/data/parameter';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import type { Stage } from '../../../src-common/data/stage';
import {
  type Table,
  heightColumn,
  requirePositions,
  withColumns,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { synthesise as onLattice, synthesisePoints } from '../../numerics/harmonics/synthesis';
import {
  formatSpacing,
  frameOver,
  orderedRegion,
  roundSpacing,
} from '../../processing/editing/frames';
import { atDate } from '../../processing/harmonics/epoch';
import {
  type Places,
  disturbingField,
  evaluateField,
} from '../../processing/harmonics/functionals';
import { rangeFigures } from '../kit/grids';
import { HARMONICS } from '../kit/methods';
import { choice, count, dataset, measure, region, spacing, text } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { FIELD_NAMES, FIELD_QUANTITIES, GLOBE, modelInput, topDegree } from '../kit/harmonics';

const NAMES = { ...FIELD_NAMES, gravity: 'Full gravity' };

const STAGES: Partial<Record<keyof typeof NAMES, Stage>> = {
  gravity: 'absolute',
  disturbance: 'disturbance',
  anomaly: 'free-air',
};

/** A grid whose spacing is left to the tool has about this many cells along its longer side. */
const SIDE = { least: 50, most: 1800 };

const parameters = {
  model: modelInput,
  field: choice({
    label: 'Field',
    help: 'All but full gravity have the normal field of WGS84 removed. The disturbance still holds the pull of the topography: for a Bouguer anomaly, choose full gravity and reduce it.',
    options: NAMES,
  }).default('disturbance'),
  region: region({
    label: 'Region',
    unset: 'the whole Earth',
    help: 'In degrees. Left out, the whole Earth.',
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    degrees: true,
    help: 'Between the nodes. Left out, about a quarter of the shortest wavelength.',
  }).optional(),
  height: measure({
    label: 'Height',
    unset: "0, or the stations' own",
    help: "Above the ellipsoid or the sphere. Left out, the stations' own heights, or else zero.",
    quantity: 'height',
    unit: 'km',
    min: -100_000,
  }).optional(),
  stations: dataset({
    label: 'Stations',
    help: 'Gives values at these positions instead of a grid.',
    kinds: ['table'],
  }).optional(),
  minDegree: count({
    label: 'Minimum degree',
    help: 'Raise it to remove long wavelengths.',
    min: 0,
  }).default(0),
  maxDegree: count({
    label: 'Maximum degree',
    help: "Left out, the model's own.",
    min: 0,
  }).optional(),
  surface: choice({
    label: 'Reference surface',
    help: 'On the ellipsoid latitudes are geodetic, as in a survey. On the sphere they are geocentric and derivatives are radial.',
    options: { ellipsoid: 'WGS84 ellipsoid', sphere: 'Sphere' },
    advanced: true,
  }).default('ellipsoid'),
  radius: measure({
    label: 'Radius',
    help: 'Of the sphere.',
    quantity: 'length',
    unit: 'km',
    min: 200_000,
    advanced: true,
    when: { surface: ['sphere'] },
  }).default(EARTH_RADIUS),
  date: text({
    label: 'Date',
    unset: 'not set',
    help: 'For a time-variable model, as 2008-04-15. Left out, its trends and cycles are not applied.',
    advanced: true,
  }).optional(),
};

type Values = ValuesOf<typeof parameters>;

function modelAt({ model, date }: Values, context: RunContext): Harmonics {
  if (date === undefined) {
    if (model.variations) context.note('No date is given, so trends and cycles are not applied.');
    return model;
  }
  const time = Date.parse(date.trim()) / 1000;
  if (Number.isNaN(time) || isoDay(time) !== date.trim()) {
    throw new InputError(`"${date}" is not a date; write it as 2008-04-15.`, 'date');
  }
  if (!model.variations)
    context.warn(`"${model.name}" does not vary in time; the date is not used.`);
  return atDate(model, time);
}

function frameFor(values: Values, maxDegree: number, context: RunContext): Frame {
  const area = orderedRegion(values.region ?? GLOBE, GEOGRAPHIC);
  const side = Math.max(area.east - area.west, area.north - area.south);
  const step = Math.max(Math.min(90 / maxDegree, side / SIDE.least), side / SIDE.most);
  const chosen: Spacing = values.spacing ?? roundSpacing(step * METRES_PER_DEGREE, GEOGRAPHIC);
  if (!values.spacing) context.note(`The spacing is ${formatSpacing(chosen)}.`);
  const frame = frameOver({ crs: GEOGRAPHIC, region: area, spacing: chosen, fit: 'corner' });
  context.used('spacing', chosen);
  context.used('region', area);
  const resolved = Math.round(180 / frame.lattice.dy);
  if (resolved < maxDegree) {
    context.note(
      `The nodes resolve only degree ${resolved}; shorter waves are sampled, not averaged.`,
    );
  }
  return frame;
}

/** The values at the stations that have a position and a height, and blanks at the others. */
async function atStations(
  stations: Table,
  height: number | undefined,
  evaluate: (places: Places) => Float64Array,
  context: RunContext,
): Promise<Float64Array> {
  const { x, y } = await transformPositions(requirePositions(stations), stations.crs, GEOGRAPHIC);
  const own = height === undefined ? heightColumn(stations)?.values : undefined;
  const heights = own ?? x.map(() => height ?? 0);
  if (own) context.note("The stations' heights are taken as heights above the reference surface.");
  else if (height === undefined) context.note('The stations have no heights, so zero is used.');
  const rows = [...x.keys()].filter((i) => Number.isFinite(x[i] + y[i] + heights[i]));
  if (rows.length < x.length) {
    context.warn(
      `Stations left blank for want of a position or height: ${x.length - rows.length}.`,
    );
  }
  const kept = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
  const found = evaluate({ x: kept(x), y: kept(y), heights: kept(heights) });
  const values = x.map(() => NaN);
  rows.forEach((row, i) => (values[row] = found[i]));
  return values;
}

function evaluatorOf(
  values: Values,
  maxDegree: number,
  context: RunContext,
): (places: Places) => Float64Array {
  const model = modelAt(values, context);
  const field = disturbingField(model, values.minDegree, maxDegree);
  const advance = (fraction: number): void =>
    context.progress({ fraction, message: 'Summing the series' });
  if (model.surface) {
    context.note(
      `"${model.name}" is no potential, so its own values are given, whatever the field and height.`,
    );
    return (places) =>
      'lattice' in places
        ? onLattice(field, places.lattice, undefined, advance)
        : synthesisePoints(field, places, undefined, advance);
  }
  if (!isWholeEarth(model)) {
    const remark = `"${model.name}" lacks the Earth's flattening, so no normal field is removed`;
    if (model.c[0] < 0.5) context.note(`${remark}.`);
    else
      context.warn(`${remark}; for another body, use the sphere with its radius, from degree 2.`);
  }
  const sphere = values.surface === 'sphere' ? values.radius : undefined;
  return (places) => evaluateField(field, values.field, places, { sphere, advance });
}

export const synthesise = defineTool({
  name: 'synthesise',
  title: 'Synthesise from a global model',
  summary:
    'Makes a grid, or values at stations, of gravity, geoid, potential or gradient from spherical harmonics.',
  group: 'global',
  keywords: 'satellite, ICGEM, gfc, GOCE, GOCO, EGM2008, EIGEN, disturbance, synthesize',
  manual: 'harmonics',
  method: () => [HARMONICS],
  parameters,
  outputs: { field: { label: 'Field', shortNames: ['{field}'] } },
  async run(given, context) {
    const { model, field, stations, height = 0 } = given;
    const maxDegree = topDegree(given, model);
    context.used('maxDegree', maxDegree);
    if (model.surface) for (const key of ['field', 'height', 'surface']) context.used(key, null);
    else if (!stations) context.used('height', height);
    if (stations && (given.region ?? given.spacing)) {
      throw new InputError('Give either stations or a region and spacing, not both.', 'stations');
    }
    const evaluate = evaluatorOf(given, maxDegree, context);
    const quantity = model.surface ?? FIELD_QUANTITIES[field];
    const above = height && !model.surface ? ` at ${formatMeasure(height, 'height')}` : '';
    const name = `${model.surface ? 'Values' : NAMES[field]} of ${model.name}${above}`;
    const degree = metric('maxDegree', 'Maximum degree', maxDegree);
    const stage = model.surface ? undefined : STAGES[field];
    if (stations) {
      const values = await atStations(stations, given.height, evaluate, context);
      const column = { name: `model_${model.surface ? 'value' : field}`, quantity, stage, values };
      // Other tools read the height of a value from its row.
      const level = {
        name: 'height',
        quantity: 'height',
        values: values.map(() => height),
      } as const;
      const added = given.height === undefined ? [column] : [level, column];
      const table = { ...withColumns(stations, added), name };
      return { outputs: { field: table }, figures: [...rangeFigures(column), degree] };
    }
    const frame = frameFor(given, maxDegree, context);
    const grid = makeGrid(frame, name, quantity, evaluate({ lattice: frame.lattice, height }));
    if (!model.surface && field !== 'geoid') grid.height = height;
    return { outputs: { field: { ...grid, stage } }, figures: [...rangeFigures(grid), degree] };
  },
});
