/** The measured fields of a layered inversion, from the user's datasets to what the solver fits. */
import { InputError } from '../../../../src-common/data/errors';
import { counted } from '../../../../src-common/data/format';
import { channelTerms } from '../../../../src-common/data/gradient-names';
import { type LaidModel, isWater } from '../../../../src-common/data/laid-model';
import type { Quantity } from '../../../../src-common/data/units';
import type { Stations } from '../../../forward/interface/model';
import { gravityField, isMagnetic, magneticField } from '../../../forward/layers/fields';
import { pickStations } from '../../../inverse/core/station-layout';
import { weigh } from '../../../inverse/core/weighting';
import { onModel } from '../../../inverse/layers/evidence';
import { magneticSheets } from '../../../inverse/layers/magnetic';
import { Plane } from '../../../inverse/layers/plane';
import type { LayerSurvey } from '../../../inverse/layers/problem';
import { pickValues } from '../../../numerics/vectors';
import { readGradients } from '../../kit/gradients';
import { resolveField } from '../../kit/inducing-field';
import { type Survey, type SurveyOptions, readSurvey } from '../../kit/survey';
import type { RunContext } from '../../kit/tool';
import { readTotalField } from '../../kit/total-field';
import { checkStations } from '../parts/model-input';
import { layersAsObserved } from '../parts/observed';
import type { Values } from './parameters';

/** A trend and the priors' sizes cannot be told from fewer. */
const MIN_STATIONS = 10;

/** Room for the tops to move in, as a share of their range, before the operator is set up again. */
const SLACK = 0.15;

/** Stations this many metres inside the rock are set aside, if they are no more than this share. */
const BURIED = { depth: 50, share: 0.05 };

/** One component of one dataset. */
export interface Channel extends Omit<Survey, 'component'> {
  /** As it is named to the user: `gravity`, `g_zz`. */
  name: string;
  quantity: Quantity;
  /** What the solver needs of it at some of its stations. */
  physics(
    model: LaidModel,
    stations: Stations,
  ): Omit<LayerSurvey, 'stations' | 'values' | 'errors'>;
}

/** A channel, and those of its stations that are fitted. */
export interface FittedChannel extends Channel {
  fitted: Int32Array;
  blunders: number[];
  survey: LayerSurvey;
}

export async function readChannels(values: Values, context: RunContext): Promise<Channel[]> {
  const { gravity, gradients, magnetic, model, height } = values;
  const options = (noise?: number): Omit<SurveyOptions, 'component'> => ({
    crs: model.crs,
    profile: model.profile,
    height,
    noise,
  });
  const withNoise = <T extends { values: Float64Array }>(survey: T, noise?: number): T =>
    noise ? { ...survey, errors: survey.values.map(() => noise) } : survey;
  const channels: Channel[] = [];
  if (gravity) {
    const asObserved = layersAsObserved(gravity, values.bouguerDensity);
    const survey = await readSurvey(
      gravity,
      { ...options(values.noise), component: 'g_z' },
      context,
    );
    channels.push({
      ...withNoise(survey, values.noise),
      name: 'gravity',
      quantity: 'gravity',
      physics(laid, stations) {
        const seen = { ...laid, layers: asObserved(laid.layers) };
        const field = gravityField(seen, stations, 'g_z', { slack: SLACK });
        const simulation: LayerSurvey['simulation'] = {
          forward: (layers) => field.forward(asObserved(layers)),
          linearise: (layers, blocks) => field.linearise(asObserved(layers), blocks),
        };
        return { simulation };
      },
    });
  }
  if (gradients) {
    const { gradientNoise, gradientAxes } = values;
    const survey = await readGradients(
      gradients,
      { ...options(gradientNoise), gradientAxes },
      context,
    );
    for (const { component, ...own } of survey.channels) {
      channels.push({
        ...withNoise({ ...survey, ...own }, gradientNoise),
        name: component,
        quantity: 'gradient',
        physics: (laid, stations) => ({
          simulation: gravityField(laid, stations, component, { slack: SLACK }),
          gradients: Object.fromEntries(channelTerms(component)),
        }),
      });
    }
  }
  if (magnetic) {
    if (!model.layers.some(isMagnetic))
      throw new InputError(
        `No layer of "${model.name}" has a susceptibility or a remanence.`,
        'model',
      );
    const survey = await readTotalField(magnetic, options(values.magneticNoise), context);
    const inducing = await resolveField(values, magnetic, context);
    channels.push({
      ...withNoise(survey, values.magneticNoise),
      name: 'magnetic anomaly',
      quantity: 'magnetic',
      physics: (laid, stations) => ({
        simulation: magneticField(laid, stations, inducing, { slack: SLACK }),
        ...magneticSheets(laid.layers, inducing),
      }),
    });
  }
  if (channels.length === 0)
    throw new InputError(
      'Give gravity, gravity gradients or a magnetic anomaly to invert.',
      'gravity',
    );
  return channels;
}

/** The stations inside the first solid layer, as where a grid's level cuts through a peak. */
function buriedStations(start: LaidModel, { x, y, height }: Stations): Set<number> {
  const plane = new Plane(start);
  const solid = start.layers.find(
    ({ density }) => density.surface !== 0 && !isWater(density.surface),
  );
  const inside = (i: number): boolean =>
    !!solid &&
    !solid.free &&
    height[i] < plane.sample(solid.top, plane.place(x[i], y[i])) - BURIED.depth;
  const buried = [...x.keys()].filter(inside);
  return new Set(buried.length <= BURIED.share * x.length ? buried : []);
}

/** Leaves out the stations off the model or inside it, and the blunders. */
export function fitChannel(
  channel: Channel,
  start: LaidModel,
  keepOutliers: boolean,
  context: RunContext,
): FittedChannel {
  const { stations, values, errors, name } = channel;
  if (values.every((value) => value === values[0]))
    throw new InputError(`The ${name} is the same everywhere, so there is nothing to invert.`);
  checkStations(start, stations, context);
  const on = [...values.keys()].filter((i) =>
    onModel(start, { x: stations.x[i], y: stations.y[i] }),
  );
  const buried = buriedStations(start, stations);
  const places = start.lattice.ny === 1 ? { ...stations, y: undefined } : stations;
  const blunders = weigh({ stations: places, values, errors }, { keepOutliers }).setAside;
  const wrong = new Set([...buried, ...blunders]);
  const fitted = Int32Array.from(on.filter((i) => !wrong.has(i)));
  const lost = (count: number, where: string): void => {
    if (count > 0) context.note(`Left out ${counted(count, 'station')} of the ${name} ${where}.`);
  };
  lost(values.length - on.length, 'beyond the model');
  lost(buried.size, 'inside the rock');
  if (fitted.length < MIN_STATIONS) {
    throw new InputError(
      `The ${name} has ${counted(fitted.length, 'usable station')} over the model, and needs ${MIN_STATIONS} or more.`,
    );
  }
  const used = pickStations(stations, fitted);
  const survey = {
    stations: used,
    values: pickValues(values, fitted),
    errors: errors && pickValues(errors, fitted),
    ...channel.physics(start, used),
  };
  return { ...channel, fitted, blunders: blunders.filter((i) => !buried.has(i)), survey };
}
