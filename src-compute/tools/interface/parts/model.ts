import { type PerCell, contrastIn, contrastOf } from '../../../forward/interface/contrast';
import type { InterfaceModel, ModelFrame } from '../../../forward/interface/model';
import { type DensityLaw, gridsOf, mapCoefficients } from '../../../../src-common/data/density';
import { InputError } from '../../../../src-common/data/errors';
import type { Grid } from '../../../../src-common/data/grid';
import { type Frame, cellSize } from '../../../../src-common/data/lattice';
import { statisticsOf } from '../../../../src-common/data/statistics';
import type { Table } from '../../../../src-common/data/table';
import { formatMeasure, formatNumber } from '../../../../src-common/data/units';
import type { RunContext } from '../../kit/tool';
import { asDepths, asGrid, filledOnFrame } from './on-frame';
import type { InterfaceValues } from './parameters';
import { isProfile, profileOnFrame } from './profile';

/** Densities below this, in kg/m³, were probably meant in g/cm³. */
export const FAINT_DENSITY = 5;

/** Depths under this many metres, in cells `WIDE_CELLS` times wider, were probably meant in km. */
const SHALLOW = 300;
const WIDE_CELLS = 20;

export function questionDensity(label: string, size: number, context: RunContext): void {
  if (size === 0 || Math.abs(size) >= FAINT_DENSITY) return;
  const [given, meant] = [size, 1000 * size].map((value) => formatMeasure(value, 'density'));
  context.warn(
    `${label} is only ${given}. Did you mean ${formatNumber(size)} g/cm³, which is ${meant}?`,
  );
}

export function questionDepth(
  label: string,
  depth: number,
  frame: Frame,
  context: RunContext,
): void {
  const cell = cellSize(frame).height;
  if (depth < 1 || depth > SHALLOW || cell < Math.max(WIDE_CELLS * depth, 2000)) return;
  context.warn(
    `${label} is only ${formatMeasure(depth, 'depth')}, under cells ${formatMeasure(cell, 'length', 3)} ` +
      `wide. Did you mean ${formatNumber(depth)} km?`,
  );
}

async function lawOnFrame(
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

export function perCell(values: PerCell, { lattice }: Frame): Float64Array {
  return typeof values === 'number'
    ? new Float64Array(lattice.nx * lattice.ny).fill(values)
    : values;
}

/** The contrast in each cell at that cell's depth. */
export function contrastsAt(law: DensityLaw<PerCell>, depths: Float64Array): Float64Array {
  const contrast = contrastOf(law);
  return depths.map((depth, cell) => contrastIn(contrast, cell, depth));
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

/** The model that the shared parameters describe, with questions about units that look wrong. */
export async function interfaceModel(
  values: InterfaceValues,
  { crs, lattice, profile }: ModelFrame,
  context: RunContext,
): Promise<Omit<InterfaceModel, 'padding' | 'component'>> {
  const frame = { crs, lattice, profile };
  const { referenceDepth, surface } = values;
  const law = await lawOnFrame(chosenLaw(values), frame, context);
  const ground = surface && (await groundOn(surface, frame, context));
  const reference = ground ? ground.map((depth) => depth + referenceDepth) : referenceDepth;
  const { min, max } = statisticsOf(contrastsAt(law, perCell(reference, frame)));
  questionDensity('The density contrast', Math.abs(min) > Math.abs(max) ? min : max, context);
  questionDepth('The reference depth', referenceDepth, frame, context);
  return { frame, law, reference };
}
