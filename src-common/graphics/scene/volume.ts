/** A mesh in 3D: the cells of its body, a smooth surface round them, or three slices. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  FrontSide,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  SRGBColorSpace,
  Vector3,
} from 'three';
import { type ColourScale, colourStep } from '../colour-scale';
import { type Triangles, isosurface } from '../../data/isosurface';
import { bodyFaces, sliceFaces } from '../mesh-faces';
import { COLOUR_STEPS, tablePixels } from '../palettes';
import { transformBetween } from '../../data/projection';
import { layerScale } from '../look';
import { breathe, forEachPaced } from '../pace';
import { type ShownVolume, volumeLook } from '../volume';
import { AXES, cellMiddle } from '../mesh-cuts';
import { lineSegments } from './lines';
import type { Place, Space } from './space';

const RIM_COLOUR = '#4a5361';

/** Pushes faces back, so that lines and other surfaces that lie on them win. */
const BEHIND = { polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 2 };

export function volumeTriangles({ dataset, layer }: ShownVolume): Triangles {
  const { volume, threshold, cuts } = volumeLook(dataset, layer.style);
  if (volume === 'slices') return sliceFaces(dataset, [cuts.x, cuts.y, cuts.z]);
  return (volume === 'cells' ? bodyFaces : isosurface)(dataset, threshold);
}

function paletteTexture({ table }: ColourScale): DataTexture {
  const texture = new DataTexture(tablePixels(table), COLOUR_STEPS, 1);
  return Object.assign(texture, { colorSpace: SRGBColorSpace, needsUpdate: true });
}

/** Both ends of each side of the three slices, and of the lines where they meet. */
function sliceRims({ dataset, layer }: ShownVolume): Place[] {
  const { cuts } = volumeLook(dataset, layer.style);
  const stops = AXES.map((axis) => {
    const edges = dataset[axis];
    return [edges[0], cellMiddle(edges, cuts[axis]), edges[edges.length - 1]];
  });
  const lines = [0, 1, 2].flatMap((along) =>
    ['01', '21', '11', '10', '12'].map((others) => ({ along, others })),
  );
  return lines.flatMap(({ along, others }) =>
    [0, 2].map(
      (end) =>
        stops.map((at, a) => at[a === along ? end : +others[a < along ? a : a - 1]]) as Place,
    ),
  );
}

export async function volumeObjects(
  shown: ShownVolume,
  { positions, indices, values }: Triangles,
  space: Space,
): Promise<Object3D[]> {
  const scale = layerScale(shown);
  if (!scale || indices.length === 0) return [];
  const { volume } = volumeLook(shown.dataset, shown.layer.style);
  const toFrame = await transformBetween(shown.dataset.crs, space.crs);
  const [places, shades] = [
    new Float32Array(positions.length),
    new Float32Array(2 * values.length),
  ];
  const point = new Vector3();
  await forEachPaced(values.length, (n) => {
    const [x, y] = toFrame(positions[3 * n], positions[3 * n + 1]);
    space.toScene(x, y, positions[3 * n + 2], point).toArray(places, 3 * n);
    shades[2 * n] = (colourStep(scale, values[n]) + 0.5) / COLOUR_STEPS;
  });
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(places, 3))
    .setAttribute('uv', new BufferAttribute(shades, 2))
    .setIndex(new BufferAttribute(indices, 1));
  const { opacity } = shown.layer;
  const look = { map: paletteTexture(scale), opacity, transparent: opacity < 1, ...BEHIND };
  if (volume === 'slices') {
    // Unlit, so that their colours are those of the legend.
    const rims = sliceRims(shown).map(([x, y, z]) => space.toScene(...toFrame(x, y), z));
    const material = new MeshBasicMaterial({ ...look, side: DoubleSide });
    return [new Mesh(geometry, material), lineSegments(rims, RIM_COLOUR, 0.8)];
  }
  await breathe();
  const flatShading = volume === 'cells';
  if (!flatShading) geometry.computeVertexNormals();
  return [new Mesh(geometry, new MeshLambertMaterial({ ...look, side: FrontSide, flatShading }))];
}
