import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { LaidModel } from '../../../src-common/data/laid-model';
import type { LayeredModel } from '../../../src-common/data/layered-model';
import { ownLattice } from '../../../src-common/data/own-lattice';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, type Table, requireColumn } from '../../../src-common/data/table';
import { quantityLabel } from '../../../src-common/data/units';
import { gravityField, isMagnetic, magneticField } from '../../forward/layers/fields';
import { BACKGROUND_DENSITY, type LayeredField } from '../../forward/layers/operator';
import { minus, pickValues, rms } from '../../numerics/vectors';
import {
  COMPONENTS_PARAMETER,
  componentColumn,
  parseComponents,
  stationDataset,
} from '../kit/components';
import { FIELD_PARAMETERS, resolveField } from '../kit/inducing-field';
import { CELLS } from '../kit/methods';
import { DENSEST, STATION_HEIGHT } from '../kit/model-parameters';
import { dataset, flag, measure } from '../kit/parameters';
import { type StationSet, nodesOf, stationsOf } from '../kit/survey';
import { type RunContext, type RunOutcome, type ValuesOf, defineTool } from '../kit/tool';
import {
  MODEL_INPUT,
  checkModel,
  checkStations,
  layerDataset,
  layOnOwnCells,
} from './parts/model-input';
import { BOUGUER_DENSITY, GRAVITY_INPUT, layersAsObserved } from './parts/observed';

/** With its border, a model of this many cells takes about 2 GB. */
const MAX_CELLS = 500_000;

const PARAMETERS = {
  model: MODEL_INPUT,
  stations: dataset({
    label: 'Stations',
    help: "Where to compute the field. Without them it is computed at the gravity's stations, or else at the model's own nodes.",
    kinds: ['table', 'grid'],
  }).optional(),
  gravity: GRAVITY_INPUT.optional(),
  height: STATION_HEIGHT,
  bouguerDensity: BOUGUER_DENSITY,
  shares: flag({
    label: "Each layer's share",
    help: 'Also gives a table of the part of the field that each layer makes.',
  }),
  background: measure({
    label: 'Background density',
    help: "A layer's share is its field against rock of this density. The shares' sum does not depend on it.",
    quantity: 'density',
    min: 0,
    max: DENSEST,
    advanced: true,
  }).default(BACKGROUND_DENSITY),
  components: COMPONENTS_PARAMETER,
  magnetic: flag({
    label: 'Magnetic anomaly',
    help: "Computes the total-field anomaly of the layers' susceptibility and remanence, as giving a field or a date does.",
    advanced: true,
  }),
  ...FIELD_PARAMETERS,
};

type Values = ValuesOf<typeof PARAMETERS>;

function ownNodes(model: LayeredModel, height: number): Grid | Table {
  const lattice = ownLattice(model);
  if (!model.profile) return nodesOf({ crs: model.crs, lattice }, height);
  return layerDataset(model, lattice, 'Nodes', 'height', new Float64Array(lattice.nx).fill(height));
}

/** A column to be computed, and how. */
type Wanted = Omit<NumberColumn, 'values'> & { field: LayeredField };

async function wantedFields(
  values: Values,
  laid: LaidModel,
  source: Grid | Table,
  { stations }: StationSet,
  context: RunContext,
): Promise<Wanted[]> {
  const options = {
    progress: (fraction: number) => context.progress({ fraction, message: 'Computing the field' }),
  };
  const magnetic = values.magnetic || (values.field ?? values.date) !== undefined;
  if (values.gravity && (magnetic || values.components))
    throw new InputError(
      'Gravity is compared with g_z alone; give its places as the stations instead.',
      'gravity',
    );
  const wanted = (values.components ? parseComponents(values.components) : []).map(
    (channel): Wanted => {
      if (channel === 'g_e' || channel === 'g_n')
        throw new InputError(`Layers that go on for ever have no finite ${channel}.`, 'components');
      return {
        ...componentColumn(channel, stations.x),
        field: gravityField(laid, stations, channel, options),
      };
    },
  );
  if (!magnetic) {
    const field = gravityField(laid, stations, 'g_z', options);
    return wanted.length > 0 ? wanted : [{ name: 'gravity', quantity: 'gravity', field }];
  }
  if (!laid.layers.some(isMagnetic))
    throw new InputError(
      `No layer of "${values.model.name}" has a susceptibility or a remanence.`,
      'model',
    );
  const field = magneticField(laid, stations, await resolveField(values, source, context), options);
  return [...wanted, { name: 'magnetic', quantity: 'magnetic', field }];
}

/** The data's level is unknown, so the computed field is given their mean. */
function compared(
  set: StationSet,
  data: Float64Array,
  computed: Float64Array,
  name: string,
): Required<Pick<RunOutcome, 'figures' | 'outputs'>> {
  const observed = pickValues(data, set.indices);
  const level = statisticsOf(minus(observed, computed)).mean;
  const predicted = computed.map((value) => value + level);
  const residual = minus(observed, predicted);
  const figures = [
    metric('level', 'Level added', level, 'gravity'),
    metric('misfit', 'Misfit (RMS)', rms(residual), 'gravity'),
  ];
  const outputs = {
    observed: set.dataset(`Observed gravity of ${name}`, 'gravity', observed),
    predicted: set.dataset(`Predicted gravity of ${name}`, 'gravity', predicted),
    residual: set.dataset(`Residual of ${name}`, 'gravity', residual),
  };
  return { figures, outputs };
}

export const forwardLayers = defineTool({
  name: 'forward-layers',
  title: 'Forward model layers',
  summary:
    'Computes the gravity, gradients or magnetic anomaly of a layered model, on the plane or the sphere.',
  group: 'layers',
  keywords: 'layered model, horizons, margin, GM-SYS, IGMAS, gradient, magnetic, remanence',
  manual: 'layered-model',
  method: () => [
    CELLS,
    [
      'The edges of the model go on outwards, and the field of a flat column with the mean layers of its rim is taken off.',
    ],
  ],
  parameters: PARAMETERS,
  outputs: {
    field: { label: 'Computed field' },
    shares: { label: 'Shares of the layers' },
    observed: { label: 'Observed' },
    predicted: { label: 'Predicted' },
    residual: { label: 'Residual', diverging: true },
  },
  async run(values, context) {
    const { model, gravity, height } = values;
    checkModel(model, context);
    if (gravity && values.stations)
      throw new InputError('Give either stations or gravity, which has its own.', 'stations');
    const given = gravity ?? values.stations;
    if (!given && height === undefined) context.note('The field is computed at sea level.');
    const source = given ?? ownNodes(model, height ?? 0);
    const data =
      gravity && (gravity.kind === 'grid' ? gravity : requireColumn(gravity, 'gravity')).values;
    const set = await stationsOf(
      source,
      { crs: model.crs, profile: model.profile, height, values: data },
      context,
    );
    const whole = layOnOwnCells(model, context, { places: set.stations, maxCells: MAX_CELLS });
    checkStations(whole, set.stations, context);
    const layers = layersAsObserved(gravity, values.bouguerDensity)(whole.layers);
    const wanted = await wantedFields(values, { ...whole, layers }, source, set, context);
    const columns = wanted.map(({ name, quantity, field }) => ({
      name,
      quantity,
      values: field.forward(layers),
    }));
    const [{ quantity, field }, last] = [wanted[wanted.length - 1], columns[columns.length - 1]];
    const background = values.bouguerDensity === undefined ? values.background : 0;
    const shares = (values.shares ? field.shares(layers, background) : []).map((share, i) => ({
      name: layers[i].name,
      quantity,
      values: share,
    }));
    const fit = data && compared(set, data, last.values, model.name);
    const { count, min, max, mean } = statisticsOf(last.values);
    return {
      outputs: {
        field: stationDataset(set, `${quantityLabel(quantity)} of ${model.name}`, columns),
        shares: values.shares ? stationDataset(set, `Shares of ${model.name}`, shares) : undefined,
        ...fit?.outputs,
      },
      figures: [
        metric('stations', 'Stations', count),
        metric('min', 'Lowest value', min, quantity),
        metric('max', 'Highest value', max, quantity),
        metric('mean', 'Mean', mean, quantity),
        ...(fit?.figures ?? []),
      ],
    };
  },
});
