import { InputError } from '../../../src-common/data/errors';
import { type PolygonModel, isMagnetised, levelSetting } from '../../../src-common/data/polygons';
import { type Metric, metric } from '../../../src-common/data/run';
import { tangleWarning, tangledBodies } from '../../../src-common/data/section/outline';
import type { Profile } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  requireColumn,
} from '../../../src-common/data/table';
import { Anomaly } from '../../forward/polygons/anomaly';
import type { Channel } from '../../forward/polygons/channels';
import { POLYGONS } from '../kit/methods';
import { dataset, text } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';
import { checkAnomaly } from '../kit/total-field';
import {
  COMPARED_OUTPUTS,
  KINDS,
  type Kind,
  checkModel,
  compared,
  modelInput,
  profileTable,
  stationsIn,
} from './common';
import { POISSON, SETTING_PARAMETERS, checkMagnetisation, inField, oriented } from './magnetics';

const CHANNELS: Channel[] = [
  'g_e',
  'g_n',
  'g_z',
  'g_ee',
  'g_nn',
  'g_zz',
  'g_en',
  'g_ez',
  'g_nz',
  'g_uv',
  'total_field',
];

function channelsNamed(list: string): Channel[] {
  const named = list.split(',').map((name) => {
    const channel = CHANNELS.find((each) => each === name.trim().toLowerCase());
    if (channel) return channel;
    throw new InputError(`"${name.trim()}" is not one of ${CHANNELS.join(', ')}.`, 'components');
  });
  return [...new Set(named)];
}

/** Gravity, unless only magnetisation is given; and the total field of any that is. */
function usualChannels({ bodies }: PolygonModel): Channel[] {
  if (!bodies.some(isMagnetised)) return ['g_z'];
  return bodies.some(({ contrast }) => contrast) ? ['total_field', 'g_z'] : ['total_field'];
}

function columnOf(channel: Channel, model: PolygonModel, profile: Profile): NumberColumn {
  const values = new Anomaly(profile, channel).of(model);
  const kind = KINDS.find((each) => each.channel === channel);
  if (!kind)
    return { name: channel, quantity: channel.length > 3 ? 'gradient' : 'gravity', values };
  const level = model[levelSetting(kind.channel)] ?? 0;
  const shift = level === 'auto' ? 0 : level;
  return {
    name: kind.column,
    quantity: kind.quantity,
    values: values.map((value) => value + shift),
  };
}

/** The comparison with one kind of data, if the stations have it. */
function comparison(
  kind: Kind,
  model: PolygonModel,
  stations: Table,
  context: RunContext,
): ReturnType<typeof compared> | undefined {
  if (columnsOf(stations, kind.quantity).length > 0) {
    const observed = requireColumn(stations, kind.quantity);
    if (kind.quantity === 'magnetic') checkAnomaly(observed, 'stations');
    return compared(kind, model, stations, stationsIn(stations, observed, 'stations', context));
  }
  if (model[levelSetting(kind.channel)] === 'auto') {
    context.note(`There is no observed ${kind.noun} to take a level from, so none is added.`);
  }
  return undefined;
}

export const forwardPolygons = defineTool({
  name: 'forward-polygons',
  title: 'Forward model polygons',
  summary:
    'Calculates the gravity, its gradients and the magnetic anomaly of bodies in a section, at the stations of a profile.',
  group: 'forward',
  keywords: 'Talwani, GM-SYS, 2D, 2.5D, magnetic, remanence, tensor',
  manual: 'polygon-modelling',
  method: ({ azimuth, field }) => [POLYGONS, (field ?? azimuth) !== undefined && POISSON],
  parameters: {
    model: modelInput,
    stations: dataset({
      label: 'Stations',
      help: 'A table of distances, with heights if they are not at sea level. Any gravity or magnetic anomaly in it is compared with the result.',
      kinds: ['table'],
    }),
    components: text({
      label: 'Components',
      help: `The result's last columns, separated by commas: any of ${CHANNELS.join(', ')}.`,
      unset: 'gravity, and the total field if a body is magnetised',
    }).optional(),
    ...SETTING_PARAMETERS,
  },
  outputs: COMPARED_OUTPUTS,
  async run({ model: given, stations, components, ...setting }, context) {
    const channels = components ? channelsNamed(components) : usualChannels(given);
    const profile = stationsIn(stations, undefined, 'stations', context);
    checkModel(given, profile, context);
    for (const body of tangledBodies(given)) context.warn(tangleWarning(body));
    let model = given;
    if (channels.includes('total_field')) {
      if (!given.bodies.some(isMagnetised))
        context.warn('No body has a susceptibility or a remanence.');
      model = await inField(given, setting, stations, context);
      checkMagnetisation(model, profile, context);
    } else if (channels.some((channel) => /[enu]/.test(channel))) {
      model = oriented(given, setting.azimuth, stations, context);
      if (model.azimuth === undefined)
        context.note('No azimuth is known, so the profile is taken to run east.');
    }
    const comparisons = KINDS.filter(({ channel }) => channels.includes(channel)).flatMap(
      (kind) => comparison(kind, model, stations, context) ?? [],
    );
    const outputs = Object.assign({}, ...comparisons.map((each) => each.outputs)) as Record<
      string,
      Table
    >;
    const figures: Metric[] = comparisons.flatMap((each) => each.figures);
    if (channels.length === 1 && outputs.predicted) return { outputs, figures };
    const levels = Object.fromEntries(
      comparisons.map(({ kind, level }) => [levelSetting(kind.channel), level]),
    );
    const columns = channels.map((channel) => columnOf(channel, { ...model, ...levels }, profile));
    const named = components
      ? columns.map((column, i) => ({ ...column, name: channels[i] }))
      : columns;
    const { quantity, values } = named[named.length - 1];
    const { min, max } = statisticsOf(values);
    const name = channels.join() === 'g_z' ? 'Predicted gravity' : 'Predicted field';
    return {
      outputs: { ...outputs, predicted: profileTable(stations, profile, name, named) },
      figures: [
        ...figures,
        metric('min', 'Minimum', min, quantity),
        metric('max', 'Maximum', max, quantity),
      ],
    };
  },
});
