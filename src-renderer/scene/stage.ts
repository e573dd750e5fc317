import {
  AmbientLight,
  Color,
  DirectionalLight,
  Group,
  InstancedMesh,
  type Mesh,
  type MeshLambertMaterial,
  type Object3D,
  type Ray,
  Raycaster,
  Scene,
  Vector2,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Point } from '../../src-common/graphics/pen';
import { Eye, LIGHT, type Pose } from '../../src-common/graphics/scene/eye';
import { widenLines } from '../../src-common/graphics/scene/lines';
import type { Print } from '../views/print';

function release(object: Object3D): void {
  object.traverse((part) => {
    const { geometry, material } = part as Partial<Mesh<Mesh['geometry'], MeshLambertMaterial>>;
    if (part instanceof InstancedMesh) part.dispose();
    geometry?.dispose();
    material?.map?.dispose();
    material?.dispose();
  });
}

/** Lights, orbit controls and rendering. It knows nothing of what it shows. */
export class Stage extends Eye {
  readonly controls: OrbitControls;
  readonly #renderer = new WebGLRenderer({ antialias: true });
  readonly #scene = new Scene();
  #shown = new Group();
  #retired: Group[] = [];

  constructor(
    container: HTMLElement,
    private readonly print?: Print,
  ) {
    super(() => [container.clientWidth || 1, container.clientHeight || 1]);
    container.append(this.canvas);
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute('aria-label', '3D view');
    const sun = new DirectionalLight(0xffffff, LIGHT.sun * Math.PI);
    sun.position.set(...LIGHT.from);
    this.camera.add(sun, sun.target);
    this.#scene.add(this.camera, new AmbientLight(0xffffff, LIGHT.ambient * Math.PI));
    this.controls = new OrbitControls(this.camera, this.canvas);
    Object.assign(this.controls, {
      target: this.target,
      zoomToCursor: true,
      minDistance: 0.01,
      maxDistance: 40,
    });
    this.controls.listenToKeyEvents(this.canvas);
    this.resize();
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  override get pose(): Pose {
    return super.pose;
  }

  override set pose(pose: Pose) {
    super.pose = pose;
    this.controls.update();
    this.camera.updateMatrixWorld();
  }

  resize(): void {
    const [width, height] = this.size();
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
    this.#renderer.render(this.#scene, this.focused());
    // Only now, so that the new materials find their shaders still compiled.
    this.#retired.splice(0).forEach(release);
  }

  rayAt([x, y]: Point): Ray {
    const [width, height] = this.size();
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
