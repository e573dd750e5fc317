/** The known masses that stripping removes. Depths are below sea level, one for each modelled cell. */
import { CRUST, MANTLE } from '../../../src-common/data/crust';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { PerCell } from '../../forward/interface/contrast';
import { type Body, uniformBody } from '../../forward/layers/masses';
import { topDepths } from '../../forward/layers/operator';
import type { LaidCrust } from '../layers/crust';

export function notAbove(depths: Float64Array, ceiling: Float64Array): Float64Array {
  return depths.map((depth, cell) => Math.max(depth, ceiling[cell]));
}

/** A layer that is denser by `excess` than what would replace it. A base above the top is ignored. */
export function layerBody(top: Float64Array, base: Float64Array, excess: PerCell): Body {
  return uniformBody(top, notAbove(base, top), excess);
}

function excessOver(density: Float64Array, background: number): Float64Array {
  return density.map((value) => (Number.isFinite(value) ? value - background : 0));
}

/** The layers from `first` up to `end`, each against rock of the `background` density. */
export function coverBodies(
  { layers }: LaidCrust,
  [first, end]: [number, number],
  background: number,
): Body[] {
  return layers
    .slice(first, end)
    .map((layer, i) =>
      layerBody(
        topDepths(layer),
        topDepths(layers[first + i + 1]),
        excessOver(layer.density.surface, background),
      ),
    );
}

export interface NormalColumn {
  /** The density that has replaced all above the crystalline crust; undefined if nothing has. */
  cover: number | undefined;
  moho: number;
  mantle: number;
}

/**
 * The crystalline crust and the Moho, against a normal column: three layers of equal thickness
 * from sea level to the normal Moho, each of its mean density. A uniform shell gives no anomaly,
 * so only the departures are modelled, and no thick slab ends at the model's edge.
 */
export function crustBodies(
  { layers }: LaidCrust,
  moho: Float64Array,
  normal: NormalColumn,
): { crust: Body[]; moho: Body } {
  const edges = layers
    .slice(CRUST)
    .map(topDepths)
    .map((top, i) => (CRUST + i === MANTLE ? moho : top.map((z, cell) => Math.min(z, moho[cell]))));
  const crust: Body[] = [];
  let above = normal.cover;
  layers.slice(CRUST, MANTLE).forEach(({ density: { surface: density } }, i, { length }) => {
    const { mean } = statisticsOf(density);
    crust.push(layerBody(edges[i], edges[i + 1], excessOver(density, mean)));
    if (above !== undefined)
      crust.push(uniformBody(edges[i], (normal.moho * i) / length, mean - above));
    above = mean;
  });
  return { crust, moho: uniformBody(moho, normal.moho, normal.mantle - (above ?? NaN)) };
}
