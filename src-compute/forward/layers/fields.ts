/** The gradients and the total-field anomaly of a layered model, as sums of its operators. */
import { type GradientChannel, channelTerms } from '../../../src-common/data/gradient-names';
import type { InducingField } from '../../../src-common/data/inducing-field';
import type { LaidLayer, LaidModel, PerCell } from '../../../src-common/data/laid-model';
import { inducedPerUnit } from '../../../src-common/data/magnetisation';
import { plus, times } from '../../numerics/vectors';
import type { Stations } from '../interface/model';
import { INDEPENDENT_GRADIENTS, totalFieldDensities } from '../total-field';
import type { MassOptions } from './masses';
import { type LayeredField, LayersOperator } from './operator';

type Options = Omit<MassOptions, 'component'>;

/** `weight` times the field of the layers as they are `seen`. */
interface Term {
  field: LayeredField;
  weight: number;
  seen(layers: LaidLayer[]): LaidLayer[];
}

function sumOf(terms: Term[]): LayeredField {
  const total = (parts: Float64Array[]): Float64Array =>
    parts.reduce((sum, part, i) => plus(sum, part, terms[i].weight), times(parts[0], 0));
  return {
    forward: (layers) => total(terms.map(({ field, seen }) => field.forward(seen(layers)))),
    linearise(layers, blocks) {
      const parts = terms.map(({ field, seen }) => field.linearise(seen(layers), blocks));
      return {
        apply: (change) => total(parts.map((part) => part.apply(change))),
        transpose: (values) => total(parts.map((part) => part.transpose(values))),
      };
    },
    shares(layers, background) {
      const parts = terms.map(({ field, seen }) => field.shares(seen(layers), background));
      return layers.map((_, layer) => total(parts.map((shares) => shares[layer])));
    },
  };
}

/** Gravity, a gradient, or a combination of gradients such as Falcon's `g_uv`. */
export function gravityField(
  model: LaidModel,
  stations: Stations,
  channel: 'g_z' | GradientChannel,
  options?: Options,
): LayeredField {
  if (channel === 'g_z') return new LayersOperator(model, stations, options);
  return sumOf(
    channelTerms(channel).map(([component, weight]) => ({
      field: new LayersOperator(model, stations, { ...options, component }),
      weight,
      seen: (layers) => layers,
    })),
  );
}

export function isMagnetic({
  susceptibility,
  remanence,
}: Pick<LaidLayer, 'remanence'> & { susceptibility?: unknown }): boolean {
  return Boolean(susceptibility) || Boolean(remanence?.strength);
}

/** The density whose gradient is one term of a layer's total-field anomaly. */
export function magneticDensity(
  { susceptibility = 0, remanence }: LaidLayer,
  inducing: InducingField,
  component: (typeof INDEPENDENT_GRADIENTS)[number],
): PerCell {
  const induced = inducedPerUnit(inducing) * totalFieldDensities(inducing, inducing)[component];
  const kept = remanence
    ? remanence.strength * totalFieldDensities(inducing, remanence)[component]
    : 0;
  const of = (each: number): number => each * induced + kept;
  return typeof susceptibility === 'number' ? of(susceptibility) : susceptibility.map(of);
}

/**
 * The total-field anomaly, in tesla, of the layers' susceptibility and remanence. On the sphere
 * their directions are taken on each station's own axes. Densities do not change it.
 */
export function magneticField(
  model: LaidModel,
  stations: Stations,
  inducing: InducingField,
  options?: Options,
): LayeredField {
  const terms = INDEPENDENT_GRADIENTS.map((component): Term => {
    const seen = (layers: LaidLayer[]): LaidLayer[] =>
      layers.map((layer) => ({
        ...layer,
        density: { surface: magneticDensity(layer, inducing, component) },
      }));
    const equivalent = { ...model, layers: seen(model.layers) };
    return {
      field: new LayersOperator(equivalent, stations, { ...options, component }),
      weight: 1,
      seen,
    };
  });
  const sum = sumOf(terms);
  const cells = model.lattice.nx * model.lattice.ny;
  return {
    ...sum,
    shares: (layers) => sum.shares(layers, 0),
    linearise(layers, blocks) {
      const jacobian = sum.linearise(layers, blocks);
      const ofTops = (values: Float64Array): Float64Array =>
        values.map((value, i) => (blocks[Math.floor(i / cells)].of === 'top' ? value : 0));
      return {
        apply: (change) => jacobian.apply(ofTops(change)),
        transpose: (values) => ofTops(jacobian.transpose(values)),
      };
    },
  };
}
