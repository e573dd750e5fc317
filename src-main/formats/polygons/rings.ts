import type { PolygonModel } from '../../../src-common/data/polygons';
import { placesOf, signedArea } from '../../../src-common/data/section/outline';

/** Each body's vertices with the first repeated, anticlockwise when depth is taken as y. */
export function closedRings(model: PolygonModel): number[][] {
  return model.bodies.map(({ outline }) => {
    const ring = [...outline, outline[0]];
    return signedArea(placesOf(model, outline)) < 0 ? ring.toReversed() : ring;
  });
}
