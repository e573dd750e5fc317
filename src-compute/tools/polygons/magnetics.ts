/** What a model needs before its magnetic field can be worked out. */
import { InputError } from '../../../src-common/data/errors';
import { type PolygonModel, isMagnetised } from '../../../src-common/data/polygons';
import { encloses, placesOf } from '../../../src-common/data/section/outline';
import type { Stations } from '../../../src-common/data/section/profile';
import { azimuthOfProfile } from '../../../src-common/data/section/azimuth';
import type { Table } from '../../../src-common/data/table';
import { formatNumber } from '../../../src-common/data/units';
import { CORNER_RADIUS } from '../../forward/polygons/tensor';
import { FIELD_PARAMETERS, resolveField } from '../kit/inducing-field';
import { measure } from '../kit/parameters';
import type { Passage, RunContext, ValuesOf } from '../kit/tool';

export const SETTING_PARAMETERS = {
  ...FIELD_PARAMETERS,
  azimuth: measure({
    label: 'Profile azimuth',
    help: 'The way that distance grows, clockwise from the map’s north. Without it, it is the model’s own, or that of the stations’ positions.',
    quantity: 'angle',
    min: -360,
    max: 360,
    unset: 'from the model or the stations',
  }).optional(),
};

type Setting = ValuesOf<typeof SETTING_PARAMETERS>;

export const POISSON: Passage = [
  'Magnetisation is uniform in each body, and its total-field anomaly follows from the gravity gradients by Poisson’s relation, with no self-demagnetisation.',
];

/** Above this many SI, a body's own field weakens its magnetisation by several percent. */
const SELF_DEMAGNETISING = 0.1;

/** The model with the azimuth that is given, its own, or the stations'. It may still have none. */
export function oriented(
  model: PolygonModel,
  given: number | undefined,
  table: Table,
  context: RunContext,
): PolygonModel {
  const azimuth = given ?? model.azimuth ?? azimuthOfProfile(table);
  if (azimuth === undefined) return model;
  if ((given ?? model.azimuth) === undefined) {
    context.note(`By its positions, "${table.name}" runs towards ${formatNumber(azimuth)}°.`);
  }
  context.used('azimuth', azimuth);
  return { ...model, azimuth };
}

/** The model with the profile's azimuth and the inducing field. */
export async function inField(
  model: PolygonModel,
  setting: Setting,
  table: Table,
  context: RunContext,
): Promise<PolygonModel> {
  const turned = oriented(model, setting.azimuth, table, context);
  if (turned.azimuth === undefined) {
    throw new InputError(
      `"${table.name}" has no positions, and a magnetic anomaly depends on which way the profile runs; give its azimuth.`,
      'azimuth',
    );
  }
  const own = model.field && !setting.field && setting.date === undefined;
  const source = own ? { ...table, name: model.name, inducingField: model.field } : table;
  return { ...turned, field: await resolveField(setting, source, context) };
}

export function checkMagnetisation(
  model: PolygonModel,
  { distance, height }: Stations,
  context: RunContext,
): void {
  for (const body of model.bodies.filter(isMagnetised)) {
    const places = placesOf(model, body.outline);
    const touching = distance.filter(
      (at, i) =>
        encloses(places, [at, -height[i] - CORNER_RADIUS]) ||
        places.some(([x, depth]) => Math.hypot(x - at, depth + height[i]) < CORNER_RADIUS),
    );
    if (touching.length > 0 && (body.strike ?? []).every((reach) => reach >= 0)) {
      context.warn(
        `Stations inside "${body.name}" or on a corner of it: ${touching.length}. Its magnetic field means little there; give the heights of the sensor, not of the ground.`,
      );
    }
    if (Math.abs(body.susceptibility ?? 0) > SELF_DEMAGNETISING) {
      context.warn(
        `"${body.name}" has a susceptibility of ${formatNumber(body.susceptibility ?? 0)} SI. Over ${SELF_DEMAGNETISING} a body demagnetises itself, which is not modelled.`,
      );
    }
  }
}
