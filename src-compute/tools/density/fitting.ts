/** One property's data sets, stacked into one objective. */
import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes } from '../../../src-common/data/mesh-cells';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import type { Plan } from '../../forward/mesh/operator';
import type { Bounds } from '../../inverse/core/bounds';
import {
  type IndependentPrior,
  diagonal,
  evaluateFit,
  inDataSpace,
  whitened,
} from '../../inverse/core/linear-fit';
import { type DepthWeighting, depthWeighting } from '../../inverse/density/depth-weight';
import type { MeshLayout } from '../../inverse/density/mesh-design';
import { noiseFactor } from '../../inverse/core/noise';
import { type MeshObjective, meshObjective } from '../../inverse/density/objective';
import { regionalTerms } from '../../inverse/density/regional';
import type { LinearOperator } from '../../numerics/linear-operator';
import { joined } from '../../numerics/vectors';
import type { RunContext } from '../kit/tool';
import { type Constraints, cellBounds, referenceModel } from './bounds';
import type { DataFile, DataKind, DataSet } from './data-sets';
import type { PlacedSet } from './mesh';
import type { Property } from './property';

/** Noise that is not given is taken to be at least this share of the greatest anomaly. */
const MIN_NOISE_SHARE = 0.003;

const DEGREES = { none: -1, level: 0, plane: 1, quadratic: 2 };

export type Regional = keyof typeof DEGREES;

/** Gravity has had its regional field taken off. Levelling leaves a gradient's level open, and the IGRF a tilt. */
const USUAL_REGIONALS: Record<DataKind, Regional> = {
  gravity: 'none',
  gradients: 'level',
  magnetic: 'plane',
};

/** A property to find, its data, and what is known of it. */
export interface Target extends Constraints {
  property: Property;
  files: (DataFile & { noiseKey: string })[];
}

export interface FittedSet extends PlacedSet {
  /** Of each channel: as stated, or else estimated. */
  errors: Float64Array[];
  estimated: boolean;
  regional: Regional;
}

export interface Fitting {
  property: Property;
  sets: FittedSet[];
  operator: LinearOperator;
  objective: MeshObjective;
  weighting: DepthWeighting;
  /** How many cells were given their value. */
  fixed: number;
}

const sizeOf = ({ channels, indices }: DataSet): number => channels.length * indices.length;

/** All data of the sets, cut into those of each channel of each set. */
export function splitData(sets: DataSet[], all: Float64Array): Float64Array[][] {
  let at = 0;
  return sets.map(({ channels, indices }) =>
    channels.map(() => all.slice(at, (at += indices.length))),
  );
}

type Cells = Bounds & IndependentPrior;

function objectiveFor(cells: Cells, operator: LinearOperator, sets: FittedSet[]): MeshObjective {
  const values = joined(sets.flatMap(({ channels }) => channels.map((each) => each.values)));
  const errors = sets.flatMap(({ errors, setAside }) =>
    errors.map((own) => {
      const used = own.slice();
      for (const station of setAside) used[station] = Infinity;
      return used;
    }),
  );
  const terms = regionalTerms(
    sets.flatMap(({ channels, stations, regional }) =>
      channels.map(() => ({ stations, degree: DEGREES[regional] })),
    ),
  );
  return meshObjective(cells, operator, { values, errors: joined(errors) }, terms);
}

/** Some consecutive rows of an operator that has `count`. */
function someRows(
  operator: LinearOperator,
  first: number,
  size: number,
  count: number,
): LinearOperator {
  return {
    apply: (model) => operator.apply(model).slice(first, first + size),
    transpose: (data) =>
      operator.transpose(
        joined([new Float64Array(first), data, new Float64Array(count - first - size)]),
      ),
  };
}

function estimateNoise(
  cells: Cells,
  operator: LinearOperator,
  set: PlacedSet & Pick<FittedSet, 'regional'>,
): number {
  const kept = set.channels.map(({ values }) =>
    values.filter((_, station) => !set.setAside.includes(station)),
  );
  const { min, max } = statisticsOf(joined(kept));
  const floor = MIN_NOISE_SHARE * Math.max(max, -min);
  const errors = set.channels.map(({ values }) => values.map(() => floor));
  const { misfit, prior } = objectiveFor(cells, operator, [{ ...set, errors, estimated: true }]);
  const product = inDataSpace(whitened(misfit, prior.mean), diagonal(prior.variance));
  return floor * noiseFactor(product, evaluateFit(misfit, prior.mean).residual);
}

export async function prepareFitting(
  target: Target & { sets: PlacedSet[]; plan: Plan },
  layout: MeshLayout,
  settings: { method: string; beta?: number; regional?: Regional },
  context: RunContext,
): Promise<Fitting> {
  const {
    property,
    sets: [main],
    plan,
  } = target;
  const mesh: Omit<Mesh, 'kind' | 'name'> = {
    crs: main.crs,
    ...layout.geometry,
    quantity: property.quantity,
    values: layout.blank,
  };
  const { lower, upper, fixed } = await cellBounds(target, mesh, settings.method, context);
  const mean = await referenceModel(target, mesh, context);
  const under = { heights: main.stations.height, ground: main.ground };
  const weighting = depthWeighting(
    layout,
    under,
    main.kind === 'gravity' ? 'g_z' : 'g_zz',
    settings.beta,
  );
  const volumes = cellVolumes(mesh);
  const variance = weighting.freedom.map((free, i) =>
    lower[i] < upper[i] ? free / volumes[i] : 0,
  );
  const cells = { lower, upper, mean, variance };
  const operator = plan.build({
    progress: (fraction) => context.progress({ fraction, message: 'Computing the sensitivities' }),
    residence: property.residence,
  });
  const count = target.sets.reduce((sum, set) => sum + sizeOf(set), 0);
  let first = 0;
  const sets = target.sets.map((own, k): FittedSet => {
    const set = { ...own, regional: settings.regional ?? USUAL_REGIONALS[own.kind] };
    const rows = someRows(operator, first, sizeOf(set), count);
    first += sizeOf(set);
    const stated = set.channels.flatMap(({ errors }) => (errors ? [errors] : []));
    if (stated.length === set.channels.length) return { ...set, errors: stated, estimated: false };
    context.progress({ message: 'Estimating the noise' });
    const noise = estimateNoise(cells, rows, set);
    const whose = target.files.length > 1 || set.kind !== 'gravity' ? ` for "${set.name}"` : '';
    context.note(
      `No noise was given${whose}; it is estimated at ${formatMeasure(noise, set.channels[0].quantity, 2)}.`,
    );
    context.used(target.files[k].noiseKey, noise);
    return {
      ...set,
      errors: set.channels.map(({ values, errors }) => errors ?? values.map(() => noise)),
      estimated: true,
    };
  });
  return {
    property,
    sets,
    operator,
    objective: objectiveFor(cells, operator, sets),
    weighting,
    fixed,
  };
}
