import { InputError } from '../../../src-common/data/errors';
import { type Grid, asDepths } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { perCell } from '../../forward/interface/contrast';
import { equivalentDensity } from '../../forward/total-field';
import {
  type InterfaceModel,
  type ModelFrame,
  directSum,
  fastOperator,
} from '../../forward/interface/model';
import type { LinearComponent } from '../../forward/derivative';
import { fieldTerms } from '../../forward/mesh/cell-kernel';
import { plus } from '../../numerics/vectors';
import {
  type Channel,
  MAGNETISATION_PARAMETERS,
  channelDataset,
  gravityChannels,
  totalFieldChannel,
} from '../kit/channels';
import { COMPONENTS_PARAMETER } from '../kit/components';
import { along, profileChart } from '../kit/charts';
import { checkContrastSign, interfaceModel } from '../kit/interface-model';
import { CELLS } from '../kit/methods';
import {
  INTERFACE_PARAMETERS,
  type InterfaceValues,
  MAGNETISATION,
  STATION_HEIGHT,
  questionDepth,
} from '../kit/model-parameters';
import { asGrid } from '../kit/on-frame';
import { choice, dataset, flag, measure, shownWhen } from '../kit/parameters';
import { isProfile, modelDataset, profileFrame, profileOnFrame } from '../kit/profile';
import { nodesOf, stationsOf } from '../kit/survey';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';

/** The grid's depths, with its blanks laid at the reference depth, where they hold no mass. */
function checkedDepths(grid: Grid, model: InterfaceModel, context: RunContext): Float64Array {
  const { count, min, max } = statisticsOf(grid.values);
  if (count === 0) throw new InputError(`Every cell of "${grid.name}" is blank.`, 'depth');
  if (min < DEPTH_LIMITS.min || max > DEPTH_LIMITS.max) {
    const [from, to] = [min, max].map((depth) => formatMeasure(depth, 'depth'));
    throw new InputError(
      `The depths in "${grid.name}" run from ${from} to ${to}. Depths are positive down; check their sign, their unit and the value for blanks.`,
      'depth',
    );
  }
  const reference = perCell(model.reference, model.frame);
  if (max < 0 && statisticsOf(reference).min > 0) {
    context.warn(
      `All of "${grid.name}" lies above sea level. Are these heights? Depths are positive down.`,
    );
  }
  questionDepth(`The deepest point of "${grid.name}"`, max, grid, context);
  const blanks = grid.values.length - count;
  if (blanks) context.note(`${blanks} blank cells were taken to lie at the reference depth.`);
  return grid.values.map((depth, cell) => (Number.isNaN(depth) ? reference[cell] : depth));
}

/** A profile's own rows are its cells, up to this many. */
const MOST_PROFILE_CELLS = 5000;

/** The interface as depths in cells. Along a profile it runs straight between the rows. */
function cellsOf(depth: Grid | Table): Grid & ModelFrame {
  if (depth.kind === 'grid' || !isProfile(depth)) return asDepths(asGrid(depth, 'depth'));
  const frame = profileFrame(depth, { mostCells: MOST_PROFILE_CELLS });
  return { ...frame, ...asDepths(profileOnFrame(depth, frame)) };
}

/** The interface's own nodes, as stations. */
function ownStations(grid: Grid & ModelFrame, height: number): Grid | Table {
  if (!grid.profile) return nodesOf(grid, height);
  return modelDataset(
    grid,
    'Nodes',
    'height',
    grid.values.map(() => height),
  );
}

const { field: inducingField, ...REMANENCE } = MAGNETISATION_PARAMETERS;

const PARAMETERS = {
  depth: dataset({
    label: 'Interface',
    help: 'A grid or a profile of depths below sea level, or of heights above it.',
    kinds: ['grid', 'table'],
    quantities: ['depth', 'height'],
  }),
  ...INTERFACE_PARAMETERS,
  stations: dataset({
    label: 'Stations',
    help: "Where to compute the field. Without them it is computed at the interface's own nodes.",
    kinds: ['table', 'grid'],
  }).optional(),
  height: STATION_HEIGHT,
  field: choice({
    label: 'Field',
    help: 'Downward gravity, its vertical gradient (positive above excess mass), the potential, the downward field of a vertical magnetisation, or the total-field anomaly, which 48000,-35,12 also asks for.',
    options: {
      gravity: 'Gravity',
      gradient: 'Vertical gradient',
      potential: 'Potential',
      magnetic: 'Magnetic field',
      'total-field': 'Total-field anomaly',
    },
    numbers: { option: 'total-field', key: 'inducingField' },
    advanced: true,
  }).default('gravity'),
  magnetisation: measure({
    ...MAGNETISATION,
    advanced: true,
    when: { field: ['magnetic'] },
  }).optional(),
  components: COMPONENTS_PARAMETER,
  susceptibility: measure({
    label: 'Susceptibility contrast',
    help: 'Below the interface minus above, for the total-field anomaly.',
    quantity: 'susceptibility',
    advanced: true,
    when: { field: ['total-field'] },
  }).optional(),
  ...shownWhen({ field: ['total-field'] }, { inducingField, ...REMANENCE }),
  padding: measure({
    label: 'Padding',
    help: 'Repeats the edge cells outwards over this distance. With none, the grid is modelled as given.',
    quantity: 'length',
    unit: 'km',
    min: 0,
    advanced: true,
  }).default(0),
  direct: flag({
    label: 'Sum every cell directly',
    help: 'Uses exact tesseroids or prisms instead of the fast operator, as a check. It is far slower.',
    advanced: true,
  }),
};

type Values = ValuesOf<typeof PARAMETERS>;

/** A magnetic interface is modelled with this contrast, in kg/m³, and its gradients are scaled. */
const CARRIER = 1000;

/** What the interface is made of: a density contrast, or a multiple of the one whose gradients are its magnetic field. */
function contrastValues(values: Values): InterfaceValues {
  const { field, referenceDepth, surface, magnetisation, susceptibility } = values;
  if (field !== 'magnetic' && field !== 'total-field') return values;
  if (field === 'magnetic' && magnetisation === undefined)
    throw new InputError(
      'A magnetic field needs the magnetisation contrast, in A/m.',
      'magnetisation',
    );
  if (field === 'total-field' && susceptibility === undefined)
    throw new InputError(
      'A total-field anomaly needs the susceptibility contrast, in SI.',
      'susceptibility',
    );
  return { referenceDepth, surface, contrast: CARRIER };
}

/** The columns to compute. By Poisson's relation a magnetic field is a sum of gravity gradients. */
async function channelsOf(
  values: Values,
  source: Grid | Table,
  profile: boolean,
  context: RunContext,
): Promise<Channel[]> {
  const { field, components, magnetisation = 0, susceptibility = 0 } = values;
  if (field === 'gravity') return gravityChannels(components);
  if (components !== undefined)
    throw new InputError(
      'Components are those of gravity; leave out either them or the field.',
      'components',
    );
  if (field === 'magnetic')
    return [
      { name: field, quantity: field, field: { g_zz: equivalentDensity(magnetisation) / CARRIER } },
    ];
  if (field !== 'total-field')
    return [{ name: field, quantity: field, field: field === 'gradient' ? 'g_zz' : field }];
  const channel = await totalFieldChannel(
    { ...values, field: values.inducingField },
    source,
    profile,
    context,
  );
  const terms = fieldTerms(channel.field).map(
    ([key, each]) => [key, (each * susceptibility) / CARRIER] as const,
  );
  return [{ ...channel, field: Object.fromEntries(terms) }];
}

export const forwardInterface = defineTool({
  name: 'forward-interface',
  title: 'Forward model an interface',
  summary:
    'Computes the field of a basement, Moho or other density interface, on the sphere, the plane or a profile.',
  group: 'forward',
  keywords: 'gravity, tesseroids, prisms, gradient, magnetic',
  manual: 'forward-interface',
  method: () => [CELLS],
  parameters: PARAMETERS,
  outputs: { field: { label: 'Computed field' } },
  suggest: ({ depth }) => {
    const mean = depth && statisticsOf(cellsOf(depth).values).mean;
    return mean ? { referenceDepth: Number(mean.toPrecision(2)) } : {};
  },
  async run(values, context) {
    const { padding, height } = values;
    const grid = cellsOf(values.depth);
    const masses = await interfaceModel(contrastValues(values), grid, context);
    const model: InterfaceModel = { ...masses, padding, component: 'g_z' };
    const depths = checkedDepths(grid, model, context);
    checkContrastSign(model, depths, context);
    if (!values.stations && height === undefined)
      context.note('The field is computed at sea level.');
    const source = values.stations ?? ownStations(grid, height ?? 0);
    const set = await stationsOf(
      source,
      { crs: grid.crs, profile: grid.profile !== undefined, height },
      context,
    );
    const progress = (fraction: number): void =>
      context.progress({ fraction, message: 'Computing the field' });
    const channels = await channelsOf(values, source, grid.profile !== undefined, context);
    const componentField = (component: LinearComponent): Float64Array =>
      values.direct
        ? directSum({ ...model, component }, set.stations, depths, progress)
        : fastOperator({ ...model, component }, set.stations, { progress }).forward(depths);
    const columns = channels.map((channel) =>
      fieldTerms(channel.field).reduce<Float64Array>(
        (sum, [component, weight]) => plus(sum, componentField(component), weight),
        new Float64Array(set.indices.length),
      ),
    );
    const [{ quantity: field }, computed] = [
      channels[channels.length - 1],
      columns[columns.length - 1],
    ];
    const { count, min, max, mean } = statisticsOf(computed);
    return {
      outputs: {
        field: channelDataset(set, `${quantityLabel(field)} of ${grid.name}`, channels, columns),
      },
      figures: [
        metric('stations', 'Stations', count),
        metric('min', 'Lowest value', min, field),
        metric('max', 'Highest value', max, field),
        metric('mean', 'Mean', mean, field),
      ],
      charts: grid.profile && [
        profileChart('Field along the profile', field, [
          along('Computed', 'line', set.stations.x, computed),
        ]),
        profileChart('Section', 'depth', [
          along('Interface', 'line', cellCentres(grid.lattice).x, depths),
        ]),
      ],
    };
  },
});
