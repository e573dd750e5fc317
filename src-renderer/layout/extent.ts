import { transformRegion } from '../../src-common/data/regions';
import { roundDown } from '../../src-common/graphics/ticks';
import { type Crs, longitudeNear } from '../../src-common/data/crs';
import { InputError } from '../../src-common/data/errors';
import type { Region } from '../../src-common/data/lattice';
import { readCamera } from '../map/camera';
import { FRAMES, Viewport, WORLD_PIXELS, mapPlane } from '../map/plane';
import { workspace } from '../state/workspace.svelte';
import type { DrawnMap } from '../../src-main/api/types';

/** The edges to about a thousandth of the region, so that they read as typed. */
export function roundedRegion({ west, east, south, north }: Region): Region {
  const step = roundDown(Math.min(east - west, north - south) / 500);
  const of = (edge: number): number => Number((Math.round(edge / step) * step).toPrecision(12));
  return { west: of(west), east: of(east), south: of(south), north: of(north) };
}

function seenOnMap(crs: Crs): { region: Region; crs: Crs } {
  const camera = readCamera(workspace.stored.cameras.map);
  if (camera?.plane !== mapPlane(crs)) {
    throw new InputError('The Map view has not shown these layers; frame them there first.');
  }
  const { plane, x, y, zoom } = camera;
  const view = new Viewport(plane, [x, y], WORLD_PIXELS * 2 ** zoom, ...workspace.sizeOf('map'));
  const { left, right, top, bottom } = view.box();
  const [west, north] = FRAMES[plane].fromWorld(Math.max(left, x - 0.5), top);
  const [east, south] = FRAMES[plane].fromWorld(Math.min(right, x + 0.5), bottom);
  return { region: { west, east, south, north }, crs: FRAMES[plane].crs };
}

/** What the Map view last showed, in a drawn map's coordinates. */
export async function extentOfMapView(map: DrawnMap): Promise<Region> {
  const seen = seenOnMap(map.crs);
  const region = await transformRegion(map.crs, seen.crs, seen.region);
  if (!region) throw new InputError('The Map view is too far from these layers; move it to them.');
  const middle = (region.west + region.east) / 2;
  const near = (map.region.west + map.region.east) / 2;
  const turn = map.crs.kind === 'geographic' ? longitudeNear(middle, near) - middle : 0;
  return roundedRegion({ ...region, west: region.west + turn, east: region.east + turn });
}
