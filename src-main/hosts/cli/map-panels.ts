/** The panels of `isogal map`: the map, and for a mesh its slice and any section. */
import { InputError } from '../../../src-common/data/errors';
import { type SolidMesh, isSolid } from '../../../src-common/data/isosurface';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Layout, MapPanel, MapSettings } from '../../../src-common/data/page-layout';
import { parseParameter } from '../../../src-common/data/parameter';
import { DIRECTIONS, type Direction, traceOf } from '../../../src-common/data/section/trace';
import { parseMeasure } from '../../../src-common/data/units';
import type { StyledData } from '../../../src-common/graphics/look';
import { type MeshAxis, cutFault, meshLine } from '../../../src-common/graphics/mesh-cuts';
import type { Flags } from './flags';
import { blaming } from './reading';

const MESH_KEYS = ['sliceHeight', 'sliceDepth', 'section', 'sectionAt'];

/** A map over its section, as shares of the page. */
const FRAMES = [
  { x: 0, y: 0, width: 1, height: 0.62 },
  { x: 0, y: 0.64, width: 1, height: 0.36 },
];

/** The place that a flag gives along one axis of a mesh. `sign` turns a depth into a height. */
function cutAt(
  own: Flags,
  key: string,
  mesh: SolidMesh,
  axis: MeshAxis,
  sign = 1,
): number | undefined {
  const text = own.get(key);
  if (text === undefined) return undefined;
  const at = sign * blaming(key, () => parseMeasure(text, 'length'));
  const fault = cutFault(mesh, axis, at);
  if (fault) throw new InputError(sign < 0 ? `${fault} A depth is below sea level.` : fault, key);
  return at;
}

function sectionLine(own: Flags, mesh: SolidMesh): number[] | undefined {
  const text = own.get('section');
  if (text !== undefined && Object.hasOwn(DIRECTIONS, text)) {
    const at = cutAt(own, 'sectionAt', mesh, text === 'west-east' ? 'y' : 'x');
    return meshLine(mesh, {}, text as Direction, at);
  }
  if (own.has('sectionAt')) {
    throw new InputError('It goes with --section west-east or --section south-north.', 'sectionAt');
  }
  if (text === undefined) return undefined;
  const line = blaming('section', () => parseParameter({ type: 'path' }, text)) as number[];
  if (line.length % 2 === 0 && traceOf(mesh.crs, Float64Array.from(line))) return line;
  throw new InputError('Give west-east, south-north, or two or more places as X,Y,X,Y.', 'section');
}

/** `layers` are top first, and a panel names each by its index. The line of a section joins them. */
export function mapPanels(
  own: Flags,
  layers: StyledData[],
  settings: MapSettings,
): Pick<Layout, 'panels' | 'orientation'> {
  const map: MapPanel = { type: 'map', layers: [...layers.keys()], ...settings };
  const mesh = layers.map(({ dataset }) => dataset).find((dataset) => dataset.kind === 'mesh');
  if (!mesh || !isSolid(mesh)) {
    const stray = MESH_KEYS.find((key) => own.has(key));
    if (stray) throw new InputError('It applies only when --grid is a 3D mesh.', stray);
    return { panels: [mesh ? { type: 'section', layers: map.layers } : map] };
  }
  if (own.has('sliceHeight') && own.has('sliceDepth')) {
    throw new InputError('Give either this or --slice-height.', 'sliceDepth');
  }
  map.slice = cutAt(own, 'sliceHeight', mesh, 'z') ?? cutAt(own, 'sliceDepth', mesh, 'z', -1);
  const vertices = sectionLine(own, mesh);
  if (!vertices) return { panels: [map] };
  const name = 'Line of the section';
  const shapes: Overlay['shapes'] = [
    { type: 'line', parts: [Float64Array.from(vertices)], properties: {} },
  ];
  const line = layers.length;
  layers.push({
    layer: { id: line, name, opacity: 1, style: { colour: '#1a1a1a' } },
    dataset: { kind: 'overlay', name, crs: mesh.crs, shapes },
  });
  return {
    orientation: 'portrait',
    panels: [
      { ...map, layers: [line, ...map.layers], frame: FRAMES[0] },
      { type: 'section', layers: map.layers, line, frame: FRAMES[1] },
    ],
  };
}
