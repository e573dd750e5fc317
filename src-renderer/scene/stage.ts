import {
  AmbientLight,
  Box3,
  Color,
  DirectionalLight,
  Group,
  InstancedMesh,
  type Mesh,
  type MeshLambertMaterial,
  type Object3D,
  PerspectiveCamera,
  type Ray,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Point } from '../../src-common/graphics/pen';
import { widenLines } from './lines';
import type { Print } from '../views/print';

export interface Pose {
  position: number[];
  target: number[];
}

const FIELD_OF_VIEW = 24;

/** Room for the axes' labels round a framed scene, in pixels. */
const MARGIN = { x: 75, y: 60 };

function release(object: Object3D): void {
  object.traverse((part) => {
    const { geometry, material } = part as Partial<Mesh<Mesh['geometry'], MeshLambertMaterial>>;
    if (part instanceof InstancedMesh) part.dispose();
    geometry?.dispose();
    material?.map?.dispose();
    material?.dispose();
  });
}

/** Camera, lights, orbit controls and rendering. It knows nothing of what it shows. z is up. */
export class Stage {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  readonly controls: OrbitControls;
  readonly #renderer = new WebGLRenderer({ antialias: true });
  readonly #scene = new Scene();
  #shown = new Group();
  #retired: Group[] = [];

  constructor(
    private readonly container: HTMLElement,
    private readonly print?: Print,
  ) {
    container.append(this.canvas);
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute('aria-label', '3D view');
    this.camera.up.set(0, 0, 1);
    // The light goes with the camera, from its upper left, so that no side is ever dark.
    const sun = new DirectionalLight(0xffffff, 0.7 * Math.PI);
    sun.position.set(-0.6, 0.8, 0.7);
    this.camera.add(sun, sun.target);
    this.#scene.add(this.camera, new AmbientLight(0xffffff, 0.33 * Math.PI));
    this.controls = new OrbitControls(this.camera, this.canvas);
    Object.assign(this.controls, { zoomToCursor: true, minDistance: 0.01, maxDistance: 40 });
    this.controls.listenToKeyEvents(this.canvas);
    this.resize();
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  get pose(): Pose {
    return { position: this.camera.position.toArray(), target: this.controls.target.toArray() };
  }

  set pose({ position, target }: Pose) {
    this.camera.position.fromArray(position);
    this.controls.target.fromArray(target);
    this.controls.update();
    this.camera.updateMatrixWorld();
  }

  #size(): Point {
    return [this.container.clientWidth || 1, this.container.clientHeight || 1];
  }

  resize(): void {
    const [width, height] = this.#size();
    this.#renderer.setPixelRatio(this.print?.ratio ?? devicePixelRatio);
    this.#renderer.setSize(width, height);
    this.camera.aspect = width / height;
  }

  /** Replaces all that is shown, and frees the old. */
  show(objects: Object3D[], background: string): void {
    this.#scene.remove(this.#shown);
    this.#retired.push(this.#shown);
    this.#shown = new Group();
    for (const object of objects) this.#shown.add(object);
    if (this.print) widenLines(this.#shown);
    this.#scene.add(this.#shown);
    this.#scene.background = new Color(background);
  }

  render(): void {
    const distance = this.controls.getDistance();
    Object.assign(this.camera, { near: distance / 50, far: distance + 20 });
    this.camera.updateProjectionMatrix();
    this.#renderer.render(this.#scene, this.camera);
    // Only now, so that the new materials find their shaders still compiled.
    this.#retired.splice(0).forEach(release);
  }

  towardsEye(): Vector3 {
    return this.camera.position.clone().sub(this.controls.target).normalize();
  }

  /** Looks at the points from the direction given, as close as shows them all above the lowest `clear` pixels. */
  frame(points: Vector3[], from: Vector3, clear: number): void {
    const [width, height] = this.#size();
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
    const [width, height] = this.#size();
    const { x, y, z } = point.clone().project(this.camera);
    return z > 1 ? [NaN, NaN] : [((x + 1) * width) / 2, ((1 - y) * height) / 2];
  }

  rayAt([x, y]: Point): Ray {
    const [width, height] = this.#size();
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / width - 1, 1 - (2 * y) / height), this.camera);
    return caster.ray;
  }

  dispose(): void {
    this.controls.dispose();
    [this.#shown, ...this.#retired].forEach(release);
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
    this.canvas.remove();
  }
}
