import type { DensityModel } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { cellCentres } from '../../../src-common/data/lattice';
import type { BurialLaw } from '../../forward/basin/columns';
import { contrastIn, contrastOf } from '../../forward/interface/contrast';
import type { ModelFrame } from '../../forward/interface/model';
import { lawOnFrame } from '../kit/interface-model';
import type { RunContext } from '../kit/tool';

/** A law that falls to nothing would allow any thickness, so it keeps this share of its top. */
const MIN_SHARE = 0.05;

export async function readBurialLaw(
  model: DensityModel,
  frame: ModelFrame,
  context: RunContext,
): Promise<BurialLaw> {
  const contrast = contrastOf(await lawOnFrame(model.law, frame, context));
  const tops = cellCentres(frame.lattice).x.map((_, cell) => contrastIn(contrast, cell, 0));
  if (tops.some((top) => !(top > 0))) {
    throw new InputError(
      `The contrast of "${model.name}" has the wrong sign at the ground: it is bedrock less fill, so it is positive for light fill.`,
      'densityModel',
    );
  }
  context.note(
    `The contrast follows "${model.name}", with its depths measured from the ground. The contrast that was given only sets how uncertain that law is.`,
  );
  return (cell, burial) => Math.max(contrastIn(contrast, cell, burial), MIN_SHARE * tops[cell]);
}
