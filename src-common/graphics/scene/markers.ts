/** Stations and control points in 3D. */
import { BufferAttribute, BufferGeometry, Points, ShaderMaterial, Vector3 } from 'three';
import { longitudeNear } from '../../data/crs';
import { sampleGrid } from '../../data/grid';
import { transformBetween } from '../../data/projection';
import {
  type Table,
  columnsOf,
  heightColumn,
  mainColumn,
  requirePositions,
} from '../../data/table';
import { layerLook } from '../look';
import { forEachPaced } from '../pace';
import { STATION_SYMBOL, stationColours } from '../station-colours';
import type { SceneContent, Shown } from './content';
import { bodyRadii } from '../../data/radii';
import type { Space } from './space';
import { depthsBelowSeaLevel, statedWells } from '../../data/wells';

const MOST_STATIONS = 200_000;

// Each disc is brought a little towards the eye, so that the surface it lies on does not cut it.
const VERTEX = `
attribute vec4 fill;
uniform vec3 symbol;
varying vec4 colour;
void main() {
  colour = fill;
  gl_Position = projectionMatrix * vec4((modelViewMatrix * vec4(position, 1.0)).xyz * 0.996, 1.0);
  gl_PointSize = symbol.x + 1.0;
}`;

const FRAGMENT = `${STATION_SYMBOL}
uniform vec3 symbol;
varying vec4 colour;
void main() {
  vec4 disc = stationSymbol(colour, symbol.x, symbol.y);
  if (disc.a < 0.3) discard;
  gl_FragColor = disc * symbol.z;
}`;

/** What the points of stations carry as `userData`. The diameter is in the view's pixels. */
export interface MarkerLook {
  diameter: number;
  opacity: number;
}

export interface Markers {
  shown: Shown<Table>;
  /** x, y and height of each station that lies in the region. */
  places: Float64Array;
  colours: Uint8Array;
  /** For rows that are spheres. */
  radii?: Float64Array;
  /** The lowest and highest station, if there is one. */
  heights: number[];
  notices: string[];
}

/** Heights from what a list of wells says, or the main column if it is a depth, or else any depth, or else the height column. */
function markerHeights(table: Table): ((row: number) => number) | undefined {
  const list = statedWells(table);
  if (list) {
    const depths = depthsBelowSeaLevel(table, list);
    return (row) => -depths[row];
  }
  const main = mainColumn(table);
  const mapped = main?.quantity === 'depth' && !main.uncertainty ? main : undefined;
  const column = mapped ?? columnsOf(table, 'depth').at(0) ?? heightColumn(table);
  return column && ((row) => (column.quantity === 'depth' ? -1 : 1) * column.values[row]);
}

/** On relief, which has no true heights, stations lie on the surface. */
export async function placeMarkers(shown: Shown<Table>, content: SceneContent): Promise<Markers> {
  const { dataset: table, layer } = shown;
  const { crs, region, relief, surfaces } = content;
  const positions = requirePositions(table);
  const toFrame = await transformBetween(table.crs, crs);
  const [levels, all] = [markerHeights(table), stationColours(shown, table)];
  const every = Math.max(Math.ceil(positions.x.length / MOST_STATIONS), 1);
  const most = Math.ceil(positions.x.length / every);
  const [places, colours] = [new Float64Array(3 * most), new Uint8Array(4 * most)];
  const sizes = bodyRadii(table);
  const radii = sizes && new Float64Array(most);
  let [count, low, high] = [0, Infinity, -Infinity];
  await forEachPaced(most, (k) => {
    const row = k * every;
    const [east, y] = toFrame(positions.x[row], positions.y[row]);
    const x =
      crs.kind === 'geographic' ? longitudeNear(east, (region.west + region.east) / 2) : east;
    if (!(x >= region.west && x <= region.east && y >= region.south && y <= region.north)) return;
    const under = relief ? surfaces[0].dataset : undefined;
    const height = under ? content.heightOf(under, sampleGrid(under, x, y)) : (levels?.(row) ?? 0);
    const radius = sizes ? Math.abs(sizes[row]) : 0;
    if (Number.isNaN(height + radius) || table.excluded?.[row]) return;
    if (radii) radii[count] = radius;
    places.set([x, y, height], 3 * count);
    colours.set(all.subarray(4 * row, 4 * row + 4), 4 * count++);
    [low, high] = [Math.min(low, height - radius), Math.max(high, height + radius)];
  });
  const unplaced = statedWells(table)?.wells.some(({ row }) => Number.isNaN(levels?.(row)));
  const notices = [
    !relief &&
      !!unplaced &&
      `Wells of “${layer.name}” that are measured from the ground and have no collar height are left out.`,
    every > 1 && `One station in ${every} of “${layer.name}” is shown.`,
    count > 0 && !relief && !levels && `“${layer.name}” has no heights, and is shown at sea level.`,
  ].filter((notice) => notice !== false);
  const heights = count ? [low, high] : [];
  return {
    shown,
    places: places.subarray(0, 3 * count),
    colours,
    radii: radii?.subarray(0, count),
    heights,
    notices,
  };
}

export function markerPoints({ shown, places, colours }: Markers, space: Space): Points {
  const scene = new Float32Array(places.length);
  const point = new Vector3();
  for (let i = 0; i < places.length; i += 3) {
    space.toScene(places[i], places[i + 1], places[i + 2], point).toArray(scene, i);
  }
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(scene, 3))
    .setAttribute('fill', new BufferAttribute(colours, 4, true));
  const symbol = new Vector3();
  const material = new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    uniforms: { symbol: { value: symbol } },
    transparent: true,
    premultipliedAlpha: true,
  });
  const look: MarkerLook = { diameter: layerLook(shown).pointSize, opacity: shown.layer.opacity };
  const points = Object.assign(new Points(geometry, material), { renderOrder: 2, userData: look });
  points.onBeforeRender = (renderer) => {
    const ratio = renderer.getPixelRatio();
    symbol.set(look.diameter * ratio, ratio, look.opacity);
  };
  return points;
}
