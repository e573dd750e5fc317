/** The curves over a polygon model, for the Section view and the page. */
import { type PolygonModel, isMagnetised, levelSetting } from '../../../src-common/data/polygons';
import { azimuthOfProfile } from '../../../src-common/data/section/azimuth';
import { isFar } from '../../../src-common/data/section/outline';
import {
  type Profile,
  type Stations,
  distancesOf,
  profileOf,
} from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import type { FieldPlot, Plot } from '../../../src-common/graphics/section/figure';
import { LOOKS } from '../../../src-common/graphics/section/plot';
import { Anomaly, compare } from './anomaly';

export interface ObservedColumn {
  table: Table;
  column: NumberColumn;
}

const NODES = 301;

/** Without a profile, a model's field is shown at sea level over three times its width. */
function nodesOver(model: PolygonModel | undefined): Stations {
  const { count, min, max } = statisticsOf(
    model?.vertices.filter((value, i) => i % 2 === 0 && !isFar(value)) ?? [],
  );
  const [from, width] = count && max > min ? [min, max - min] : [0, 1000];
  const distance = new Float64Array(NODES).map(
    (_, i) => from + width * ((3 * i) / (NODES - 1) - 1),
  );
  return { distance, height: distance.map(() => 0) };
}

function profileIn(observed: ObservedColumn | undefined): Profile | undefined {
  const distances = observed && distancesOf(observed.table);
  const profile = distances && profileOf(observed.table, distances, observed.column);
  return profile?.rows.length ? profile : undefined;
}

/** One field's curves. Without a model there are only the observations. */
function fieldPlotter(
  channel: 'g_z' | 'total_field',
  stations: Stations,
  profile?: Profile,
): (model?: PolygonModel) => FieldPlot {
  const anomaly = new Anomaly(profile ?? stations, channel);
  const { distance } = profile ?? stations;
  const along = { quantity: channel === 'g_z' ? 'gravity' : 'magnetic', distance } as const;
  const observed = profile ? [{ ...along, ...LOOKS.observed, values: profile.values }] : [];
  return (model) => {
    if (!model) return { curves: observed };
    const calculated = anomaly.of(model);
    const shift = model[levelSetting(channel)] ?? (channel === 'g_z' ? 0 : 'auto');
    const { predicted, residual, level, rms } = compare(
      profile?.values ?? calculated,
      calculated,
      shift,
    );
    const curves = [...observed, { ...along, ...LOOKS.predicted, values: predicted }];
    return profile
      ? { curves, residual: { ...along, ...LOOKS.residual, values: residual }, rms, level }
      : { curves };
  };
}

/** Plots a model as it is edited, working out only what has changed. `first` places the nodes if there are no data. */
export class ModelPlotter {
  /** The gravity's, or else the magnetic profile's. */
  readonly stations: Stations;
  readonly #profiles: { gravity?: Profile; magnetic?: Profile };
  readonly #gravity: ReturnType<typeof fieldPlotter>;
  readonly #magnetic: ReturnType<typeof fieldPlotter>;
  readonly #surveyed: Pick<PolygonModel, 'azimuth' | 'field'>;

  constructor(data: { gravity?: ObservedColumn; magnetic?: ObservedColumn }, first?: PolygonModel) {
    const [gravity, magnetic] = [profileIn(data.gravity), profileIn(data.magnetic)];
    this.#profiles = { gravity, magnetic };
    this.stations = gravity ?? magnetic ?? nodesOver(first);
    this.#gravity = fieldPlotter('g_z', this.stations, gravity);
    this.#magnetic = fieldPlotter('total_field', this.stations, magnetic);
    const table = (data.magnetic ?? data.gravity)?.table;
    this.#surveyed = { azimuth: table && azimuthOfProfile(table), field: table?.inducingField };
  }

  /** The model's own azimuth and field, or else those of the data. */
  setting({ azimuth, field }: PolygonModel): Pick<PolygonModel, 'azimuth' | 'field'> {
    return { azimuth: azimuth ?? this.#surveyed.azimuth, field: field ?? this.#surveyed.field };
  }

  plot(model: PolygonModel): Plot {
    const [{ gravity, magnetic }, setting] = [this.#profiles, this.setting(model)];
    const known = setting.field && setting.azimuth !== undefined;
    const wanted = !!magnetic || model.bodies.some(isMagnetised);
    const surveyed = gravity ?? magnetic;
    return {
      ...(magnetic && !gravity ? { curves: [] } : this.#gravity(model)),
      magnetic: wanted ? this.#magnetic(known ? { ...model, ...setting } : undefined) : undefined,
      stations: surveyed && { ...surveyed, scattered: false },
    };
  }
}
