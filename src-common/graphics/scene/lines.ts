import {
  BufferGeometry,
  LineBasicMaterial,
  LineSegments,
  type Object3D,
  type Vector3,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { GEOGRAPHIC } from '../../data/crs';
import { transformBetween } from '../../data/projection';
import { type AtlasDetail, type Outlines, atlasDetail } from '../atlas';
import type { Region } from '../../data/lattice';
import type { SceneContent } from './content';
import { transformRegion } from '../../data/regions';
import type { Space } from './space';

/** The region is drawn about this many pixels across. */
const USUAL_PIXELS = 700;

/** `ends` holds both ends of each segment. */
export function lineSegments(ends: Vector3[], color: string, opacity: number): LineSegments {
  const material = new LineBasicMaterial({ color, opacity, transparent: true });
  return new LineSegments(new BufferGeometry().setFromPoints(ends), material);
}

/** In CSS pixels: 0.2 mm on paper. */
const PRINTED_WIDTH = 0.75;

/** WebGL's own lines are one pixel wide, which vanishes in print, so ribbons take their place. */
export function widenLines(root: Object3D): void {
  for (const line of root.getObjectsByProperty('isLineSegments', true) as LineSegments[]) {
    const { color, opacity } = line.material as LineBasicMaterial;
    const material = new LineMaterial({ color, opacity, transparent: true });
    material.linewidth = PRINTED_WIDTH;
    const ribbons = new LineSegments2(new LineSegmentsGeometry().fromLineSegments(line), material);
    line.parent?.add(Object.assign(ribbons, { renderOrder: line.renderOrder })).remove(line);
  }
}

/** The window fetches the atlas, and a page reads it from its file. */
export type AtlasLoader = (detail: AtlasDetail, region: Region) => Promise<Outlines>;

/** Both ends of each piece of coast in the region, as x, y pairs in its coordinates. */
export async function coastIn(
  { crs, region }: SceneContent,
  loadOutlines: AtlasLoader,
): Promise<number[]> {
  if (crs.kind === 'local') return [];
  const degrees = await transformRegion(GEOGRAPHIC, crs, region);
  if (!degrees) return [];
  const span = Math.min(Math.max(degrees.east - degrees.west, degrees.north - degrees.south), 120);
  const { coasts } = await loadOutlines(atlasDetail(USUAL_PIXELS / span), degrees);
  const toFrame = await transformBetween(GEOGRAPHIC, crs);
  const inside = ([x, y]: number[]): boolean =>
    x >= region.west && x <= region.east && y >= region.south && y <= region.north;
  const ends: number[] = [];
  for (const run of coasts) {
    let from = toFrame(run[0], run[1]);
    for (let i = 2; i < run.length; i += 2) {
      const to = toFrame(run[i], run[i + 1]);
      if (inside(from) && inside(to)) ends.push(...from, ...to);
      from = to;
    }
  }
  return ends;
}

export function coastLines(
  coast: number[],
  space: Space,
  colour: string,
  heightAt: (x: number, y: number) => number,
): LineSegments {
  const ends: Vector3[] = [];
  for (let i = 0; i < coast.length; i += 4) {
    const pair = [i, i + 2].map((k) =>
      space.toScene(coast[k], coast[k + 1], heightAt(coast[k], coast[k + 1])),
    );
    if (!Number.isNaN(pair[0].z + pair[1].z)) ends.push(...pair);
  }
  return lineSegments(ends, colour, 0.9);
}
