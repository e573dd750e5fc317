import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  Color,
  Mesh,
  MeshBasicMaterial,
  OrthographicCamera,
  SRGBColorSpace,
  Scene,
  SphereGeometry,
  WebGLRenderer,
} from 'three';
import { hillShade, paintValues } from '../../src-common/graphics/relief';
import { layerScale, layerLook } from '../../src-common/graphics/look';
import { rasterCanvas } from '../views/canvas';
import type { Point } from '../../src-common/graphics/pen';
import { type GlobeGrid, SEGMENTS } from './content';
import { type Orientation, globeRadius, unitVector } from './orientation';

type Skin = Mesh<BufferGeometry, MeshBasicMaterial>;

/** Two triangles for each quad, anticlockwise from outside, so that the far side is not drawn. */
function triangles(): number[] {
  return Array.from({ length: SEGMENTS * SEGMENTS }, (_, quad) => {
    const low = quad + Math.floor(quad / SEGMENTS);
    const high = low + SEGMENTS + 1;
    return [low, low + 1, high + 1, low, high + 1, high];
  }).flat();
}

function gridTexture({ shown, grid }: GlobeGrid): CanvasTexture {
  const { nx, ny } = grid.lattice;
  const scale = layerScale(shown);
  const shade = layerLook(shown).hillShade ? hillShade(grid) : undefined;
  const pixels = scale ? paintValues(grid.values, scale, shade) : new Uint8Array();
  const canvas = rasterCanvas({ width: nx, height: ny, pixels });
  // Rows are stored south first, which is how a texture counts them.
  return Object.assign(new CanvasTexture(canvas), {
    flipY: false,
    colorSpace: SRGBColorSpace,
    anisotropy: 4,
  });
}

function gridSkin(layer: GlobeGrid): Skin {
  const { x, y } = layer.places;
  const positions = new Float32Array(3 * x.length);
  x.forEach((longitude, i) => unitVector(longitude, y[i]).toArray(positions, 3 * i));
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('uv', new BufferAttribute(layer.shares, 2))
    .setIndex(triangles());
  const { opacity } = layer.shown.layer;
  const material = new MeshBasicMaterial({
    map: gridTexture(layer),
    transparent: true,
    depthTest: false,
    opacity,
  });
  return Object.assign(new Mesh(geometry, material), { frustumCulled: false });
}

function release({ geometry, material }: Skin): void {
  geometry.dispose();
  material.map?.dispose();
  material.dispose();
}

/** The sphere with its grids, unlit so that its colours are those of the legend. */
export class Ball {
  readonly #renderer = new WebGLRenderer({ antialias: true });
  readonly #scene = new Scene();
  readonly #camera = new OrthographicCamera();
  readonly #bare: Skin = new Mesh(new SphereGeometry(1, 96, 48), new MeshBasicMaterial());
  #skins = new Map<GlobeGrid, Skin>();
  #retired: Skin[] = [];

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  /** `grids` are top first. */
  show(grids: GlobeGrid[], colours: { background: string; ground: string }): void {
    const skins = new Map(grids.map((grid) => [grid, this.#skins.get(grid) ?? gridSkin(grid)]));
    for (const [grid, skin] of this.#skins) if (!skins.has(grid)) this.#retired.push(skin);
    this.#skins = skins;
    [...skins.values()].forEach((skin, i) => (skin.renderOrder = skins.size - i));
    this.#scene.clear().add(this.#bare, ...skins.values());
    this.#scene.background = new Color(colours.background);
    this.#bare.material.color.set(colours.ground);
  }

  render(orientation: Orientation, size: Point, ratio = devicePixelRatio): void {
    const [width, height] = size.map((pixels) => Math.floor(pixels * ratio));
    if (this.canvas.width !== width || this.canvas.height !== height) {
      this.#renderer.setPixelRatio(ratio);
      this.#renderer.setSize(...size);
    }
    const [right, top] = size.map((pixels) => pixels / 2 / globeRadius(orientation, size));
    const camera = Object.assign(this.#camera, {
      left: -right,
      right,
      bottom: -top,
      top,
      near: 0.5,
      far: 4,
    });
    const { longitude, latitude } = orientation;
    camera.position.copy(unitVector(longitude, latitude)).multiplyScalar(2);
    camera.up.copy(unitVector(longitude, latitude + 90));
    camera.lookAt(0, 0, 0);
    camera.updateProjectionMatrix();
    this.#renderer.render(this.#scene, camera);
    // Only now, so that the new materials find their shader still compiled.
    this.#retired.splice(0).forEach(release);
  }

  dispose(): void {
    [this.#bare, ...this.#skins.values(), ...this.#retired].forEach(release);
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
    this.canvas.remove();
  }
}
