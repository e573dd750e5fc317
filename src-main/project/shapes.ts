/** Overlays as the user draws and corrects them. */
import { InputError } from '../../src-common/data/errors';
import type { Overlay, Shape } from '../../src-common/data/overlay';
import type { PlainShape } from './types';

export function storedShape(
  { type, parts }: PlainShape,
  properties: Shape['properties'] = {},
): Shape {
  return { type, parts: parts.map((part) => Float64Array.from(part)), properties };
}

/** With no `index` the shape is added, and with no `shape` the one at `index` is removed. */
export function withShape(overlay: Overlay, index?: number, shape?: PlainShape): Overlay {
  const { name, shapes } = overlay;
  if (index !== undefined && index >= shapes.length) {
    throw new InputError(`"${name}" has no shape ${index + 1}.`);
  }
  const at = index ?? shapes.length;
  const changed = shapes.toSpliced(
    at,
    1,
    ...(shape ? [storedShape(shape, shapes[at]?.properties)] : []),
  );
  if (changed.length === 0)
    throw new InputError('That is the last shape; remove its layer instead.');
  return { ...overlay, shapes: changed };
}
