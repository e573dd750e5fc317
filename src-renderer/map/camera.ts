import type { Map as MapLibre } from 'maplibre-gl';
import { LEGEND_WIDTH } from '../views/legend';
import { GUTTER } from './graticule';
import { type Plane, Viewport, WORLD_PIXELS, degreesOfWorld, worldOfDegrees } from './plane';
import type { Box } from '../../src-common/graphics/pen';

export const ZOOMS = { min: -1, max: 22 };

/** A single station is framed at about 5 m to the pixel. */
const POINT_ZOOM = 14;

/** What the map stores in the project. */
export interface MapCamera {
  plane: Plane;
  /** The middle of the view, in world units. */
  x: number;
  y: number;
  zoom: number;
  /** The layers that it has shown. Any other is new, and is brought into sight. */
  seen: number[];
}

export type MapPose = Pick<MapCamera, 'x' | 'y' | 'zoom'>;

export function readCamera(stored: unknown): MapCamera | undefined {
  const camera = stored as MapCamera | null | undefined;
  const valid =
    (camera?.plane === 'earth' || camera?.plane === 'local') &&
    [camera.x, camera.y, camera.zoom].every(Number.isFinite) &&
    Array.isArray(camera.seen);
  return valid ? camera : undefined;
}

export function readPose(map: MapLibre): MapPose {
  const [x, y] = worldOfDegrees(...map.getCenter().toArray());
  return { x, y, zoom: map.getZoom() };
}

export function moveTo(map: MapLibre, { x, y, zoom }: MapPose): void {
  map.jumpTo({ center: degreesOfWorld(x - Math.floor(x), y), zoom });
}

export function readViewport(map: MapLibre, plane: Plane): Viewport {
  const { x, y, zoom } = readPose(map);
  const { clientWidth, clientHeight } = map.getCanvas();
  return new Viewport(plane, [x, y], WORLD_PIXELS * 2 ** zoom, clientWidth || 1, clientHeight || 1);
}

/** Frames a box clear of the edge labels, and of the legend where that costs little. */
export function poseToFit(box: Box, { width, height }: Viewport, compact: boolean): MapPose {
  const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, 1)];
  const [across, down] = [Math.min(box.right - box.left, 1), Math.max(bottom - top, 0)];
  const gap = compact ? 6 : 20;
  const under = GUTTER + (compact ? 64 : 0);
  const [roomX, roomY] = [width - GUTTER, height - under].map((size) =>
    Math.max(size - 2 * gap, 20),
  );
  const filling = Math.log2(Math.min(roomX / across, roomY / down) / WORLD_PIXELS);
  const zoom = Math.max(filling > ZOOMS.max ? POINT_ZOOM : filling, ZOOMS.min);
  const scale = WORLD_PIXELS * 2 ** zoom;
  const spare = Math.max(roomX - across * scale, 0);
  const aside =
    compact || across === 1 ? 0 : Math.min(Math.max(LEGEND_WIDTH - spare / 2, 0), spare / 2);
  return {
    x: (box.left + box.right) / 2 + (aside - GUTTER / 2) / scale,
    y: Math.min(Math.max((top + bottom) / 2 + under / 2 / scale, 0), 1),
    zoom,
  };
}
