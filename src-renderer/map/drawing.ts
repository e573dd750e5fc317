import type { Map as MapLibre } from 'maplibre-gl';
import type { Box, Point } from '../../src-common/graphics/pen';
import type { ShownLayer } from '../views/view';
import type { Placement, Viewport } from './plane';

export interface Surroundings {
  map: MapLibre;
  viewport(): Viewport;
}

/** One layer on the map. It keeps showing its old data until the new are ready. */
export interface Drawing {
  readonly placement: Placement;
  /** Its layers in MapLibre's style, bottom first. */
  readonly styleLayers: string[];
  /** Undefined until it has been updated, and when nothing in it has a place. */
  readonly box: Box | undefined;
  /** `buried`: other layers hide all of it, so it need only give its box and its values. */
  update(shown: ShownLayer, buried: boolean): Promise<void>;
  /** The value at a place in world units, ready to print. */
  valueAt(world: Point): string | undefined;
  /** Frees what it holds on the graphics card. */
  dispose?(): void;
}

/** Whether a layer needs painting again. Its name and opacity do not count. */
export function looksDiffer(a: ShownLayer | undefined, b: ShownLayer): boolean {
  return (
    a?.dataset !== b.dataset || JSON.stringify(a.layer.style) !== JSON.stringify(b.layer.style)
  );
}
