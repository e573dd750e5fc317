import { Box3, PerspectiveCamera, Vector3 } from 'three';
import type { Point } from '../pen';
import type { Space } from './space';

export interface Pose {
  position: number[];
  target: number[];
}

/** The light goes with the camera, from its upper left, so that no side is ever dark. */
export const LIGHT = { ambient: 0.33, sun: 0.7, from: [-0.6, 0.8, 0.7] } as const;

const FIELD_OF_VIEW = 24;

/** Room for the axes' labels round a framed scene, in pixels. */
const MARGIN = { x: 75, y: 60 };

/** The direction from the data to the eye, until the user turns them. */
export function usualDirection({ space, bodies }: { space: Space; bodies: boolean }): Vector3 {
  const { curved, wraps, region } = space;
  if (wraps) return new Vector3(0, -1, region.north - region.south > 90 ? 0.35 : 2);
  // From low down, the ground and its stations stand clear of the bodies under them.
  if (bodies) return new Vector3(0.36, -0.86, 0.33);
  // A continent curves away at the back, so it is seen from higher up.
  const continent = curved && region.north - region.south > 30;
  return continent ? new Vector3(0.2, -0.5, 0.84) : new Vector3(0.36, -0.72, 0.6);
}

/** A camera and what it looks at, in a view of some size in pixels. z is up. */
export class Eye {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  readonly target = new Vector3();

  constructor(readonly size: () => Point) {
    this.camera.up.set(0, 0, 1);
  }

  get pose(): Pose {
    return { position: this.camera.position.toArray(), target: this.target.toArray() };
  }

  set pose({ position, target }: Pose) {
    this.camera.position.fromArray(position);
    this.camera.lookAt(this.target.fromArray(target));
    this.camera.updateMatrixWorld();
  }

  /** The camera, with the view's shape and a range of depths that holds the scene. */
  focused(): PerspectiveCamera {
    const [[width, height], distance] = [this.size(), this.camera.position.distanceTo(this.target)];
    Object.assign(this.camera, { aspect: width / height, near: distance / 50, far: distance + 20 });
    this.camera.updateProjectionMatrix();
    return this.camera;
  }

  towardsEye(): Vector3 {
    return this.camera.position.clone().sub(this.target).normalize();
  }

  /** Looks at the points from the direction given, as close as shows them all above the lowest `clear` pixels. */
  frame(points: Vector3[], from: Vector3, clear = 0): void {
    const [width, height] = this.size();
    const lift = Math.min(Math.max(clear - MARGIN.y / 2, 0), height / 4);
    const back = from.clone().normalize();
    const right = new Vector3().crossVectors(this.camera.up, back).normalize();
    const up = new Vector3().crossVectors(back, right);
    const seen = points.map((p) => new Vector3(p.dot(right), p.dot(up), p.dot(back)));
    const perPixel = Math.tan((FIELD_OF_VIEW * Math.PI) / 360) / height;
    const slopes = [width - 2 * MARGIN.x, height - 2 * MARGIN.y - lift].map(
      (room) => Math.max(room, 50) * perPixel,
    );
    // Along each axis of the screen: where the eye must be for the two sides of the view to touch the points.
    const [across, upward] = slopes.map((slope, axis) => {
      const reach = (sign: number): number =>
        seen.reduce(
          (most, p) => Math.max(most, sign * p.getComponent(axis) + slope * p.z),
          -Infinity,
        );
      return { middle: (reach(1) - reach(-1)) / 2, eye: (reach(1) + reach(-1)) / 2 / slope };
    });
    const aim = right.multiplyScalar(across.middle).addScaledVector(up, upward.middle);
    const at = (depth: number): number[] => aim.clone().addScaledVector(back, depth).toArray();
    const middle = new Box3().setFromPoints(points).getCenter(new Vector3()).dot(back);
    const eye = Math.max(across.eye, upward.eye);
    aim.addScaledVector(up, -lift * perPixel * (eye - middle));
    this.pose = { position: at(eye), target: at(middle) };
  }

  /** NaN for a point behind the eye. */
  toScreen(point: Vector3): Point {
    const [width, height] = this.size();
    const { x, y, z } = point.clone().project(this.camera);
    return z > 1 ? [NaN, NaN] : [((x + 1) * width) / 2, ((1 - y) * height) / 2];
  }
}
