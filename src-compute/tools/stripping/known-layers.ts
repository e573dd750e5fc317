import { CRUST, ICE, MANTLE, SEDIMENTS } from '../../../src-common/data/crust';
import { InputError } from '../../../src-common/data/errors';
import type { Frame } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { type Body, uniformBody } from '../../forward/layers/masses';
import { topDepths } from '../../forward/layers/operator';
import { usualPadding } from '../../inverse/interface/setup';
import { type LaidCrust, layCrust } from '../../processing/layers/crust';
import { coverBodies, crustBodies, layerBody, notAbove } from '../../processing/stripping/bodies';
import { Surroundings } from '../../processing/stripping/surroundings';
import { checkDensity, questionDensity, questionDepth } from '../kit/model-parameters';
import type { RunContext } from '../kit/tool';
import type { StrippingValues } from './parameters';

/** A density under this, in kg/m³, is more likely a contrast. */
const LIGHTEST = 800;

/** Depths are below sea level, in metres. */
export interface KnownLayers {
  /** The data's cells and a border round them, which the bodies fill. */
  frame: Frame;
  bodies: Record<'cover' | 'crust' | 'moho', Body[]>;
  /** In the data's cells: the depth from which thickness is measured. */
  surface: Float64Array;
  /** In the data's cells: the deepest known boundary above the interface that is sought. */
  ceiling: Float64Array;
}

async function crustOf(
  { crust1, gravity }: StrippingValues,
  around: Surroundings,
): Promise<LaidCrust | undefined> {
  if (!crust1) return undefined;
  if (gravity.crs.kind === 'local') {
    throw new InputError(
      `"${gravity.name}" is in local metres, so CRUST1.0 cannot be placed under it; give its coordinate system.`,
      'crust1',
    );
  }
  const crust = await layCrust(crust1, around.frame);
  const reach = Float64Array.from(crust.covered, (covered) => (covered ? 0 : NaN));
  around.checkCover(crust1.name, reach, 'crust1');
  return crust;
}

/** The layer that is given as grids, and its base. */
async function givenLayer(
  values: StrippingValues,
  surface: Float64Array,
  around: Surroundings,
  context: RunContext,
): Promise<{ body: Body; base: Float64Array } | undefined> {
  const { layerTop, layerBase, layerDensity, layerDensityModel: model } = values;
  if (!layerBase) {
    if (!layerTop && !model && layerDensity === undefined) return undefined;
    throw new InputError('Give the base of the known layer too.', 'layerBase');
  }
  const top = layerTop ? await around.sample(layerTop, 'layerTop') : surface;
  const given = await around.sample(layerBase, 'layerBase');
  const raised = around.underData(given.map((depth, cell) => top[cell] - depth));
  const crossed = raised.filter((height) => height > 1).length;
  if (crossed > raised.length / 2) {
    throw new InputError(
      `"${layerBase.name}" lies mostly above the layer's top; depths are positive down and heights positive up.`,
      'layerBase',
    );
  }
  if (crossed)
    context.warn(
      `The known layer's base is above its top in ${crossed} cells, where the layer is left out.`,
    );
  const base = notAbove(given, top);
  if (model && layerDensity === undefined) {
    const law = await around.law(model, 'layerDensityModel');
    return { base, body: { depths: base, reference: top, law } };
  }
  if (model || layerDensity === undefined)
    throw new InputError(
      'Give the known layer either a density or a density model.',
      'layerDensity',
    );
  checkDensity(layerDensity, 'layerDensity');
  if (layerDensity < LIGHTEST) {
    context.warn(
      `A layer of ${formatMeasure(layerDensity, 'density')} is lighter than ice; give its own density, not its contrast.`,
    );
  }
  return { base, body: layerBody(top, base, layerDensity - values.bouguerDensity) };
}

/** The known Moho's relief, and with CRUST1.0's densities the crystalline crust's own field. */
async function deepBodies(
  values: StrippingValues,
  crust: LaidCrust | undefined,
  around: Surroundings,
  context: RunContext,
): Promise<{ crust: Body[]; moho: Body } | undefined> {
  const { target, moho, mohoContrast, mohoDensityModel: model, normalMoho } = values;
  if (target === 'crust') return undefined;
  const depths = moho
    ? await around.sample(moho, 'moho')
    : crust && topDepths(crust.layers[MANTLE]);
  if (!depths) {
    if (!model && mohoContrast === undefined) return undefined;
    throw new InputError('Give the known Moho too, as a grid or with CRUST1.0.', 'moho');
  }
  const { mean } = statisticsOf(depths);
  if (mean <= 0)
    throw new InputError('The known Moho lies above sea level; depths are positive down.', 'moho');
  questionDepth('The known Moho', mean, around.frame, context);
  questionDepth('The normal Moho', normalMoho, around.frame, context);
  if (model && mohoContrast === undefined) {
    const law = await around.law(model, 'mohoDensityModel');
    return { crust: [], moho: { depths, reference: normalMoho, law } };
  }
  if (!model && mohoContrast !== undefined) {
    questionDensity('The contrast at the Moho', mohoContrast, context);
    return { crust: [], moho: uniformBody(depths, normalMoho, mohoContrast) };
  }
  if (model || !crust)
    throw new InputError(
      'Give the known Moho either a contrast or a density model.',
      'mohoContrast',
    );
  checkDensity(values.mantleDensity, 'mantleDensity');
  const cover = target === 'sediment' ? undefined : values.bouguerDensity;
  return crustBodies(crust, depths, { cover, moho: normalMoho, mantle: values.mantleDensity });
}

export async function knownLayers(
  values: StrippingValues,
  context: RunContext,
): Promise<KnownLayers> {
  const { target, gravity, topography, bouguerDensity } = values;
  checkDensity(bouguerDensity, 'bouguerDensity');
  const padding = values.padding ?? 2 * usualPadding(gravity);
  const around = new Surroundings(gravity, padding, context);
  const { frame } = around;
  const crust = await crustOf(values, around);
  const tops = crust?.layers.map(topDepths);
  const ground = topography
    ? await around.sample(topography, 'topography')
    : (tops?.[ICE] ?? new Float64Array(frame.lattice.nx * frame.lattice.ny));
  if (!topography)
    context.note(`Thickness is measured from ${crust ? "CRUST1.0's topography" : 'sea level'}.`);
  const bedrock = tops
    ? ground.map((depth, cell) => depth + tops[SEDIMENTS][cell] - tops[ICE][cell])
    : ground;

  const layer = await givenLayer(values, bedrock, around, context);
  const coverEnd = layer || target === 'sediment' ? SEDIMENTS : CRUST;
  const cover = crust ? coverBodies(crust, [ICE, coverEnd], bouguerDensity) : [];
  if (layer) cover.push(layer.body);
  if (layer && crust) context.note("The known layer takes the place of CRUST1.0's sediments.");
  const deep = await deepBodies(values, crust, around, context);
  context.used('padding', deep || cover.length > 0 ? padding : null);
  if (!deep) context.used('normalMoho', null);
  if (!deep?.crust.length) context.used('mantleDensity', null);
  if (!crust && values.layerDensity === undefined) context.used('bouguerDensity', null);
  if (target === 'lithosphere' && !deep) {
    context.warn(
      'No Moho was removed. Unless that was done before, its far stronger field is mapped as lithosphere.',
    );
  }

  const above = [
    layer?.base,
    coverEnd === CRUST ? tops?.[CRUST] : undefined,
    target === 'lithosphere' ? deep?.moho.depths : undefined,
  ].filter((depths) => depths !== undefined);
  return {
    frame,
    bodies: { cover, crust: deep?.crust ?? [], moho: deep ? [deep.moho] : [] },
    surface: around.underData(target === 'sediment' ? bedrock : ground),
    ceiling: around.underData(above.reduce((deepest, next) => notAbove(next, deepest), bedrock)),
  };
}
