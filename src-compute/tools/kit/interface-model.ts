import { type DensityLaw, gridsOf, mapCoefficients } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, asDepths } from '../../../src-common/data/grid';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import {
  type PerCell,
  contrastsAt,
  lawFromGround,
  perCell,
} from '../../forward/interface/contrast';
import type { InterfaceModel, ModelFrame } from '../../forward/interface/model';
import { type InterfaceValues, questionDensity, questionDepth } from './model-parameters';
import { asGrid, filledOnFrame } from './on-frame';
import { isProfile, profileOnFrame } from './profile';
import type { RunContext } from './tool';

export async function lawOnFrame(
  law: DensityLaw,
  frame: ModelFrame,
  context: RunContext,
): Promise<DensityLaw<PerCell>> {
  const sampled = new Map<Grid, PerCell>();
  for (const grid of gridsOf(law)) sampled.set(grid, await filledOnFrame(grid, frame, context));
  return mapCoefficients(law, (value) =>
    typeof value === 'number' ? value : (sampled.get(value) ?? NaN),
  );
}

function chosenLaw({ contrast, contrastGradient, densityModel }: InterfaceValues): DensityLaw {
  if (densityModel) {
    if (contrast === undefined && contrastGradient === undefined) return densityModel.law;
    const extra = contrast === undefined ? 'contrastGradient' : 'contrast';
    throw new InputError('Give either a density contrast or a density model, not both.', extra);
  }
  if (contrast === undefined)
    throw new InputError('Give a density contrast or a density model.', 'contrast');
  if (!contrastGradient) return { type: 'constant', contrast };
  return { type: 'linear', surface: contrast, gradient: contrastGradient };
}

/** Warns when the law changes sign within the relief, for then the anomaly does too. */
export function checkContrastSign(
  model: InterfaceModel,
  depths: Float64Array,
  context: RunContext,
): void {
  const flat = contrastsAt(model.law, perCell(model.reference, model.frame));
  const turned = contrastsAt(model.law, depths).filter(
    (contrast, cell) => contrast * flat[cell] < 0,
  );
  if (turned.length === 0) return;
  context.warn(
    `The density contrast changes sign between the reference depth and the interface in ${turned.length} cells; check its gradient.`,
  );
}

async function groundOn(
  surface: Grid | Table,
  frame: ModelFrame,
  context: RunContext,
): Promise<Float64Array> {
  if (frame.profile && surface.kind === 'table' && isProfile(surface))
    return asDepths(profileOnFrame(surface, frame)).values;
  return filledOnFrame(asDepths(asGrid(surface, 'surface')), frame, context);
}

/** A model with the depth of the ground in each cell, where that is known. */
export type GroundedModel = Omit<InterfaceModel, 'padding' | 'component'> & {
  ground?: Float64Array;
};

/** The model that the shared parameters describe, with questions about units that look wrong. */
export async function interfaceModel(
  values: InterfaceValues,
  { crs, lattice, profile }: ModelFrame,
  context: RunContext,
): Promise<GroundedModel> {
  const frame = { crs, lattice, profile };
  const { referenceDepth, surface } = values;
  let law = await lawOnFrame(chosenLaw(values), frame, context);
  const given = surface && (await groundOn(surface, frame, context));
  const reference = given ? given.map((depth) => depth + referenceDepth) : referenceDepth;
  // A flat reference that is not below sea level is the top of a basin.
  const ground = given ?? (referenceDepth <= 0 ? perCell(referenceDepth, frame) : undefined);
  if (values.lawFrom === 'ground') {
    if (!ground)
      throw new InputError('A density law from the ground needs the reference surface.', 'surface');
    law = lawFromGround(law, ground);
  } else if (!values.lawFrom && law.type !== 'constant' && ground?.some((depth) => depth !== 0)) {
    context.note(
      "The density law's depths are taken from sea level. If they are burial, let them start at the ground (--law-from ground).",
    );
  }
  const { min, max } = statisticsOf(contrastsAt(law, perCell(reference, frame)));
  questionDensity('The density contrast', Math.abs(min) > Math.abs(max) ? min : max, context);
  questionDepth('The reference depth', referenceDepth, frame, context);
  return { frame, law, reference, ground };
}
