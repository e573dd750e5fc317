/** Draws the objects of a scene as the 3D view's WebGL does: faces, lines and stations. */
import {
  type BufferGeometry,
  Color,
  FrontSide,
  InstancedMesh,
  type LineBasicMaterial,
  LineSegments,
  Matrix3,
  Matrix4,
  Mesh,
  type MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  type PerspectiveCamera,
  Points,
  Vector3,
} from 'three';
import { colourChannels } from '../../../src-common/graphics/palettes';
import type { Raster } from '../../../src-common/graphics/relief';
import { LIGHT } from '../../../src-common/graphics/scene/eye';
import type { MarkerLook } from '../../../src-common/graphics/scene/markers';
import { type Corner, DepthCanvas, type Projected } from './canvas';

/** In the view's pixels. */
const LINE_WIDTH = 0.75;
const RIM = { width: 0.7, colour: [18, 18, 18], leastDiameter: 5 };

/** Light multiplies linear colours, and so sRGB's by this power of itself. */
const GAMMA = 1 / 2.2;

const SUN = new Vector3(...LIGHT.from).normalize();

type FaceMaterial = MeshBasicMaterial | MeshLambertMaterial;

const channels = (colour: Color): number[] => colourChannels(`#${colour.getHexString()}`);

function plainTexture(colour: Color): Raster {
  return { width: 1, height: 1, pixels: Uint8Array.from(channels(colour)) };
}

function lightOn(normal: Vector3, side = 1): number {
  return (LIGHT.ambient + LIGHT.sun * Math.max(side * normal.dot(SUN), 0)) ** GAMMA;
}

class Painter {
  readonly canvas: DepthCanvas;

  constructor(
    private readonly camera: PerspectiveCamera,
    [width, height]: number[],
    private readonly ratio: number,
  ) {
    this.canvas = new DepthCanvas(Math.round(width * ratio), Math.round(height * ratio));
  }

  /** The vertices in the camera's own axes. */
  #seen(
    { attributes: { position } }: BufferGeometry,
    toEye = this.camera.matrixWorldInverse,
  ): Vector3[] {
    return Array.from({ length: position.count }, (_, i) =>
      new Vector3().fromBufferAttribute(position, i).applyMatrix4(toEye),
    );
  }

  /** NaN for a point behind the eye, so that whatever has it as a corner is not drawn. */
  #project({ x, y, z }: Vector3): Projected {
    const [{ width, height }, { elements }] = [this.canvas, this.camera.projectionMatrix];
    const nearness = z < -this.camera.near ? -1 / z : NaN;
    return {
      x: (width * (1 + elements[0] * x * nearness)) / 2,
      y: (height * (1 - elements[5] * y * nearness)) / 2,
      nearness,
    };
  }

  #faces(
    geometry: BufferGeometry,
    material: FaceMaterial,
    texture: Raster,
    pose = new Matrix4(),
  ): void {
    const toEye = pose.clone().premultiply(this.camera.matrixWorldInverse);
    const [seen, turn] = [this.#seen(geometry, toEye), new Matrix3().getNormalMatrix(toEye)];
    const [uv, normal] = ['uv', 'normal'].map((name) =>
      geometry.hasAttribute(name) ? geometry.getAttribute(name) : undefined,
    );
    const normals =
      normal &&
      seen.map((_, i) => new Vector3().fromBufferAttribute(normal, i).applyNormalMatrix(turn));
    const corners = seen.map((point, i): Corner => {
      const { x, y, nearness } = this.#project(point);
      return { x, y, nearness, u: uv?.getX(i) ?? 0, v: uv?.getY(i) ?? 0, light: 1 };
    });
    const [indices, own, other] = [geometry.index?.array ?? [], new Vector3(), new Vector3()];
    for (let at = 0; at < indices.length; at += 3) {
      const face = [indices[at], indices[at + 1], indices[at + 2]];
      const first = seen[face[0]];
      own
        .subVectors(seen[face[1]], first)
        .cross(other.subVectors(seen[face[2]], first))
        .normalize();
      const side = own.dot(first) < 0 ? 1 : -1;
      if (side < 0 && material.side === FrontSide) continue;
      if (material instanceof MeshLambertMaterial) {
        for (const i of face) corners[i].light = lightOn(normals?.[i] ?? own, side);
      }
      this.canvas.face(
        corners[face[0]],
        corners[face[1]],
        corners[face[2]],
        texture,
        material.opacity,
      );
    }
  }

  mesh(mesh: Mesh): void {
    const material = mesh.material as FaceMaterial;
    if (mesh instanceof InstancedMesh) {
      const [pose, colour] = [new Matrix4(), new Color()];
      for (let i = 0; i < mesh.count; i++) {
        mesh.getMatrixAt(i, pose);
        mesh.getColorAt(i, colour);
        this.#faces(mesh.geometry as BufferGeometry, material, plainTexture(colour), pose);
      }
      return;
    }
    const image = material.map?.image as
      { data: Uint8Array; width: number; height: number } | undefined;
    this.#faces(
      mesh.geometry,
      material,
      image ? { ...image, pixels: image.data } : plainTexture(material.color),
    );
  }

  lines({ geometry, material }: LineSegments): void {
    const { color, opacity } = material as LineBasicMaterial;
    const [ends, colour] = [this.#seen(geometry).map((end) => this.#project(end)), channels(color)];
    for (let i = 0; i < ends.length; i += 2) {
      this.canvas.line(ends[i], ends[i + 1], LINE_WIDTH * this.ratio, colour, opacity);
    }
  }

  points({ geometry, userData }: Points): void {
    const [{ diameter, opacity }, fills] = [userData as MarkerLook, geometry.attributes.fill.array];
    const rim = diameter < RIM.leastDiameter ? 0 : RIM.width;
    const places = this.#seen(geometry).map((point, i) => ({ ...this.#project(point), i }));
    for (const at of places.sort((a, b) => a.nearness - b.nearness)) {
      if (rim) this.canvas.line(at, at, diameter * this.ratio, RIM.colour, opacity);
      this.canvas.line(
        at,
        at,
        (diameter - 2 * rim) * this.ratio,
        fills.slice(4 * at.i, 4 * at.i + 3),
        opacity,
      );
    }
  }
}

/** On white. `size` is in the view's pixels, each of which is `ratio` of the picture's. */
export function renderScene(
  objects: Object3D[],
  camera: PerspectiveCamera,
  size: number[],
  ratio: number,
): Raster {
  const painter = new Painter(camera, size, ratio);
  const parts: Object3D[] = [];
  for (const object of objects) object.traverse((part) => parts.push(part));
  const turn = (part: Object3D): number =>
    part instanceof Mesh && !(part.material as FaceMaterial).transparent ? -1 : part.renderOrder;
  for (const part of parts.sort((a, b) => turn(a) - turn(b))) {
    if (part instanceof Mesh) painter.mesh(part as Mesh);
    else if (part instanceof LineSegments) painter.lines(part as LineSegments);
    else if (part instanceof Points) painter.points(part as Points);
  }
  const { width, height, pixels } = painter.canvas;
  return { width, height, pixels };
}
