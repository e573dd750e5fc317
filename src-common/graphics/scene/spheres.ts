/** Rows that have a radius, such as bodies found by a search, at their true size. */
import {
  Color,
  InstancedMesh,
  MeshLambertMaterial,
  Object3D,
  SRGBColorSpace,
  SphereGeometry,
  Vector3,
} from 'three';
import type { Markers } from './markers';
import type { Space } from './space';

const UP = new Vector3(0, 0, 1);

/** Vertical exaggeration stretches them with everything else. */
export function markerSpheres(
  { shown, places, colours }: Markers,
  radii: Float64Array,
  space: Space,
): InstancedMesh {
  const { opacity } = shown.layer;
  const material = new MeshLambertMaterial({ opacity, transparent: opacity < 1 });
  const sides = radii.length > 300 ? 12 : 40;
  const geometry = new SphereGeometry(1, sides, sides / 2);
  const spheres = new InstancedMesh(geometry, material, radii.length);
  const pose = new Object3D();
  radii.forEach((radius, i) => {
    const [x, y, height] = places.subarray(3 * i);
    space.toScene(x, y, height, pose.position);
    const up = space.toScene(x, y, height + radius).sub(pose.position);
    pose.scale.set(1 / space.exaggeration, 1 / space.exaggeration, 1).multiplyScalar(up.length());
    pose.quaternion.setFromUnitVectors(UP, up.normalize());
    pose.updateMatrix();
    spheres.setMatrixAt(i, pose.matrix);
    const [red, green, blue] = [0, 1, 2].map((k) => colours[4 * i + k] / 255);
    spheres.setColorAt(i, new Color().setRGB(red, green, blue, SRGBColorSpace));
  });
  return spheres;
}
