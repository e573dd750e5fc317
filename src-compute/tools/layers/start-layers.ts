import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { inLayer } from '../../../src-common/data/layer-checks';
import {
  baseFromThickness,
  groundOf,
  heightsFrom,
  heightsFromTimes,
  readTimePicks,
  readTopPoints,
  requireSystem,
  timeColumn,
  timeUnit,
} from '../../../src-common/data/layer-inputs';
import type { LayerDensity, LayeredModel, Top } from '../../../src-common/data/layered-model';
import type { Table } from '../../../src-common/data/table';
import { namesWells } from '../../../src-common/data/well-columns';
import { choice, dataset, datasets, flag, measures, text } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { FREE_TOPS, MODEL_OUTPUT, nameList, startedModel } from './parts/starting';

/** No relation for rocks gives water's density, in kg/m³, from its velocity in m/s. */
const SEA_WATER = { density: 1030, slowest: 1400, fastest: 1550 };

const PARAMETERS = {
  tops: datasets({
    label: 'Tops',
    help: 'One for each layer after the first, from the top down: a grid of depths, heights, thickness or times, or a table of picks or wells.',
    kinds: ['grid', 'table'],
  }),
  ground: dataset({
    label: 'Top of the first layer',
    help: 'The ground or the ice. Without it, sea level.',
    unset: 'sea level',
    kinds: ['grid'],
    quantities: ['height', 'depth'],
  }).optional(),
  names: text({
    label: 'Names',
    help: 'One for each layer, parted by commas. Without them, the layers are named after their tops.',
  }).optional(),
  densities: measures({
    label: 'Densities',
    help: 'One for each layer. Without them, they come from the velocities.',
    unset: 'from the velocities',
    quantity: 'density',
  }).optional(),
  free: FREE_TOPS,
  uncertainties: measures({
    label: 'Uncertainties of the densities',
    help: 'One for each layer. An inversion solves for each density whose uncertainty is not zero.',
    unset: 'none',
    quantity: 'density',
    advanced: true,
  }).optional(),
  velocities: measures({
    label: 'Interval velocities',
    help: 'One for each layer, to turn times into depths or to give the densities.',
    unset: 'none',
    quantity: 'velocity',
  }).optional(),
  times: choice({
    label: 'Two-way times',
    help: 'Their unit, if tops that do not say what they hold are seismic times from sea level.',
    unset: 'no times',
    options: { s: 'In seconds', ms: 'In milliseconds' },
  }).optional(),
  relation: choice({
    label: 'Density from velocity',
    help: "The Nafe-Drake curve suits all rocks, and Gardner's rule sediments.",
    options: { 'nafe-drake': 'Nafe-Drake', gardner: 'Gardner' },
    advanced: true,
  }).default('nafe-drake'),
  clip: flag({
    label: 'Clip tops that cross',
    help: 'Cuts each top off where it rises through one above, instead of refusing it.',
    advanced: true,
  }),
};

type Values = ValuesOf<typeof PARAMETERS>;

function checkCounts(values: Values, names: string[] | undefined): void {
  const { densities, uncertainties, velocities, tops } = values;
  for (const [key, list] of Object.entries({ names, densities, uncertainties, velocities })) {
    if (!list || list.length === tops.length + 1) continue;
    throw new InputError(
      `There are ${tops.length + 1} layers, the first and one under each top, but ${list.length} ${key}.`,
      key,
    );
  }
  if (uncertainties?.some((each) => each < 0))
    throw new InputError('An uncertainty cannot be negative.', 'uncertainties');
}

function densityOf(
  { densities, velocities, uncertainties, relation }: Values,
  index: number,
): LayerDensity {
  const doubt = uncertainties?.[index] ? { uncertainty: uncertainties[index] } : {};
  if (densities) return { type: 'constant', value: densities[index], ...doubt };
  if (!velocities)
    throw new InputError('Give the densities, or velocities to take them from.', 'densities');
  const velocity = velocities[index];
  if (velocity >= SEA_WATER.slowest && velocity <= SEA_WATER.fastest)
    return { type: 'constant', value: SEA_WATER.density, ...doubt };
  return { type: 'velocity', velocity, relation, ...doubt };
}

function gridTop(grid: Grid, above: LayeredModel, { times }: Values, context: RunContext): Top {
  requireSystem(grid, above.crs);
  if (grid.quantity === 'thickness') return { surface: baseFromThickness(above, grid, grid.name) };
  const unstated = grid.quantity === 'number' || grid.quantity === 'length';
  if (grid.quantity === 'number' && times)
    return { surface: heightsFromTimes(above, grid, timeUnit(times)) };
  if (unstated)
    context.note(
      `"${grid.name}" does not say what it holds; taken as depth in ${grid.unit ?? 'm'}.`,
    );
  return { surface: heightsFrom(grid, unstated ? 'depth' : grid.quantity) };
}

async function tableTop(
  table: Table,
  above: LayeredModel,
  { times }: Values,
  context: RunContext,
): Promise<Top> {
  if (timeColumn(table))
    return { free: true, picks: await readTimePicks(table, above, { unit: times }) };
  const notes: string[] = [];
  const { picks, wells } = await readTopPoints(table, above, notes, groundOf(above));
  for (const note of notes) context.note(note);
  const drilled = namesWells(table.columns) && !picks.some(({ line }) => line);
  return drilled || picks.length < wells.length ? { free: true, wells } : { free: true, picks };
}

export const startLayers = defineTool({
  name: 'start-layers',
  title: 'Start a layered model',
  summary:
    'Builds a layered model from grids, picks, seismic times or the depths of an earlier inversion.',
  group: 'layers',
  keywords: 'horizons, new model, depth conversion, two-way time, velocity, Gardner, Nafe-Drake',
  manual: 'layered-model',
  parameters: PARAMETERS,
  outputs: MODEL_OUTPUT,
  async run(values, context) {
    const { tops, ground, velocities, clip } = values;
    const given = values.names === undefined ? undefined : nameList(values.names);
    checkCounts(values, given);
    const names = given ?? ['cover', ...tops.map(({ name }) => `below ${name}`)];
    const { crs } = ground ?? tops.find(({ kind }) => kind === 'grid') ?? tops[0];
    const model: LayeredModel = { kind: 'layers', name: 'Layered model', crs, layers: [] };
    const topOf = (source: Grid | Table | undefined): Top | Promise<Top> => {
      if (!source) return { surface: ground ? heightsFrom(ground) : 0 };
      return source.kind === 'grid'
        ? gridTop(source, model, values, context)
        : tableTop(source, model, values, context);
    };
    for (const [index, source] of [undefined, ...tops].entries()) {
      const [name, density] = [names[index], densityOf(values, index)];
      try {
        const top = { ...(await topOf(source)), ...(clip && { clip }) };
        model.layers.push({
          name,
          top,
          density,
          ...(velocities && { velocity: velocities[index] }),
        });
      } catch (error) {
        throw inLayer(name, error);
      }
    }
    return startedModel(model, values.free, context);
  },
});
